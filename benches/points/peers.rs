//! Timing the other programs, as whole processes.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::fastest;

/// SUSY-HIT on the point's spectrum, with the `susyhit.in` that lies beside its executable.
pub fn susyhit(program: &Path, point: &Path) -> Option<f64> {
    let program = program.canonicalize().expect("SUSYHIT names no file");
    let settings = fs::read_to_string(program.with_file_name("susyhit.in")).expect("no susyhit.in");
    // The first switch chooses between SuSpect (1) and a spectrum file (2).
    let (head, tail) = settings.split_at(settings.find("\n1").expect("susyhit.in has no switch"));
    let is_set = head.lines().any(|line| line.trim() == "2");
    let settings = if is_set { settings.clone() } else { head.to_owned() + &tail.replacen('1', "2", 1) };

    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("susyhit.in"), settings).unwrap();
    fs::copy(point.join("spectrum.slha"), directory.path().join("slhaspectrum.in")).unwrap();
    let mut command = Command::new(program);
    command.current_dir(directory.path()).stdout(Stdio::null()).stderr(Stdio::null());
    let time = fastest(|| command.status().unwrap());
    let output = fs::read_to_string(directory.path().join("susyhit_slha.out")).ok()?;
    output.contains("DECAY   1000021").then_some(time)
}

/// SOFTSUSY on the point's model card, with or without its decays.
pub fn softsusy(program: &Path, point: &Path, decays: bool) -> Option<f64> {
    let card = fs::read_to_string(point.join("model.slha")).ok()?;
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, format!("{card}BLOCK SOFTSUSY\n 0 {}\n", u8::from(decays))).unwrap();
    let run = || Command::new(program).arg("leshouches").stdin(File::open(&input).unwrap()).output().unwrap();
    let has_decays = String::from_utf8_lossy(&run().stdout).contains("\nDECAY");
    // The difference of two long times needs more runs than either.
    (has_decays == decays).then(|| fastest(run).min(fastest(run)))
}
