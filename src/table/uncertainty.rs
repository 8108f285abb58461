//! Uncertainties, from a table's spread under scale variation and from its integration error.

use super::{Channel, Decay, DecayTable};

impl Channel {
    /// The theory uncertainty of the partial width in GeV, if the option `uncertainty` is on.
    pub fn partial_width_uncertainty(&self) -> Option<f64> {
        self.uncertainty.map(|[partial_width, _]| partial_width)
    }

    /// The absolute theory uncertainty of the branching ratio, if the option `uncertainty` is on.
    pub fn branching_ratio_uncertainty(&self) -> Option<f64> {
        self.uncertainty.map(|[_, branching_ratio]| branching_ratio)
    }

    /// The bound on the relative error of its phase-space integral.
    fn integration_error(&self, accuracy: f64) -> f64 {
        if self.count > 2 { accuracy } else { 0.0 }
    }
}

/// The larger deviation of the varied values, and the integration error, added in quadrature.
fn combine(value: f64, varied: [f64; 2], integration_error: f64) -> f64 {
    (varied[0] - value).abs().max((varied[1] - value).abs()).hypot(integration_error)
}

impl Decay {
    /// The theory uncertainty of the total width in GeV, if the option `uncertainty` is on and the
    /// table is not kept from the input.
    pub fn width_uncertainty(&self) -> Option<f64> {
        self.uncertainty
    }

    fn set_uncertainties(&mut self, varied: [&Self; 2], accuracy: f64) {
        let width_in = |decay: &Self, channel: &Channel| {
            decay.channel(channel.daughters()).map_or(0.0, Channel::partial_width)
        };
        let listed =
            varied.map(|decay| self.channels.iter().map(|channel| width_in(decay, channel)).sum::<f64>());
        // The integration errors of different channels are added linearly, since they share their rules.
        let total_error: f64 = self
            .channels
            .iter()
            .map(|channel| channel.branching_ratio * channel.integration_error(accuracy))
            .sum();
        self.uncertainty = Some(combine(self.width, varied.map(Self::width), total_error * self.width));
        for channel in &mut self.channels {
            let (widths, own_error) =
                (varied.map(|decay| width_in(decay, channel)), channel.integration_error(accuracy));
            let ratios = [0, 1].map(|i| if listed[i] > 0.0 { widths[i] / listed[i] } else { 0.0 });
            let ratio = channel.branching_ratio;
            let ratio_error = ratio * (own_error * (1.0 - ratio) + (total_error - own_error * ratio));
            channel.uncertainty = Some([
                combine(channel.partial_width, widths, own_error * channel.partial_width),
                combine(ratio, ratios, ratio_error),
            ]);
        }
    }
}

impl DecayTable {
    /// `varied` are the same parents at other scales, and `accuracy` is that of the integrals.
    pub(crate) fn set_uncertainties(&mut self, varied: [&Self; 2], accuracy: f64) {
        for (i, decay) in self.decays.iter_mut().enumerate().filter(|(_, decay)| !decay.is_kept) {
            decay.set_uncertainties(varied.map(|table| &table.decays[i]), accuracy);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decays::Mode;
    use crate::particle::Particle as P;
    use crate::testing::assert_close;
    use crate::testing::points::{point, sps1a};

    #[test]
    fn scale_and_integration_errors_are_propagated() {
        let at = point(*sps1a().data(), "");
        let decay = |two_body, three_body| {
            let mut modes = vec![
                Mode::new([P::NEUTRALINO_1, P::Z], two_body),
                Mode::new([P::NEUTRALINO_1, P::TAU, P::TAU.anti()], three_body),
            ];
            Decay::new(&at, P::NEUTRALINO_2, &mut modes).unwrap()
        };
        let mut central = decay(3.0, 1.0);
        central.set_uncertainties([&decay(3.0, 1.0); 2], 0.01);
        assert_close(central.width_uncertainty().unwrap(), 0.01, 1e-12);
        for channel in central.channels() {
            // d(3/(3 + x))/dx = 3/16 at x = 1.
            assert_close(channel.branching_ratio_uncertainty().unwrap(), 0.01 * 3.0 / 16.0, 1e-12);
        }

        central.set_uncertainties([&decay(2.9, 1.0), &decay(3.0, 1.4)], 0.3);
        assert_close(central.width_uncertainty().unwrap(), 0.5, 1e-12);
        assert_close(central.channels()[0].partial_width_uncertainty().unwrap(), 0.1, 1e-12);
        assert_close(central.channels()[1].partial_width_uncertainty().unwrap(), 0.5, 1e-12);
    }
}
