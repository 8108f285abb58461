//! The four-point vertices that self-energies need.
