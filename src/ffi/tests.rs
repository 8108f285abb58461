//! What a C program cannot test: panics, and that the header is the one that cbindgen writes.
//! The calls themselves are tested from C, in `tests/hosts/`.

use std::ffi::CStr;
use std::path::Path;

use super::context::{Context, sdecay_last_error};
use super::guard::changing;
use super::status::Status;

#[test]
fn a_panic_becomes_a_status_and_a_message() {
    let mut context = Context::default();
    assert_eq!(changing(Some(&mut context), |_| panic!("index {}", 7)), Status::SDECAY_INTERNAL_ERROR);
    // SAFETY: the context outlives the string.
    assert_eq!(unsafe { CStr::from_ptr(sdecay_last_error(Some(&context))) }, c"a bug in sdecay: index 7");
    assert_eq!(changing(Some(&mut context), |_| Ok(())), Status::SDECAY_OK);
}

#[test]
fn threads_may_share_a_context() {
    let context = Context::default();
    let statuses = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| context.report(context.table().map(drop)))).map(|t| t.join().unwrap())
    });
    assert_eq!(statuses, [Status::SDECAY_NOT_READY; 2]);
}

#[test]
fn the_committed_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let sources = ["src/ffi/mod.rs", "src/spectrum/data.rs"].map(|source| root.join(source));
    let builder = sources.iter().fold(cbindgen::Builder::new(), cbindgen::Builder::with_src);
    let mut header = Vec::new();
    builder.with_config(config).generate().unwrap().write(&mut header);
    let path = root.join("include/sdecay.h");
    if std::env::var_os("SDECAY_UPDATE_HEADER").is_some() {
        std::fs::write(&path, &header).unwrap();
    }
    assert!(std::fs::read(path).unwrap() == header, "run `SDECAY_UPDATE_HEADER=1 cargo test header`");
}
