//! `CALL SDECAY` and the COMMON blocks of SUSY-HIT 1.5a. See `docs/migration.md`.
//!
//! A COMMON block is a global symbol: its name in lower case, with an underscore. Like the routine
//! that it replaces, this library serves one thread at a time.

mod common;
mod inputs;
mod results;
mod slots;

use std::path::Path;

use common::{common_blocks, text};
use sdecay::legacy::{Failure, NOT_GIVEN, Run, shielded};

/// The length of the message of a call.
const MESSAGE_LENGTH: usize = 1000;

common_blocks! {
    /// The status of the last call, as in the C interface, and the number of its warnings.
    sd_status_: [i32; 2];
    /// Its error, or else its warnings.
    sd_message_: [u8; MESSAGE_LENGTH];
}

/// Computes the decays, from the input blocks if the caller has filled them, and else from the files
/// in the working directory. After a failure every result is 0.
#[unsafe(no_mangle)]
pub extern "C" fn sdecay_() {
    let mut warnings = Vec::new();
    let outcome = shielded(|| {
        results::store(None);
        let run = match inputs::load()? {
            Some((document, hdecay)) => Run::from_spectrum(document, hdecay)?,
            None => {
                let run = Run::in_directory(Path::new("."));
                inputs::store(run.as_ref().ok());
                run?
            }
        };
        results::store(Some(&run.table));
        warnings.extend(run.warnings.iter().map(ToString::to_string));
        Ok(())
    });
    let (status, message) = match outcome {
        Ok(()) => (0, warnings.join("; ")),
        Err(Failure(status, message)) => (status as i32, message),
    };
    sd_status_.set([status, warnings.len() as i32]);
    sd_message_.set(text(&message));
}

/// The value that marks an input as not given. GAMBIT asks for it.
#[unsafe(no_mangle)]
pub extern "C" fn s_hit_unlikely_() -> f64 {
    NOT_GIVEN
}
