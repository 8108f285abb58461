//! `sdecay legacy`: a run in the manner of SDECAY and SUSY-HIT.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Command, value_parser};
use sdecay::legacy::Run;

use crate::{Failure, files};

pub fn command() -> Command {
    Command::new("legacy").about("Read and write the files of SDECAY or SUSY-HIT in a directory").arg(
        Arg::new("DIR")
            .value_parser(value_parser!(PathBuf))
            .default_value(".")
            .help("The directory with susyhit.in or sdecay.in"),
    )
}

/// The command line. Under the name of the old executables, `run`, it is that of `sdecay legacy`.
pub fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if arguments.first().is_some_and(|program| Path::new(program).file_stem() == Some("run".as_ref())) {
        arguments.splice(..1, ["sdecay".into(), "legacy".into()]);
    }
    arguments
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    let directory = matches.get_one::<PathBuf>("DIR").map_or(Path::new("."), PathBuf::as_path);
    Run::in_directory(directory)?.warnings.iter().for_each(|warning| files::report("warning", warning));
    Ok(())
}
