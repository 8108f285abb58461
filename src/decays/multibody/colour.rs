//! The colour factors of tree diagrams with up to two quark lines and one outer gluino.
//!
//! All legs count as incoming. A line joins a triplet to an antitriplet, and carries δ_ij, or T^a_ij
//! if the outer gluino is attached to it. An exchanged gluino is resolved by
//! T^a_ij T^a_kl = ½ δ_il δ_kj − δ_ij δ_kl / 6.

use crate::particle::{Colour, Particle};

/// The basis of colour tensors: bit 0 says that the first triplet is joined to the second
/// antitriplet, and bit 1 that the outer gluino sits on the line of the second triplet.
pub const FLOWS: usize = 4;

/// A colour tensor in that basis.
pub type Tensor = [f64; FLOWS];

/// The coloured legs of a process, by their place among all legs.
#[derive(Clone, Debug, Default)]
pub struct ColouredLegs {
    pub triplets: Vec<usize>,
    pub antitriplets: Vec<usize>,
    pub octets: Vec<usize>,
}

/// How the lines run inside a part of a diagram.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lines {
    /// The outer leg of the line that is still open: whether it is a triplet, and whether the second one.
    open: Option<(bool, bool)>,
    /// Bit 0 of the flow.
    is_crossed: bool,
    /// Bit 1 of the flow.
    is_on_second: bool,
    has_exchange: bool,
}

impl ColouredLegs {
    pub fn new(legs: &[Particle]) -> Self {
        let with = |colour| (0..legs.len()).filter(|&i| legs[i].colour() == colour).collect();
        Self {
            triplets: with(Colour::Triplet),
            antitriplets: with(Colour::Antitriplet),
            octets: with(Colour::Octet),
        }
    }

    /// The line that starts at an outer leg.
    pub fn start(&self, leg: usize) -> Lines {
        let end = |legs: &[usize], is_triplet| Some((is_triplet, legs.iter().position(|&l| l == leg)? > 0));
        Lines { open: end(&self.triplets, true).or(end(&self.antitriplets, false)), ..Lines::default() }
    }

    /// The product of one tensor with the conjugate of another, summed over all colours.
    pub fn product(&self, a: &Tensor, b: &Tensor) -> f64 {
        let overlap = |i: usize, j: usize| match (self.triplets.len(), !self.octets.is_empty(), i ^ j) {
            (0, false, _) => 1.0,
            (0, true, _) => 8.0,
            (1, false, _) => 3.0,
            (_, false, 0) => 9.0,
            (_, false, _) => 3.0,
            (2.., true, 0) => 12.0,
            (2.., true, 2) => 0.0,
            (_, true, _) => 4.0,
        };
        let used =
            |tensor: &Tensor| (0..FLOWS).filter(|&i| tensor[i] != 0.0).fold(0, |bits, i| bits | 1 << i);
        let (in_a, in_b) = (used(a), used(b));
        let pairs = (0..FLOWS).filter(|i| in_a >> i & 1 == 1).flat_map(|i| (0..FLOWS).map(move |j| (i, j)));
        pairs.filter(|(_, j)| in_b >> j & 1 == 1).map(|(i, j)| a[i] * b[j] * overlap(i, j)).sum()
    }
}

impl Lines {
    /// The lines of two parts that meet at a vertex, or of a whole diagram and its last leg.
    pub fn join(self, other: Self) -> Self {
        let mut joined = Self {
            open: self.open.or(other.open),
            is_crossed: self.is_crossed || other.is_crossed,
            is_on_second: self.is_on_second || other.is_on_second,
            has_exchange: self.has_exchange || other.has_exchange,
        };
        if let (Some((_, first)), Some((_, second))) = (self.open, other.open) {
            (joined.open, joined.is_crossed) = (None, first != second);
        }
        joined
    }

    /// The same, where the third leg of the vertex is a gluino: the outer one, or an exchanged one.
    pub fn join_to_gluino(self, other: Self, is_outer: bool) -> Self {
        let mut joined = self.join(other);
        joined.is_on_second = is_outer && [self.open, other.open].contains(&Some((true, true)));
        joined.has_exchange |= !is_outer;
        joined
    }

    /// The colour factor of a whole diagram.
    pub fn tensor(self) -> Tensor {
        let (mut tensor, flow) =
            ([0.0; FLOWS], usize::from(self.is_crossed) + 2 * usize::from(self.is_on_second));
        if self.has_exchange {
            (tensor[flow], tensor[flow ^ 1]) = (-1.0 / 6.0, 0.5);
        } else {
            tensor[flow] = 1.0;
        }
        tensor
    }
}
