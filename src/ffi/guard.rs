//! What stands between the host and the library: the floating-point environment, panics and pointers.

use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::{c_char, c_int};

use super::context::Context;
use super::status::{Failure, Status};

/// cbindgen:ignore
mod fenv {
    use super::c_int;

    /// Room for a `fenv_t`, which takes at most 32 bytes in the C libraries in use.
    #[repr(C, align(16))]
    pub struct Environment(pub [u8; 128]);

    pub const TO_NEAREST: c_int = 0;

    unsafe extern "C" {
        pub safe fn feholdexcept(saved: &mut Environment) -> c_int;
        pub safe fn fesetround(mode: c_int) -> c_int;
        pub fn fesetenv(saved: &Environment) -> c_int;
    }
}

/// Runs the body of a call with floating-point traps masked, and catches its panics. The host gets
/// its traps, flags and rounding mode back as they were.
pub fn shielded(body: impl FnOnce() -> Result<(), Failure>) -> Result<(), Failure> {
    // The compiler takes arithmetic to be free of side effects, and could move it out of an inlined body.
    #[inline(never)]
    fn run(body: impl FnOnce() -> Result<(), Failure>) -> Result<(), Failure> {
        catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            Err(Failure(Status::SDECAY_INTERNAL_ERROR, format!("a bug in sdecay: {text}")))
        })
    }
    let mut saved = fenv::Environment([0; _]);
    fenv::feholdexcept(&mut saved);
    fenv::fesetround(fenv::TO_NEAREST);
    let result = run(body);
    // SAFETY: `feholdexcept` has filled `saved`.
    unsafe { fenv::fesetenv(&saved) };
    result
}

/// A call that only reads its context.
pub fn reading(context: Option<&Context>, body: impl FnOnce(&Context) -> Result<(), Failure>) -> Status {
    context.map_or(Status::SDECAY_INVALID_ARGUMENT, |context| context.report(shielded(|| body(context))))
}

/// A call that changes its context.
pub fn changing(
    context: Option<&mut Context>,
    body: impl FnOnce(&mut Context) -> Result<(), Failure>,
) -> Status {
    context.map_or(Status::SDECAY_INVALID_ARGUMENT, |context| {
        let result = shielded(|| body(context));
        context.report(result)
    })
}

/// A call that reads its context for the one output `name`, which is written only on success.
pub fn getting<T>(
    context: Option<&Context>,
    (name, output): (&str, Option<&mut MaybeUninit<T>>),
    value: impl FnOnce(&Context) -> Result<T, Failure>,
) -> Status {
    reading(context, |context| {
        required(name, output)?.write(value(context)?);
        Ok(())
    })
}

pub fn required<T>(name: &str, pointer: Option<T>) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure::invalid(format!("the argument {name} is NULL")))
}

/// # Safety
/// `pointer` is NULL or points to a string that ends in a zero byte and outlives the call.
pub unsafe fn bytes<'a>(name: &str, pointer: *const c_char) -> Result<&'a [u8], Failure> {
    // SAFETY: the caller's promise, once the pointer is known not to be NULL.
    required(name, (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes()))
}

/// # Safety
/// As for [`bytes`].
pub unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str, Failure> {
    // SAFETY: the caller's promise.
    str::from_utf8(unsafe { bytes(name, pointer) }?)
        .map_err(|_| Failure::invalid(format!("the argument {name} is not UTF-8")))
}

/// The element at an index that the host gave.
pub fn element<'a, T>(list: &'a [T], index: i32, what: &str) -> Result<&'a T, Failure> {
    usize::try_from(index).ok().and_then(|index| list.get(index)).ok_or_else(|| {
        Failure::invalid(format!("the index of the {what} is out of range; there are {}", list.len()))
    })
}

pub fn c_string(text: impl Into<Vec<u8>>) -> CString {
    let mut bytes = text.into();
    bytes.retain(|&byte| byte != 0);
    CString::new(bytes).unwrap_or_default()
}
