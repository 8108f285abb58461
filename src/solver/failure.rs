//! The ways in which a model has no spectrum.

use crate::error::Error;
use crate::particle::Particle;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    Tachyon {
        particle: Particle,
        mass_sq: f64,
        running: bool,
    },
    NoEwsb {
        mu_sq: f64,
        scale: f64,
    },
    LandauPole {
        coupling: &'static str,
        scale: f64,
    },
    NoUnification,
    NoConvergence {
        iterations: usize,
        change: f64,
    },
    /// The corrections have grown so large that a coupling or a mass is no longer a number.
    NotFinite,
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Tachyon { particle, mass_sq, running } => {
                let kind = if running { "running" } else { "pole" };
                Self::Tachyon(format!("tachyon: the squared {kind} mass of {particle} is {mass_sq:.3e} GeV^2"))
            }
            Failure::NoEwsb { mu_sq, scale } => Self::NoEwsb(format!(
                "no electroweak symmetry breaking (EWSB): it would need mu^2 = {mu_sq:.3e} GeV^2 at Q = {scale:.1} GeV"
            )),
            Failure::LandauPole { coupling, scale } => {
                Self::LandauPole(format!("Landau pole: {coupling} is no longer perturbative at Q = {scale:.2e} GeV"))
            }
            Failure::NoUnification => Self::NoConvergence(
                "no convergence: g1 and g2 do not meet between 1e12 and 1e19 GeV; give input-scale (EXTPAR 0)".into(),
            ),
            Failure::NoConvergence { iterations, change } => Self::NoConvergence(format!(
                "no convergence: after {iterations} iterations the parameters still change by {change:.1e}"
            )),
            Failure::NotFinite => {
                Self::NoConvergence("no convergence: the loop corrections are too large for perturbation theory".into())
            }
        }
    }
}
