//! Two-body decays to a gravitino.
use super::{Mode, Point};
use crate::particle::Particle;
pub fn add(_point: &Point, _parent: Particle, _modes: &mut Vec<Mode>) {}
