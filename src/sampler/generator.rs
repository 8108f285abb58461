//! Unweighted events of one channel, by rejection.

use super::colour::{Tags, tags};
use super::phase_space::{DIMENSIONS, Momenta, PhaseSpace, back_to_back};
use super::{Daughter, Event};
use crate::decays::higgs::{Pair, off_shell};
use crate::decays::multibody::{
    ColouredLegs, FLOWS, MatrixElement, Memory, NO_MOMENTA, POINTS, gap, masses_in_decay,
};
use crate::decays::small_gaps::WithMesons;
use crate::decays::{MOST_DAUGHTERS, Point};
use crate::error::Error;
use crate::math::lanes::Lanes;
use crate::particle::Particle;

/// The points with which the largest weight is sought, for each dimension, and the steps that then climb to it.
const SURVEY: usize = 1000;
const CLIMB: usize = 2000;

/// The bound on the weights, in units of the largest that was found.
const MARGIN: f64 = 1.15;

/// The tries before giving up, in units of those that an event needs on average.
const PATIENCE: f64 = 100.0;

type Uniform = [f64; DIMENSIONS];

/// How the momenta of a channel are distributed.
enum Law {
    /// Two daughters of fixed masses, in any direction.
    Isotropic,
    /// Two daughters whose masses follow their line shapes, and whether the table lists them the other way round.
    LineShapes(Pair, bool),
    /// By the currents of mesons.
    Mesons(PhaseSpace, WithMesons),
    /// By the tree diagrams.
    Diagrams(PhaseSpace, MatrixElement),
    /// By phase space alone, for a channel of the input's table that has no diagram.
    Flat(PhaseSpace),
}

/// A weighted point.
#[derive(Clone, Copy, Default)]
struct Trial {
    momenta: Momenta,
    masses: [f64; MOST_DAUGHTERS],
    weight: f64,
}

pub struct Generator {
    parent: f64,
    masses: [f64; MOST_DAUGHTERS],
    count: usize,
    law: Law,
    flows: [Tags; FLOWS],
    bound: f64,
    most_tries: usize,
}

/// Fixed, evenly spread numbers for the search of the largest weight, from the SplitMix64 generator.
fn survey_numbers() -> impl FnMut() -> f64 {
    let mut state = 0u64;
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// Keeps a number off the edges of phase space.
fn inside(uniform: f64) -> f64 {
    uniform.clamp(1e-12, 1.0 - 1e-12)
}

impl Generator {
    pub fn new(point: &Point, parent: Particle, daughters: &[Particle]) -> Result<Self, &'static str> {
        let legs: Vec<_> = [parent].into_iter().chain(daughters.iter().map(|d| d.anti())).collect();
        let (coloured, count) = (ColouredLegs::new(&legs), daughters.len());
        let mut flows = [Tags::default(); FLOWS];
        for (flow, to) in flows.iter_mut().enumerate() {
            *to = tags(&coloured, flow).ok_or("it does not conserve colour")?;
        }
        if count < 2 {
            return Err("it has fewer than two daughters");
        }
        let all = masses_in_decay(point, parent, daughters);
        let masses = std::array::from_fn(|i| daughters.get(i).map_or(0.0, |&daughter| all[daughter]));
        let space = |poles: &dyn Fn(u8) -> _| PhaseSpace::new(all[parent], masses[..count].to_vec(), poles);
        let law = if let Some((pair, is_reversed)) = off_shell(point, parent, daughters) {
            Law::LineShapes(pair, is_reversed)
        } else if gap(all[parent], masses.into_iter()) <= 0.0 {
            return Err("it is closed");
        } else if count == 2 {
            Law::Isotropic
        } else if let Some(matrix) = WithMesons::new(point, parent, daughters) {
            Law::Mesons(space(&|products| matrix.poles_of(products, count).into_iter().collect()), matrix)
        } else if let Some(matrix) = MatrixElement::new(point, &all, parent, daughters) {
            Law::Diagrams(space(&|products| matrix.poles_of(products).collect()), matrix)
        } else {
            Law::Flat(space(&|_| Vec::new()))
        };
        let mut generator =
            Self { parent: all[parent], masses, count, law, flows, bound: 0.0, most_tries: 1 };
        if !matches!(generator.law, Law::Isotropic) {
            generator.find_bound();
        }
        Ok(generator)
    }

    fn dimensions(&self) -> usize {
        match &self.law {
            Law::Isotropic => 2,
            Law::LineShapes(..) => 4,
            Law::Mesons(space, _) | Law::Diagrams(space, _) | Law::Flat(space) => space.dimensions(),
        }
    }

    /// The points of a batch of uniform numbers. Their amplitudes stay in `memory`.
    fn trials(&self, uniform: &[Uniform], memory: &mut Option<Memory>) -> [Trial; POINTS] {
        let mut trials = [Trial { masses: self.masses, ..Trial::default() }; POINTS];
        for (trial, uniform) in trials.iter_mut().zip(uniform) {
            match &self.law {
                Law::Isotropic => {}
                Law::LineShapes(pair, is_reversed) => {
                    let ([a, b], weight) = pair.masses([uniform[2], uniform[3]]);
                    [trial.masses[0], trial.masses[1]] = if *is_reversed { [b, a] } else { [a, b] };
                    trial.weight = weight;
                }
                Law::Mesons(space, matrix) => {
                    (trial.momenta, trial.weight) = space.point(uniform);
                    trial.weight *= matrix.squared(&trial.momenta[..self.count]);
                }
                Law::Diagrams(space, _) | Law::Flat(space) => {
                    (trial.momenta, trial.weight) = space.point(uniform)
                }
            }
            if self.count == 2 {
                let pair =
                    back_to_back(self.parent, [trial.masses[0], trial.masses[1]], [uniform[0], uniform[1]]);
                trial.momenta[..2].copy_from_slice(&pair);
            }
        }
        if let Law::Diagrams(_, matrix) = &self.law {
            let mut momenta = NO_MOMENTA;
            for (i, momentum) in momenta.iter_mut().enumerate() {
                *momentum = [0, 1, 2, 3].map(|mu| Lanes(trials.each_ref().map(|trial| trial.momenta[i][mu])));
            }
            let squared = matrix.squared(memory.get_or_insert_with(|| matrix.memory()), &momenta);
            trials.iter_mut().zip(squared.0).for_each(|(trial, squared)| trial.weight *= squared);
        }
        trials
    }

    /// Surveys the weights, and then climbs from the largest by ever smaller random steps.
    fn find_bound(&mut self) {
        let (mut next, mut memory, survey) = (survey_numbers(), None, SURVEY * self.dimensions());
        let (mut best, mut largest, mut sum) = ([0.5; DIMENSIONS], 0.0, 0.0);
        for done in (0..survey + CLIMB).step_by(POINTS) {
            let step =
                done.checked_sub(survey).map(|climbed| 0.3 * (1.0 - climbed as f64 / CLIMB as f64).powi(2));
            let batch = [best; POINTS].map(|from| {
                from.map(|u| inside(step.map_or(0.0, |step| u - step / 2.0) + step.unwrap_or(1.0) * next()))
            });
            for (uniform, trial) in batch.iter().zip(self.trials(&batch, &mut memory)) {
                sum += if step.is_none() { trial.weight } else { 0.0 };
                if trial.weight > largest {
                    (best, largest) = (*uniform, trial.weight);
                }
            }
        }
        self.bound = MARGIN * largest;
        let tries = if sum > 0.0 { self.bound * survey as f64 / sum } else { 1.0 };
        self.most_tries = (PATIENCE * tries.min(1e5)) as usize;
    }

    pub fn sample(&self, uniform: &mut dyn FnMut() -> f64) -> Result<Event, Error> {
        let mut draw = || match uniform() {
            number if !number.is_nan() && (0.0..=1.0).contains(&number) => Ok(inside(number)),
            number => {
                Err(Error::InvalidArgument(format!("the random number {number:?} is not between 0 and 1")))
            }
        };
        let (mut memory, mut batch) = (None, [[0.5; DIMENSIONS]; POINTS]);
        let size = if matches!(self.law, Law::Diagrams(..)) { POINTS } else { 1 };
        for _ in (0..self.most_tries).step_by(size) {
            for number in batch[..size].iter_mut().flat_map(|numbers| &mut numbers[..self.dimensions()]) {
                *number = draw()?;
            }
            for (lane, trial) in self.trials(&batch[..size], &mut memory)[..size].iter().enumerate() {
                if self.bound > 0.0 && draw()? * self.bound >= trial.weight {
                    continue;
                }
                let flow = match (&self.law, &memory) {
                    (Law::Diagrams(_, matrix), Some(memory)) => {
                        pick(matrix.flows(memory).map(|f| f.0[lane]), draw()?)
                    }
                    _ => 0,
                };
                return Ok(self.event(trial, &self.flows[flow]));
            }
        }
        Err(Error::InvalidArgument(format!(
            "no event was accepted in {} tries, so the random numbers are not uniform",
            self.most_tries
        )))
    }

    fn event(&self, trial: &Trial, tags: &Tags) -> Event {
        let daughters = std::array::from_fn(|i| {
            let ([energy, x, y, z], [colour, anticolour]) = (trial.momenta[i], tags[i]);
            Daughter { code: 0, mass: trial.masses[i], momentum: [x, y, z, energy], colour, anticolour }
        });
        Event { daughters, count: self.count as u8 }
    }
}

/// An index, with a probability in proportion to its weight.
fn pick(weights: [f64; FLOWS], uniform: f64) -> usize {
    let mut left = uniform * weights.iter().sum::<f64>();
    let reached = weights.iter().position(|weight| {
        left -= weight;
        left < 0.0
    });
    reached.unwrap_or(0)
}
