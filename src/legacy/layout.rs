//! The order and the labels of the channels in an output format.
//!
//! A layout is text. A line `= NAME TITLE, ...` lists parents, and the labels in brackets that follow
//! are added to the channels of each. A label names the daughters.
//!
//! - `#` runs from 1 to 4, and `%` from 1 to 2. Labels in one pair of brackets, parted by `|`, take
//!   each value together.
//! - A label is left out for a parent if it names that parent or a heavier state of the same kind.
//! - Where an old label names the daughters wrongly, or in another order than their codes, they follow `=`.

use super::names::code;
use crate::table::{Channel, Decay};

#[derive(Debug)]
pub struct Parent {
    pub code: i32,
    pub name: &'static str,
    pub title: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub daughters: Vec<i32>,
    pub label: String,
}

/// States of one kind, from the lightest.
const KINDS: [&[i32]; 5] = [
    &[1000022, 1000023, 1000025, 1000035],
    &[1000024, 1000037],
    &[1000005, 2000005],
    &[1000006, 2000006],
    &[1000015, 2000015],
];

/// The parents of one of our own layouts, in the order in which it first names them.
pub fn parse(text: &'static str) -> Vec<Parent> {
    let code = |name: &str| code(name).unwrap_or_else(|| panic!("a layout has the unknown name {name}"));
    let mut parents: Vec<Parent> = Vec::new();
    for (heading, body) in text.split("\n= ").skip(1).filter_map(|section| section.split_once('\n')) {
        let mut lines = Vec::new();
        for (group, _) in body.split('[').filter_map(|rest| rest.split_once(']')) {
            let count = if group.contains('#') { 4 } else { 1 + usize::from(group.contains('%')) };
            for index in ["1", "2", "3", "4"].into_iter().take(count) {
                for line in group.replace(['#', '%'], index).replace("|\n ", "|").split('|') {
                    let (label, names) = line.split_once('=').unwrap_or((line, line));
                    lines.push(Line {
                        daughters: names.split_whitespace().map(code).collect(),
                        label: label.into(),
                    });
                }
            }
        }
        for (name, title) in heading.split(", ").filter_map(|parent| parent.split_once(' ')) {
            let code = code(name);
            let place = parents.iter().position(|parent| parent.code == code).unwrap_or_else(|| {
                parents.push(Parent { code, name, title, lines: Vec::new() });
                parents.len() - 1
            });
            let not_lighter = KINDS.iter().flat_map(|kind| kind.iter().skip_while(|&&own| own != code));
            let not_lighter: Vec<_> = not_lighter.collect();
            let is_open =
                |line: &&Line| line.daughters.iter().all(|code| !not_lighter.contains(&&code.abs()));
            parents[place].lines.extend(lines.iter().filter(is_open).cloned());
        }
    }
    parents
}

impl Parent {
    /// The open channels that have no line.
    pub fn others<'a>(&self, decay: &'a Decay) -> impl Iterator<Item = &'a Channel> {
        let listed: Vec<_> = self.lines.iter().filter_map(|line| decay.channel(&line.daughters)).collect();
        decay.channels().iter().filter(move |channel| !listed.contains(channel))
    }
}
