//! Special functions, quadrature and kinematics. Nothing here knows of particles.

pub mod dilog;
mod double_double;
pub mod kinematics;
pub mod lanes;
pub mod loops;
pub mod quadrature;
pub mod real;
pub mod simd;

/// The complex numbers of couplings, amplitudes and loop functions.
pub type Complex = num_complex::Complex64;

/// 0 up to `from`, 1 from `to` on, and smooth between them.
pub fn fade(x: f64, from: f64, to: f64) -> f64 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The rows of numbers in one of the high-precision tables of `data/`.
#[cfg(test)]
fn table_rows<const N: usize>(table: &str) -> impl Iterator<Item = [f64; N]> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let row: Vec<f64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        row.try_into().unwrap()
    })
}
