//! The decays of h, H, A and H⁺.

use super::{Mode, Point};
use crate::error::Warning;
use crate::particle::Particle;

/// What the parents of one point share.
#[derive(Default)]
pub struct Cache {}

/// Adds every decay of a Higgs boson to `modes`, which is empty.
pub fn add(
    _point: &Point,
    _parent: Particle,
    _cache: &mut Cache,
    _modes: &mut Vec<Mode>,
    _warnings: &mut Vec<Warning>,
) {
}
