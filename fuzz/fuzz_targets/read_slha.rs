//! Any bytes give an error, or a spectrum that survives being written and read again.
#![no_main]

use sdecay::Slha;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(document) = Slha::read(bytes) else { return };
    let Ok(spectrum) = document.spectrum() else { return };
    let written = document.write(&spectrum, None);
    let again = Slha::read(written.as_bytes()).unwrap().spectrum().unwrap();
    assert_eq!(again.data(), spectrum.data());
});
