//! The dilogarithms of a three-point function, gathered so that they are evaluated side by side.

use crate::math::dilog::{off_axis, on_axis, re_dilogs};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::Lanes;
use crate::math::real::Scalar;

/// Arguments of dilogarithms. Those at even places are added, and those at odd places subtracted.
pub struct DilogSum<T> {
    real: [T; 12],
    real_count: usize,
    complex: [[T; 6]; 2],
    complex_count: usize,
}

impl<T: Precision> DilogSum<T> {
    #[inline(always)]
    pub fn new() -> Self {
        let zero = T::from(0.0);
        Self { real: [zero; 12], real_count: 0, complex: [[zero; 6]; 2], complex_count: 0 }
    }

    /// Adds Li₂(k t₀) − Li₂(k t₁) for two real k.
    #[inline(always)]
    pub fn push_real(&mut self, [k1, k2]: [T; 2], [start, end]: [T; 2]) {
        self.real[self.real_count..][..4].copy_from_slice(&[k1 * start, k1 * end, k2 * start, k2 * end]);
        self.real_count += 4;
    }

    /// Adds Li₂(k t₀) − Li₂(k t₁) for a complex k and its conjugate.
    #[inline(always)]
    pub fn push_conjugates(&mut self, k: [T; 2], [start, end]: [T; 2]) {
        for (parts, k) in self.complex.iter_mut().zip(k) {
            parts[self.complex_count..][..2].copy_from_slice(&[k * start, k * end]);
        }
        self.complex_count += 2;
    }

    /// The real part of the sum, and the sum of the sizes of its terms.
    #[inline(always)]
    pub fn sum(&mut self) -> (T, f64) {
        let [re, im] = &mut self.complex;
        let (real, complex) = (&mut self.real[..self.real_count], &mut re[..self.complex_count]);
        T::replace_by_dilogs(real, complex, im);
        let pairs = complex.chunks_exact(2).chain(real.chunks_exact(2));
        pairs.fold((T::from(0.0), 0.0), |(sum, size), pair| {
            (sum + (pair[0] - pair[1]), size + (pair[0].rounded().abs() + pair[1].rounded().abs()))
        })
    }
}

/// A precision in which the sum can be taken.
pub trait Precision: Scalar {
    /// Replaces each of `real` by Re Li₂, and each of `re` by 2 Re Li₂(re + i im).
    fn replace_by_dilogs(real: &mut [Self], re: &mut [Self], im: &[Self; 6]);
}

impl Precision for f64 {
    #[inline(always)]
    fn replace_by_dilogs(real: &mut [Self], re: &mut [Self], im: &[Self; 6]) {
        /// These do nothing unless there are N arguments.
        fn on<const N: usize>(x: &mut [f64]) {
            if let Ok(x) = <&mut [f64; N]>::try_from(x) {
                *x = re_dilogs(*x);
            }
        }
        fn off<const N: usize>(x: &mut [f64], y: &[f64; 6]) {
            if let (Ok(x), Some(y)) = (<&mut [f64; N]>::try_from(x), y.first_chunk()) {
                *x = (off_axis(Lanes(*x), Lanes(*y))[0] * 2.0).0;
            }
        }
        match real.len() {
            4 => on::<4>(real),
            8 => on::<8>(real),
            _ => on::<12>(real),
        }
        match re.len() {
            2 => off::<2>(re, im),
            4 => off::<4>(re, im),
            _ => off::<6>(re, im),
        }
    }
}

impl Precision for DoubleDouble {
    fn replace_by_dilogs(real: &mut [Self], re: &mut [Self], im: &[Self; 6]) {
        for x in real {
            *x = on_axis(*x);
        }
        for (x, &y) in re.iter_mut().zip(im) {
            *x = off_axis(*x, y)[0] * 2.0;
        }
    }
}
