//! How numbers and comments are written.

use std::fmt::{self, Write};

use crate::spectrum::entry::{Entry, Index};

/// Pythia 6 reads no further than this column.
pub const COLUMNS: usize = 120;

/// A number with nine digits and a Fortran exponent, `1.23456789E+02`, in 16 columns.
pub struct Number(pub f64);

/// The same, with more digits where nine would change the value.
pub struct Exact(pub f64);

fn pad(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let (mantissa, exponent) = text.split_once('E').unwrap_or((text, "0"));
    let (sign, digits) = exponent.strip_prefix('-').map_or(('+', exponent), |digits| ('-', digits));
    write!(f, "{mantissa:>12}E{sign}{digits:0>2}")
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, &format!("{:.8E}", self.0))
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = format!("{:.8E}", self.0);
        if short.parse() == Ok(self.0) { pad(f, &short) } else { pad(f, &format!("{:>#1$.16E}", self.0, 20)) }
    }
}

/// Appends a formatted line.
pub fn line(out: &mut String, text: fmt::Arguments<'_>) {
    // Writing to a string cannot fail.
    let _ = writeln!(out, "{text}");
}

/// Appends a row of a block.
pub fn row(out: &mut String, entry: Entry, value: f64, comment: &str) {
    let index = match entry.index {
        Index::None => String::new(),
        Index::One(i) => i.to_string(),
        Index::Two(i, j) => format!("{i} {j:>2}"),
    };
    match entry.block {
        // Pythia 6 fails on a switch with a decimal point.
        "MODSEL" if value.fract() == 0.0 => line(out, format_args!("{index:>10}  {value:>4}   # {comment}")),
        _ => line(out, format_args!("{index:>10}  {}   # {comment}", Exact(value))),
    }
}

/// Appends an information block, such as `DCINFO`: our name, our version and the warnings, each
/// wrapped into rows of plain ASCII.
pub fn info_block(out: &mut String, name: &str, role: &str, warnings: &[crate::Warning]) {
    line(out, format_args!("BLOCK {name}  # {role}\n     1   sdecay-rs\n     2   {}", crate::VERSION));
    for warning in warnings {
        let plain: String = warning
            .to_string()
            .chars()
            .map(|c| if c.is_ascii() && !"#<>".contains(c) { c } else { '?' })
            .collect();
        let mut rest = plain.as_str();
        while !rest.is_empty() {
            let room = COLUMNS - 20;
            let end = if rest.len() <= room {
                rest.len()
            } else {
                rest[..room].rfind(' ').filter(|&i| i > 0).unwrap_or(room)
            };
            line(out, format_args!("     3   {}", &rest[..end]));
            rest = rest[end..].trim_start();
        }
    }
    out.push_str("#\n");
}
