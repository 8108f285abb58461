//! From a model card to a spectrum.
