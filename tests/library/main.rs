//! The library as its users see it: SLHA in and out, options, and random spectra.

mod editing;
mod forms;
mod fuzzed;
mod models;
mod options;
mod random;
mod refusals;
mod spectra;
mod thresholds;
mod writing;
