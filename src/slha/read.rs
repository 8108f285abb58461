//! From the blocks of a document to a spectrum.

use super::blocks::{Block, Blocks, RUNNING, same_scale, valid_scale};
use super::derive::{DERIVABLE, Gaps, input_tan_beta};
use super::sfermions::SECTORS;
use super::{Slha, phases, scope, sfermions};
use crate::error::{Error, Warning};
use crate::particle::Particle;
use crate::spectrum::entry::{Entry, Range};
use crate::spectrum::{Spectrum, SpectrumData};

pub fn spectrum(slha: &Slha) -> Result<Spectrum, Error> {
    let mut warnings = Vec::new();
    scope::check(slha, &mut warnings)?;
    let scale = choose_scale(slha, &mut warnings);
    let blocks = Blocks::read(slha, scale, &mut warnings)?;
    warn_of_other_scales(&blocks, scale, &mut warnings);

    let mut data = SpectrumData { scale, ..SpectrumData::default() };
    let mut missing = Vec::new();
    data.visit(|field| match find(&blocks, field.entry) {
        // A Standard Model input of 0 is a program's way of not giving it.
        Some(value) if value != 0.0 || field.entry.block != "SMINPUTS" => *field.value = value,
        _ if matches!(field.range, Range::Optional(..)) => {}
        _ => missing.push(field.entry),
    });
    require_the_underivable(slha, &blocks, &missing)?;
    read_optional_inputs(slha, &blocks, &mut data);
    phases::read_inos(&blocks, &mut data, &mut warnings)?;
    sfermions::read(&blocks, &mut data, &mut warnings)?;
    if !missing.is_empty() || data.mass_gravitino == 0.0 {
        Gaps { slha, blocks: &blocks, data: &mut data, missing: &missing, warnings: &mut warnings }.fill()?;
    }
    Spectrum::validated(data, warnings, |fault| match blocks.line(fault.entry) {
        Some(line) => format!("line {line}: {} {}", fault.entry, fault.cause),
        None => format!("{} {}", fault.entry, fault.cause),
    })
}

/// The value of an entry, or of what other programs write in its place.
fn find(blocks: &Blocks, entry: Entry) -> Option<f64> {
    use crate::spectrum::entry::Index::One;
    blocks.get(entry).or_else(|| match (entry.block, entry.index) {
        ("ALPHA", _) => blocks.get(Entry::new("FRALPHA", 1)),
        ("MSOFT", One(index @ 31..)) => {
            let (first, block) = [(47, "MSD2"), (44, "MSU2"), (41, "MSQ2"), (34, "MSE2"), (31, "MSL2")]
                .into_iter()
                .find(|&(first, _)| first <= index)?;
            let square = blocks.get(Entry::matrix(block, index - first + 1, index - first + 1))?;
            Some(square.abs().sqrt().copysign(square))
        }
        // Matrices may leave out their zeros.
        (block, _) if block.ends_with("MIX") && block != "HMIX" => {
            let slha2 = SECTORS.iter().find(|sector| sector.slha1 == Some(block)).map(|sector| sector.slha2);
            blocks.filled(block).or_else(|| blocks.filled(slha2?)).map(|_| 0.0)
        }
        _ => None,
    })
}

/// The scale at which most running blocks are given; of several, the nearest to the stops.
fn choose_scale(slha: &Slha, warnings: &mut Vec<Warning>) -> f64 {
    let stops = || {
        let mass = |stop: Particle| slha.lookup("MASS", stop.code()).map_or(1e3, |found| found.value.abs());
        // Simplified models send the stops to 1e9 GeV, far from anything that decays.
        let mean = (mass(Particle::STOP_1) * mass(Particle::STOP_2)).sqrt();
        if mean.is_nan() { 1e3 } else { mean.clamp(1e2, 1e4) }
    };
    let mut scales: Vec<f64> =
        running_blocks().flat_map(|name| slha.blocks(name)).filter_map(|b| valid_scale(&b)).collect();
    scales.sort_by(f64::total_cmp);
    let groups = || scales.chunk_by(|&a, &b| same_scale(a, b));
    let most = groups().map(<[f64]>::len).max().unwrap_or(0);
    let candidates: Vec<f64> = groups().filter(|group| group.len() == most).map(|group| group[0]).collect();
    if let [only] = candidates[..] {
        return only;
    }
    let stops = stops();
    let distance = |scale: &f64| (scale / stops).ln().abs();
    candidates.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_else(|| {
        warnings.push(Warning::new(format!(
            "no block has a usable scale Q; assuming {stops:.1} GeV, from the stop masses"
        )));
        stops
    })
}

fn running_blocks() -> impl Iterator<Item = &'static str> {
    RUNNING.into_iter().flat_map(|(_, names)| names.iter().copied())
}

fn warn_of_other_scales(blocks: &Blocks, scale: f64, warnings: &mut Vec<Warning>) {
    let is_elsewhere = |block: &&Block| block.scale.is_some_and(|own| !same_scale(own, scale));
    let names: Vec<_> =
        running_blocks().filter_map(|name| blocks.block(name)).filter(is_elsewhere).map(|b| b.name).collect();
    if !names.is_empty() {
        let names = names.join(", ");
        warnings.push(Warning::new(format!(
            "{names}: not given at Q = {scale:.1} GeV, but used as if they were"
        )));
    }
}

/// Names everything that is missing and cannot be derived, at once.
fn require_the_underivable(slha: &Slha, blocks: &Blocks, missing: &[Entry]) -> Result<(), Error> {
    let is_derivable = |entry: &Entry| match *entry {
        entry if entry == Entry::new("HMIX", 2) => input_tan_beta(slha).is_some(),
        entry => entry == Entry::new("MASS", 24) || DERIVABLE.contains(&entry.block),
    };
    let needed: Vec<Entry> = missing.iter().copied().filter(|entry| !is_derivable(entry)).collect();
    let describe = |entries: &[Entry]| match (entries[0].block, blocks.filled(entries[0].block)) {
        ("HMIX", _) => "tan(beta), which HMIX 2, EXTPAR 25 or MINPAR 3 should give".to_owned(),
        (name, None) => format!("block {name}"),
        (name, Some(block)) => {
            let indices: Vec<_> =
                entries.iter().map(|entry| entry.to_string().split_off(name.len() + 1)).collect();
            format!("{} in block {name} (line {})", indices.join(", "), block.line)
        }
    };
    let parts: Vec<String> = needed.chunk_by(|a, b| a.block == b.block).map(describe).collect();
    match parts.is_empty() {
        true => Ok(()),
        false if slha.sections().next().is_none() => {
            Err(Error::Input("the input is not SLHA: it has no BLOCK, such as MASS".into()))
        }
        false => Err(Error::Input(format!("the spectrum lacks {}", parts.join("; ")))),
    }
}

/// The W and Z widths and the CKM elements. Values that cannot be meant, like the 0 of a template, are passed over.
pub fn read_optional_inputs(slha: &Slha, blocks: &Blocks, data: &mut SpectrumData) {
    let width = |code| {
        let widths = slha
            .sections()
            .filter(|section| section.parent() == Some(code))
            .filter_map(|table| table.width());
        widths.last().filter(|width| (0.1..=10.0).contains(width)).unwrap_or(0.0)
    };
    (data.width_z, data.width_w) = (width(23), width(24));

    let wolfenstein = |i| blocks.get(Entry::new("VCKMIN", i)).unwrap_or(0.0);
    let (lambda, a) = (wolfenstein(1), wolfenstein(2));
    let radius = wolfenstein(3).hypot(wolfenstein(4)) / (1.0 - lambda * lambda / 2.0);
    let element = |i, j, otherwise: f64| {
        let part = |block| blocks.get(Entry::matrix(block, i, j)).unwrap_or(0.0);
        [part("VCKM").hypot(part("IMVCKM")), otherwise]
            .into_iter()
            .find(|&x| 0.0 < x && x <= 0.5)
            .unwrap_or(0.0)
    };
    data.v_us = element(1, 2, lambda);
    data.v_cb = element(2, 3, a * lambda.powi(2));
    data.v_ub = element(1, 3, a * lambda.powi(3) * radius);

    // Templates also put mb(mb) or 0 where the pole mass belongs.
    if data.mass_bottom_pole <= data.mass_bottom {
        data.mass_bottom_pole = 0.0;
    }
}
