//! Δ_b and Δ_τ: the tan β-enhanced loop corrections to the masses of down-type fermions.
//!
//! Sparticle loops couple such a fermion to the wrong doublet, H_u, so that
//!
//! ```text
//! m = y v_d (1 + Δ)/√2,
//! ```
//!
//! where m is the running mass of the Standard Model and y the Yukawa coupling of the MSSM. The
//! Yukawa couplings of an SLHA spectrum already contain the factor 1/(1 + Δ).
//!
//! Each term is the chirality-flipping self-energy at zero momentum, with one insertion of v_u
//! (first published by Hall, Rattazzi and Sarid, and resummed by Carena, Garcia, Nierste and Wagner).

use std::f64::consts::PI;

use super::Point;
use crate::math::loops::re_c0;
use crate::particle::Particle;

/// The parts of Δ, by the ino in the loop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Delta {
    /// (2α_s/3π) M₃ μ tan β I(m₁, m₂, M₃); 0 for a lepton.
    pub gluino: f64,
    /// The charged higgsino with the up-type squarks, ∝ y_t² A_t μ tan β; 0 for a lepton.
    pub higgsino: f64,
    /// The wino and the bino.
    pub gaugino: f64,
    /// The gluino loop with −A in place of μ tan β. It is not enhanced, and no part of Δ.
    pub trilinear: f64,
}

/// I(a, b, c)/16π², for three masses of either sign. I(m, m, m) = 1/2m².
fn triangle(a: f64, b: f64, c: f64) -> f64 {
    -re_c0(0.0, 0.0, 0.0, a * a, b * b, c * c) / (16.0 * PI * PI)
}

impl Delta {
    /// For a down-type quark or a charged lepton, with the point's couplings and pole masses.
    pub fn new(point: &Point, fermion: Particle) -> Self {
        let (c, data) = (&point.couplings, &point.data);
        let partner = Particle::FERMIONS[fermion.index() + 1];
        let enhanced = c.mu * c.tan_beta;

        let masses = |flavour: Particle| flavour.sfermions().map(|sfermion| point.masses[sfermion]);
        // A loop with both sfermions, between which the vacuum flips the chirality.
        let mixed = |flavour: Particle, ino: f64| {
            let mut both = masses(flavour);
            both.next().zip(both.next()).map_or(0.0, |(first, second)| triangle(first, second, ino))
        };
        // A loop with the left or right sfermion, in which the vacuum turns a gaugino into a higgsino.
        let chiral = |flavour: Particle, side: usize, gaugino: f64| -> f64 {
            let rows = masses(flavour).zip(c.sfermion_mixing[flavour]);
            let present = rows.filter(|(_, row)| row[side] != 0.0);
            present.map(|(mass, row)| row[side].powi(2) * triangle(mass, gaugino, c.mu)).sum()
        };

        // The soft terms are optional in a spectrum, so M₁ and M₂ come from the neutralinos.
        let [bino, wino] = [0, 1].map(|column| -> f64 {
            data.nmix.iter().zip(data.mass_neutralino).map(|(row, mass)| row[column].powi(2) * mass).sum()
        });
        let (left, right) = (fermion.charge() + 0.5, fermion.charge());
        let bino_loops = 2.0 * left * right * mixed(fermion, bino) - left * chiral(fermion, 0, bino)
            + right * chiral(fermion, 1, bino);
        let wino_loops = -chiral(partner, 0, wino) - chiral(fermion, 0, wino) / 2.0;
        let gaugino = enhanced * (c.g_prime.powi(2) * bino * bino_loops + c.g.powi(2) * wino * wino_loops);
        if !fermion.is_coloured() {
            return Self { gaugino, ..Self::default() };
        }

        let gluino = 8.0 / 3.0 * c.g_s.powi(2) * data.mass_gluino * mixed(fermion, data.mass_gluino);
        Self {
            gluino: gluino * enhanced,
            higgsino: c.yukawa[partner].powi(2) * c.trilinear[partner] * enhanced * mixed(partner, c.mu),
            gaugino,
            trilinear: -gluino * c.trilinear[fermion],
        }
    }

    /// Δ itself.
    pub fn total(&self) -> f64 {
        self.gluino + self.higgsino + self.gaugino
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::loops::re_b0;
    use crate::testing::points::{diagonalise_with_yukawas, point, random_tree_level};

    /// The exact one-loop shift of the mass at zero momentum, from every ino and sfermion in the
    /// vertex tables, relative to the tree-level mass.
    fn from_self_energy(point: &Point, fermion: Particle) -> f64 {
        let scale_sq = point.masses[Particle::CHARGINO_2].powi(2);
        let loops = point.vertices.ffs.with_leg(fermion).filter(|vertex| vertex.legs[1].is_sparticle());
        let shift = loops.map(|vertex| {
            let [_, ino, sfermion] = vertex.legs.map(|leg| point.masses[leg]);
            let colour = if vertex.legs[1] == Particle::GLUINO { 4.0 / 3.0 } else { 1.0 };
            let flip = (vertex.coupling.left * vertex.coupling.right.conj()).re;
            -colour * flip * ino * re_b0(0.0, ino * ino, sfermion * sfermion, scale_sq) / (16.0 * PI * PI)
        });
        shift.sum::<f64>() / (point.couplings.yukawa[fermion] * point.couplings.mass_per_yukawa(fermion))
    }

    #[test]
    fn delta_is_the_self_energy_when_tan_beta_is_large_and_the_vev_small() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let mut data = random_tree_level(&mut rng);
            for soft in [&mut data.soft_l, &mut data.soft_e, &mut data.soft_q, &mut data.soft_u] {
                *soft = soft.map(|mass| 30.0 * mass);
            }
            (data.soft_d, data.soft_gaugino) =
                (data.soft_d.map(|mass| 30.0 * mass), data.soft_gaugino.map(|mass| 30.0 * mass));
            (data.mu, data.au[2], data.ad[2], data.ae[2]) = (30.0 * data.mu, 30.0 * data.au[2], 0.0, 0.0);
            (data.tan_beta, data.yd[2], data.ye[2]) = (900.0, 0.1, 0.1);
            diagonalise_with_yukawas(&mut data);
            let point = point(data, "");
            for fermion in [Particle::BOTTOM, Particle::TAU] {
                let delta = Delta::new(&point, fermion);
                // Δ is of order 1 here, and the terms without tan β of order α.
                let miss = delta.total() - from_self_energy(&point, fermion);
                assert!(miss.abs() < 0.02, "{fermion}: {delta:?} misses by {miss}");
            }
        }
    }
}
