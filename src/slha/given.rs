//! The decay tables that a document brings for the Higgs bosons, for the option `higgs = keep`.

use super::Slha;
use super::syntax::{Row, Section, integer, number, quote};
use crate::decays::MOST_DAUGHTERS;
use crate::particle::Particle;
use crate::spectrum::{GivenChannel, GivenTable};

/// The last table of each Higgs boson, or why there is none to keep.
pub fn higgs_tables(slha: &Slha) -> Vec<(Particle, Result<GivenTable, String>)> {
    let of = |higgs: Particle| slha.sections().filter(move |s| s.parent() == Some(higgs.code())).last();
    Particle::HIGGSES.into_iter().filter_map(|higgs| Some((higgs, table(&of(higgs)?)))).collect()
}

fn table(section: &Section<'_>) -> Result<GivenTable, String> {
    let width = section.width().filter(|width| width.is_finite() && *width > 0.0);
    let width = width.ok_or_else(|| format!("its table in line {} has no positive width", section.line))?;
    let read = |row: Row<'_>| {
        channel(&row)
            .ok_or_else(|| format!("line {} of its table is no channel: {}", row.line, quote(row.data)))
    };
    let channels = section.rows().map(read).collect::<Result<Vec<_>, _>>()?;
    if !channels.iter().any(|channel| channel.branching_ratio > 0.0) {
        return Err(format!("its table in line {} has no open channel", section.line));
    }
    Ok(GivenTable { width, channels })
}

fn channel(row: &Row<'_>) -> Option<GivenChannel> {
    let mut words = row.data.split_ascii_whitespace();
    let branching_ratio = number(words.next()?).filter(|ratio| ratio.abs() <= 1.001)?;
    let count =
        integer(words.next()?)?.try_into().ok().filter(|count| (2..=MOST_DAUGHTERS).contains(count))?;
    let mut daughters = [0; MOST_DAUGHTERS];
    for daughter in &mut daughters[..count] {
        *daughter = integer(words.next()?).filter(|&code| code != 0)?;
    }
    Some(GivenChannel { branching_ratio, daughters })
}
