//! The files of SDECAY and SUSY-HIT. See `docs/migration.md`.
//!
//! This module serves `sdecay legacy` and the library `sdecay_legacy`. It is no part of the stable API.

mod control;
mod fortran;
mod layout;
mod names;
mod output;
mod sheet;
mod suspect;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

pub use crate::ffi::guard::shielded;
pub use crate::ffi::status::Failure;
pub use control::HdecayInputs;
pub use names::code;
pub use sheet::{Row, Sheet};

use crate::error::{Error, Warning};
use crate::{DecayTable, Options, Slha, Spectrum, SpectrumData};
use control::{Control, Program};
use suspect::Card;

/// What the old programs write for a number that is not given.
pub const NOT_GIVEN: f64 = -123_456_789.0;

/// One run of an old program.
#[derive(Debug)]
pub struct Run {
    control: Control,
    spectrum: Spectrum,
    options: Options,
    /// The spectrum, as the old programs list it.
    pub sheet: Sheet,
    /// The decays, with the sfermions under their SLHA1 codes.
    pub table: DecayTable,
    /// The warnings of the input files, the spectrum and the decays.
    pub warnings: Vec<Warning>,
}

impl Run {
    /// Reads the input files in a directory, and writes the output files there.
    pub fn in_directory(directory: &Path) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let control = Control::read(directory, &mut warnings)?;
        let program = control.program;
        let (name, card) = if control.computes_spectrum {
            let (name, card) = Card::read(directory, program, &mut warnings)?;
            (name, Some(card))
        } else {
            (program.given_spectrum(), None)
        };
        let (document, spectrum) = match &card {
            Some(card) => card.solve(&mut warnings),
            None => Slha::open(directory.join(name)).and_then(with_spectrum),
        }
        .map_err(|error| in_file(name, error))?;

        let run = Self::new(control, &document, &spectrum, warnings)?;
        let mut files = Vec::new();
        if let Some(card) = card {
            files.push(("suspect2.out", output::summary(&run, &card)));
            files.push((program.computed_spectrum(), output::spectrum(&run)));
        }
        let decays = if run.control.writes_slha { output::slha(&run) } else { output::simple(&run) };
        files.push((program.output(run.control.writes_slha), decays));
        store(directory, &files)?;
        Ok(run)
    }

    /// SUSY-HIT's run on a spectrum in memory. No file is read or written.
    pub fn from_spectrum(document: Slha, hdecay: HdecayInputs) -> Result<Self, Error> {
        let (document, spectrum) = with_spectrum(document)?;
        Self::new(Control::susyhit(hdecay), &document, &spectrum, Vec::new())
    }

    fn new(
        control: Control,
        document: &Slha,
        spectrum: &Spectrum,
        mut warnings: Vec<Warning>,
    ) -> Result<Self, Error> {
        warnings.extend_from_slice(spectrum.warnings());
        // The old files name sfermions by flavour, and never hold the input's own decay tables.
        let sfermion_codes = SpectrumData::default().sfermion_codes;
        let spectrum = Spectrum::new(control.with_ckm(SpectrumData { sfermion_codes, ..*spectrum.data() }))?;
        let options = control.options(document, spectrum.data(), &mut warnings)?;
        let table = crate::compute(&spectrum, &options)?;
        warnings.extend_from_slice(&table.warnings()[spectrum.warnings().len()..]);
        warnings.extend(control.unmet(&table));
        let sheet = Sheet::new(document, spectrum.data(), &options);
        Ok(Self { control, spectrum, options, sheet, table, warnings })
    }

    /// Whether the spectrum came from a model.
    pub fn computed_spectrum(&self) -> bool {
        self.control.computes_spectrum
    }

    /// The inputs for the Higgs decays; 0 where none is given.
    pub fn hdecay_inputs(&self) -> HdecayInputs {
        self.control.hdecay
    }
}

fn with_spectrum(document: Slha) -> Result<(Slha, Spectrum), Error> {
    document.spectrum().map(|spectrum| (document, spectrum))
}

fn read_text(path: &Path) -> Result<String, Error> {
    let file = File::open(path).map_err(|cause| Error::Io(format!("cannot open the file: {cause}")))?;
    Ok(crate::slha::text::read(file)?.text)
}

/// Says where an error arose. A value that an option or a parameter does not take is bad input here.
fn in_file(place: &str, mut error: Error) -> Error {
    use Error::*;
    match &mut error {
        InvalidArgument(text) => return Input(format!("{place}: {text}")),
        Io(text) | Input(text) | Unsupported(text) | Unphysical(text) | Tachyon(text) | NoEwsb(text)
        | LandauPole(text) | NoConvergence(text) => *text = format!("{place}: {text}"),
        UnknownParticle(_) => {}
    }
    error
}

/// Writes every file under a passing name, and gives them their own names once all are complete.
fn store(directory: &Path, files: &[(&str, String)]) -> Result<(), Error> {
    let mut drafts = Vec::new();
    let failure = |name: &str, cause: io::Error| Error::Io(format!("cannot write {name}: {cause}"));
    let written = files.iter().try_for_each(|(name, text)| {
        let path = directory.join(name);
        let (old, path) = (fs::metadata(&path).ok(), fs::canonicalize(&path).unwrap_or(path));
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A pipe, or a link to a device.
            return fs::write(&path, text).map_err(|cause| failure(name, cause));
        }
        let draft = path.with_file_name(format!(".{name}.{}", std::process::id()));
        let mut file = File::create_new(&draft).map_err(|cause| failure(name, cause))?;
        drafts.push((name, draft, path));
        file.write_all(text.as_bytes())
            .and_then(|()| old.map_or(Ok(()), |old| file.set_permissions(old.permissions())))
            .map_err(|cause| failure(name, cause))
    });
    let result = written.and_then(|()| {
        drafts
            .iter()
            .try_for_each(|(name, draft, path)| fs::rename(draft, path).map_err(|e| failure(name, e)))
    });
    if result.is_err() {
        drafts.iter().for_each(|(_, draft, _)| _ = fs::remove_file(draft));
    }
    result
}

impl Program {
    fn given_spectrum(self) -> &'static str {
        if self == Self::SusyHit { "slhaspectrum.in" } else { "SD_leshouches.in" }
    }

    fn computed_spectrum(self) -> &'static str {
        if self == Self::SusyHit { "slhaspectrum.in" } else { "suspect2_lha.out" }
    }

    fn output(self, is_slha: bool) -> &'static str {
        match (self, is_slha) {
            (Self::SusyHit, true) => "susyhit_slha.out",
            (Self::SusyHit, false) => "susyhit.out",
            (Self::Sdecay, true) => "sdecay_slha.out",
            (Self::Sdecay, false) | (Self::Paper, _) => "sdecay.out",
        }
    }
}
