//! Decay widths and branching ratios of every MSSM particle.

mod math;
mod solver;
