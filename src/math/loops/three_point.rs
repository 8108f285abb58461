//! The scalar three-point function.
//!
//! C₀ = −∫ d²x/Δ over the triangle of Feynman parameters, with Δ = Σ xᵢ mᵢ² − Σ xᵢ xⱼ pᵢⱼ² − i0.
//! For real momenta there is a direction n along which Δ is linear. Its slope ℓ = n·∇Δ is then
//! constant along n, and on the line ℓ = 0 the value of Δ is a constant ρ. So
//! 1/Δ = n·∇ [ln(Δ/ρ)/ℓ], and the divergence theorem leaves one integral for each edge:
//!
//! ```text
//! C₀ = −(1/σ) Σ ∫₀¹ dy ln(Δ/ρ)/(y − y₀),   σ² = λ(p₁², p₂², p₃²).
//! ```
//!
//! On an edge Δ/ρ = (1 − k₊ t)(1 − k₋ t) with t = y₀ − y, which gives four dilogarithms. Their
//! real parts need no continuation, and the imaginary part is one logarithm for each open cut.
//! The method was first published by 't Hooft and Veltman; this form is our own derivation.

use std::f64::consts::PI;
use std::hint::select_unpredictable as select;

use super::dilog_sum::{DilogSum, Precision};
use super::{departure, kallen_sq};
use crate::math::Complex;
use crate::math::double_double::DoubleDouble;
use crate::math::real::{Real, Scalar};

/// C₀(p₁², p₂², p₃², m₀², m₁², m₂²). The leg p₁ joins the lines m₀ and m₁, p₂ joins m₁ and m₂,
/// and p₃ joins m₂ and m₀.
///
/// The momenta must be those of a decay or a scattering, λ(p₁², p₂², p₃²) ≥ 0 up to rounding, and
/// the integral must be infrared finite. Small masses may serve as regulators.
pub fn c0(p1_sq: f64, p2_sq: f64, p3_sq: f64, m0_sq: f64, m1_sq: f64, m2_sq: f64) -> Complex {
    evaluate::<true>([p1_sq, p2_sq, p3_sq], [m0_sq, m1_sq, m2_sq])
}

/// The real part of [`c0`].
pub fn re_c0(p1_sq: f64, p2_sq: f64, p3_sq: f64, m0_sq: f64, m1_sq: f64, m2_sq: f64) -> f64 {
    evaluate::<false>([p1_sq, p2_sq, p3_sq], [m0_sq, m1_sq, m2_sq]).re
}

/// The cancellation among the dilogarithms beyond which they are summed in double-double.
const MAX_CANCELLATION: f64 = 1e5;

fn evaluate<const IMAGINARY: bool>(legs: [f64; 3], lines: [f64; 3]) -> Complex {
    match (Triangle { legs, lines }).integrate::<IMAGINARY>() {
        Some(sum) if sum.size <= MAX_CANCELLATION * sum.value.re.abs() => sum.value,
        _ => evaluate_precisely(legs, lines),
    }
}

/// The slow path, for a small Gram determinant σ² and for exact degeneracies. Those are lifted by
/// shifts that `f64` could not resolve.
#[cold]
fn evaluate_precisely(legs: [f64; 3], lines: [f64; 3]) -> Complex {
    let scale = legs.iter().chain(&lines).fold(0.0, |scale: f64, x| scale.max(x.abs()));
    let mut triangle = Triangle { legs: legs.map(DoubleDouble::from), lines: lines.map(DoubleDouble::from) };

    // The larger leg at the heaviest line is the one to which C₀ is least sensitive.
    let heaviest = (0..3).max_by(|&i, &j| lines[i].total_cmp(&lines[j])).unwrap_or(0);
    let before = (heaviest + 2) % 3;
    let moved = if legs[heaviest].abs() >= legs[before].abs() { heaviest } else { before };
    let [a, b, c] = [0, 1, 2].map(|i| triangle.legs[(moved + i) % 3]);
    let least_gram = (b * c).abs() * 1e-22 + (1e-17 * scale).powi(2);
    if triangle.gram() < least_gram {
        let distance = (b * c * 4.0 + least_gram).abs().sqrt();
        triangle.legs[moved] = b + c + if a < b + c { -distance } else { distance };
    }

    let sum = triangle.integrate::<true>().or_else(|| {
        triangle.lines = triangle.lines.map(|line| line + 1e-26 * scale);
        triangle.integrate::<true>()
    });
    sum.map_or(Complex::ZERO, |sum| sum.value)
}

/// The squares of momenta and masses. Leg i is the edge from corner (line) i to corner i + 1.
struct Triangle<T> {
    legs: [T; 3],
    lines: [T; 3],
}

/// C₀, and what it would be if none of its terms cancelled.
struct Sum {
    value: Complex,
    size: f64,
}

/// Δ along one edge, seen from the pole y₀.
#[derive(Clone, Copy)]
struct Edge<T> {
    leg: T,
    ends: [T; 2],
    /// y₀ and y₀ − 1, each to its own relative precision.
    pole: [T; 2],
    /// dΔ/dy at the pole.
    slope: T,
    /// Δ at the pole, which is ρ up to rounding.
    height: T,
    /// The size of the terms that the height was summed from.
    height_terms: f64,
}

impl<T: Scalar> Edge<T> {
    /// `slopes` are dΔ/dy at the two ends. Δ is expanded about the one nearer to the pole.
    #[inline(always)]
    fn new(leg: T, ends: [T; 2], slopes: [T; 2], pole: [T; 2]) -> Self {
        let near = usize::from(pole[0].rounded() > 0.5);
        let (y, start, rise) = (pole[near], ends[near], slopes[near]);
        let bend = leg * y;
        let height_terms = (start + y.abs() * (rise.abs() + bend.abs())).rounded();
        Self { leg, ends, pole, slope: rise + bend * 2.0, height: start + y * (rise + bend), height_terms }
    }
}

impl<T: Precision> Triangle<T> {
    /// σ and the edges that contribute, or `None` if σ² ≤ 0.
    #[inline(always)]
    fn edges(&self) -> Option<(T, [Edge<T>; 3], usize)> {
        let Self { legs, lines } = self.smallest_leg_first();
        let gram = self.gram();
        if gram.rounded() <= 0.0 {
            return None;
        }

        // Of the two directions n, the one nearer to the first edge. If that is lightlike, it drops out.
        let cross = legs[0] + (legs[2] - legs[1]);
        let sigma = gram.sqrt().with_sign(cross);
        let tilt = legs[0] * 2.0 / (cross + sigma);
        let count = if tilt.rounded().abs() > 1e-60 { 3 } else { 2 };
        let direction = [tilt - 1.0, T::from(1.0), -tilt];

        // The slopes of Δ as it leaves each corner for the next and for the last one.
        let onward = each(|i, j, _| departure(legs[i], lines[i], lines[j]));
        let back = each(|i, _, k| departure(legs[k], lines[i], lines[k]));
        // Along each edge ℓ falls by a known amount. It is anchored at the corner where it cancels least.
        let fall = each(|_, _, k| direction[k] * sigma);
        let parts = each(|i, j, k| [direction[j] * onward[i], direction[k] * back[i]]);
        let anchored = each(|i, j, k| {
            let mut ell = [parts[i][0] + parts[i][1]; 3];
            (ell[j], ell[k]) = (ell[i] - fall[i], ell[i] + fall[k]);
            ell
        });
        let ell = anchored[least(each(|i, _, _| parts[i][0].rounded().abs() + parts[i][1].rounded().abs()))];

        let edge = |i: usize, j: usize| {
            let unit = T::from(1.0) / fall[i];
            Edge::new(legs[i], [lines[i], lines[j]], [onward[i], -back[j]], [ell[i] * unit, ell[j] * unit])
        };
        let [second, third] = [edge(1, 2), edge(2, 0)];
        Some((sigma, [second, third, if count == 3 { edge(0, 1) } else { second }], count))
    }

    #[inline(always)]
    fn smallest_leg_first(&self) -> Self {
        let first = least(each(|i, _, _| self.legs[i].rounded().abs()));
        let [i, j, k] = each(|i, j, k| [i, j, k])[first];
        let Self { legs, lines } = self;
        Self { legs: [legs[i], legs[j], legs[k]], lines: [lines[i], lines[j], lines[k]] }
    }

    /// σ² = λ(p₁², p₂², p₃²).
    #[inline(always)]
    fn gram(&self) -> T {
        let [a, b, c] = self.smallest_leg_first().legs;
        let cross = a + (c - b);
        let other = a + (b - c);
        // λ = (a + c − b)² − 4ac = (a + b − c)² − 4ab. The smaller square cancels less.
        let (square, partner) = [(cross, c), (other, b)][usize::from(b.abs() < c.abs())];
        square * square - a * partner * 4.0
    }

    /// `None` if σ² ≤ 0 or ρ = 0.
    #[inline(always)]
    fn integrate<const IMAGINARY: bool>(&self) -> Option<Sum> {
        let (sigma, edges, count) = self.edges()?;
        let rho = edges[least(each(|i, _, _| edges[i].height_terms))].height;
        if rho.rounded() == 0.0 {
            return None;
        }

        let mut terms = DilogSum::new();
        let (mut im, mut mismatch) = (T::from(0.0), 0.0);
        let half_inverse = T::from(0.5) / rho;
        for edge in &edges[..count] {
            // Where an edge disagrees about ρ, the poles have lost digits.
            mismatch += (edge.height - rho).rounded().abs() / (edge.height_terms + f64::MIN_POSITIVE);
            let kallen = kallen_sq(edge.leg, edge.ends[0], edge.ends[1]);
            let root = kallen.abs().sqrt();
            if kallen.rounded() < 0.0 {
                terms.push_conjugates([edge.slope * half_inverse, root * half_inverse], edge.pole);
                continue;
            }
            let side = 1f64.copysign(edge.slope.rounded());
            let far = edge.slope + root * side;
            if far.rounded() == 0.0 {
                if edge.leg.rounded() == 0.0 { continue } else { return None }
            }
            let inverse_roots = [far * half_inverse, edge.leg * 2.0 / far];
            terms.push_real(inverse_roots, edge.pole);
            if IMAGINARY && edge.leg > edge.ends[0] + edge.ends[1] {
                im = im + T::ln_ratio(inverse_roots[0].abs(), inverse_roots[1].abs()) * side;
            }
        }
        let (re, size) = terms.sum();
        let unit = -1.0 / sigma.rounded();
        let value = Complex::new(re.rounded(), im.rounded() * PI) * unit;
        Some(Sum { value, size: (size + mismatch / f64::EPSILON) * unit.abs() })
    }
}

/// The place of the smallest of three sizes.
#[inline(always)]
fn least(sizes: [f64; 3]) -> usize {
    select(sizes[2] < sizes[0].sorted(sizes[1]).0, 2, usize::from(sizes[1] < sizes[0]))
}

/// A value for each corner i, with j the next corner and k the last.
#[inline(always)]
fn each<V>(value: impl Fn(usize, usize, usize) -> V) -> [V; 3] {
    [value(0, 1, 2), value(1, 2, 0), value(2, 0, 1)]
}
