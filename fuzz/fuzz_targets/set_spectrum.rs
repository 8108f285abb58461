//! Any struct is refused by `sdecay_set_spectrum`, or gives tables of finite widths.
//!
//! The input changes SPS1a: each ten bytes name a field and give it a new value.
#![no_main]

use std::ffi::{c_char, c_int, c_void};
use std::sync::LazyLock;

use sdecay::{Slha, SpectrumData};

unsafe extern "C" {
    fn sdecay_init(out: &mut *mut c_void) -> c_int;
    fn sdecay_set_option(context: *mut c_void, name: *const c_char, value: *const c_char) -> c_int;
    fn sdecay_set_spectrum(context: *mut c_void, spectrum: *const f64) -> c_int;
    fn sdecay_compute(context: *mut c_void) -> c_int;
    fn sdecay_last_error(context: *mut c_void) -> *const c_char;
    fn sdecay_free(context: *mut c_void);
}

const INTERNAL_ERROR: c_int = 99;
const WORDS: usize = size_of::<SpectrumData>() / 8;

static SPS1A: LazyLock<[f64; WORDS]> = LazyLock::new(|| {
    let spectrum = Slha::read(&include_bytes!("../../data/sps1a.slha")[..]).unwrap().spectrum().unwrap();
    // SAFETY: the struct is plain numbers without padding.
    unsafe { std::mem::transmute(*spectrum.data()) }
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut words, (changes, rest)) = (*SPS1A, bytes.as_chunks::<10>());
    for &[field, source, ref value @ ..] in changes {
        let (raw, old) = (f64::from_le_bytes(*value), words[usize::from(field) % WORDS]);
        // Raw bytes are seldom in range, and never make two masses equal.
        words[usize::from(field) % WORDS] = match source {
            0..=199 => words[usize::from(source) % WORDS] + f64::from(value[0] as i8).powi(3) * 1e-4,
            200..=239 => old * 1.1f64.powi(i32::from(value[0] as i8)),
            _ => raw,
        };
    }
    let preset = if rest.is_empty() { c"best" } else { c"legacy" };
    let mut context = std::ptr::null_mut();
    // SAFETY: every pointer is valid, and the context is freed after its last use.
    unsafe {
        assert_eq!(sdecay_init(&mut context), 0);
        assert_eq!(sdecay_set_option(context, c"preset".as_ptr(), preset.as_ptr()), 0);
        let status = match sdecay_set_spectrum(context, words.as_ptr()) {
            // A width that is not finite makes this call fail.
            0 => sdecay_compute(context),
            INTERNAL_ERROR => INTERNAL_ERROR,
            _ => 0,
        };
        assert_eq!(status, 0, "{:?}", std::ffi::CStr::from_ptr(sdecay_last_error(context)));
        sdecay_free(context);
    }
});
