//! Three- and four-body decays. See `docs/multibody.md` and `docs/thresholds.md`.
//!
//! [`diagrams`] finds the diagrams of a final state in the vertex tables, and [`amplitude`] records
//! their helicity amplitudes on a [`tape`]. [`three_body`] and [`four_body`] integrate them.

mod amplitude;
mod candidates;
mod colour;
mod dalitz;
mod diagrams;
mod four_body;
mod propagator;
mod rules;
mod tape;
mod three_body;
mod thresholds;

use amplitude::{Amplitude, Gather};
use candidates::{Candidate, MATTERS, Search, is_legacy_parent};
use dalitz::{Dalitz, gap};
use four_body::FourBody;
use propagator::{Pole, Resonances};
use three_body::ThreeBody;
use thresholds::{fade, peak_integral};

use super::{Mode, Point};
use crate::error::Warning;
use crate::math::lanes::Lanes;
use crate::math::quadrature::Integral;
use crate::particle::{Masses, Particle};

/// Four-body modes fade out while a real W gains from the first to the second of these many widths of room.
const ROOM_FOR_W: [f64; 2] = [12.0, 25.0];

/// No four-body width comes near a thousandth of this share of the parent's mass.
const BEYOND_FOUR_BODY: f64 = 1e-5;

/// A smaller gap, as a share of the parent's mass, is rounding error.
const SMALLEST_GAP: f64 = 1e-12;

/// What the parents of one point share.
#[derive(Default)]
pub struct Cache {
    resonances: Resonances,
}

/// Adds the multi-body decays of a sparticle or the top to `modes`, which holds its open two-body
/// ones. Near a threshold, it also takes from those what it counts itself.
pub fn add(
    point: &Point,
    parent: Particle,
    cache: &mut Cache,
    modes: &mut Vec<Mode>,
    warnings: &mut Vec<Warning>,
) {
    let is_ordinary = |mode: &Mode| mode.daughters()[0] != Particle::GRAVITINO;
    let is_legacy = point.options.is_legacy();
    if !parent.is_sparticle() || (is_legacy && (modes.iter().any(is_ordinary) || !is_legacy_parent(parent))) {
        return;
    }
    let (two_body, masses) = (total(modes), final_state_masses(point, parent));
    let mut decays = Decays { point, parent, masses, resonances: &mut cache.resonances, modes, warnings };
    if is_legacy {
        decays.add_three_body(|search| search.ordinary(), 0.0);
        if parent == Particle::STOP_1 && !decays.modes.iter().any(is_ordinary) {
            decays.add_four_body([Particle::NEUTRALINO_1, Particle::BOTTOM, Particle::W], 1.0);
        }
        return;
    }
    decays.add_three_body(|search| search.ordinary(), two_body);
    let has_gravitino = point.options.gravitino && point.masses[Particle::GRAVITINO] > 0.0;
    if has_gravitino {
        decays.add_three_body(|search| search.with_gravitino(), total(decays.modes));
    }
    if two_body < BEYOND_FOUR_BODY * point.masses[parent] {
        for top in [Particle::TOP, Particle::TOP.anti()]
            .into_iter()
            .take(2 - usize::from(parent.is_self_conjugate()))
        {
            let vertices = point.vertices.ffs.with_legs(parent, top.anti());
            let beside = vertices.flat_map(|vertex| vertex.daughters(parent)).filter(|p| p.is_sparticle());
            let to_gravitino = has_gravitino && parent.flavour() == Some(top);
            for sparticle in beside.chain(to_gravitino.then_some(Particle::GRAVITINO)) {
                decays.add_through_top(sparticle, top);
            }
        }
    }
}

fn total(modes: &[Mode]) -> f64 {
    modes.iter().fold(0.0, |sum, mode| sum + mode.width)
}

/// SUSY-HIT gives the muon, strange and charm their masses in the decays of neutralinos and charginos alone.
/// It takes those of the quarks as its input file has them.
fn final_state_masses(point: &Point, parent: Particle) -> Masses {
    let mut masses = point.masses.clone();
    if point.options.is_legacy() && (parent.is_neutralino() || parent.is_chargino()) {
        masses[Particle::MUON] = point.standard_model.mass_muon;
        masses[Particle::STRANGE] = point.options.mass_strange.unwrap_or(0.19);
        masses[Particle::CHARM] = point.options.mass_charm.unwrap_or(1.4);
    }
    masses
}

/// The amplitude of an open decay, with the poles of its lines.
fn prepare(
    point: &Point,
    masses: &Masses,
    resonances: &mut Resonances,
    (parent, daughters): (Particle, &[Particle]),
    gather: Gather,
) -> Option<(Amplitude, Vec<Pole>)> {
    if gap(masses[parent], daughters.iter().map(|&daughter| masses[daughter]))
        <= SMALLEST_GAP * masses[parent]
    {
        return None;
    }
    let amplitude = Amplitude::new(point, masses, parent, daughters, gather)?;
    let pole = |&line: &diagrams::Line| {
        Pole::of_line(line, resonances.width(point, line.particle), masses, parent, daughters)
    };
    let poles = amplitude.lines.iter().map(pole).collect();
    Some((amplitude, poles))
}

/// The table of one parent, while it grows.
struct Decays<'a> {
    point: &'a Point,
    parent: Particle,
    masses: Masses,
    resonances: &'a mut Resonances,
    modes: &'a mut Vec<Mode>,
    warnings: &'a mut Vec<Warning>,
}

impl Decays<'_> {
    fn prepare(&mut self, daughters: &[Particle], gather: Gather) -> Option<(Amplitude, Vec<Pole>)> {
        prepare(self.point, &self.masses, self.resonances, (self.parent, daughters), gather)
    }

    fn three_body(&mut self, daughters: [Particle; 3]) -> Option<(Amplitude, ThreeBody)> {
        let (amplitude, poles) = self.prepare(&daughters, Gather::ByTerm)?;
        let dalitz = Dalitz::new(self.masses[self.parent], daughters.map(|daughter| self.masses[daughter]));
        let decay = ThreeBody::new(&amplitude, &poles, dalitz, three_body::degree(&daughters));
        Some((amplitude, decay))
    }

    fn add_three_body(&mut self, search: fn(Search<'_>) -> Vec<Candidate>, known: f64) {
        let accuracy = self.point.options.accuracy;
        // The change of each mode that has a resonance as a daughter, at leading order.
        let mut changes = vec![0.0; self.modes.len()];
        for Candidate { daughters, weight } in
            search(Search::new(self.point, self.parent, self.resonances, known))
        {
            let Some((amplitude, decay)) = self.three_body(daughters) else { continue };
            let has_mirror = self.push(daughters, decay.width(accuracy).scaled(weight));
            for (diagram, part) in amplitude.parts.iter().enumerate() {
                let Some(line) = part.line.map(|line| amplitude.lines[line]) else { continue };
                let Some((peak, narrow)) = decay.peak(diagram, accuracy) else { continue };
                // The branching ratios of the resonance sum to 1, whatever width is in its propagator.
                let resonance = self.resonances.get(self.point, line.particle);
                let change =
                    weight * (peak.value - narrow * resonance.width / resonance.tree_width.max(1e-300));
                let real = [line.particle, daughters[line.products.trailing_ones() as usize]];
                for real in [real, real.map(Particle::anti)].into_iter().take(1 + usize::from(has_mirror)) {
                    if let Some(change_of_mode) = self.find(&real).and_then(|place| changes.get_mut(place)) {
                        *change_of_mode += change;
                    }
                }
            }
        }
        for (mode, change) in self.modes.iter_mut().zip(changes).filter(|(_, change)| *change != 0.0) {
            mode.rescale((mode.leading_order + change).max(0.0));
        }
    }

    /// The decays to a sparticle and the products of a top, where their W is near its threshold or below it.
    fn add_through_top(&mut self, sparticle: Particle, top: Particle) {
        let oriented = |particle: Particle| if top.is_anti() { particle.anti() } else { particle };
        let real = [sparticle, oriented(Particle::BOTTOM), oriented(Particle::W)];
        let (width_w, accuracy) = (self.point.standard_model.width_w, self.point.options.accuracy);
        let room = gap(self.masses[self.parent], real.iter().map(|&daughter| self.masses[daughter]));
        let weight = 1.0 - fade(room / width_w, ROOM_FOR_W[0], ROOM_FOR_W[1]);
        let (known, places) =
            (total(self.modes), [real, real.map(Particle::anti)].map(|real| self.find(&real)));
        if weight == 0.0 || (places[0].is_none() && room > 4.0 * width_w) {
            return;
        }
        let on_shell = places[0].map_or(0.0, |place| self.modes[place].width);
        // A ninth of the decays of a W go to electrons.
        let electrons = Self::pairs_of(real).find(|daughters| daughters[3].abs() == Particle::ELECTRON);
        let mut estimate = || self.with_four_body(electrons?, |mut decay| 9.0 * decay.estimate());
        if known > 0.0 && on_shell <= MATTERS * known && estimate().unwrap_or(0.0) <= MATTERS * known {
            return;
        }
        self.add_four_body(real, weight);

        let (mass_w, highest) = (self.masses[Particle::W], self.masses[Particle::W] + room);
        let pole = Pole::new(mass_w, width_w, [0.0, highest], f64::MAX);
        let per_width =
            mass_w * self.resonances.get(self.point, Particle::W).tree_width / std::f64::consts::PI;
        let mut spectrum = |depth: f64| {
            let s = (highest * highest - depth).max(1e-6 * mass_w * mass_w);
            self.masses[Particle::W] = s.sqrt();
            let width = self.three_body(real).map_or(0.0, |(_, decay)| decay.width(accuracy).value);
            self.masses[Particle::W] = mass_w;
            width * per_width * s / (mass_w * mass_w)
        };
        let peak = places[0].and_then(|_| {
            peak_integral(pole, highest * highest, accuracy, &mut |depths| Lanes(depths.0.map(&mut spectrum)))
        });
        if let Some((peak, _)) = peak {
            for place in places.into_iter().flatten() {
                self.modes[place].rescale((1.0 - weight) * on_shell + weight * peak.value.max(0.0));
            }
        }
    }

    /// The final states in which the W of a three-body one has become a pair of fermions.
    fn pairs_of([sparticle, quark, w]: [Particle; 3]) -> impl Iterator<Item = [Particle; 4]> {
        let light = Particle::FERMIONS.as_chunks().0.iter().filter(|[_, up]| *up != Particle::TOP);
        light.map(move |&[down, up]| {
            if w.is_anti() {
                [sparticle, quark, up.anti(), down]
            } else {
                [sparticle, quark, up, down.anti()]
            }
        })
    }

    fn with_four_body<R>(
        &mut self,
        daughters: [Particle; 4],
        compute: impl FnOnce(FourBody<'_>) -> R,
    ) -> Option<R> {
        let (amplitude, poles) = self.prepare(&daughters, Gather::ByColour)?;
        let masses = daughters.map(|daughter| self.masses[daughter]);
        Some(compute(FourBody::new(&amplitude, &poles, self.masses[self.parent], masses)))
    }

    fn add_four_body(&mut self, real: [Particle; 3], weight: f64) {
        let accuracy = self.point.options.accuracy;
        for daughters in Self::pairs_of(real) {
            if let Some(width) = self.with_four_body(daughters, |mut decay| decay.width(accuracy)) {
                self.push(daughters, width.scaled(weight));
            }
        }
    }

    /// The place of the mode with these daughters, in any order.
    fn find(&self, daughters: &[Particle]) -> Option<usize> {
        self.modes.iter().position(|mode| mode.has(daughters))
    }

    /// Adds a mode, and returns whether a Majorana parent has its conjugate as another.
    fn push<const N: usize>(&mut self, daughters: [Particle; N], width: Integral) -> bool {
        let (parent, accuracy) = (self.parent, self.point.options.accuracy);
        if !width.meets(accuracy) {
            let error = width.error / width.value.abs().max(width.error);
            self.warnings.push(Warning::new(format!(
                "the width of {parent} to {daughters:?} has a relative error of up to {error:.1e}, \
                 above the accuracy of {accuracy:e}"
            )));
        }
        let mode = Mode::new(daughters, if width.value < 0.0 { 0.0 } else { width.value });
        let mirror =
            Some(mode.conjugate()).filter(|mirror| parent.is_self_conjugate() && !mirror.has(&daughters));
        self.modes.extend([mode].into_iter().chain(mirror));
        mirror.is_some()
    }
}
