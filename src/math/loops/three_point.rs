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

use std::hint::select_unpredictable as select;

use super::{departure, kallen_sq};
use crate::math::Complex;
use crate::math::dilog::{off_axis, on_axis};
use crate::math::double_double::DoubleDouble;
use crate::math::real::Real;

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
    if gram(triangle.legs) < least_gram {
        let distance = (b * c * 4.0 + least_gram).abs().sqrt();
        triangle.legs[moved] = b + c + if a < b + c { -distance } else { distance };
    }

    let sum = triangle.integrate::<true>().or_else(|| {
        triangle.lines = triangle.lines.map(|line| line + 1e-26 * scale);
        triangle.integrate::<true>()
    });
    sum.map_or(Complex::ZERO, |sum| sum.value)
}

/// λ(p₁², p₂², p₃²).
fn gram<T: Real>([a, b, c]: [T; 3]) -> T {
    if a.abs() <= b.abs() && a.abs() <= c.abs() {
        kallen_sq(a, b, c)
    } else if b.abs() <= c.abs() {
        kallen_sq(b, c, a)
    } else {
        kallen_sq(c, a, b)
    }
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
    /// Δ at the pole, and the size of the terms that it was summed from.
    height: (T, f64),
}

impl<T: Real> Triangle<T> {
    /// `None` if σ² ≤ 0 or ρ = 0.
    #[inline(always)]
    fn integrate<const IMAGINARY: bool>(&self) -> Option<Sum> {
        let size = self.legs.map(|leg| leg.rounded().abs());
        let first = if size[0] <= size[1].min(size[2]) { 0 } else { 1 + usize::from(size[2] < size[1]) };
        let [legs, lines] =
            [self.legs, self.lines].map(|x| [x[first], x[(first + 1) % 3], x[(first + 2) % 3]]);
        let gram = kallen_sq(legs[0], legs[1], legs[2]);
        if gram.rounded() <= 0.0 {
            return None;
        }

        // Of the two directions, the one nearer to the smallest leg. If that is lightlike, it drops out.
        let cross = legs[0] + (legs[2] - legs[1]);
        let sigma = if cross.rounded() < 0.0 { -gram.sqrt() } else { gram.sqrt() };
        let tilt = legs[0] * 2.0 / (cross + sigma);
        let direction = [tilt - 1.0, T::from(1.0), -tilt];

        // The slopes of Δ as it leaves each corner for the next and for the last, and ℓ there.
        let onward = [0, 1, 2].map(|i| departure(legs[i], lines[i], lines[(i + 1) % 3]));
        let back = [0, 1, 2].map(|i| departure(legs[(i + 2) % 3], lines[i], lines[(i + 2) % 3]));
        let corner = |i: usize| {
            let terms = [direction[(i + 1) % 3] * onward[i], direction[(i + 2) % 3] * back[i]];
            let here = terms[0] + terms[1];
            let mut ell = [here; 3];
            ell[(i + 1) % 3] = here - direction[(i + 2) % 3] * sigma;
            ell[(i + 2) % 3] = here + direction[(i + 1) % 3] * sigma;
            (ell, terms[0].rounded().abs() + terms[1].rounded().abs())
        };
        let ell = best([corner(0), corner(1), corner(2)]);

        let edge = |i: usize| {
            let (next, leg) = ((i + 1) % 3, legs[i]);
            let unit = T::from(1.0) / (direction[(i + 2) % 3] * sigma);
            let (pole, ends) = ([ell[i] * unit, ell[next] * unit], [lines[i], lines[next]]);
            let (y, start, rise) = if pole[0].rounded() < 0.5 {
                (pole[0], ends[0], onward[i])
            } else {
                (pole[1], ends[1], -back[next])
            };
            let bend = leg * y;
            let terms = start.rounded() + y.rounded().abs() * (rise.rounded().abs() + bend.rounded().abs());
            Edge { leg, ends, pole, slope: rise + bend * 2.0, height: (start + y * (rise + bend), terms) }
        };
        let count = if tilt.rounded().abs() > 1e-60 { 3 } else { 2 };
        let edges = [edge(1), edge(2), if count == 3 { edge(0) } else { edge(1) }];
        let rho = best([edges[0].height, edges[1].height, edges[2].height]);
        if rho.rounded() == 0.0 {
            return None;
        }

        let mut terms = Dilogarithms::new();
        let (mut im, mut mismatch) = (T::from(0.0), 0.0);
        let half_inverse = T::from(0.5) / rho;
        for edge in &edges[..count] {
            mismatch += (edge.height.0 - rho).rounded().abs() / (edge.height.1 + f64::MIN_POSITIVE);
            let kallen = kallen_sq(edge.leg, edge.ends[0], edge.ends[1]);
            let root = kallen.abs().sqrt();
            if kallen.rounded() < 0.0 {
                terms.push_conjugates([edge.slope * half_inverse, root * half_inverse], edge.pole);
                continue;
            }
            let side = select(edge.slope.rounded() >= 0.0, 1.0, -1.0);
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
        let value = Complex::new(re.rounded(), (im * T::PI).rounded()) * unit;
        Some(Sum { value, size: (size + mismatch / f64::EPSILON) * unit.abs() })
    }
}

/// The arguments of the dilogarithms, gathered so that they are evaluated side by side.
/// Those at even places are added, and those at odd places subtracted.
struct Dilogarithms<T> {
    real: [T; 12],
    real_count: usize,
    complex: [[T; 6]; 2],
    complex_count: usize,
}

impl<T: Real> Dilogarithms<T> {
    fn new() -> Self {
        let zero = T::from(0.0);
        Self { real: [zero; 12], real_count: 0, complex: [[zero; 6]; 2], complex_count: 0 }
    }

    /// Adds Li₂(k t₀) − Li₂(k t₁) for two real k.
    fn push_real(&mut self, [k1, k2]: [T; 2], [start, end]: [T; 2]) {
        self.real[self.real_count..][..4].copy_from_slice(&[k1 * start, k1 * end, k2 * start, k2 * end]);
        self.real_count += 4;
    }

    /// Adds Li₂(k t₀) − Li₂(k t₁) for a complex k and its conjugate.
    fn push_conjugates(&mut self, k: [T; 2], [start, end]: [T; 2]) {
        for (parts, k) in self.complex.iter_mut().zip(k) {
            parts[self.complex_count..][..2].copy_from_slice(&[k * start, k * end]);
        }
        self.complex_count += 2;
    }

    /// The real part of the sum, and the sum of the sizes of its terms.
    #[inline(never)]
    fn sum(&mut self) -> (T, f64) {
        let [re, im] = &mut self.complex;
        let (real, complex) = (&mut self.real[..self.real_count], &mut re[..self.complex_count]);
        for (x, &y) in complex.iter_mut().zip(&*im) {
            *x = off_axis(*x, y)[0] * 2.0;
        }
        for x in real.iter_mut() {
            *x = on_axis(*x);
        }
        let pairs = complex.chunks_exact(2).chain(real.chunks_exact(2));
        pairs.fold((T::from(0.0), 0.0), |(sum, size), pair| {
            (sum + (pair[0] - pair[1]), size + (pair[0].rounded().abs() + pair[1].rounded().abs()))
        })
    }
}

/// Of three ways to a quantity, the one that sums the smallest terms.
#[inline(always)]
fn best<V>([a, b, c]: [(V, f64); 3]) -> V {
    let first = select(b.1 < a.1, b, a);
    select(c.1 < first.1, c.0, first.0)
}
