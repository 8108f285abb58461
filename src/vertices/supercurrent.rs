//! The couplings of an on-shell gravitino ψ_μ, from L = ψ̄_μ J^μ/(√2 M_P) + h.c. with the supercurrent
//!
//! ```text
//! J^μ = γ^ν γ^μ P_L ψ (D_ν φ)† − γ^ν γ^ρ γ^μ P_R λ F_νρ/(2√2) + γ^μ (…).
//! ```
//!
//! The last term vanishes against an on-shell gravitino. The ratio of the other two was derived from
//! ∂_μ J^μ = 0 for a massive vector multiplet. The fermion and the boson are incoming, the boson with
//! momentum k, and colour is left out as in the other vertices.

use std::f64::consts::SQRT_2;

use super::Chiral;
use super::multiplets::Multiplets;
use crate::math::Complex;
use crate::particle::Particle;

/// The rule with a scalar, which is (√2/M_P) k^μ (left P_L + right P_R).
pub fn with_scalar(m: &Multiplets<'_>, fermion: Particle, scalar: Particle) -> Chiral {
    let overlap = |fermion: Particle, scalar: Particle| match (fermion.flavour(), scalar.flavour()) {
        (None, None) => m.higgs(scalar.anti()).conj().dot(&m.higgs(fermion)),
        (own, other) if own == other => m.matter(scalar.anti()).conj().dot(&m.matter(fermion)).into(),
        _ => Complex::ZERO,
    };
    Chiral { left: overlap(fermion, scalar), right: overlap(fermion.anti(), scalar.anti()).conj() }
}

/// The rule with a vector of polarisation ε and mass m_V, which is
/// (1/M_P) [(k̸ ε^μ − k^μ ε̸) `dipole` − m_V ε^μ `goldstone`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WithVector {
    /// From the field strength: the gaugino that is the vector's partner.
    pub dipole: Chiral,
    /// From the vacuum's covariant derivative: the higgsino that is its Goldstone boson's partner.
    pub goldstone: Chiral,
}

pub fn with_vector(m: &Multiplets<'_>, fermion: Particle, vector: Particle) -> WithVector {
    let dipole = |fermion, vector| m.gauge(fermion).invariant(&m.gauge(vector));
    let goldstone = |fermion, vector: Particle| {
        if !matches!(vector.abs(), Particle::Z | Particle::W) {
            return Complex::ZERO;
        }
        // The running mass m_V is divided out, for the pole mass to take its place.
        let shift = |vector| m.transform(&m.gauge(vector), &m.vev());
        let mass =
            [vector, vector.anti()].map(|v| shift(v).conj().dot(&shift(v)).re).iter().sum::<f64>().sqrt();
        SQRT_2 * shift(vector.anti()).conj().dot(&m.higgs(fermion)) / mass
    };
    let chiral = |part: &dyn Fn(Particle, Particle) -> Complex| Chiral {
        left: part(fermion, vector),
        right: -part(fermion.anti(), vector.anti()).conj(),
    };
    WithVector { dipole: chiral(&dipole), goldstone: chiral(&goldstone) }
}
