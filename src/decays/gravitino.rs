//! Two-body decays to a gravitino of any mass.
//!
//! The squared amplitudes were derived from the rules in `vertices::supercurrent`, as sums over
//! helicities in the gravitino's rest frame, and are in units of 1/M_P².

use super::two_body::{TwoBody, phase_space};
use super::{Mode, Point};
use crate::math::Complex;
use crate::math::kinematics::kallen;
use crate::options::Options;
use crate::particle::{Masses, Particle, Spin};
use crate::vertices::multiplets::Multiplets;
use crate::vertices::supercurrent::{WithVector, with_scalar, with_vector};
use crate::vertices::{Chiral, Ffs, colour_sum};

/// The reduced Planck mass in GeV.
pub fn planck_mass(options: &Options) -> f64 {
    if options.is_legacy() { 2.4e18 } else { 2.435_32e18 }
}

/// Σ|M|² for a gravitino, a fermion and a scalar, one of the last two being the parent.
pub fn squared_with_scalar(coupling: Chiral, masses @ [gravitino, fermion, scalar]: [f64; 3]) -> f64 {
    let kallen = kallen(fermion.max(scalar), fermion.min(scalar), gravitino);
    kallen / (3.0 * gravitino * gravitino) * Ffs::squared(coupling, masses)
}

/// Σ|M|² for a fermion that decays to a gravitino and a vector.
pub fn squared_with_vector(
    WithVector { dipole, goldstone }: WithVector,
    [gravitino, fermion, vector]: [f64; 3],
) -> f64 {
    let energy = ((fermion - vector) * (fermion + vector) - gravitino * gravitino) / (2.0 * gravitino);
    // The couplings with γ₅ act like those without, for a fermion of the opposite mass.
    let of_parity = |d: Complex, g: Complex, fermion: f64| {
        let excess = |mass: f64| (mass - vector) * (mass + vector);
        let three_halves = vector * g + (fermion - gravitino) * d;
        let transverse = three_halves + excess(fermion - gravitino) / gravitino * d;
        let longitudinal = energy * g + vector * d;
        excess(fermion + gravitino)
            * (3.0 * three_halves.norm_sqr() + transverse.norm_sqr() + 2.0 * longitudinal.norm_sqr())
            / 6.0
    };
    of_parity(dipole.right + dipole.left, goldstone.right + goldstone.left, fermion)
        + of_parity(dipole.right - dipole.left, goldstone.right - goldstone.left, -fermion)
}

/// Whether SUSY-HIT lets this particle decay to a gravitino.
fn is_legacy_parent(parent: Particle) -> bool {
    parent.is_neutralino() || parent.is_chargino() || matches!(parent, Particle::GLUINO | Particle::STAU_1)
}

/// The particles that share a supermultiplet with `parent`, and its charge and colour.
pub fn partners(parent: Particle) -> impl Iterator<Item = Particle> {
    let by_flavour = parent.flavour().into_iter().flat_map(|flavour| flavour.sfermions().chain([flavour]));
    let vectors = [Particle::GLUON, Particle::PHOTON, Particle::Z, Particle::W];
    let others =
        vectors.into_iter().chain(Particle::HIGGSES).chain(Particle::NEUTRALINOS).chain(Particle::CHARGINOS);
    by_flavour.chain(others.filter(move |_| parent.flavour().is_none())).filter(move |other| {
        other.is_sparticle() != parent.is_sparticle()
            && (other.three_charge(), other.colour()) == (parent.three_charge(), parent.colour())
    })
}

/// The width of `parent` into a gravitino and one of its [`partners`].
pub fn width(
    multiplets: &Multiplets<'_>,
    masses: &Masses,
    options: &Options,
    parent: Particle,
    partner: Particle,
) -> f64 {
    let [fermion, boson] =
        if parent.spin() == Spin::Fermion { [parent, partner.anti()] } else { [partner.anti(), parent] };
    let leg_masses = [masses[Particle::GRAVITINO], masses[fermion], masses[boson]];
    let squared = match boson.spin() {
        Spin::Vector => squared_with_vector(with_vector(multiplets, fermion, boson), leg_masses),
        _ => squared_with_scalar(with_scalar(multiplets, fermion, boson), leg_masses),
    };
    let colour = colour_sum([Particle::GRAVITINO, fermion, boson]);
    phase_space(parent, [Particle::GRAVITINO, partner], masses) * colour * squared
        / planck_mass(options).powi(2)
}

/// Adds the open decays of a sparticle, a Higgs boson or the top to a gravitino.
pub fn add(point: &Point, parent: Particle, modes: &mut Vec<Mode>) {
    let (gravitino, legacy) = (point.masses[Particle::GRAVITINO], point.options.is_legacy());
    if gravitino == 0.0 || (legacy && !is_legacy_parent(parent)) {
        return;
    }
    let multiplets = Multiplets::new(&point.couplings);
    let mut masses = point.masses.clone();
    if legacy {
        // SUSY-HIT neglects the tau mass, except to see whether the decay is open.
        masses[Particle::TAU] = 0.0;
    }
    for partner in partners(parent).filter(|&partner| gravitino + point.masses[partner] < masses[parent]) {
        let width = width(&multiplets, &masses, &point.options, parent, partner);
        modes.push(Mode::new([Particle::GRAVITINO, partner], width));
    }
}

#[cfg(test)]
mod tests;
