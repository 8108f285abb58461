//! Decay tables that come with a spectrum, from a program such as FeynHiggs or HDECAY.

use super::Spectrum;
use crate::decays::MOST_DAUGHTERS;
use crate::error::Warning;
use crate::particle::Particle;

/// A table with a positive width and an open channel.
#[derive(Clone, Debug)]
pub struct GivenTable {
    pub width: f64,
    pub channels: Vec<GivenChannel>,
}

#[derive(Clone, Copy, Debug)]
pub struct GivenChannel {
    pub branching_ratio: f64,
    /// PDG codes, filled up with 0.
    pub daughters: [i32; MOST_DAUGHTERS],
}

impl Spectrum {
    /// The table that came with the spectrum. Without a usable one, a warning says that we compute it.
    pub(crate) fn given_table(&self, parent: Particle, warnings: &mut Vec<Warning>) -> Option<&GivenTable> {
        let cause = match self.given.iter().find(|(particle, _)| *particle == parent) {
            Some((_, Ok(table))) => {
                if table.channels.iter().any(|channel| channel.branching_ratio < 0.0) {
                    warnings.push(Warning::new(format!(
                        "the input's table of {parent} has a negative branching ratio, which only SLHA output keeps"
                    )));
                }
                return Some(table);
            }
            Some((_, Err(cause))) => cause,
            None => "the input has no table for it",
        };
        warnings.push(Warning::new(format!("the decays of {parent} are computed, not kept: {cause}")));
        None
    }
}
