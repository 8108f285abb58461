//! Writing a document again, with our spectrum and decay tables in it.

use super::Slha;
use super::format::{self, COLUMNS, Exact, Number, line};
use super::sfermions::SECTORS;
use super::syntax::{Kind, Section, number};
use crate::particle::Particle;
use crate::spectrum::entry::{Entry, Index, Range};
use crate::spectrum::{Spectrum, SpectrumData};
use crate::table::{Decay, DecayTable};

pub fn write(slha: &Slha, spectrum: &Spectrum, table: Option<&DecayTable>) -> String {
    let mut out = String::with_capacity(slha.text.len() + (48 << 10));
    for title in slha.title().lines().filter(|title| !title.trim_start().starts_with('<')) {
        let is_comment = title.trim().is_empty() || title.trim_start().starts_with('#');
        keep_line(&mut out, if is_comment { "" } else { "# " }, title);
    }
    if let Some(table) = table {
        format::info_block(&mut out, "DCINFO", "Decay program", table.warnings());
    }

    let rows = if slha.has_spectrum() { Vec::new() } else { spectrum_rows(spectrum.data()) };
    if !rows.is_empty() {
        format::info_block(&mut out, "SPINFO", "Spectrum program", spectrum.warnings());
    }
    let is_replaced = |section: &Section<'_>| {
        (table.is_some() && section.is_block("DCINFO"))
            || (!rows.is_empty() && section.is_block("SPINFO"))
            || rows.iter().any(|(entry, ..)| section.is_block(entry.block))
    };
    let of_kind = |kind| slha.sections().filter(move |section| section.kind == kind);
    of_kind(Kind::Block).filter(|block| !is_replaced(block)).for_each(|block| keep(&mut out, "", &block));
    spectrum_blocks(&mut out, slha, &rows, spectrum.data().scale);

    let is_ours =
        |old: &Section<'_>| table.zip(old.parent()).is_some_and(|(table, code)| table.is_computed(code));
    for old in of_kind(Kind::Decay).filter(|old| !is_ours(old)) {
        // A table with NaN in it would stop a generator, so it stays only as a comment.
        let mut words = old
            .rows()
            .flat_map(|row| row.data.split_ascii_whitespace().next())
            .chain(old.header().split_ascii_whitespace());
        keep(
            &mut out,
            if words.any(|word| number(word).is_some_and(|x| !x.is_finite())) { "# " } else { "" },
            &old,
        );
    }
    if let Some(table) = table {
        table
            .decays()
            .iter()
            .filter(|decay| table.is_computed(decay.parent()))
            .for_each(|d| decay_table(&mut out, table, d));
    }
    of_kind(Kind::CrossSection).for_each(|section| keep(&mut out, "", &section));
    out
}

fn keep(out: &mut String, prefix: &str, section: &Section<'_>) {
    section.text.lines().for_each(|text| keep_line(out, prefix, text));
}

/// Copies a line. A comment that runs past the last column goes on in the next line.
fn keep_line(out: &mut String, prefix: &str, text: &str) {
    let (mut prefix, mut rest) = (prefix, text.trim_end());
    while prefix.len() + rest.len() > COLUMNS {
        let fits = (0..=COLUMNS - prefix.len()).rfind(|&i| rest.is_char_boundary(i)).unwrap_or(0);
        let data = if prefix.is_empty() { rest.find('#').unwrap_or(rest.len()) } else { 0 };
        let (head, tail) = rest.split_at(fits.max(data));
        line(out, format_args!("{prefix}{}", head.trim_end()));
        (prefix, rest) = ("# ", tail);
        if rest.is_empty() {
            return;
        }
    }
    out.extend([prefix, rest, "\n"]);
}

fn decay_table(out: &mut String, table: &DecayTable, decay: &Decay) {
    let name = |code| table.particle_name(code).unwrap_or("?");
    let parent = name(decay.parent());
    line(out, format_args!("DECAY {:>9}  {}   # {parent}", decay.parent(), Number(decay.width())));
    for channel in decay.channels() {
        use std::fmt::Write;
        let _ = write!(out, "   {}  {:>3}", Number(channel.branching_ratio()), channel.daughters().len());
        channel.daughters().iter().for_each(|code| _ = write!(out, " {code:>9}"));
        out.extend(["   # ", parent, " ->"]);
        channel.daughters().iter().for_each(|&code| out.extend([" ", name(code)]));
        out.push('\n');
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
        match super::blocks::RUNNING.iter().any(|(_, names)| names.contains(&name)) {
            true => line(out, format_args!("BLOCK {name} Q={}", Exact(scale))),
            false => line(out, format_args!("BLOCK {name}")),
        }
        block.iter().for_each(|&(entry, value, meaning)| format::row(out, entry.index, value, meaning));
        for old in slha.blocks(name).flat_map(|section| section.rows()) {
            if let Ok((index @ Index::One(_), value)) = old.entry(name, 1)
                && block.iter().all(|(entry, ..)| entry.index != index)
            {
                format::row(out, index, value, "as in the input");
            }
        }
        out.push_str("#\n");
    }
}
