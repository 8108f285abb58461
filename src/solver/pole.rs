//! Pole masses and their mixing matrices.
//!
//! Sparticles are taken strictly at one loop: element ij of a mass matrix gets the mean of the
//! self-energy at the running masses of i and of j, and the matrix is diagonalised once. This keeps
//! the mixing orthogonal and treats nearly degenerate states correctly. Iterating the momentum instead
//! would add unbalanced logarithms of higher order, and spoil the wino splitting.
//!
//! The momentum of a Higgs boson is its pole mass, which for h is far from the running mass.

use nalgebra::{Matrix2, SMatrix, Vector2};

use super::eigen::{Eigen, Singular};
use super::quartic::Quartic;
use super::self_energy::{Massless, Theory};
use super::states::{self, States, even_higgs_matrix, even_higgses};
use super::two_loop::TwoLoop;
use crate::math::Complex;
use crate::particle::{Particle, PerFermion};

/// The loop corrections to the masses of one point.
pub struct Corrections<'a> {
    theory: &'a Theory,
    quartic: Quartic,
    /// The one-loop tadpoles (1/vᵢ) ∂V/∂vᵢ.
    pub tadpoles: [f64; 2],
    two_loop: TwoLoop,
}

impl<'a> Corrections<'a> {
    pub fn new(theory: &'a Theory, two_loop: TwoLoop) -> Self {
        Self { theory, quartic: Quartic::new(theory), tadpoles: theory.tadpoles(), two_loop }
    }

    /// The mean of `shift(p²)` over the running masses of two particles.
    fn on_shell(&self, ends: [Particle; 2], shift: impl Fn(f64) -> f64) -> f64 {
        let [first, second] = ends.map(|end| self.theory.masses[end].powi(2));
        if ends[0] == ends[1] { shift(first) } else { 0.5 * (shift(first) + shift(second)) }
    }

    /// The shift of the sfermions' squared-mass matrix, in the basis (L, R).
    pub fn sfermions(&self, fermion: Particle) -> Matrix2<f64> {
        let mixes = states::HEAVY_FERMIONS.contains(&fermion);
        let mut shift = Matrix2::zeros();
        for (i, from) in fermion.sfermions().enumerate() {
            for (j, to) in fermion.sfermions().enumerate().filter(|&(j, _)| j == i || (mixes && j < i)) {
                shift[(i, j)] = self.on_shell([from, to], |p_sq| self.theory.scalar([from, to], p_sq));
                shift[(j, i)] = shift[(i, j)];
            }
        }
        self.theory.states.sfermions[fermion].in_original_basis(&shift) + self.quartic.sfermions[fermion]
    }

    /// The shift of a mass-matrix element between running fermion states. `phase` undoes the phases
    /// that have made their masses positive.
    fn fermion(&self, ends: [Particle; 2], phase: Complex) -> f64 {
        let outer = ends.map(|end| self.theory.masses[end]);
        self.on_shell(ends, |p_sq| (phase * self.theory.fermion(ends, outer, p_sq, Massless::Included)).re)
    }

    fn majoranas<const N: usize>(&self, particles: [Particle; N], masses: [f64; N]) -> SMatrix<f64, N, N> {
        let phases = masses.map(|mass| if mass < 0.0 { Complex::I } else { Complex::ONE });
        let mut shift = SMatrix::zeros();
        for (i, j) in (0..N).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            shift[(i, j)] = self.fermion([particles[i], particles[j]], phases[i] * phases[j]);
            shift[(j, i)] = shift[(i, j)];
        }
        shift
    }

    pub fn gluino(&self) -> f64 {
        self.majoranas([Particle::GLUINO], [self.theory.states.gluino]).x
    }

    /// The shift of the neutralino mass matrix, in the gauge basis.
    pub fn neutralinos(&self) -> SMatrix<f64, 4, 4> {
        let running = &self.theory.states.neutralinos;
        running.in_original_basis(&self.majoranas(Particle::NEUTRALINOS, running.values))
    }

    /// The shift of the chargino mass matrix, in the gauge basis.
    pub fn charginos(&self) -> Matrix2<f64> {
        let running = &self.theory.states.charginos;
        let element =
            |to, from| self.fermion([from, to].map(|i: usize| Particle::CHARGINOS[i]), Complex::ONE);
        running.u.tr_mul(&Matrix2::from_fn(element)) * running.v
    }

    /// The shift of the squared mass of A or H⁺, which lie across the vacuum's direction.
    fn across_vacuum(&self, higgs: Particle, quartic: &Matrix2<f64>, p_sq: f64) -> f64 {
        let [down, up] = self.theory.parameters.vev;
        let direction = Vector2::new(-up, down).normalize();
        let local = quartic - Matrix2::from_diagonal(&self.tadpoles.into());
        self.theory.scalar([higgs; 2], p_sq)
            + direction.dot(&(local * direction))
            + self.two_loop.pseudoscalar
    }

    pub fn pseudoscalar(&self, p_sq: f64) -> f64 {
        self.across_vacuum(Particle::PSEUDOSCALAR, &self.quartic.odd, p_sq)
    }

    pub fn charged_higgs(&self, p_sq: f64) -> f64 {
        self.across_vacuum(Particle::CHARGED_HIGGS, &self.quartic.charged, p_sq)
    }

    /// The shift of the CP-even squared-mass matrix, in the basis (H_d, H_u).
    pub fn even_higgses(&self, p_sq: f64) -> Matrix2<f64> {
        let (h, heavy) = (Particle::LIGHT_HIGGS, Particle::HEAVY_HIGGS);
        let [first, mixed, second] =
            [[h, h], [h, heavy], [heavy, heavy]].map(|ends| self.theory.scalar(ends, p_sq));
        self.theory.states.even_higgses.in_original_basis(&Matrix2::new(first, mixed, mixed, second))
            + self.quartic.even
            - Matrix2::from_diagonal(&self.tadpoles.into())
            + self.two_loop.even
    }

    /// The pole masses. α is taken at the mass of h.
    pub fn pole_states(&self) -> States {
        let (p, running) = (&self.theory.parameters, &self.theory.states);
        let running_sq = p.pseudoscalar_mass_sq();
        let even = |p_sq| even_higgses(even_higgs_matrix(p, running_sq) + self.even_higgses(p_sq));
        let [light, heavy] =
            [0, 1].map(|i| pole(running.even_higgses.values[i], |p_sq| even(p_sq).values[i]));
        States {
            even_higgses: Eigen { values: [light, heavy], mixing: even(light).mixing },
            pseudoscalar_sq: pole(running.pseudoscalar_sq, |p_sq| running_sq + self.pseudoscalar(p_sq)),
            charged_higgs_sq: pole(running.charged_higgs_sq, |p_sq| {
                running_sq + p.w_mass_sq() + self.charged_higgs(p_sq)
            }),
            sfermions: PerFermion(
                Particle::FERMIONS
                    .map(|f| states::sfermions(f, states::sfermion_matrix(p, f) + self.sfermions(f))),
            ),
            gluino: running.gluino + self.gluino(),
            neutralinos: Eigen::new(running.neutralinos.map(|mass| mass) + self.neutralinos())
                .sorted_by(f64::abs),
            charginos: Singular::new(running.charginos.matrix() + self.charginos()),
        }
    }
}

/// The p² that equals `mass_sq(p²)`. Each step gains about a loop factor, so the limit on their
/// number matters only on the cusp of a threshold, where the last two values differ at higher order.
fn pole(guess: f64, mass_sq: impl Fn(f64) -> f64) -> f64 {
    let mut p_sq = guess;
    for _ in 0..12 {
        let previous = p_sq;
        p_sq = mass_sq(p_sq);
        if (p_sq - previous).abs() <= 1e-7 * p_sq.abs() {
            break;
        }
    }
    p_sq
}
