//! The conditions for the vacuum to be a stationary point of the Higgs potential:
//!
//! ```text
//! m_Hd² + t_d + μ² + ½ M_Z² cos 2β = m_A² sin²β,      m_Hu² + t_u + μ² − ½ M_Z² cos 2β = m_A² cos²β,
//! ```
//!
//! with running masses, and the tadpoles tᵢ = (1/vᵢ) ∂V/∂vᵢ of the loop corrections.

use super::fields::{HD, HU};
use super::parameters::Parameters;

/// In GeV²: what μ² is set to while the conditions ask for less.
const SMALLEST_MU_SQ: f64 = 1e-4;

/// For each of the two conditions: the tadpole plus the D-term, and the factor of m_A².
fn terms(p: &Parameters, tadpoles: [f64; 2]) -> ([f64; 2], [f64; 2]) {
    let [cos_sq, sin_sq] = p.vev.map(|vev| vev * vev / p.vev_sq());
    let d_term = 0.5 * p.z_mass_sq() * (cos_sq - sin_sq);
    ([tadpoles[HD] + d_term, tadpoles[HU] - d_term], [sin_sq, cos_sq])
}

/// Solves for μ and b, and returns μ², which is negative if there is no solution.
pub fn fix_mu_and_b(p: &mut Parameters, tadpoles: [f64; 2], sign_mu: f64) -> f64 {
    let (shifts, [sin_sq, cos_sq]) = terms(p, tadpoles);
    let [down, up] = [HD, HU].map(|field| p.soft_sq[field] + shifts[field]);
    let pseudoscalar_sq = (down - up) / (sin_sq - cos_sq);
    let mu_sq = pseudoscalar_sq * cos_sq - up;
    p.mu = sign_mu * mu_sq.max(SMALLEST_MU_SQ).sqrt();
    p.b = pseudoscalar_sq * p.sin_cos_beta();
    mu_sq
}

/// Solves for m_Hd² and m_Hu².
pub fn fix_soft_masses(p: &mut Parameters, tadpoles: [f64; 2]) {
    let (shifts, shares) = terms(p, tadpoles);
    for field in [HD, HU] {
        p.soft_sq[field] = p.pseudoscalar_mass_sq() * shares[field] - p.mu * p.mu - shifts[field];
    }
}
