//! The integrals of two-loop vacuum diagrams, without their factors 1/16π². Arguments are squared masses.

use std::f64::consts::PI;

use crate::math::Complex;
use crate::math::dilog::{dilog, re_dilog};
use crate::math::loops::a0;

/// Lighter masses than this share of the heaviest are raised to it, which changes no digit.
const NEGLIGIBLE: f64 = 1e-20;

/// The renormalised vacuum integrals at one scale.
#[derive(Clone, Copy)]
pub struct Vacuum {
    pub scale_sq: f64,
}

impl Vacuum {
    /// J(x) = x (ln x/Q² − 1): the mean square of a free field.
    pub fn ring(self, x: f64) -> f64 {
        -a0(x, self.scale_sq)
    }

    /// I(x, y, z): three propagators between two points, with the subdivergences subtracted.
    /// Its closed form was first published by Ford, Jack and Jones.
    pub fn sunset(self, x: f64, y: f64, z: f64) -> f64 {
        let mut masses = [x, y, z];
        masses.sort_by(f64::total_cmp);
        let z = masses[2];
        if z == 0.0 {
            return 0.0;
        }
        let [x, y] = [masses[0], masses[1]].map(|mass| (mass / z).max(NEGLIGIBLE));
        let (ln_x, ln_y) = (x.ln(), y.ln());

        // With z = Q² = 1. The function ξ is even in the root of the Källén function, and so real.
        let kallen = (1.0 - y).powi(2) + x * (x - 2.0 * y - 2.0);
        let common = PI * PI / 3.0 - ln_x * ln_y;
        let xi = if kallen >= 0.0 {
            let root = kallen.sqrt();
            let (a, b) = (2.0 * x / (1.0 - y + x + root), 2.0 * y / (1.0 - x + y + root));
            root * (common + 2.0 * (a.ln() * b.ln() - re_dilog(a) - re_dilog(b)))
        } else {
            let root = (-kallen).sqrt();
            let [a, b] = [1.0 - y + x, 1.0 - x + y].map(|re| Complex::new(0.5 * re, -0.5 * root));
            -2.0 * root * (a.ln() * b.ln() - dilog(a) - dilog(b)).im
        };
        let (sum, logs) = (1.0 + x + y, x * ln_x + y * ln_y);
        let at_heaviest = 0.5 * ((1.0 - x - y) * ln_x * ln_y - xi) + 2.0 * logs - 2.5 * sum;

        let shift = (z / self.scale_sq).ln();
        z * (at_heaviest + shift * (2.0 * sum - logs - 0.5 * sum * shift))
    }

    /// A scalar and two fermions, joined by Yukawa couplings a and b of opposite chirality.
    /// `keeping` is |a|² + |b|², and `flipping` is Re(a b m₁* m₂*).
    pub fn fermion_sunset(self, [x, y]: [f64; 2], scalar: f64, keeping: f64, flipping: f64) -> f64 {
        if keeping == 0.0 {
            return 0.0;
        }
        let [jx, jy, js] = [x, y, scalar].map(|mass| self.ring(mass));
        keeping * (jx * jy - (jx + jy) * js)
            + (keeping * (x + y - scalar) + 4.0 * flipping) * self.sunset(x, y, scalar)
    }
}
