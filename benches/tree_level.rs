//! A whole tree-level SPS1a table through the C interface, from `sdecay_set_spectrum` to the end of
//! `sdecay_compute`; and the reader on documents of growing size.
//!
//!     cargo bench --bench tree_level
#![allow(unsafe_code, missing_docs)]

use std::ffi::{c_char, c_int, c_void};

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use sdecay::{Slha, SpectrumData};

const SPS1A: &str = include_str!("../data/sps1a.slha");

unsafe extern "C" {
    fn sdecay_init(out: &mut *mut c_void) -> c_int;
    fn sdecay_set_option(context: *mut c_void, name: *const c_char, value: *const c_char) -> c_int;
    fn sdecay_set_spectrum(context: *mut c_void, spectrum: *const c_void) -> c_int;
    fn sdecay_compute(context: *mut c_void) -> c_int;
    fn sdecay_free(context: *mut c_void);
}

fn table(criterion: &mut Criterion) {
    let data: SpectrumData = *Slha::read(SPS1A.as_bytes()).unwrap().spectrum().unwrap().data();
    for (preset, name) in [(c"legacy", "tree-level SPS1a, legacy"), (c"best", "tree-level SPS1a, best")] {
        let mut context = std::ptr::null_mut();
        // SAFETY: every pointer is valid, and the context is freed after its last use.
        unsafe {
            assert_eq!(sdecay_init(&mut context), 0);
            assert_eq!(sdecay_set_option(context, c"preset".as_ptr(), preset.as_ptr()), 0);
            for option in [c"qcd", c"multibody", c"loop", c"higgs"] {
                assert_eq!(sdecay_set_option(context, option.as_ptr(), c"off".as_ptr()), 0);
            }
            criterion.bench_function(name, |bencher| {
                bencher.iter(|| {
                    assert_eq!(sdecay_set_spectrum(context, (&raw const data).cast()), 0);
                    assert_eq!(sdecay_compute(context), 0);
                });
            });
            sdecay_free(context);
        }
    }
}

/// The throughput should not depend on the size, whichever kind of section is repeated.
fn large_documents(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("read and write");
    group.sample_size(10);
    for (kind, section) in
        [("spectra", SPS1A), ("blocks", "BLOCK X\n"), ("tables", "DECAY 24 2\n 1 2 -11 12\n")]
    {
        for megabytes in [1, 16] {
            let text = SPS1A.to_owned() + &section.repeat((megabytes << 20) / section.len());
            group.throughput(Throughput::Bytes(text.len() as u64));
            group.bench_function(BenchmarkId::new(kind, format!("{megabytes} MiB")), |bencher| {
                bencher.iter(|| {
                    let document = Slha::read(text.as_bytes()).unwrap();
                    document.write(&document.spectrum().unwrap(), None)
                });
            });
        }
    }
}

criterion_group!(benches, table, large_documents);
criterion_main!(benches);
