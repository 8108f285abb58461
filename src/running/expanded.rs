//! Two-loop running as SDECAY takes it: expanded in 1/L, with L = ln μ²/Λ², and not solved exactly.
//!
//! The two differ at three loops. That moves the bottom mass at high scales by 1%.

use std::f64::consts::PI;

use super::{LOWEST_SCALE, Qcd, coefficients};

impl Qcd {
    /// [`run`](Self::run), but at two loops with α_s/π = (1 − β₁ ln L/β₀²L)/β₀L.
    pub fn legacy_run(&self, scale: f64) -> (Self, f64) {
        if self.loops != 2 {
            return self.run(scale);
        }
        let (mut a, mut mass_ratio) = (self.alpha_s / PI, 1.0);
        let (mut from, to) = (self.scale.max(LOWEST_SCALE), scale.max(LOWEST_SCALE));
        while from != to {
            let ahead = self.thresholds.into_iter().filter(|&m| from.min(to) < m && m < from.max(to));
            let next = ahead.fold(to, if to > from { f64::min } else { f64::max });
            let flavours = 3 + self.thresholds.iter().filter(|&&m| m <= from.min(next)).count();
            let (beta, gamma) = coefficients(flavours as f64);
            let times_log = |log: f64| (1.0 - beta[1] * log.ln() / (beta[0] * beta[0] * log)) / beta[0];
            // L is held at 1 where the expansion would diverge.
            let log = (0..10).fold(1.0 / (beta[0] * a), |log: f64, _| times_log(log.max(1.0)) / a);
            let log = (log + 2.0 * (next / from).ln()).max(1.0);
            let end = times_log(log) / log;
            mass_ratio *= mass_function(end, beta, gamma) / mass_function(a, beta, gamma);
            (a, from) = (end, next);
        }
        (Self { scale, alpha_s: PI * a, ..*self }, mass_ratio)
    }

    /// The running mass at `scale` of the quark with this pole mass, as SDECAY takes it.
    pub fn legacy_running_mass(&self, pole: f64, drbar: bool, scale: f64) -> f64 {
        let at_pole = self.legacy_run(pole).0;
        pole / at_pole.legacy_pole_ratio(pole, drbar) * at_pole.legacy_run(scale).1
    }
}

/// exp ∫ da γ/β to second order in a = α_s/π, to which a running mass is proportional.
fn mass_function(a: f64, beta: [f64; 4], gamma: [f64; 4]) -> f64 {
    let power = gamma[0] / beta[0];
    let first = (gamma[1] - power * beta[1]) / beta[0];
    let second = (gamma[2] - power * beta[2] - first * beta[1]) / beta[0];
    a.powf(power) * (1.0 + a * (first + 0.5 * a * (first * first + second)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_expansion_stays_near_the_exact_solution_and_runs_back() {
        let start = Qcd { loops: 2, thresholds: [1.4, 4.8, 172.5], scale: 600.0, alpha_s: 0.0925 };
        for (scale, tolerance) in [(5e3, 1e-3), (91.0, 1e-3), (4.0, 2e-2)] {
            let ((expanded, ratio), (exact, exact_ratio)) = (start.legacy_run(scale), start.run(scale));
            assert_close(expanded.alpha_s, exact.alpha_s, tolerance);
            assert_close(ratio, exact_ratio, tolerance);
            let (back, inverse) = expanded.legacy_run(start.scale);
            assert_close(back.alpha_s, start.alpha_s, 1e-7);
            assert_close(ratio * inverse, 1.0, 1e-7);
        }
    }
}
