//! Drawing decays for an event generator.

use std::mem::MaybeUninit;

use super::context::Context;
use super::guard::getting;
use super::status::{Failure, Status};

/// Chooses the index of a channel by its branching ratio, from one number that is uniform between
/// 0 and 1. The index is -1 for a stable particle.
#[unsafe(no_mangle)]
pub extern "C" fn sdecay_pick_channel(
    context: Option<&Context>,
    parent: i32,
    uniform: f64,
    index: Option<&mut MaybeUninit<i32>>,
) -> Status {
    getting(context, ("index", index), |context| {
        if !(0.0..=1.0).contains(&uniform) {
            return Err(Failure::invalid(format!("the uniform number is {uniform}, not between 0 and 1")));
        }
        Ok(context.decay_up_to_conjugation(parent)?.pick_channel(uniform).map_or(-1, |index| index as i32))
    })
}
