//! Three- and four-body decays.

use super::{Mode, Point};
use crate::error::Warning;
use crate::particle::Particle;

/// What the parents of one point share.
#[derive(Default)]
pub struct Cache {}

/// Adds the multi-body decays of a sparticle or the top to `modes`, which holds its open two-body ones.
pub fn add(
    _point: &Point,
    _parent: Particle,
    _cache: &mut Cache,
    _modes: &mut Vec<Mode>,
    _warnings: &mut Vec<Warning>,
) {
}
