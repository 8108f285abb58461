//! Points of n-body phase space, denser where the propagators have their poles.
//!
//! A point is a chain of two-body decays, each of which emits one daughter. Several orders of
//! emission are mixed, so that every pole lies in one of the invariant masses of some chain.

use std::f64::consts::TAU;

use crate::decays::MOST_DAUGHTERS;
use crate::decays::multibody::{Pole, gap};
use crate::math::kinematics::momentum;
use crate::math::quadrature::{Node, Stretch};

/// (E, x, y, z) of each daughter, in the rest frame of the parent.
pub type Momenta = [[f64; 4]; MOST_DAUGHTERS];

/// The numbers that make a point: one for the chain, and three for each emission.
pub const DIMENSIONS: usize = 3 * MOST_DAUGHTERS - 2;

/// One order in which to emit the daughters.
struct Chain {
    order: Vec<usize>,
    /// The poles in the invariant mass of what is left after each emission.
    poles: Vec<Vec<Pole>>,
}

pub struct PhaseSpace {
    parent: f64,
    masses: Vec<f64>,
    chains: Vec<Chain>,
}

fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |orders, next| {
        let inserted = |order: &Vec<usize>, at| [&order[..at], &[next], &order[at..]].concat();
        orders.iter().flat_map(|order| (0..=next).map(move |at| inserted(order, at))).collect()
    })
}

/// Momentum `p` of the rest frame of a particle, in the frame in which that has this momentum and mass.
fn boost([e, p @ ..]: [f64; 4], [energy, flight @ ..]: [f64; 4], mass: f64) -> [f64; 4] {
    let along: f64 = (0..3).map(|i| p[i] * flight[i]).sum();
    let [x, y, z] = [0, 1, 2].map(|i| p[i] + flight[i] * (along / (energy + mass) + e) / mass);
    [(energy * e + along) / mass, x, y, z]
}

/// The momenta of two daughters in the rest frame of their parent, in a direction from two uniform numbers.
pub fn back_to_back(parent: f64, masses: [f64; 2], [polar, azimuth]: [f64; 2]) -> [[f64; 4]; 2] {
    let (size, (sin, cos)) = (momentum(parent, masses[0], masses[1]), (TAU * azimuth).sin_cos());
    let across = 2.0 * size * (polar * (1.0 - polar)).sqrt();
    let [x, y, z] = [across * cos, across * sin, size * (2.0 * polar - 1.0)];
    let [first, second] = masses.map(|mass| (mass * mass + size * size).sqrt());
    [[first, x, y, z], [second, -x, -y, -z]]
}

impl PhaseSpace {
    /// `poles` gives those in the squared mass of a set of daughters, which has one bit for each.
    pub fn new(parent: f64, masses: Vec<f64>, poles: &dyn Fn(u8) -> Vec<Pole>) -> Self {
        let count = masses.len();
        let orders = permutations(count).into_iter().filter(|order| order[count - 2] < order[count - 1]);
        let chain = |order: Vec<usize>| {
            let poles =
                (1..count - 1).map(|step| poles(order[step..].iter().map(|i| 1 << i).sum())).collect();
            Chain { order, poles }
        };
        let mut chains: Vec<_> = orders.map(chain).collect();
        let followed = |chain: &Chain| chain.poles.iter().filter(|poles| !poles.is_empty()).count();
        let most = chains.iter().map(followed).max().unwrap_or(0);
        chains.retain(|chain| followed(chain) == most);
        Self { parent, masses, chains }
    }

    /// How many of the [`DIMENSIONS`] it uses.
    pub fn dimensions(&self) -> usize {
        3 * self.masses.len() - 2
    }

    /// The largest mass of what a system of this mass leaves at a step, and the spread of masses below it.
    fn range(&self, chain: &Chain, step: usize, mass: f64) -> (f64, Stretch) {
        let highest = mass - self.masses[chain.order[step]];
        let length = gap(mass, chain.order[step..].iter().map(|&i| self.masses[i])).max(1e-15 * self.parent);
        let distance = |pole: &Pole| ((highest - pole.mass) * (highest + pole.mass)).hypot(pole.damped);
        let nearest = chain.poles[step].iter().map(distance).fold(1e100, f64::min);
        (highest, Stretch::new(length, nearest / (2.0 * highest.max(length))))
    }

    /// A point for uniform numbers strictly between 0 and 1, and its weight in phase space up to a constant.
    pub fn point(&self, uniform: &[f64; DIMENSIONS]) -> (Momenta, f64) {
        let chain =
            &self.chains[((uniform[0] * self.chains.len() as f64) as usize).min(self.chains.len() - 1)];
        let (mut momenta, mut mass, mut system) =
            (Momenta::default(), self.parent, [self.parent, 0.0, 0.0, 0.0]);
        let last = self.masses.len() - 1;
        for (step, &[polar, azimuth, at]) in uniform[1..].as_chunks().0[..last].iter().enumerate() {
            let rest = if step + 1 == last {
                self.masses[chain.order[last]]
            } else {
                let (highest, stretch) = self.range(chain, step, mass);
                (highest - stretch.apply(Node { at, weight: 1.0 }).at).max(1e-15 * self.parent)
            };
            let pair = back_to_back(mass, [self.masses[chain.order[step]], rest], [polar, azimuth]);
            [momenta[chain.order[step]], system] = pair.map(|p| boost(p, system, mass));
            mass = rest;
        }
        momenta[chain.order[last]] = system;
        let density: f64 = self.chains.iter().map(|chain| self.density(chain, &momenta)).sum();
        (momenta, 1.0 / density)
    }

    /// The density of one chain's points. Phase space is the product of the momenta of the emissions
    /// and of the differentials of the masses.
    fn density(&self, chain: &Chain, momenta: &Momenta) -> f64 {
        let (mut density, mut mass) = (1.0, self.parent);
        for step in 0..self.masses.len() - 1 {
            let rest = match chain.order[step + 1..] {
                [only] => self.masses[only],
                ref several => {
                    let [e, x, y, z] =
                        [0, 1, 2, 3].map(|mu| several.iter().map(|&i| momenta[i][mu]).sum::<f64>());
                    let rest = (e * e - x * x - y * y - z * z).max(0.0).sqrt();
                    let (highest, stretch) = self.range(chain, step, mass);
                    density *= stretch.density((highest - rest).max(0.0));
                    rest
                }
            };
            density /= momentum(mass, self.masses[chain.order[step]], rest).max(1e-30);
            mass = rest;
        }
        density
    }
}
