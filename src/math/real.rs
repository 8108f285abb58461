//! The arithmetic that lets one formula run in `f64`, or in double-double where it cancels.

use std::f64::consts::{FRAC_PI_4, LN_2, PI, SQRT_2};
use std::hint::select_unpredictable as select;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A real number of some fixed precision.
pub trait Real:
    Copy
    + PartialOrd
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    const PI: Self;
    /// The significant decimal digits, which decide where a series may stop.
    const DIGITS: usize;

    /// The nearest `f64`.
    fn rounded(self) -> f64;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// ln(top/bottom) for positive numbers. It keeps its relative precision near 1 if `excess`,
    /// which is top − bottom, does. A `top` of 0 gives a large negative number.
    fn ln_quotient(top: Self, bottom: Self, excess: Self) -> Self;
    /// The phase of x + i y; 0 at the origin.
    fn phase(x: Self, y: Self) -> Self;

    /// ln(top/bottom) for positive numbers.
    #[inline(always)]
    fn ln_ratio(top: Self, bottom: Self) -> Self {
        Self::ln_quotient(top, bottom, top - bottom)
    }
}

/// (atanh x − x)/x³ as a polynomial in x², for |x| ≤ 1/5. From `derivations/elementary.py`.
const ATANH: [f64; 7] = [
    0.33333333333333465,
    0.19999999999672824,
    0.14285714416339865,
    0.11111091590340633,
    0.09092294301902219,
    0.07642116328550316,
    0.07556840446765599,
];

/// (x − atan x)/x³ as a polynomial in x², for |x| ≤ tan π/8. From `derivations/elementary.py`.
const ATAN: [f64; 11] = [
    0.3333333333333333,
    -0.1999999999999552,
    0.14285714284666542,
    -0.11111111015256361,
    0.09090904578123903,
    -0.07692183190826087,
    0.06664511447381948,
    -0.0585814891280221,
    0.0508544973794026,
    -0.03923165829558719,
    0.01917688711906226,
];

/// Σ cₙ xⁿ, as four interleaved Horner sums in x⁴ that the processor runs side by side.
#[inline(always)]
pub fn polynomial<T: Real, const N: usize>(x: T, coefficients: [T; N]) -> T {
    let x2 = x * x;
    let x4 = x2 * x2;
    let part = |first: usize| {
        let last = (N - 1 - first) / 4;
        (0..last).rev().fold(coefficients[first + 4 * last], |sum, n| sum * x4 + coefficients[first + 4 * n])
    };
    part(0) + part(1) * x + (part(2) + part(3) * x) * x2
}

/// The logarithm and the phase are good to three units in the last place. Unlike those of the C
/// library they have no branches and are inlined, so loops over them are vectorised.
impl Real for f64 {
    const PI: Self = PI;
    const DIGITS: usize = 16;

    #[inline(always)]
    fn rounded(self) -> f64 {
        self
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn ln_quotient(top: Self, bottom: Self, excess: Self) -> Self {
        const OCTAVE: u64 = 1 << 52;
        // The bits of a float are nearly its binary logarithm. Their difference, rounded to whole
        // octaves, gives the power of two that brings the quotient between 2/3 and 3/2.
        let shift = top.to_bits().wrapping_sub(bottom.to_bits()).wrapping_add(OCTAVE / 2) & !(OCTAVE - 1);
        let scaled = f64::from_bits(bottom.to_bits().wrapping_add(shift));
        let octaves = f64::from((shift as i64 >> 52) as i32);
        let x = select(scaled == bottom, excess, top - scaled) / (top + scaled + f64::MIN_POSITIVE);
        let x2 = x * x;
        octaves * LN_2 + 2.0 * x + 2.0 * x * x2 * polynomial(x2, ATANH)
    }

    #[inline(always)]
    fn phase(x: Self, y: Self) -> Self {
        const TAN_PI_8: f64 = SQRT_2 - 1.0;
        let (across, up) = (x.abs(), y.abs());
        // Rotate back by π/4 if the phase exceeds π/8, and by as much again if it exceeds 3π/8.
        let (rising, not_steep) = (up > TAN_PI_8 * across, across >= TAN_PI_8 * up);
        let keep = |condition: bool, x: f64| select(condition, x, 0.0);
        let above = keep(not_steep, up) - keep(rising, across);
        let below = keep(not_steep, across) + keep(rising, up);
        let offset = keep(rising, FRAC_PI_4) + (FRAC_PI_4 - keep(not_steep, FRAC_PI_4));
        let t = above / (below + f64::MIN_POSITIVE);
        let angle = offset + t - t * (t * t) * polynomial(t * t, ATAN);
        select(x < 0.0, PI - angle, angle).copysign(y)
    }
}
