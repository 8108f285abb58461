//! A sparse table of three-point vertices of one spin structure.

use std::fmt::Debug;

use crate::particle::{Masses, Particle, SPECIES_COUNT};

/// How the coupling of a spin structure behaves when its vertex is turned around.
pub trait Structure: Copy + Debug {
    type Coupling: Copy + Debug + Default + PartialEq;
    /// The first two legs are always of one spin; this says whether the third is too.
    const THREE_ALIKE: bool;
    /// The coupling with every leg replaced by its antiparticle.
    fn conjugate(coupling: Self::Coupling) -> Self::Coupling;
    /// The coupling with two legs of one spin exchanged.
    fn exchange(coupling: Self::Coupling) -> Self::Coupling;
}

/// Three incoming particles and their coupling.
#[derive(Clone, Copy, Debug)]
pub struct Vertex<S: Structure> {
    pub legs: [Particle; 3],
    pub coupling: S::Coupling,
}

impl<S: Structure> Vertex<S> {
    /// The Hermitian conjugate.
    pub fn conjugate(self) -> Self {
        Self { legs: self.legs.map(Particle::anti), coupling: S::conjugate(self.coupling) }
    }

    /// The same vertex with two legs of one spin exchanged.
    pub fn exchange(mut self, i: usize, j: usize) -> Self {
        if i != j {
            self.legs.swap(i, j);
            self.coupling = S::exchange(self.coupling);
        }
        self
    }

    /// The two particles that leave when `parent`, one of the legs, comes in; in the order of the legs.
    pub fn daughters(&self, parent: Particle) -> [Particle; 2] {
        let [a, b, c] = self.legs;
        let others = if a == parent {
            [b, c]
        } else if b == parent {
            [a, c]
        } else {
            [a, b]
        };
        others.map(Particle::anti)
    }

    /// The vertex with `particle` moved as far forward as its spin allows, but not before `first`,
    /// and its place there.
    fn bring_forward(self, particle: Particle, first: usize) -> Option<(Self, usize)> {
        let place = (first..3).find(|&i| self.legs[i] == particle)?;
        Some(if place < 2 || S::THREE_ALIKE { (self.exchange(first, place), first) } else { (self, place) })
    }

    #[inline]
    fn is_self_conjugate(&self) -> bool {
        let [a, b, c] = self.legs;
        let closed = |x: Particle, y: Particle, z: Particle| x.is_self_conjugate() && y == z.anti();
        closed(c, a, b)
            || closed(a, b, c)
            || closed(b, a, c)
            || self.legs.iter().all(|p| p.is_self_conjugate())
    }
}

/// A set of places in a table.
type Places = [u64; 6];

/// Each vertex is stored once; look-ups turn it into the orientation that is asked for.
#[derive(Clone, Debug)]
pub struct Table<S: Structure> {
    vertices: Vec<Vertex<S>>,
    /// By species. It is on the heap because tables are moved.
    touching: Vec<Places>,
}

impl<S: Structure> Table<S> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self { vertices: Vec::with_capacity(capacity), touching: vec![Places::default(); SPECIES_COUNT] }
    }

    /// Adds a vertex, unless it vanishes. Its conjugate is implied.
    #[inline]
    pub(super) fn add(&mut self, legs: [Particle; 3], coupling: S::Coupling) {
        debug_assert_eq!(legs.iter().map(|leg| leg.three_charge()).sum::<i8>(), 0, "{legs:?}");
        if coupling != S::Coupling::default() {
            let place = self.vertices.len();
            for leg in legs {
                self.touching[leg.index()][place / 64] |= 1 << (place % 64);
            }
            self.vertices.push(Vertex { legs, coupling });
        }
    }

    /// The vertices at `places` and their conjugates, where those differ.
    fn select(&self, places: Places) -> Selection<'_, S> {
        Selection { vertices: &self.vertices, places, word: 0, conjugate: None }
    }

    fn touching_all(&self, legs: &[Particle]) -> Places {
        std::array::from_fn(|word| {
            legs.iter().fold(u64::MAX, |bits, &leg| bits & self.touching[leg.index()][word])
        })
    }

    /// Every vertex that `particle` enters, with that leg as far forward as its spin allows: first,
    /// or last if it is the odd one out.
    pub fn with_leg(&self, particle: Particle) -> impl Iterator<Item = Vertex<S>> {
        self.select(self.touching[particle.index()])
            .filter_map(move |vertex| Some(vertex.bring_forward(particle, 0)?.0))
    }

    /// Those of [`with_leg`](Self::with_leg) through which `particle` may be heavy enough to decay.
    pub fn below(&self, particle: Particle, masses: &Masses) -> impl Iterator<Item = Vertex<S>> {
        let (mut places, limit) = (self.touching[particle.index()], 2.0 * masses[particle] * (1.0 + 1e-12));
        for (word, bits) in places.iter_mut().enumerate() {
            let mut rest = *bits;
            while rest != 0 {
                let bit = rest.trailing_zeros();
                let [a, b, c] = self.vertices[64 * word + bit as usize].legs;
                *bits ^= u64::from(masses[a] + masses[b] + masses[c] > limit) << bit;
                rest &= rest - 1;
            }
        }
        self.select(places).filter_map(move |vertex| Some(vertex.bring_forward(particle, 0)?.0))
    }

    /// Every vertex that both `a` and `b` enter, with `a` as far forward as its spin allows, and
    /// then `b`.
    pub fn with_legs(&self, a: Particle, b: Particle) -> impl Iterator<Item = Vertex<S>> {
        self.select(self.touching_all(&[a, b])).filter_map(move |vertex| {
            let (vertex, place) = vertex.bring_forward(a, 0)?;
            let (vertex, other_place) = vertex.bring_forward(b, usize::from(place == 0))?;
            (place != other_place).then_some(vertex)
        })
    }

    /// The coupling of three incoming particles, given in the order of the structure; 0 if they
    /// have no vertex.
    pub fn get(&self, legs: [Particle; 3]) -> S::Coupling {
        let oriented =
            |vertex: Vertex<S>| Some(vertex.bring_forward(legs[0], 0)?.0.bring_forward(legs[1], 1)?.0);
        let found =
            self.select(self.touching_all(&legs)).filter_map(oriented).find(|vertex| vertex.legs == legs);
        found.map_or_else(Default::default, |vertex| vertex.coupling)
    }

    /// Every vertex, in one orientation.
    #[cfg(test)]
    pub fn all(&self) -> &[Vertex<S>] {
        &self.vertices
    }
}

struct Selection<'a, S: Structure> {
    vertices: &'a [Vertex<S>],
    places: Places,
    word: usize,
    conjugate: Option<&'a Vertex<S>>,
}

impl<S: Structure> Iterator for Selection<'_, S> {
    type Item = Vertex<S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Vertex<S>> {
        if let Some(vertex) = self.conjugate.take() {
            return Some(vertex.conjugate());
        }
        while *self.places.get(self.word)? == 0 {
            self.word += 1;
        }
        let bits = &mut self.places[self.word];
        let vertex = &self.vertices[64 * self.word + bits.trailing_zeros() as usize];
        *bits &= *bits - 1;
        self.conjugate = (!vertex.is_self_conjugate()).then_some(vertex);
        Some(*vertex)
    }
}
