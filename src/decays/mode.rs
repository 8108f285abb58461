//! A decay mode and its partial width.

use crate::particle::Particle;

/// The most daughters that a mode has.
pub const MOST_DAUGHTERS: usize = 4;

/// A final state of some parent, with its width in GeV.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    daughters: [Particle; MOST_DAUGHTERS],
    count: u8,
    pub width: f64,
    /// The width without QCD corrections.
    pub leading_order: f64,
}

impl Mode {
    /// A mode at leading order. By custom a sparticle stands first among the daughters.
    pub fn new<const N: usize>(daughters: [Particle; N], width: f64) -> Self {
        const { assert!(2 <= N && N <= MOST_DAUGHTERS) };
        let daughters = std::array::from_fn(|i| daughters[i.min(N - 1)]);
        Self { daughters, count: N as u8, width, leading_order: width }
    }

    pub fn daughters(&self) -> &[Particle] {
        &self.daughters[..usize::from(self.count)]
    }

    /// The charge-conjugate mode, whose width is the same as long as CP is conserved.
    pub fn conjugate(&self) -> Self {
        Self { daughters: self.daughters.map(Particle::anti), ..*self }
    }
}
