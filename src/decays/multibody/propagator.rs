//! The denominators of propagators, and the widths that go into them.

use std::f64::consts::SQRT_2;

use super::diagrams::Line;
use crate::decays::{Mode, Point, total, two_body};
use crate::math::fade;
use crate::math::lanes::Lanes;
use crate::math::simd::ComplexLanes;
use crate::particle::{Masses, Particle, SPECIES_COUNT, Spin};

/// The largest damping in a final state with a W or Z, in GeV². A larger one would spoil the
/// cancellations between diagrams that tame the longitudinal polarisation.
const GAUGE_DAMPING: f64 = 4e4;

/// The propagator 1/(s − m² + i γ) of one line.
///
/// Where the particle can be on its mass shell, γ is larger than m Γ: this takes the peak out of the
/// multi-body mode, for the mode that has the particle as a daughter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pole {
    pub mass: f64,
    /// The largest s in the decay, less m².
    pub reach: f64,
    /// m Γ.
    pub natural: f64,
    /// γ.
    pub damped: f64,
}

impl Pole {
    /// For a line whose invariant mass runs from `lowest` to `highest`.
    pub fn new(mass: f64, width: f64, [lowest, highest]: [f64; 2], most_damping: f64) -> Self {
        let (reach, natural) = ((highest - mass) * (highest + mass), mass * width);
        // A particle well below the threshold of its products has no peak to take out.
        let shortfall = ((lowest - mass) * (lowest + mass)).max(0.0);
        let damping = (reach.min(most_damping) - 4.0 * shortfall).max(0.0);
        Self { mass, reach, natural, damped: (natural * natural + damping * damping).sqrt() }
    }

    /// The pole of a line in a decay.
    pub fn of_line(
        line: Line,
        width: f64,
        masses: &Masses,
        parent: Particle,
        daughters: &[Particle],
    ) -> Self {
        let range = line.range(masses, parent, daughters);
        let has_vector = daughters.iter().any(|daughter| daughter.spin() == Spin::Vector);
        Self::new(masses[line.particle], width, range, if has_vector { GAUGE_DAMPING } else { f64::MAX })
    }

    #[inline(always)]
    pub fn at<const N: usize>(&self, s: Lanes<N>) -> ComplexLanes<N> {
        ComplexLanes::new(s - self.mass * self.mass, self.damped).inverse()
    }

    /// The distance in the complex plane of s from the top of its range to the pole.
    pub fn distance(&self) -> f64 {
        (self.reach * self.reach + self.damped * self.damped).sqrt()
    }
}

/// The factor on a W or Z line that normalises its low-energy limit to G_F under `best`. It fades to 1
/// as the `highest` invariant mass of the line nears the pole.
pub fn fermi_factor(point: &Point, vector: Particle, highest: f64) -> f64 {
    let (g, g_prime) = (point.couplings.g, point.couplings.g_prime);
    let coupling_squared = match vector.abs() {
        _ if point.options.is_legacy() => return 1.0,
        Particle::W => g * g,
        _ => g * g + g_prime * g_prime,
    };
    let ratio = 4.0 * SQRT_2 * point.data.fermi_constant * point.masses[vector].powi(2) / coupling_squared;
    ratio + (1.0 - ratio) * fade(highest, 20.0, 60.0)
}

/// The tree-level two-body decays of a particle that is exchanged.
#[derive(Clone, Debug, Default)]
pub struct Resonance {
    /// Those of the particle, not of its antiparticle.
    pub modes: Vec<Mode>,
    /// Their sum.
    pub tree_width: f64,
    /// The smallest sum of the daughters' masses among them.
    pub threshold: f64,
    /// The width in its propagator: the measured one for the W and the Z, and none under `legacy`.
    pub width: f64,
}

/// The resonances of one point, each computed when it is first needed.
pub struct Resonances([Option<Resonance>; SPECIES_COUNT]);

impl Default for Resonances {
    fn default() -> Self {
        Self([const { None }; SPECIES_COUNT])
    }
}

impl Resonances {
    pub fn get(&mut self, point: &Point, particle: Particle) -> &Resonance {
        self.0[particle.index()].get_or_insert_with(|| {
            let mut modes = Vec::with_capacity(16);
            two_body::add_open(&point.vertices, &point.masses, particle.abs(), &mut modes);
            let tree_width = total(&modes);
            let width = match particle.abs() {
                _ if point.options.is_legacy() => 0.0,
                Particle::W => point.standard_model.width_w,
                Particle::Z => point.standard_model.width_z,
                _ => tree_width,
            };
            let threshold = modes.iter().map(|mode| mode.threshold(&point.masses)).fold(f64::MAX, f64::min);
            Resonance { modes, tree_width, threshold, width }
        })
    }

    /// The width in the propagator of a particle.
    pub fn width(&mut self, point: &Point, particle: Particle) -> f64 {
        if point.options.is_legacy() { 0.0 } else { self.get(point, particle).width }
    }
}
