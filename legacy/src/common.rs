//! Storage that is shared with a Fortran program.

use std::cell::UnsafeCell;

/// A COMMON block. It is aligned for the widest vector instructions, as gfortran may expect.
///
/// An aligned type would be padded, and GNU ld warns of a size other than the host's. So on Linux
/// the block's section is aligned instead.
#[repr(C)]
#[cfg_attr(not(target_os = "linux"), repr(align(64)))]
pub struct Common<T>(UnsafeCell<T>);

// SAFETY: the caller of `sdecay_` keeps other threads away from the blocks while it runs.
unsafe impl<T> Sync for Common<T> {}

/// Plain numbers without padding, for which any bytes are a value.
///
/// # Safety
/// The type is that.
pub unsafe trait Plain: Copy {
    // SAFETY: the promise of the trait.
    const ZERO: Self = unsafe { std::mem::zeroed() };
}

// SAFETY: numbers, and arrays of them.
unsafe impl Plain for u8 {}
unsafe impl Plain for i32 {}
unsafe impl Plain for f64 {}
unsafe impl<T: Plain, const N: usize> Plain for [T; N] {}

impl<T: Plain> Common<T> {
    pub const fn new() -> Self {
        Self(UnsafeCell::new(T::ZERO))
    }

    pub fn get(&self) -> T {
        // SAFETY: no reference to the contents is ever made, and any bytes are a value.
        unsafe { self.0.get().read() }
    }

    pub fn set(&self, value: T) {
        // SAFETY: as for `get`.
        unsafe { self.0.get().write(value) }
    }
}

/// Defines blocks under their linker names.
macro_rules! common_blocks {
    ($($(#[$doc:meta])* $name:ident: $layout:ty;)*) => {$(
        $(#[$doc])*
        #[unsafe(no_mangle)]
        #[cfg_attr(target_os = "linux", unsafe(link_section = concat!(".bss.", stringify!($name))))]
        pub static $name: $crate::common::Common<$layout> = $crate::common::Common::new();
        #[cfg(target_os = "linux")]
        std::arch::global_asm!(
            concat!(".pushsection .bss.", stringify!($name), ",\"aw\",%nobits"),
            ".balign 64",
            ".popsection"
        );
    )*};
}
pub(crate) use common_blocks;

/// A `CHARACTER*N`: cut to its length, or filled with blanks.
pub fn text<const N: usize>(text: &str) -> [u8; N] {
    let mut letters = text.chars().map(|c| u8::try_from(c).ok().filter(u8::is_ascii).unwrap_or(b'?'));
    std::array::from_fn(|_| letters.next().unwrap_or(b' '))
}
