//! From the number of a point to the values of its parameters.
//!
//! A stored definition must give the same points in every release, so nothing here may change them.

use std::collections::BTreeMap;

/// A range of values, evenly filled in the value or in its logarithm.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub min: f64,
    pub max: f64,
    pub log: bool,
}

impl Interval {
    /// The value `part` out of `whole` of the way. Dividing last keeps round numbers round.
    fn at(self, part: f64, whole: f64) -> f64 {
        let Self { min, max, log } = self;
        match log {
            _ if part == whole => max,
            true => min * (max / min).powf(part / whole),
            false => min + (max - min) * part / whole,
        }
    }
}

/// The values of one parameter.
#[derive(Clone, Debug)]
pub enum Axis {
    List(Vec<f64>),
    /// This many values, the ends included.
    Steps(Interval, u64),
    /// Any value; with `both_signs`, its negative as often.
    Uniform {
        interval: Interval,
        both_signs: bool,
    },
    /// `factor` times another parameter, which follows none itself, plus `offset`.
    Follows {
        leader: &'static str,
        factor: f64,
        offset: f64,
    },
}

impl Axis {
    /// How many values there are to choose from.
    fn len(&self) -> u64 {
        match self {
            Self::List(values) => values.len() as u64,
            Self::Steps(_, steps) => *steps,
            Self::Uniform { .. } | Self::Follows { .. } => 1,
        }
    }
}

/// How the values of the axes are combined.
#[derive(Clone, Copy, Debug)]
pub enum Sampling {
    /// Every combination, with the last name in the alphabet changing fastest.
    Grid,
    Random {
        points: u64,
        seed: u64,
    },
}

/// The parameters of a scan.
#[derive(Clone, Debug)]
pub struct Axes {
    axes: BTreeMap<&'static str, Axis>,
    sampling: Sampling,
    count: u64,
}

impl Axes {
    /// `None` if there are more points than the column `point` can number.
    pub fn new(axes: BTreeMap<&'static str, Axis>, sampling: Sampling) -> Option<Self> {
        let count = match sampling {
            Sampling::Grid => axes.values().try_fold(1u64, |count, axis| count.checked_mul(axis.len()))?,
            Sampling::Random { points, .. } => points,
        };
        i64::try_from(count).is_ok().then_some(Self { axes, sampling, count })
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.axes.keys().copied().collect()
    }

    pub fn value(&self, name: &str, point: u64) -> Option<f64> {
        let axis = self.axes.get(name)?;
        let (step, bits) = match self.sampling {
            Sampling::Grid => {
                let faster = self.axes.iter().filter(|&(&other, _)| other > name);
                (point / faster.map(|(_, axis)| axis.len()).product::<u64>() % axis.len(), 0)
            }
            Sampling::Random { seed, .. } => {
                let bits = random_bits(seed, name, point);
                (((u128::from(bits) * u128::from(axis.len())) >> 64) as u64, bits)
            }
        };
        Some(match *axis {
            Axis::List(ref values) => values[step as usize],
            Axis::Steps(interval, steps) => interval.at(step as f64, (steps - 1) as f64),
            Axis::Uniform { interval, both_signs } => {
                let value = interval.at((bits >> 11) as f64, (1u64 << 53) as f64);
                if both_signs && bits & 1 == 1 { -value } else { value }
            }
            Axis::Follows { leader, factor, offset } => factor * self.value(leader, point)? + offset,
        })
    }
}

/// Output number `index`, counted from 0, of the generator SplitMix64.
fn split_mix(seed: u64, index: u64) -> u64 {
    let mut z = seed.wrapping_add((index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// Each name has a stream of its own, so adding a parameter or more points changes no other value.
fn random_bits(seed: u64, name: &str, point: u64) -> u64 {
    split_mix(name.bytes().map(u64::from).fold(seed, split_mix), point)
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: Interval = Interval { min: 0.0, max: 1.0, log: false };

    fn values(axes: &Axes, name: &str) -> Vec<f64> {
        (0..axes.count()).filter_map(|point| axes.value(name, point)).collect()
    }

    #[test]
    fn a_grid_holds_every_combination() {
        let axes = [
            ("a", Axis::Steps(Interval { min: 1.0, max: 100.0, log: true }, 3)),
            ("b", Axis::List(vec![7.0, -1.0])),
            ("c", Axis::Follows { leader: "a", factor: -2.0, offset: 1.0 }),
        ];
        let axes = Axes::new(axes.into(), Sampling::Grid).unwrap();
        assert_eq!(values(&axes, "a"), [1.0, 1.0, 10.0, 10.0, 100.0, 100.0]);
        assert_eq!(values(&axes, "b"), [7.0, -1.0, 7.0, -1.0, 7.0, -1.0]);
        assert_eq!(values(&axes, "c"), [-1.0, -1.0, -19.0, -19.0, -199.0, -199.0]);
    }

    #[test]
    fn random_values_are_uniform_and_independent() {
        let uniform = |both_signs| Axis::Uniform { interval: UNIT, both_signs };
        let axes = [("m1", uniform(false)), ("m2", uniform(true)), ("m3", Axis::List(vec![0.0, 1.0, 2.0]))];
        let axes = Axes::new(axes.into(), Sampling::Random { points: 24_000, seed: 0 }).unwrap();
        let [m1, m2, m3] = ["m1", "m2", "m3"].map(|name| values(&axes, name));
        let mut cells = [0.0; 4 * 4 * 3];
        for i in 0..m1.len() {
            cells[(4.0 * m1[i]) as usize * 12 + (2.0 + 2.0 * m2[i]) as usize * 3 + m3[i] as usize] += 1.0;
        }
        let chi_squared: f64 = cells.iter().map(|count: &f64| (count - 500.0).powi(2) / 500.0).sum();
        // For 47 degrees of freedom, this range holds 99.9%.
        assert!((21.0..86.0).contains(&chi_squared), "{chi_squared}");
    }

    #[test]
    fn a_grid_too_large_to_number_is_refused() {
        let axes = ["a", "b"].map(|name| (name, Axis::Steps(UNIT, 1 << 32)));
        assert!(Axes::new(axes.into(), Sampling::Grid).is_none());
    }
}
