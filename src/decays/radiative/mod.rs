//! Loop-induced decays.

use super::{Mode, Point};
use crate::error::Warning;
use crate::particle::Particle;

/// Adds the loop-induced decays of a sparticle or the top. `has_two_body` says whether it has an
/// open tree-level two-body decay, other than to a gravitino.
pub fn add(
    _point: &Point,
    _parent: Particle,
    _has_two_body: bool,
    _modes: &mut Vec<Mode>,
    _warnings: &mut Vec<Warning>,
) {
}
