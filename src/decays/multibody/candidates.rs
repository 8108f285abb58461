//! Which three-body final states count.
//!
//! Every one is a vertex of the parent, to a real spectator and a resonance, followed by a two-body
//! decay of the resonance. Beside open two-body modes, a rough integral over the resonance's mass
//! says whether its off-shell part matters.

use std::f64::consts::PI;

use super::propagator::{Pole, Resonance, Resonances};
use crate::decays::two_body::{self, TwoBody};
use crate::decays::{Mode, Point, gravitino};
use crate::math::fade;
use crate::math::quadrature::{Node, Stretch, gauss_on_unit};
use crate::particle::{Masses, Particle, Spin};
use crate::vertices::multiplets::Multiplets;
use crate::vertices::{Table, Vertex};

/// A closed resonance counts if its tail is more than this share of the parent's width.
pub const MATTERS: f64 = 1e-2;

/// An open one fades in while the effect of its width grows from the first to the second of these shares.
const FADES_IN: [f64; 2] = [2e-2, 6e-2];

/// Between these ratios of width to mass, the two-body modes grow from weak to full strength.
const FULL_STRENGTH: [f64; 2] = [3e-4, 3e-3];

/// At full strength, all shares are this many times larger. A smaller three-body mode is then the real
/// half of an electroweak correction, whose virtual half is missing and would largely cancel it.
const AT_FULL_STRENGTH: f64 = 10.0;

/// A final state of a resonance that counts is left out if it has less than this share.
const NEGLIGIBLE: f64 = 3e-4;

/// A final state, in the order of [`ordered`], with the weight that its off-shell treatment has.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub daughters: [Particle; 3],
    pub weight: f64,
}

/// Sparticles first, then in the order of their codes, a particle before its antiparticle.
fn ordered<const N: usize>(mut daughters: [Particle; N]) -> [Particle; N] {
    daughters.sort_unstable_by_key(|p| (!p.is_sparticle(), p.index(), p.is_anti()));
    daughters
}

/// The [`ordered`] daughters; for a Majorana parent, one of the two conjugate sets stands for both.
fn representative<const N: usize>(parent: Particle, daughters: [Particle; N]) -> [Particle; N] {
    let own = ordered(daughters);
    if parent.is_self_conjugate() { own.max(ordered(own.map(Particle::anti))) } else { own }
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
    } else if is_pair {
        sparticle.generation() == Some(2)
    } else {
        is_ino(sparticle) && !sparticle.is_coloured() && is_charged_boson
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
    /// The width that the shares refer to. If it is 0, everything counts.
    known: f64,
    /// From 0 beside weak two-body modes to 1 at full strength.
    strength: f64,
    /// The point's masses, but for those of particles that are off their shells.
    masses: Masses,
    found: Vec<Candidate>,
}

impl<'a> Search<'a> {
    /// `width` is what the parent has so far.
    pub fn new(point: &'a Point, parent: Particle, resonances: &'a mut Resonances, width: f64) -> Self {
        let strength = if width > 0.0 {
            fade(width / point.masses[parent], FULL_STRENGTH[0], FULL_STRENGTH[1])
        } else {
            0.0
        };
        let known = width * (1.0 + (AT_FULL_STRENGTH - 1.0) * strength);
        Self { point, parent, resonances, known, strength, masses: point.masses.clone(), found: Vec::new() }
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

    /// The final states of a spectator and a three-body decay of an exchanged sparticle.
    pub fn four_body(self) -> Vec<[Particle; 4]> {
        let (point, parent, mut found) = (self.point, self.parent, Vec::new());
        let v = &point.vertices;
        let pairs = (splittings(&v.ffs, parent).map(|split| split.1))
            .chain(splittings(&v.ffv, parent).map(|split| split.1))
            .chain(splittings(&v.sss, parent).map(|split| split.1))
            .chain(splittings(&v.ssv, parent).map(|split| split.1));
        for [spectator, exchanged] in pairs.map(ordered).map(|[sparticle, other]| [other, sparticle]) {
            let mut search = Search::new(point, exchanged, self.resonances, 0.0);
            search.masses[exchanged] = point.masses[parent] - point.masses[spectator];
            for Candidate { daughters, .. } in search.ordinary() {
                let mirrors = [daughters, daughters.map(Particle::anti)];
                for [a, b, c] in mirrors.into_iter().take(1 + usize::from(exchanged.is_self_conjugate())) {
                    let daughters = representative(parent, [spectator, a, b, c]);
                    if !found.contains(&daughters) {
                        found.push(daughters);
                    }
                }
            }
        }
        found
    }

    fn through_table<S: TwoBody>(&mut self, table: &Table<S>) {
        let parent = self.parent;
        for (vertex, [a, b]) in splittings(table, parent) {
            let production = |masses: &Masses| two_body::width(&vertex, parent, masses);
            self.through(a, b, &production);
            self.through(b, a, &production);
        }
    }

    /// Adds the final states of one resonance. `production` is the parent's width into it and the spectator.
    #[inline]
    fn through(&mut self, spectator: Particle, exchanged: Particle, production: &dyn Fn(&Masses) -> f64) {
        let (point, parent) = (self.point, self.parent);
        let highest = self.masses[parent] - point.masses[spectator];
        if highest <= 0.0 || point.masses[exchanged] == 0.0 {
            return;
        }
        let resonance = self.resonances.get(point, exchanged);
        if highest <= resonance.threshold {
            return;
        }
        let pole =
            Pole::new(point.masses[exchanged], resonance.width, [resonance.threshold, highest], f64::MAX);
        let mut production = |s: f64| {
            self.masses[exchanged] = s.sqrt();
            let width = production(&self.masses);
            self.masses[exchanged] = pole.mass;
            width
        };
        let tail = Tail { masses: &point.masses, resonance, pole, highest };
        let Some((weight, estimate)) = tail.weigh(self.known, self.strength, &mut production) else { return };
        for mode in resonance.modes.iter().filter(|mode| mode.threshold(&point.masses) < highest) {
            let products = if exchanged.is_anti() { mode.conjugate() } else { *mode };
            let daughters =
                representative(parent, [spectator, products.daughters()[0], products.daughters()[1]]);
            // Three bosons would need the quartic vertices, and so would two beside a gravitino.
            if daughters.iter().all(|daughter| daughter.spin() != Spin::Fermion)
                || (point.options.is_legacy() && !is_legacy_mode(parent, daughters))
                || (self.known > 0.0 && weight * tail.share(mode, &estimate) < NEGLIGIBLE * self.known)
            {
                continue;
            }
            match self.found.iter_mut().find(|known| known.daughters == daughters) {
                Some(known) => known.weight = known.weight.max(weight),
                None => self.found.push(Candidate { daughters, weight }),
            }
        }
    }
}

/// The vertices through which a sparticle turns into another, with the two particles that leave.
fn splittings<S: TwoBody>(
    table: &Table<S>,
    parent: Particle,
) -> impl Iterator<Item = (Vertex<S>, [Particle; 2])> {
    table.with_leg(parent).map(move |vertex| (vertex, vertex.daughters(parent))).filter(
        move |&(_, [a, b])| {
            // The conjugate vertex of a Majorana parent leads to the conjugate final states.
            let is_mirror = parent.is_self_conjugate() && if a.is_self_conjugate() { b } else { a }.is_anti();
            !is_mirror && [a, b].iter().all(|p| p.abs() != parent.abs() && !p.is_goldstone())
        },
    )
}

/// A resonance whose invariant mass can reach `highest`.
struct Tail<'a> {
    masses: &'a Masses,
    resonance: &'a Resonance,
    pole: Pole,
    highest: f64,
}

/// A rule for integrals over s, whose weights hold the production and the propagator of a resonance.
type Estimate = [Node; 4];

impl Tail<'_> {
    /// The width through one mode of the resonance, in a model in which √s Γ(s) rises from the
    /// mode's threshold as if one of its daughters were massless.
    fn share(&self, mode: &Mode, estimate: &Estimate) -> f64 {
        let (on_shell, threshold) = (self.pole.mass.powi(2), mode.threshold(self.masses).powi(2));
        let rise = |s: f64| {
            let above = ((s - threshold).max(0.0) / (on_shell - threshold).max(1e-50)).powi(2) * on_shell / s;
            above.min(2.0 * s / on_shell)
        };
        mode.width * estimate.iter().map(|node| node.weight * rise(node.at)).sum::<f64>()
    }

    /// The weight, up to 1, that the off-shell treatment deserves beside a known width; `None` for 0.
    #[inline]
    fn weigh(
        &self,
        known: f64,
        strength: f64,
        production: &mut dyn FnMut(f64) -> f64,
    ) -> Option<(f64, Estimate)> {
        let mut estimate = [Node { at: 1.0, weight: 0.0 }; 4];
        if known == 0.0 {
            return Some((1.0, estimate));
        }
        let (pole, highest, lowest) = (self.pole, self.highest, self.resonance.threshold);
        let (top, span, distance) =
            (highest * highest, (highest - lowest) * (highest + lowest), pole.distance());
        let is_open = pole.reach > 0.0;
        // Most resonances fail already by a generous bound.
        let breit_wigner =
            if is_open { PI / pole.damped } else { 2.0 * span / (distance * (distance + span)) };
        let bound = production(top - span / 2.0) * self.resonance.tree_width * pole.mass / PI * breit_wigner;
        if bound <= known * if is_open { FADES_IN[0] } else { MATTERS } {
            return None;
        }
        let stretch = Stretch::new(span, distance);
        for (to, node) in estimate.iter_mut().zip(gauss_on_unit(4).map(|node| stretch.apply(node))) {
            let breit_wigner = pole.mass / PI / ((pole.reach - node.at).powi(2) + pole.damped * pole.damped);
            *to = Node { at: top - node.at, weight: node.weight * production(top - node.at) * breit_wigner };
        }
        let tail: f64 = self.resonance.modes.iter().map(|mode| self.share(mode, &estimate)).sum();
        // A small share may come in at once; a large one must fade in.
        let closed = fade(tail / (MATTERS * known), 1.0, 1.0 + strength.max(1e-9));
        let weight = if is_open {
            // The damping leaves the share `flat` of any open resonance in the tail. That only moves
            // width between modes, and is no reason to act. A threshold within a few widths is one.
            let (on_shell, flat) = (production(pole.mass * pole.mass), pole.natural / pole.damped);
            let effect = (tail - 2.0 * on_shell * flat).max(0.0) + (tail + on_shell) * flat * flat;
            // At the threshold itself, this meets the rule for a closed resonance.
            let near = closed * fade(flat, 0.5, 0.9);
            fade(effect, FADES_IN[0] * known, FADES_IN[1] * known).max(near)
        } else {
            closed
        };
        (weight > 0.0).then_some((weight, estimate))
    }
}
