//! The mass axis.

/// Below this many GeV, which only a gravitino is, a logarithmic axis puts a mass at its foot.
const LIGHTEST: f64 = 1.0;

pub struct Axis {
    log: bool,
    /// In GeV, from the foot of the axis to its top.
    pub ticks: Vec<f64>,
}

/// 1, 2, 5, 10, 20, 50 and so on.
fn round_numbers() -> impl Iterator<Item = f64> {
    (0..300).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)))
}

impl Axis {
    pub fn linear(masses: impl Iterator<Item = f64>) -> Self {
        let top = 1.02 * masses.fold(LIGHTEST, f64::max);
        let step = round_numbers().find(|step| 10.0 * step >= top).unwrap_or(top);
        Self { log: false, ticks: (0..=(top / step).ceil() as u8).map(|i| f64::from(i) * step).collect() }
    }

    pub fn logarithmic(masses: impl Iterator<Item = f64> + Clone) -> Self {
        let top = 1.02 * masses.clone().fold(LIGHTEST, f64::max);
        let lightest = masses.filter(|&mass| mass >= LIGHTEST).fold(top, f64::min);
        let foot = round_numbers().take_while(|&tick| tick < 0.9 * lightest).last().unwrap_or(LIGHTEST);
        let end = round_numbers().find(|&tick| tick >= top).unwrap_or(top);
        Self { log: true, ticks: round_numbers().filter(|tick| (foot..=end).contains(tick)).collect() }
    }

    /// How far up a mass is, from 0 to 1.
    pub fn fraction(&self, mass: f64) -> f64 {
        let (foot, top) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        if self.log { (mass.max(foot) / foot).ln() / (top / foot).ln() } else { mass / top }
    }
}
