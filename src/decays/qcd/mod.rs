//! One-loop SUSY-QCD corrections to two-body decays.

use super::{Mode, Point};
use crate::error::Warning;
use crate::particle::Particle;

/// What the parents of one point share.
#[derive(Default)]
pub struct Cache {}

/// Corrects the widths of `modes`, the open two-body decays of a sparticle or the top.
pub fn correct(
    _point: &Point,
    _parent: Particle,
    _cache: &mut Cache,
    _modes: &mut Vec<Mode>,
    _warnings: &mut Vec<Warning>,
) {
}
