//! Numbers of 30 digits, as the unevaluated sum of two `f64`.

use std::f64::consts::{LN_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::real::{Real, Scalar};

/// The nearest `f64` and the remainder. The derived order is therefore the numerical one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct DoubleDouble(f64, f64);

impl DoubleDouble {
    const PI: Self = Self(PI, 1.2246467991473532e-16);
    const LN_2: Self = Self(LN_2, 2.3190468138462996e-17);

    /// a + b, exactly.
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let b_part = sum - a;
        Self(sum, (a - (sum - b_part)) + (b - b_part))
    }

    /// a + b, exactly, if |a| ≥ |b|.
    fn ordered_sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        Self(sum, b - (sum - a))
    }

    /// x Σ qⁿ/(2n + 1) for |q| < 0.04: atanh x for q = x², and atan x for q = −x².
    fn odd_series(self, q: Self) -> Self {
        // From the tenth term on, `f64` is enough.
        let tail = (10..22).rev().fold(0.0, |sum, n| sum * q.0 + 1.0 / f64::from(2 * n + 1));
        (0..10).rev().fold(Self::from(tail), |sum, n| {
            let odd = f64::from(2 * n + 1);
            let inverse = 1.0 / odd;
            sum * q + Self(inverse, inverse.mul_add(-odd, 1.0) * inverse)
        }) * self
    }
}

impl From<f64> for DoubleDouble {
    fn from(x: f64) -> Self {
        Self(x, 0.0)
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl<T: Into<Self>> Add<T> for DoubleDouble {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        let (high, low) = (Self::sum(self.0, other.0), Self::sum(self.1, other.1));
        let partial = Self::ordered_sum(high.0, high.1 + low.0);
        Self::ordered_sum(partial.0, partial.1 + low.1)
    }
}

impl<T: Into<Self>> Sub<T> for DoubleDouble {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self.add(other.into().neg())
    }
}

impl<T: Into<Self>> Mul<T> for DoubleDouble {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let product = self.0 * other.0;
        Self::ordered_sum(product, self.0.mul_add(other.0, -product) + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = self.0 / other.0;
        Self::ordered_sum(quotient, (self - other * quotient).0 / other.0)
    }
}

impl Scalar for DoubleDouble {
    fn rounded(self) -> f64 {
        self.0
    }

    fn sqrt(self) -> Self {
        if self.0 == 0.0 {
            return self;
        }
        let root = self.0.sqrt();
        Self::ordered_sum(root, (self - Self::from(root) * root).0 / (2.0 * root))
    }
}

impl Real for DoubleDouble {
    const EXTENDED: bool = true;

    fn abs(self) -> Self {
        if self.0 < 0.0 { -self } else { self }
    }

    fn with_sign(self, sign: Self) -> Self {
        if sign.0.is_sign_negative() { -self.abs() } else { self.abs() }
    }

    fn at_most(self, limit: Self) -> Self {
        Self::from(self.0.at_most(limit.0))
    }

    fn ln_quotient(top: Self, bottom: Self, excess: Self) -> Self {
        let top = if top.0 > 0.0 { top } else { bottom * 1e-100 };
        let octaves = (top.0 / bottom.0).log2().round();
        let scaled = bottom * octaves.exp2();
        let x = if octaves == 0.0 { excess } else { top - scaled } / (top + scaled);
        x.odd_series(x * x) * 2.0 + Self::LN_2 * octaves
    }

    fn phase(x: Self, y: Self) -> Self {
        // Adding the modulus to the real part halves the phase.
        let across = (0..3).fold(x.abs(), |x, _| x + (x * x + y * y).sqrt());
        let tangent = y.abs() / (across + f64::MIN_POSITIVE);
        let angle = tangent.odd_series(-tangent * tangent) * 8.0;
        if x.0 < 0.0 { Self::PI - angle } else { angle }.with_sign(y)
    }
}
