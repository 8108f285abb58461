//! The same spectrum, described at another renormalisation scale.

use super::qcd::mixing_angle;
use crate::particle::Particle;
use crate::solver::{Loops, Parameters, beta};
use crate::spectrum::{Couplings, SpectrumData};

/// The flavours with a Yukawa coupling, in the order of [`Parameters`].
const FLAVOURS: [Particle; 3] = [Particle::TOP, Particle::BOTTOM, Particle::TAU];

/// The parameters that the vertices depend on. Scalar masses do not feed into their running.
pub fn parameters(d: &SpectrumData) -> Parameters {
    let mut p = Parameters {
        scale: d.scale,
        gauge: d.gauge,
        gaugino: [d.soft_gaugino[0], d.soft_gaugino[1], d.mass_gluino],
        yukawa: [d.yu[2], d.yd[2], d.ye[2]],
        trilinear: [d.au, d.ad, d.ae],
        mu: d.mu,
        ..Parameters::default()
    };
    p.set_vev(d.vev, d.tan_beta);
    p
}

/// The spectrum with its couplings run to `factor` times its scale, by the one-loop logarithm.
pub fn rescaled(data: &SpectrumData, factor: f64) -> SpectrumData {
    let slope = beta(&parameters(data), Loops::One);
    SpectrumData { scale: data.scale * factor, ..moved(data, factor.ln(), &slope) }
}

/// The spectrum with `step` times `slope` added to its couplings. Pole masses stay, and so do all
/// mixing matrices but those of the third-generation sfermions, which follow their left-right element.
pub fn moved(data: &SpectrumData, step: f64, slope: &Parameters) -> SpectrumData {
    let (before, mut d) = (parameters(data), *data);
    let p = before.moved(step, slope);
    (d.gauge, d.mu, d.vev, d.tan_beta) = (p.gauge, p.mu, p.vev_sq().sqrt(), p.tan_beta());
    ([d.yu[2], d.yd[2], d.ye[2]], [d.au, d.ad, d.ae]) = (p.yukawa, p.trilinear);
    // The alignment of h with the vacuum, β − α, does not depend on the scale.
    d.alpha += d.tan_beta.atan() - data.tan_beta.atan();

    let rows = Couplings::new(data).sfermion_mixing;
    let rotated = [0, 1, 2].map(|kind| {
        let left_right = |p: &Parameters| {
            let higgsino = if kind == 0 { p.mu / p.tan_beta() } else { p.mu * p.tan_beta() };
            p.fermion_mass(kind) * (p.trilinear[kind][2] - higgsino)
        };
        let squares = FLAVOURS[kind].sfermions().map(|sfermion| d.mass(sfermion).powi(2));
        let splitting = squares.reduce(|first, second| first - second).unwrap_or(0.0);
        let [first, second] = rows[FLAVOURS[kind]];
        let element = (left_right(&p) - left_right(&before)) * (first[0] * second[1] + first[1] * second[0]);
        let (sin, cos) = mixing_angle(element, splitting).sin_cos();
        [[0, 1].map(|i| cos * first[i] + sin * second[i]), [0, 1].map(|i| cos * second[i] - sin * first[i])]
    });
    [d.stopmix, d.sbotmix, d.staumix] = rotated;
    d
}
