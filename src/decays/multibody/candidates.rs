//! Which three-body final states count.
//!
//! Every one is a vertex of the parent, to a real spectator and a resonance, followed by a two-body
//! decay of the resonance. Beside open two-body modes, a rough integral over the resonance's mass
//! says whether its off-shell part matters.

use std::f64::consts::PI;

use super::propagator::{Pole, Resonance, Resonances};
use super::thresholds::fade;
use crate::decays::two_body::{self, TwoBody};
use crate::decays::{Mode, Point, gravitino};
use crate::math::quadrature::{Stretch, gauss_on_unit};
use crate::particle::{Masses, Particle, Spin};
use crate::vertices::Table;
use crate::vertices::multiplets::Multiplets;

/// A resonance counts if its off-shell part is more than this share of the parent's width.
pub const MATTERS: f64 = 1e-3;

/// A final state, in the order of [`ordered`], with the weight that its off-shell treatment has.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub daughters: [Particle; 3],
    pub weight: f64,
}

/// Sparticles first, then in the order of their codes, a particle before its antiparticle.
fn ordered(mut daughters: [Particle; 3]) -> [Particle; 3] {
    daughters.sort_unstable_by_key(|p| (!p.is_sparticle(), p.index(), p.is_anti()));
    daughters
}

/// Whether SUSY-HIT has this kind of mode. The daughters are [`ordered`].
fn is_legacy_mode(parent: Particle, [sparticle, fermion, last]: [Particle; 3]) -> bool {
    let is_pair = last.spin() == Spin::Fermion;
    let is_charged_boson = matches!(last.abs(), Particle::W | Particle::CHARGED_HIGGS);
    let is_ino = |particle: Particle| particle.spin() == Spin::Fermion;
    if fermion.is_sparticle() || fermion.spin() != Spin::Fermion {
        false
    } else if is_ino(parent) {
        let is_stop = parent == Particle::GLUINO && sparticle.abs() == Particle::STOP_1;
        if is_pair { is_ino(sparticle) } else { is_stop && is_charged_boson }
    } else if is_pair && !sparticle.is_coloured() {
        // A slepton comes only from a chargino, which changes the flavour of the quark.
        fermion.flavour() != parent.flavour()
    } else {
        is_pair || (is_ino(sparticle) && is_charged_boson)
    }
}

/// Whether SUSY-HIT has three-body modes for this particle.
pub fn is_legacy_parent(parent: Particle) -> bool {
    parent.spin() == Spin::Fermion || matches!(parent.flavour(), Some(Particle::TOP | Particle::BOTTOM))
}

/// The search for the final states of one parent.
pub struct Search<'a> {
    point: &'a Point,
    parent: Particle,
    resonances: &'a mut Resonances,
    /// The width that the parent has so far. If it is 0, everything counts.
    known: f64,
    /// The point's masses, but for that of a resonance while it is off its shell.
    masses: Masses,
    found: Vec<Candidate>,
}

impl<'a> Search<'a> {
    pub fn new(point: &'a Point, parent: Particle, resonances: &'a mut Resonances, known: f64) -> Self {
        Self { point, parent, resonances, known, masses: point.masses.clone(), found: Vec::new() }
    }

    /// The final states without a gravitino. Of two conjugate ones of a Majorana parent, only one is listed.
    pub fn ordinary(mut self) -> Vec<Candidate> {
        let vertices = &self.point.vertices;
        self.through_table(&vertices.ffs);
        if self.parent.spin() == Spin::Scalar {
            self.through_table(&vertices.sss);
            self.through_table(&vertices.ssv);
        } else {
            self.through_table(&vertices.ffv);
        }
        self.found
    }

    /// The final states of a gravitino and the products of a W, Z, Higgs boson or top.
    pub fn with_gravitino(mut self) -> Vec<Candidate> {
        let (point, parent) = (self.point, self.parent);
        let multiplets = Multiplets::new(&point.couplings);
        for partner in gravitino::partners(parent) {
            let production =
                |masses: &Masses| gravitino::width(&multiplets, masses, &point.options, parent, partner);
            self.through(Particle::GRAVITINO, partner, &production);
        }
        self.found
    }

    fn through_table<S: TwoBody>(&mut self, table: &Table<S>) {
        let parent = self.parent;
        for vertex in table.with_leg(parent) {
            let [a, b] = vertex.daughters(parent);
            // The conjugate vertex of a Majorana parent leads to the conjugate final states.
            let is_mirror = parent.is_self_conjugate() && if a.is_self_conjugate() { b } else { a }.is_anti();
            if !is_mirror && a.abs() != parent && b.abs() != parent && !a.is_goldstone() && !b.is_goldstone()
            {
                let production = |masses: &Masses| two_body::width(&vertex, parent, masses);
                self.through(a, b, &production);
                self.through(b, a, &production);
            }
        }
    }

    fn through(&mut self, spectator: Particle, exchanged: Particle, production: &dyn Fn(&Masses) -> f64) {
        let (point, parent) = (self.point, self.parent);
        let highest = point.masses[parent] - point.masses[spectator];
        if highest <= 0.0 || point.masses[exchanged] == 0.0 {
            return;
        }
        let resonance = self.resonances.get(point, exchanged);
        let tail = Tail { masses: &point.masses, exchanged, resonance, highest };
        let weight =
            if self.known > 0.0 { tail.weight(self.known, &mut self.masses, production) } else { 1.0 };
        if weight == 0.0 {
            return;
        }
        for mode in tail.reachable() {
            let [b, c] = [0, 1]
                .map(|i| if exchanged.is_anti() { mode.daughters()[i].anti() } else { mode.daughters()[i] });
            let mut daughters = ordered([spectator, b, c]);
            if parent.is_self_conjugate() {
                daughters = daughters.max(ordered(daughters.map(Particle::anti)));
            }
            // Three bosons would need the quartic vertices, and so would two beside a gravitino.
            let fermions = daughters.iter().filter(|daughter| daughter.spin() == Spin::Fermion).count();
            if fermions == 0 || (point.options.is_legacy() && !is_legacy_mode(parent, daughters)) {
                continue;
            }
            match self.found.iter_mut().find(|known| known.daughters == daughters) {
                Some(known) => known.weight = known.weight.max(weight),
                None => self.found.push(Candidate { daughters, weight }),
            }
        }
    }
}

/// A resonance whose invariant mass can reach `highest`.
struct Tail<'a> {
    masses: &'a Masses,
    exchanged: Particle,
    resonance: &'a Resonance,
    highest: f64,
}

impl Tail<'_> {
    fn threshold(&self, mode: &Mode) -> f64 {
        mode.daughters().iter().map(|&daughter| self.masses[daughter]).sum()
    }

    fn reachable(&self) -> impl Iterator<Item = &Mode> {
        self.resonance.modes.iter().filter(|mode| mode.width > 0.0 && self.threshold(mode) < self.highest)
    }

    /// A model of √s Γ(s)/m, in which each mode rises from its threshold as if a product were massless.
    fn decay(&self, s: f64) -> f64 {
        let on_shell = self.masses[self.exchanged].powi(2);
        let rise = |mode: &Mode| {
            let threshold = self.threshold(mode).powi(2);
            let above =
                ((s - threshold).max(0.0) / (on_shell - threshold).max(1e-100)).powi(2) * on_shell / s;
            mode.width * above.min(2.0 * s / on_shell)
        };
        self.resonance.modes.iter().map(rise).sum()
    }

    /// The weight, from 0 to 1, that the off-shell treatment deserves beside a known width.
    fn weight(&self, known: f64, masses: &mut Masses, production: &dyn Fn(&Masses) -> f64) -> f64 {
        let (mass, mut lowest, mut width) = (self.masses[self.exchanged], self.highest, 0.0);
        for mode in self.reachable() {
            (lowest, width) = (lowest.min(self.threshold(mode)), width + mode.width);
        }
        if width == 0.0 {
            return 0.0;
        }
        let pole = Pole::new(mass, self.resonance.width, [lowest, self.highest], f64::MAX);
        let span = (self.highest - lowest) * (self.highest + lowest);
        let mut production = |s: f64| {
            masses[self.exchanged] = s.sqrt();
            let width = production(masses);
            masses[self.exchanged] = mass;
            width
        };
        let stretch = Stretch::new(span, pole.distance());
        let mut tail = 0.0;
        for node in gauss_on_unit(4).map(|node| stretch.apply(node)) {
            let s = self.highest * self.highest - node.at;
            let breit_wigner = mass / PI / ((pole.reach - node.at).powi(2) + pole.damped * pole.damped);
            tail += node.weight * production(s) * self.decay(s) * breit_wigner;
        }
        if pole.reach <= 0.0 {
            return f64::from(tail > MATTERS * known);
        }
        // The damping leaves the share `flat` of any open resonance in the tail. That only moves
        // width between modes, and is no reason to act. A threshold within a few widths is one.
        let (on_shell, flat) = (production(mass * mass), pole.natural / pole.damped);
        let effect = (tail - 2.0 * on_shell * flat).max(0.0) + on_shell * flat * flat / 4.0;
        fade(effect, MATTERS * known, 10.0 * MATTERS * known)
    }
}
