//! The dilogarithm Li₂(z) = −∫₀ᶻ ln(1 − t) dt/t, with a relative error below 10⁻¹⁵.
//!
//! Inversion and reflection bring the argument to |z| ≤ 1, Re z ≤ ½, where the Bernoulli series
//! Li₂ = Σ Bₙ uⁿ⁺¹/(n + 1)! in u = −ln(1 − z) gains a factor 36 or more with each term.

use std::f64::consts::PI;
use std::hint::select_unpredictable as select;

use super::Complex;
use super::real::{Real, polynomial};

/// Li₂(1) = π²/6.
pub const ZETA2: f64 = PI * PI / 6.0;

/// B₂ₙ/(2n + 1)! for n = 1, 2, ..., each as the nearest `f64` and its remainder.
/// From `derivations/dilog_table.py`.
const BERNOULLI: [[f64; 2]; 18] = [
    [0.027777777777777776, 1.5419764230904951e-18],
    [-0.0002777777777777778, -2.4093381610788987e-22],
    [4.72411186696901e-06, 4.443241612959066e-23],
    [-9.185773074661964e-08, 5.312318260098344e-24],
    [1.8978869988971e-09, -1.4735776048997944e-25],
    [-4.0647616451442256e-11, 7.676496313461845e-28],
    [8.921691020456452e-13, 2.5040882884938538e-29],
    [-1.9939295860721074e-14, -1.2528126853960229e-30],
    [4.518980029619918e-16, -5.9060162430969285e-33],
    [-1.0356517612181247e-17, 1.628987536685813e-34],
    [2.395218621026187e-19, -2.3678845648953903e-35],
    [-5.581785874325009e-21, -3.538383091281489e-37],
    [1.3091507554183213e-22, 3.5327246741717546e-39],
    [-3.0874198024267403e-24, -7.538723230122527e-42],
    [7.315975652702203e-26, 4.948176085990111e-42],
    [-1.740845657234001e-27, 1.3548827817504965e-43],
    [4.1576356446139e-29, -1.6037902044123133e-45],
    [-9.962148488284622e-31, -4.1881323763611145e-47],
];

/// The real part of Li₂(x), for every real x.
pub fn re_dilog(x: f64) -> f64 {
    on_axis(x)
}

/// Li₂(z). On the cut z > 1 the sign of the zero in `z.im` chooses the side, as it does for `ln`.
pub fn dilog(z: Complex) -> Complex {
    if z.im == 0.0 {
        let im = if z.re > 1.0 { (PI * z.re.ln()).copysign(z.im) } else { z.im };
        return Complex::new(re_dilog(z.re), im);
    }
    let [re, im] = off_axis(z.re, z.im);
    Complex::new(re, im)
}

/// A constant of two parts, of which `f64` needs only the first.
#[inline(always)]
fn constant<T: Real>([nearest, remainder]: [f64; 2]) -> T {
    if T::DIGITS > 16 { T::from(nearest) + remainder } else { T::from(nearest) }
}

#[inline(always)]
fn zeta2<T: Real>() -> T {
    constant([ZETA2, 3.040672350398476e-17])
}

/// Re Li₂(x) in any precision, without branches.
#[inline(always)]
pub(super) fn on_axis<T: Real>(x: T) -> T {
    let (one, at) = (T::from(1.0), x.rounded());
    let (size, distance) = (x.abs(), (x - 1.0).abs());
    let direct = (at >= -1.0) & (at <= 0.5);
    let reflected = (at > 0.5) & (at <= 2.0);
    // e⁻ᵘ is 1 − x, x or 1 − 1/x.
    let top = select(reflected, x, distance);
    let bottom = select(direct | reflected, one, size);
    let excess = select(direct, -x, select(reflected, x - 1.0, select(at > 0.0, -one, one)));
    let u = -T::ln_quotient(top, bottom, excess);
    let log = T::ln_ratio(select(reflected, distance, bottom), one);

    let u2 = u * u;
    let tail = if T::DIGITS > 16 {
        polynomial(u2, coefficients::<T, 16>())
    } else {
        polynomial(u2, coefficients::<T, 8>())
    };
    let series = u - u2 * 0.25 + u * u2 * tail;
    let offset = zeta2::<T>() * select(reflected, 1.0, select(at > 0.0, 2.0, -1.0));
    select(direct, series, offset - series + log * select(reflected, u, log * -0.5))
}

/// The real and imaginary parts of Li₂(x + i y) in any precision, without branches.
#[inline(always)]
pub(super) fn off_axis<T: Real>(x: T, y: T) -> [T; 2] {
    let (one, rest) = (T::from(1.0), -x + 1.0);
    let (norm, distance) = (x * x + y * y, rest * rest + y * y);
    let left = x.rounded() <= 0.5;
    let direct = left & (norm.rounded() <= 1.0);
    let reflected = !left & (distance.rounded() <= 1.0);
    // e⁻ᵘ is 1 − z, z or 1 − 1/z.
    let top = select(reflected, norm, distance);
    let bottom = select(direct | reflected, one, norm);
    let excess = select(direct, norm - x * 2.0, select(reflected, distance - rest * 2.0, rest - x));
    let across = select(direct, rest, select(reflected, x, y * y - x * rest));
    let u = [T::ln_quotient(top, bottom, excess) * -0.5, T::phase(across, select(direct, y, -y))];
    // ln(1 − z) or ln(−z).
    let log = [
        T::ln_ratio(select(reflected, distance, bottom), one) * 0.5,
        T::phase(select(reflected, rest, -x), -y),
    ];

    let sum =
        if T::DIGITS > 16 { series(u, coefficients::<T, 18>()) } else { series(u, coefficients::<T, 9>()) };
    let logs = product(log, [0, 1].map(|i| select(reflected, u[i], log[i] * -0.5)));
    let offset = select(reflected, zeta2::<T>(), -zeta2::<T>());
    [select(direct, sum[0], offset - sum[0] + logs[0]), select(direct, sum[1], logs[1] - sum[1])]
}

#[inline(always)]
fn coefficients<T: Real, const N: usize>() -> [T; N] {
    std::array::from_fn(|n| constant(BERNOULLI[n]))
}

#[inline(always)]
fn product<T: Real>([a, b]: [T; 2], [c, d]: [T; 2]) -> [T; 2] {
    [a * c - b * d, a * d + b * c]
}

/// Li₂(1 − e⁻ᵘ) for complex u. The coefficients are real, so the polynomial in v = u² is reduced
/// modulo v² − 2 Re v · v + |v|², at half the cost of Horner's rule.
#[inline(always)]
fn series<T: Real, const N: usize>(u: [T; 2], coefficients: [T; N]) -> [T; 2] {
    let v = product(u, u);
    let (trace, norm) = (v[0] * 2.0, v[0] * v[0] + v[1] * v[1]);
    let (start, terms) = ([coefficients[N - 1], coefficients[N - 2]], coefficients[..N - 2].iter().rev());
    let [slope, offset] = terms.fold(start, |[a, b], &next| [b + a * trace, next - a * norm]);
    let [re, im] = product(u, [slope * v[0] + offset, slope * v[1]]);
    let [re, im] = product(v, [re - 0.25, im]);
    [u[0] + re, u[1] + im]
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
