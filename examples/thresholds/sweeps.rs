//! Points made from SPS1a, in which a parent's mass crosses the threshold of a W, a Z or a top.

use sdecay::{Options, Slha, Spectrum, SpectrumData};

/// The total width of one parent as a function of its mass above the lightest neutralino.
pub struct Sweep {
    pub title: &'static str,
    /// The first and last gap, in GeV.
    pub range: [f64; 2],
    /// The name and gap of each threshold.
    pub thresholds: Vec<(&'static str, f64)>,
    parent: i32,
    data: SpectrumData,
}

impl Sweep {
    pub fn all() -> [Self; 3] {
        let sps1a = Slha::read(include_bytes!("../../data/sps1a.slha").as_slice());
        let mut data = *sps1a.and_then(|document| document.spectrum()).expect("a valid spectrum").data();
        // Nothing else is light enough to be a daughter.
        (data.mass_slepton_1, data.mass_slepton_2, data.mass_sneutrino) =
            ([900.0; 3], [900.0; 3], [900.0; 3]);
        (data.mass_neutralino[1], data.mass_chargino[0], data.mass_bottom_pole) = (340.0, 340.0, 4.8);
        let sweep = |title, parent, range, thresholds| Self { title, range, thresholds, parent, data };
        [
            sweep("Chargino", 1000024, [65.0, 105.0], vec![("W", data.mass_w)]),
            sweep("Second neutralino", 1000023, [70.0, 105.0], vec![("Z", data.mass_z)]),
            sweep("Stop", 1000006, [60.0, 200.0], vec![("b W", data.mass_w + 4.8), ("t", data.mass_top)]),
        ]
    }

    /// The width without loop-induced modes, which would hide the four-body decay of the stop.
    pub fn width(&self, gap: f64, settings: &[(&str, &str)]) -> f64 {
        let mut data = self.data;
        let mass = data.mass_neutralino[0] + gap;
        match self.parent {
            1000024 => data.mass_chargino[0] = mass,
            1000023 => data.mass_neutralino[1] = mass,
            _ => data.mass_squark_1[5] = mass,
        }
        let mut settings = settings.iter().chain(&[("loop", "off")]);
        let table = settings
            .try_fold(Options::default(), |options, (name, value)| options.with(name, value))
            .and_then(|options| sdecay::compute_parent(&Spectrum::new(data)?, &options, self.parent));
        table.expect("a valid point").decays()[0].width()
    }
}
