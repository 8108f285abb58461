//! From the vertices to decay tables: the widths by topology, and the rules that combine them.

pub mod delta;
pub mod gravitino;
pub mod higgs;
mod mode;
pub mod multibody;
mod point;
pub mod qcd;
pub mod radiative;
mod rescale;
pub mod small_gaps;
pub mod two_body;
mod uncertainty;

pub use mode::{MOST_DAUGHTERS, Mode, are_permutations, total};
pub use point::Point;

use crate::error::{Error, Warning};
use crate::options::{HiggsTables, Options};
use crate::particle::Particle;
use crate::spectrum::Spectrum;
use crate::table::{Decay, DecayTable};

/// The decay table of every particle.
pub fn compute(spectrum: &Spectrum, options: &Options) -> Result<DecayTable, Error> {
    uncertainty::on_request(spectrum, options, |spectrum, options| {
        tabulate(spectrum, options, parents(options))
    })
}

/// The decay table of the one particle with this PDG code, at a fraction of the cost.
pub fn compute_parent(spectrum: &Spectrum, options: &Options, parent: i32) -> Result<DecayTable, Error> {
    let has_code = |&p: &Particle| [p, p.anti()].iter().any(|&p| spectrum.data().code(p) == parent);
    let particle = parents(options).find(has_code).ok_or(Error::UnknownParticle(parent))?;
    uncertainty::on_request(spectrum, options, |spectrum, options| {
        tabulate(spectrum, options, [particle].into_iter())
    })
}

fn parents(options: &Options) -> impl Iterator<Item = Particle> {
    options
        .top
        .then_some(Particle::TOP)
        .into_iter()
        .chain(Particle::HIGGSES.into_iter().filter(|_| options.higgs != HiggsTables::Off))
        .chain(Particle::SPARTICLES)
}

fn tabulate(
    spectrum: &Spectrum,
    options: &Options,
    parents: impl Iterator<Item = Particle>,
) -> Result<DecayTable, Error> {
    let at_spectrum_scale = Point::new(spectrum, options);
    let mut elsewhere: Option<Point> = None;
    let mut shared = Shared::default();
    let mut warnings = spectrum.warnings().to_vec();
    let mut modes = Vec::with_capacity(128);
    let mut decays = Vec::with_capacity(33);
    for parent in parents {
        let is_kept = parent.is_higgs() && options.higgs == HiggsTables::Keep;
        if is_kept && let Some(given) = spectrum.given_table(parent, &mut warnings) {
            decays.push(Decay::kept(&at_spectrum_scale, parent, given));
            continue;
        }
        let scale = at_spectrum_scale.chosen_scale(parent).filter(|_| !parent.is_higgs());
        let point = match scale {
            None => &at_spectrum_scale,
            Some(scale) => {
                if elsewhere.take_if(|point| point.couplings.scale != scale).is_some() || elsewhere.is_none()
                {
                    shared = Shared::default();
                }
                elsewhere.get_or_insert_with(|| at_spectrum_scale.at_scale(scale))
            }
        };
        modes.clear();
        add_modes(point, parent, &mut shared, &mut modes, &mut warnings);
        decays.push(Decay::new(point, parent, &mut modes)?);
    }
    Ok(DecayTable::new(spectrum, options, decays, warnings))
}

/// What the decays of different parents at one point have in common, computed when first needed.
#[derive(Default)]
struct Shared {
    higgs: higgs::Cache,
    multibody: multibody::Cache,
    qcd: qcd::Cache,
}

/// The rules that say which kinds of decay count for a parent.
fn add_modes(
    point: &Point,
    parent: Particle,
    shared: &mut Shared,
    modes: &mut Vec<Mode>,
    warnings: &mut Vec<Warning>,
) {
    let options = &point.options;
    if parent.is_higgs() {
        return higgs::add(point, parent, &mut shared.higgs, modes, warnings);
    }
    // The rules below depend on what is really open.
    let keep_open = |modes: &mut Vec<Mode>| {
        modes.retain(|mode| mode.width != 0.0);
        if !options.is_legacy() {
            small_gaps::drop_below_hadrons(point, parent, modes);
        }
    };
    shared.multibody.add_two_body(point, parent, modes);
    keep_open(modes);
    let (two_body, has_two_body) = (modes.len(), !modes.is_empty());
    if options.qcd {
        qcd::correct(point, parent, &mut shared.qcd, modes, warnings);
    }
    if options.gravitino {
        gravitino::add(point, parent, modes);
    }
    if options.multibody {
        multibody::add(point, parent, &mut shared.multibody, modes, warnings);
        if !options.is_legacy() {
            small_gaps::add(point, parent, modes);
        }
    }
    if options.loop_induced {
        radiative::add(point, parent, has_two_body, modes);
    }
    if modes.len() > two_body {
        keep_open(modes);
    }
    if !options.is_legacy() && modes.is_empty() && point.has_lighter_sparticle(parent) {
        if options.multibody {
            multibody::add_last_resort(point, parent, &mut shared.multibody, modes, warnings);
            keep_open(modes);
        }
        if modes.is_empty() {
            warnings.push(Warning::new(format!(
                "{parent} is not the lightest sparticle, but is listed as stable: under these options it \
                 has no open decay to four particles or fewer"
            )));
        }
    }
}
