//! Special functions, quadrature and kinematics. Nothing here knows of particles.

pub mod kinematics;
pub mod quadrature;

/// The complex numbers of couplings, amplitudes and loop functions.
pub type Complex = num_complex::Complex64;
