//! Names the shared library for the dynamic loader. The crate in `legacy/` uses this script too.

fn main() {
    println!("cargo::rerun-if-changed=Cargo.toml");
    // The C interface only ever grows, so the number stays. Cargo would hand `rustc-cdylib-link-arg`
    // on to every library that depends on this one.
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("FAMILY") == "unix" && target("VENDOR") != "apple" {
        println!("cargo::rustc-link-arg=-Wl,-soname,lib{}.so.1", env!("CARGO_PKG_NAME"));
    }
}
