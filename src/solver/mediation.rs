//! The soft terms that each mechanism of supersymmetry breaking gives.

use std::array::from_fn;

use super::LOOP;
use super::fields::{FIELDS, HYPERCHARGE_NORMALISATION, MULTIPLETS};
use super::parameters::Parameters;
use super::rge::anomaly_mediated;
use crate::math::dilog::re_dilog;
use crate::spectrum::gmsb_gravitino_mass;

#[derive(Clone, Copy, Debug)]
pub enum Mediation {
    /// One scalar mass, one gaugino mass and one trilinear coupling.
    Gravity { m0_sq: f64, m12: f64, a0: f64 },
    /// Messengers of one mass, with the index `messengers` under each gauge group.
    Gauge { lambda: f64, messenger_mass: f64, messengers: [f64; 3], c_grav: f64 },
    /// The conformal anomaly, and a squared mass added to each scalar.
    Anomaly { m32: f64, added_sq: [f64; FIELDS] },
}

impl Mediation {
    /// The parameters `p` with this mechanism's soft terms. μ and b are left as they are.
    pub fn soft_terms(&self, p: &Parameters) -> Parameters {
        match *self {
            Self::Gravity { m0_sq, m12, a0 } => {
                Parameters { gaugino: [m12; 3], trilinear: [[a0; 3]; 3], soft_sq: [m0_sq; FIELDS], ..*p }
            }
            Self::Gauge { lambda, messenger_mass, messengers, .. } => {
                let (gaugino_factor, scalar_factor) = messenger_loops(lambda / messenger_mass);
                // M = N (α/4π) Λ g(x) and m² = 2 Σ N C (α/4π)² Λ² f(x), with N normalised as in SU(5).
                let index = [HYPERCHARGE_NORMALISATION * messengers[0], messengers[1], messengers[2]];
                let unit = p.gauge.map(|g| LOOP * g * g * lambda);
                let scalar =
                    |casimir: [f64; 3]| (0..3).map(|a| index[a] * casimir[a] * unit[a].powi(2)).sum::<f64>();
                Parameters {
                    gaugino: from_fn(|a| index[a] * unit[a] * gaugino_factor),
                    trilinear: [[0.0; 3]; 3],
                    soft_sq: MULTIPLETS.map(|multiplet| 2.0 * scalar(multiplet.casimir) * scalar_factor),
                    ..*p
                }
            }
            Self::Anomaly { m32, added_sq } => {
                let soft = anomaly_mediated(p, m32);
                Parameters { soft_sq: from_fn(|i| soft.soft_sq[i] + added_sq[i]), ..soft }
            }
        }
    }

    /// The gravitino mass, where the mechanism fixes it.
    pub fn gravitino_mass(&self) -> Option<f64> {
        match *self {
            Self::Gravity { .. } => None,
            Self::Gauge { lambda, messenger_mass, c_grav, .. } => {
                Some(gmsb_gravitino_mass(lambda, messenger_mass, c_grav))
            }
            Self::Anomaly { m32, .. } => Some(m32),
        }
    }
}

/// The factors g(x) and f(x) by which a finite x = Λ/M < 1 changes the gaugino masses and the squared
/// scalar masses (first published by Martin, and by Dimopoulos, Giudice and Pomarol).
pub fn messenger_loops(x: f64) -> (f64, f64) {
    let x_sq = x * x;
    if x < 0.01 {
        return (1.0 + x_sq / 6.0 + x_sq * x_sq / 15.0, 1.0 + x_sq / 36.0 - 11.0 / 450.0 * x_sq * x_sq);
    }
    let even = |term: fn(f64) -> f64| ((1.0 + x) * term(x) + (1.0 - x) * term(-x)) / x_sq;
    let scalar = |x: f64| x.ln_1p() - 2.0 * re_dilog(x / (1.0 + x)) + 0.5 * re_dilog(2.0 * x / (1.0 + x));
    (even(f64::ln_1p), even(scalar))
}
