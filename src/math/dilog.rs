//! The dilogarithm Li₂(z) = −∫₀ᶻ ln(1 − t) dt/t.
//!
//! Inversion and reflection bring the argument to |z| ≤ 1, Re z ≤ ½, where the Bernoulli series
//! Li₂ = Σ Bₙ uⁿ⁺¹/(n + 1)! in u = −ln(1 − z) gains a factor 36 or more with each term.

use std::f64::consts::PI;

use super::Complex;

/// Li₂(1) = π²/6.
pub const ZETA2: f64 = PI * PI / 6.0;

/// B₂ₙ/(2n + 1)! for n = 1, 2, ...
const BERNOULLI: [f64; 9] = [
    1.0 / 36.0,
    -1.0 / 3600.0,
    1.0 / 211_680.0,
    -1.0 / 10_886_400.0,
    1.0 / 526_901_760.0,
    -691.0 / 16_999_766_784_000.0,
    1.0 / 1_120_863_744_000.0,
    -3617.0 / 181_400_588_328_960_000.0,
    43_867.0 / 97_072_790_126_247_936_000.0,
];

/// Li₂(1 − e⁻ᵘ).
fn series<T>(u: T) -> T
where
    T: Copy + From<f64> + std::ops::Add<Output = T> + std::ops::Mul<Output = T>,
    T: std::ops::Add<f64, Output = T> + std::ops::Mul<f64, Output = T>,
{
    let u2 = u * u;
    let tail = BERNOULLI.iter().rev().fold(T::from(0.0), |sum, &b| sum * u2 + b);
    u + u2 * (u * tail + -0.25)
}

/// The real part of Li₂(x), for every real x.
pub fn re_dilog(x: f64) -> f64 {
    if x < -1.0 {
        -series(-(-1.0 / x).ln_1p()) - ZETA2 - 0.5 * (-x).ln().powi(2)
    } else if x <= 0.5 {
        series(-(-x).ln_1p())
    } else if x == 1.0 {
        ZETA2
    } else if x <= 2.0 {
        let log = x.ln();
        ZETA2 - series(-log) - log * (1.0 - x).abs().ln()
    } else {
        2.0 * ZETA2 - series(-(-1.0 / x).ln_1p()) - 0.5 * x.ln().powi(2)
    }
}

/// Li₂(z). On the cut z > 1 the sign of the zero in `z.im` chooses the side, as it does for `ln`.
pub fn dilog(z: Complex) -> Complex {
    if z.im == 0.0 {
        let im = if z.re > 1.0 { (PI * z.re.ln()).copysign(z.im) } else { z.im };
        return Complex::new(re_dilog(z.re), im);
    }
    let norm = z.norm_sqr();
    if z.re <= 0.5 && norm <= 1.0 {
        series(-ln_1p(-z))
    } else if z.re > 0.5 && norm <= 2.0 * z.re {
        let log = ln_1p(z - 1.0);
        ZETA2 - series(-log) - log * (1.0 - z).ln()
    } else {
        let log = (-z).ln();
        -series(-ln_1p(-z.inv())) - ZETA2 - 0.5 * log * log
    }
}

/// ln(1 + z), to full relative precision at small z.
fn ln_1p(z: Complex) -> Complex {
    Complex::new(0.5 * (z.re * (2.0 + z.re) + z.im * z.im).ln_1p(), z.im.atan2(1.0 + z.re))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::table_rows;

    #[test]
    fn reproduces_the_mpmath_table() {
        for [x, y, re, im] in table_rows(include_str!("../../data/dilog.txt")) {
            let (z, exact) = (Complex::new(x, y), Complex::new(re, im));
            let error = (dilog(z) - exact).norm();
            assert!(error <= 1e-15 * exact.norm() + 1e-45, "Li2({z}) is off by {error:e}");
        }
    }

    #[test]
    fn the_sign_of_zero_chooses_the_side_of_the_cut() {
        let above = dilog(Complex::new(2.0, 0.0));
        assert!((above - Complex::new(PI * PI / 4.0, PI * 2f64.ln())).norm() < 1e-15);
        assert_eq!(dilog(Complex::new(2.0, -0.0)), above.conj());
    }
}
