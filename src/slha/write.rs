//! Writing a document again, with our spectrum and decay tables in it.

use super::blocks::{RUNNING, describes_spectrum};
use super::derive::input_tan_beta;
use super::format::{self, Exact, Number, line};
use super::sfermions::SECTORS;
use super::syntax::{Kind, Section, number};
use super::{Slha, keep};
use crate::particle::Particle;
use crate::spectrum::entry::{Entry, Index, Range};
use crate::spectrum::{Spectrum, SpectrumData};
use crate::table::{Decay, DecayTable};

pub fn write(slha: &Slha, spectrum: &Spectrum, table: Option<&DecayTable>) -> String {
    let mut out = String::with_capacity(slha.text.len() + (48 << 10));
    for title in slha.title().lines().filter(|title| !title.trim_start().starts_with('<')) {
        keep::as_comments(&mut out, title);
    }
    // Pythia 8 and Herwig take cross sections for rows of the section above them, so there is none.
    for section in slha.sections().filter(|section| section.kind == Kind::CrossSection) {
        keep::section(&mut out, &section, None);
        keep::close(&mut out);
    }
    if let Some(table) = table {
        format::info_block(&mut out, "DCINFO", "Decay program", table.warnings());
    }
    blocks(&mut out, slha, spectrum, table.is_some());

    let is_ours = |code| table.is_some_and(|table| table.is_computed(code));
    for old in slha.sections().filter(|old| old.kind == Kind::Decay && !old.parent().is_some_and(is_ours)) {
        // A table with NaN in it would stop a generator, so it stays only as a comment.
        let ratios = old.rows().filter_map(|row| number(row.data.split_ascii_whitespace().next()?));
        if ratios.chain(old.width()).all(f64::is_finite) {
            keep::section(&mut out, &old, None);
        } else {
            keep::as_comments(&mut out, old.text);
        }
        keep::close(&mut out);
    }
    if let Some(table) = table {
        let computed = table.decays().iter().filter(|decay| is_ours(decay.parent()));
        computed.for_each(|decay| decay_table(&mut out, table, decay));
    }
    out
}

/// The input's blocks, and those of the spectrum if the input has none.
fn blocks(out: &mut String, slha: &Slha, spectrum: &Spectrum, replace_dcinfo: bool) {
    let data = spectrum.data();
    let rows = if slha.has_spectrum() { Vec::new() } else { spectrum_rows(data) };
    if !rows.is_empty() {
        format::info_block(out, "SPINFO", "Spectrum program", spectrum.warnings());
    }
    let mut additions = generator_rows(slha, data);
    let new_blocks = additions.extract_if(.., |(entry, ..)| slha.blocks(entry.block).next().is_none());
    spectrum_blocks(out, slha, &new_blocks.collect::<Vec<_>>(), data.scale);

    let is_replaced = |section: &Section<'_>| {
        (replace_dcinfo && section.is_block("DCINFO"))
            || (!rows.is_empty() && (section.is_block("SPINFO") || describes_spectrum(section)))
    };
    for block in slha.sections().filter(|block| block.kind == Kind::Block && !is_replaced(block)) {
        keep::section(out, &block, is_running(block.name).then_some(data.scale));
        for (entry, value, meaning) in additions.extract_if(.., |(entry, ..)| block.is_block(entry.block)) {
            format::row(out, entry, value, meaning);
        }
        keep::close(out);
    }
    spectrum_blocks(out, slha, &rows, data.scale);
}

fn is_running(block: &str) -> bool {
    RUNNING.iter().flat_map(|(_, names)| *names).any(|name| name.eq_ignore_ascii_case(block))
}

/// What generators cannot do without, where the input lacks it: Pythia 8 switches supersymmetry off
/// without `MODSEL`, Herwig wants tan β as an input, and all need the mass of every daughter.
fn generator_rows(slha: &Slha, data: &SpectrumData) -> Vec<Row> {
    const ADDED: &str = "added by sdecay-rs";
    let lacks = |block| slha.has_spectrum() && slha.blocks(block).next().is_none();
    let gravitino = Particle::GRAVITINO.code();
    let lacks_gravitino =
        slha.has_spectrum() && slha.lookup("MASS", gravitino).is_none_or(|m| m.value == 0.0);
    [
        (slha.blocks("MODSEL").next().is_none(), Entry::new("MODSEL", 1), 0.0),
        (input_tan_beta(slha).is_none(), Entry::new("MINPAR", 3), data.tan_beta),
        (lacks_gravitino && data.mass_gravitino > 0.0, Entry::new("MASS", gravitino), data.mass_gravitino),
        (lacks("ALPHA"), Entry::block("ALPHA"), data.alpha),
        (lacks("HMIX"), Entry::new("HMIX", 1), data.mu),
        (lacks("HMIX"), Entry::new("HMIX", 2), data.tan_beta),
    ]
    .into_iter()
    .filter_map(|(is_missing, entry, value)| is_missing.then_some((entry, value, ADDED)))
    .collect()
}

fn decay_table(out: &mut String, table: &DecayTable, decay: &Decay) {
    let name = |code| table.particle_name(code).unwrap_or("?");
    let parent = name(decay.parent());
    let error = |uncertainty: Option<f64>| uncertainty.map_or(String::new(), |x| format!("   +- {x:.1E}"));
    let (width, width_error) = (Number(decay.width()), error(decay.width_uncertainty()));
    line(out, format_args!("DECAY {:>9}  {width}   # {parent}{width_error}", decay.parent()));
    for channel in decay.channels() {
        use std::fmt::Write;
        let _ = write!(out, "   {}  {:>3}", Number(channel.branching_ratio()), channel.daughters().len());
        channel.daughters().iter().for_each(|code| _ = write!(out, " {code:>9}"));
        out.extend(["   # ", parent, " ->"]);
        channel.daughters().iter().for_each(|&code| out.extend([" ", name(code)]));
        out.extend([&error(channel.branching_ratio_uncertainty()), "\n"]);
    }
    out.push_str("#\n");
}

type Row = (Entry, f64, &'static str);

/// The entries that describe a spectrum: those of SLHA1, with SLHA2 mixing where SLHA1 has no words for it.
fn spectrum_rows(data: &SpectrumData) -> Vec<Row> {
    let mut rows = Vec::new();
    { *data }.visit(|field| {
        if *field.value != 0.0 || !matches!(field.range, Range::Optional(..)) {
            rows.push((field.entry, *field.value, field.meaning));
        }
    });
    if data.sfermion_codes != Particle::SFERMIONS.map(Particle::code)
        || data.light_sfermion_angles != [0.0; 6]
    {
        for sector in &SECTORS {
            rows.retain(|(entry, ..)| Some(entry.block) != sector.slha1);
            for (row, label) in (1..).zip(sector.labels()) {
                for (column, flavour) in (1..).zip(sector.flavours) {
                    for sfermion in
                        flavour.sfermions().filter(|&sfermion| data.code(sfermion) == label.code())
                    {
                        let elements = data.sfermion_mixing(flavour)[sfermion.row()];
                        let columns = [column, column + 3].into_iter().take(flavour.sfermions().count());
                        rows.extend(
                            columns
                                .zip(elements)
                                .map(|(j, x)| (Entry::matrix(sector.slha2, row, j), x, "mixing")),
                        );
                    }
                }
            }
        }
    }
    rows
}

/// Writes the rows by block. What the input's block of that name holds besides is kept.
fn spectrum_blocks(out: &mut String, slha: &Slha, rows: &[Row], scale: f64) {
    for block in rows.chunk_by(|a, b| a.0.block == b.0.block) {
        let name = block[0].0.block;
        match is_running(name) {
            true => line(out, format_args!("BLOCK {name} Q={}", Exact(scale))),
            false => line(out, format_args!("BLOCK {name}")),
        }
        block.iter().for_each(|&(entry, value, meaning)| format::row(out, entry, value, meaning));
        for old in slha.blocks(name).flat_map(|section| section.rows()) {
            if let Ok((index @ Index::One(_), value)) = old.entry(name, 1)
                && block
                    .iter()
                    .all(|(entry, ..)| matches!(entry.index, Index::One(_)) && entry.index != index)
            {
                format::row(out, Entry { block: name, index }, value, "as in the input");
            }
        }
        out.push_str("#\n");
    }
}
