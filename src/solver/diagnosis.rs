//! What is wrong with a solved point, or calls for care.

use super::failure::Failure;
use super::fields::{THIRD, yukawa_fields};
use super::iteration::mean_stop_mass;
use super::parameters::Parameters;
use super::states::{HEAVY_FERMIONS, States};
use crate::error::Warning;
use crate::particle::Particle;
use crate::spectrum::SpectrumData;

/// In GeV: above this mean stop mass, the logarithms that fixed order leaves out move the mass of h
/// by several GeV.
const HEAVY_STOPS: f64 = 3000.0;

/// A sfermion's mass is in doubt when its pole and running squares differ by more than this factor.
const LARGE_CORRECTION: f64 = 3.0;

fn first_tachyon(mut states: impl Iterator<Item = (Particle, f64)>, running: bool) -> Result<(), Failure> {
    let found = states.find(|&(_, mass_sq)| mass_sq <= 0.0);
    found.map_or(Ok(()), |(particle, mass_sq)| Err(Failure::Tachyon { particle, mass_sq, running }))
}

/// Refuses a tachyon among the running sfermion masses, which the loops are built on.
pub fn check_running_masses(p: &Parameters) -> Result<(), Failure> {
    first_tachyon(States::running(p, 0.0).sfermion_masses_sq(), true)
}

pub fn check_pole_masses(pole: &States) -> Result<(), Failure> {
    first_tachyon(pole.scalars(), false)
}

/// Names the sfermion with the largest correction, if that is as large as its mass.
pub fn large_correction(running: &States, pole: &States) -> Option<Warning> {
    let pairs = running.sfermion_masses_sq().zip(pole.sfermion_masses_sq());
    let factors =
        pairs.map(|((particle, tree), (_, full))| ((full / tree).max(tree / full), particle, [tree, full]));
    let (factor, particle, squares) = factors.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let [tree, full] = squares.map(f64::sqrt);
    (factor > LARGE_CORRECTION).then(|| {
        Warning::new(format!(
            "the mass of {particle} is unreliable: one loop moves it from {tree:.1} to {full:.1} GeV"
        ))
    })
}

pub fn warnings(p: &Parameters, data: &SpectrumData) -> impl Iterator<Item = Warning> {
    let texts =
        [charged_lsp(data), heavy_stops(p)].into_iter().chain([0, 1, 2].map(|kind| deeper_vacuum(p, kind)));
    texts.flatten().map(Warning::new)
}

fn charged_lsp(data: &SpectrumData) -> Option<String> {
    let mut data = *data;
    let gravitino = (data.mass_gravitino > 0.0).then_some(Particle::GRAVITINO);
    let masses =
        Particle::SPARTICLES.into_iter().chain(gravitino).filter_map(|p| Some((p, data.mass_mut(p)?.abs())));
    let (lightest, mass) = masses.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let kind = if lightest.three_charge() != 0 {
        "charged"
    } else {
        lightest.is_coloured().then_some("coloured")?
    };
    Some(format!("{kind} LSP: the lightest sparticle is {lightest}, at {mass:.1} GeV"))
}

fn heavy_stops(p: &Parameters) -> Option<String> {
    let mass = mean_stop_mass(p);
    (mass > HEAVY_STOPS).then(|| {
        format!("with stops at {mass:.0} GeV the fixed-order Higgs mass is unreliable: large logarithms are not resummed")
    })
}

/// Along the D-flat direction in which the three fields of a Yukawa coupling are equal, the tree-level
/// potential has a minimum below zero if A² > 3 (m_L² + m_R² + m_H² + μ²).
fn deeper_vacuum(p: &Parameters, kind: usize) -> Option<String> {
    let masses_sq: f64 = yukawa_fields(kind, THIRD).iter().map(|&field| p.soft_sq[field]).sum();
    let (a, bound) = (p.trilinear[kind][THIRD], 3.0 * (masses_sq + p.mu * p.mu));
    (a * a > bound).then(|| {
        let (name, broken) = (["A_t", "A_b", "A_tau"][kind], HEAVY_FERMIONS[kind].is_coloured());
        format!(
            "the vacuum may be unstable against {} breaking (CCB): {name}^2 = {:.3e} GeV^2 exceeds \
             3 (mL^2 + mR^2 + mH^2 + mu^2) = {bound:.3e} GeV^2",
            if broken { "charge and colour" } else { "charge" },
            a * a
        )
    })
}
