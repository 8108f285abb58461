//! Model cards: the blocks `MODSEL`, `SMINPUTS`, `MINPAR` and `EXTPAR`.

use super::Slha;
use crate::error::Error;
use crate::spectrum::Spectrum;

/// The spectrum of the model that a document describes.
pub fn solve(_slha: &Slha) -> Result<Spectrum, Error> {
    Err(Error::Input("the input is a model card: it lacks the blocks MASS and NMIX of a spectrum".into()))
}
