//! The one- and two-point functions.
//!
//! All are integrals over one Feynman parameter x, of a polynomial times ln Δ or 1/Δ, with
//! Δ = (1 − x) m₀² + x m₁² − x (1 − x) p². [`Bubble`] gives their real parts. The imaginary parts
//! come from the interval where Δ < 0, and are elementary.

use std::f64::consts::PI;

use super::{departure, kallen_sq};
use crate::math::Complex;
use crate::math::real::{Real, Scalar, polynomial};

/// A₀(m²) at the scale Q².
pub fn a0(m_sq: f64, scale_sq: f64) -> f64 {
    if m_sq == 0.0 { 0.0 } else { m_sq * (1.0 - (m_sq / scale_sq).ln()) }
}

/// Re B₀(p², m₀², m₁²) = −Re ∫ ln Δ/Q². The scaleless B₀(0, 0, 0) is 0.
pub fn re_b0(p_sq: f64, m0_sq: f64, m1_sq: f64, scale_sq: f64) -> f64 {
    match Bubble::new(p_sq, m0_sq, m1_sq) {
        Some(bubble) => -(bubble.heavy_sq / scale_sq).ln() - bubble.mean_log(),
        None if p_sq == 0.0 => 0.0,
        None => 2.0 - (p_sq.abs() / scale_sq).ln(),
    }
}

/// Re B₁(p², m₀², m₁²) = Re ∫ x ln Δ/Q².
pub fn re_b1(p_sq: f64, m0_sq: f64, m1_sq: f64, scale_sq: f64) -> f64 {
    re_b0_b1(p_sq, m0_sq, m1_sq, scale_sq).1
}

/// Re B₀ and Re B₁ together, for the price of one.
pub fn re_b0_b1(p_sq: f64, m0_sq: f64, m1_sq: f64, scale_sq: f64) -> (f64, f64) {
    let Some(bubble) = Bubble::new(p_sq, m0_sq, m1_sq) else {
        let b0 = re_b0(p_sq, 0.0, 0.0, scale_sq);
        return (b0, -0.5 * b0);
    };
    let log = (bubble.heavy_sq / scale_sq).ln();
    let [mean, moment] = bubble.log_moments();
    (-log - mean, 0.5 * log + if m0_sq >= m1_sq { moment } else { mean - moment })
}

/// Re B₀₀(p², m₀², m₁²) = ½ Re ∫ Δ (1 − ln Δ/Q²).
pub fn re_b00(p_sq: f64, m0_sq: f64, m1_sq: f64, scale_sq: f64) -> f64 {
    let (b0, b1) = re_b0_b1(p_sq, m0_sq, m1_sq, scale_sq);
    let local = a0(m1_sq, scale_sq) + m0_sq + m1_sq - p_sq / 3.0;
    (local + 2.0 * m0_sq * b0 + (p_sq + m0_sq - m1_sq) * b1) / 6.0
}

/// Re ∂B₀/∂p² = Re ∫ x (1 − x)/Δ.
///
/// It diverges as p² rises to the threshold (m₀ + m₁)², where the finite limit from above is
/// returned. At p² = m², with the other line massless, it is infrared divergent: give that line a
/// small mass λ, or else get the finite part −1/m² of −(1 + ½ ln λ²/m²)/m².
pub fn re_db0(p_sq: f64, m0_sq: f64, m1_sq: f64) -> f64 {
    re_db0_db1(p_sq, m0_sq, m1_sq).0
}

/// Re ∂B₀/∂p², and Re ∂B₁/∂p² = −Re ∫ x² (1 − x)/Δ. Singular points are treated as in [`re_db0`].
pub fn re_db0_db1(p_sq: f64, m0_sq: f64, m1_sq: f64) -> (f64, f64) {
    let Some(bubble) = Bubble::new(p_sq, m0_sq, m1_sq) else {
        return if p_sq == 0.0 { (0.0, 0.0) } else { (-1.0 / p_sq, 0.5 / p_sq) };
    };
    let [first, second] = bubble.inverse_moments().map(|moment| moment / bubble.heavy_sq);
    (first, if m0_sq >= m1_sq { -second } else { second - first })
}

/// B₀(p², m₀², m₁²).
pub fn b0(p_sq: f64, m0_sq: f64, m1_sq: f64, scale_sq: f64) -> Complex {
    let im = Cut::new(p_sq, m0_sq, m1_sq).map_or(0.0, |cut| PI * cut.length);
    Complex::new(re_b0(p_sq, m0_sq, m1_sq, scale_sq), im)
}

/// B₁(p², m₀², m₁²).
pub fn b1(p_sq: f64, m0_sq: f64, m1_sq: f64, scale_sq: f64) -> Complex {
    let im = Cut::new(p_sq, m0_sq, m1_sq).map_or(0.0, |cut| -PI * cut.length * cut.centre);
    Complex::new(re_b1(p_sq, m0_sq, m1_sq, scale_sq), im)
}

/// ∂B₀/∂p² and ∂B₁/∂p² together. See [`re_db0`] for their singular points.
pub(super) fn db0_db1(p_sq: f64, m0_sq: f64, m1_sq: f64) -> (Complex, Complex) {
    let (first, second) = Cut::new(p_sq, m0_sq, m1_sq).map_or((0.0, 0.0), |cut| {
        (cut.growth, cut.length * (m0_sq - m1_sq) / (2.0 * p_sq * p_sq) - cut.growth * cut.centre)
    });
    let (db0, db1) = re_db0_db1(p_sq, m0_sq, m1_sq);
    (Complex::new(db0, PI * first), Complex::new(db1, PI * second))
}

/// The interval of x on which Δ < 0.
struct Cut {
    centre: f64,
    length: f64,
    /// The derivative of the length with respect to p².
    growth: f64,
}

impl Cut {
    /// `None` at and below the threshold.
    fn new(p_sq: f64, m0_sq: f64, m1_sq: f64) -> Option<Self> {
        let kallen = kallen_sq(p_sq, m0_sq, m1_sq);
        (p_sq > m0_sq + m1_sq && kallen > 0.0).then(|| {
            let (root, split) = (kallen.sqrt(), m0_sq - m1_sq);
            let (light, heavy) = m0_sq.sorted(m1_sq);
            let slope = heavy * (p_sq - heavy) + light * (p_sq + 2.0 * heavy - light);
            Self {
                centre: (p_sq + split) / (2.0 * p_sq),
                length: root / p_sq,
                growth: slope / (p_sq * p_sq * root),
            }
        })
    }
}

/// Δ in units of the heavier squared mass, with x the weight of the lighter one:
///
/// ```text
/// D(x) = 1 − s x + p x² = (1 − y₁ x)(1 − y₂ x),   D(1) = r = z₁ z₂,   zᵢ = 1 − yᵢ.
/// ```
///
/// Working with the inverse roots yᵢ keeps p² → 0 and equal masses regular.
struct Bubble {
    heavy_sq: f64,
    p: f64,
    r: f64,
    /// 1 − r, from the difference of the masses.
    split: f64,
    /// 1 − p, from the difference of p² and the heavier mass.
    off_shell: f64,
    /// s − 2p = 1 − r − p.
    skew: f64,
    /// The discriminant s² − 4p.
    kallen: f64,
}

/// Below this |y|, power series replace closed forms that would cancel.
const SMALL_ROOT: f64 = 0.2;
/// The terms that such a series needs.
const SERIES_TERMS: usize = 22;
/// 1/n for the series, which would otherwise spend their time dividing.
const INVERSE: [f64; SERIES_TERMS + 5] = {
    let mut table = [0.0; SERIES_TERMS + 5];
    let mut n = 1;
    while n < table.len() {
        table[n] = 1.0 / n as f64;
        n += 1;
    }
    table
};

impl Bubble {
    /// `None` if both lines are massless.
    #[inline(always)]
    fn new(p_sq: f64, m0_sq: f64, m1_sq: f64) -> Option<Self> {
        let (light_sq, heavy_sq) = m0_sq.sorted(m1_sq);
        (heavy_sq > 1e-100 * p_sq.abs()).then(|| {
            let unit = 1.0 / heavy_sq;
            Self {
                heavy_sq,
                p: p_sq * unit,
                r: light_sq * unit,
                split: (heavy_sq - light_sq) * unit,
                off_shell: (heavy_sq - p_sq) * unit,
                skew: departure(p_sq, light_sq, heavy_sq) * unit,
                kallen: kallen_sq(p_sq, m0_sq, m1_sq) * unit * unit,
            }
        })
    }

    /// s = y₁ + y₂.
    fn s(&self) -> f64 {
        self.split + self.p
    }

    /// ln r.
    fn log_ratio(&self) -> f64 {
        f64::ln_quotient(self.r, 1.0, -self.split)
    }

    /// The two zᵢ, if they are real.
    fn real_roots(&self) -> Option<[f64; 2]> {
        (self.kallen >= 0.0).then(|| {
            let sum = self.off_shell + self.r;
            let large = 0.5 * (sum + self.kallen.sqrt().copysign(sum));
            [large, if self.r == 0.0 { 0.0 } else { self.r / large }]
        })
    }

    /// For complex roots, |z₁ − z₂| and the phase of z.
    fn complex_roots(&self) -> (f64, f64) {
        let width = (-self.kallen).sqrt();
        (width, f64::phase(self.off_shell + self.r, width))
    }

    /// Whether both |yᵢ| are below [`SMALL_ROOT`].
    fn is_soft(&self) -> bool {
        self.p.abs() < SMALL_ROOT * SMALL_ROOT && SMALL_ROOT * self.s().abs() < SMALL_ROOT.powi(2) + self.p
    }

    /// Σₖ cₖ weights(k), where cₖ = s cₖ₋₁ − p cₖ₋₂ starts from the given c₋₁ and c₀.
    fn series(&self, start: [f64; 2], weights: impl Fn(usize) -> [f64; 2]) -> [f64; 2] {
        let (s, [mut previous, mut term]) = (self.s(), start);
        let mut sums = [0.0; 2];
        for k in 0..SERIES_TERMS {
            let weights = weights(k);
            sums = [sums[0] + term * weights[0], sums[1] + term * weights[1]];
            (previous, term) = (term, s * term - self.p * previous);
        }
        sums
    }

    /// Re ∫ ln D.
    #[inline(always)]
    fn mean_log(&self) -> f64 {
        match self.real_roots() {
            Some([z1, z2]) => root_mean_log(z1) + root_mean_log(z2),
            None => {
                let (width, phase) = self.complex_roots();
                (width * phase - 0.5 * self.skew * self.log_ratio()) / self.p - 2.0
            }
        }
    }

    /// Re ∫ ln D and Re ∫ x ln D.
    fn log_moments(&self) -> [f64; 2] {
        if self.is_soft() {
            // ln D = −Σₙ (y₁ⁿ + y₂ⁿ) xⁿ/n.
            return self.series([2.0, self.s()], |k| [2, 3].map(|n| -INVERSE[k + 1] * INVERSE[k + n]));
        }
        if let Some(roots) = self.real_roots() {
            let [first, second] = roots.map(root_log_moments);
            return [first[0] + second[0], first[1] + second[1]];
        }
        // ∫ D′ ln D = r ln r − r + 1.
        let mean = self.mean_log();
        [mean, (self.r * self.log_ratio() + self.split + self.s() * mean) / (2.0 * self.p)]
    }

    /// J₁ and J₂, where Jₙ = Re ∫ xⁿ (1 − x)/D.
    fn inverse_moments(&self) -> [f64; 2] {
        if self.is_soft() {
            return self.series([0.0, 1.0], |k| [2, 3].map(|n| INVERSE[k + n] * INVERSE[k + n + 1]));
        }
        let (s, p) = (self.s(), self.p);
        if self.r == 0.0 {
            return root_inverse_moments(self.off_shell);
        }
        let roots = self.real_roots();
        if let Some([z1, z2]) = roots
            && self.kallen > 0.1 * p.abs()
        {
            // Partial fractions: (1 − x)/D = [z₁/(1 − y₁x) − z₂/(1 − y₂x)]/(z₁ − z₂).
            let [first, second] = [z1, z2].map(root_inverse_moments);
            return [0, 1].map(|n| (z1 * first[n] - z2 * second[n]) / (z1 - z2));
        }
        // The roots are of one size, and not small, so that recursion from Re ∫ 1/D is stable.
        let inverse = if roots.is_some() {
            let (sum, root) = (self.off_shell + self.r, self.kallen.sqrt());
            let excess = root * (root + sum.abs()) / (2.0 * self.r);
            if root == 0.0 { 2.0 / sum } else { excess.ln_1p().copysign(sum) / root }
        } else {
            let (width, phase) = self.complex_roots();
            2.0 * phase / width
        };
        let j0 = -(self.skew * inverse + self.log_ratio()) / (2.0 * p);
        let j1 = (self.mean_log() + s * j0) / (2.0 * p);
        [j1, (0.5 + s * j1 - j0) / p]
    }
}

/// Re ∫ ln(1 − y x) for y = 1 − z. The errors of ln z and of 1 − z cancel near z = 1.
fn root_mean_log(z: f64) -> f64 {
    if z == 0.0 {
        -1.0
    } else if z == 1.0 {
        0.0
    } else {
        z * z.abs().ln() / (z - 1.0) - 1.0
    }
}

/// Re ∫ ln(1 − y x) and Re ∫ x ln(1 − y x) for y = 1 − z.
fn root_log_moments(z: f64) -> [f64; 2] {
    let y = 1.0 - z;
    if y.abs() < SMALL_ROOT {
        // By parts, both follow from ∫ x²/(1 − y x).
        let second = root_inverse_moments(z)[1];
        let mean = y * (y * z * second + 0.5 * z - 1.0);
        return [mean, 0.5 * (mean + y * (z * second - 0.5))];
    }
    let mean = root_mean_log(z);
    [mean, 0.5 * (mean + mean / y + 0.5)]
}

/// Re ∫ x/(1 − y x) and Re ∫ x²/(1 − y x) for y = 1 − z; at z = 0 without the divergent ln z.
fn root_inverse_moments(z: f64) -> [f64; 2] {
    let y = 1.0 - z;
    if y.abs() < SMALL_ROOT {
        let second = polynomial::<f64, SERIES_TERMS>(y, std::array::from_fn(|k| INVERSE[k + 3]));
        return [0.5 + y * second, second];
    }
    let log = if z == 0.0 { 0.0 } else { z.abs().ln() };
    let first = (-log / y - 1.0) / y;
    [first, (first - 0.5) / y]
}
