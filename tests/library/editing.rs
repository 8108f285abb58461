//! SPS1a, and ways to make other documents from it.

use sdecay::{DecayTable, Error, Options, Slha, Spectrum, SpectrumData};

pub const SPS1A: &str = include_str!("../../data/sps1a.slha");

pub fn read(text: impl AsRef<[u8]>) -> Result<Spectrum, Error> {
    Slha::read(text.as_ref())?.spectrum()
}

pub fn sps1a() -> SpectrumData {
    *read(SPS1A).unwrap().data()
}

pub fn tree_level() -> Options {
    ["qcd", "multibody", "loop"].iter().fold(Options::default(), |all, name| all.with(name, "off").unwrap())
}

pub fn table(text: &str, options: &Options) -> DecayTable {
    sdecay::compute(&read(text).unwrap(), options).unwrap()
}

/// The document with its decay tables, as the command writes it.
pub fn output(text: &str, options: &Options) -> String {
    let input = Slha::read(text.as_bytes()).unwrap();
    let spectrum = input.spectrum().unwrap();
    input.write(&spectrum, Some(&sdecay::compute(&spectrum, options).unwrap()))
}

pub fn warnings(spectrum: &Spectrum) -> String {
    spectrum.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

/// SPS1a with a piece of text replaced, which must stand in it once.
pub fn edited(old: &str, new: &str) -> String {
    assert_eq!(SPS1A.matches(old).count(), 1, "{old}");
    SPS1A.replace(old, new)
}

pub fn blocks(text: &str) -> Vec<String> {
    text.split("\nBLOCK ").skip(1).map(|block| format!("BLOCK {block}\n")).collect()
}

pub fn without(names: &[&str]) -> String {
    let is_named = |block: &String| {
        names.iter().any(|name| block.split_whitespace().nth(1).unwrap().eq_ignore_ascii_case(name))
    };
    blocks(SPS1A).into_iter().filter(|block| !is_named(block)).collect()
}

/// A block of the non-zero elements of a matrix.
pub fn matrix_block<const N: usize>(header: &str, rows: &[[f64; N]]) -> String {
    let elements = (1..).zip(rows).flat_map(|(i, row)| (1..).zip(row).map(move |(j, x)| (i, j, x)));
    let lines = elements.filter(|(.., x)| **x != 0.0).map(|(i, j, x)| format!(" {i} {j} {x:e}\n"));
    [format!("BLOCK {header}\n")].into_iter().chain(lines).collect()
}

/// The number of the first line that holds some text.
pub fn line_of(text: &str, part: &str) -> usize {
    1 + text.lines().position(|line| line.contains(part)).unwrap()
}

/// Asserts that two tables have the same partial widths, once `rename` has mapped the first one's codes.
pub fn assert_same_decays(a: &DecayTable, b: &DecayTable, rename: impl Fn(i32) -> i32, tolerance: f64) {
    for decay in a.decays() {
        let other = b.decay(rename(decay.parent())).unwrap();
        assert!((decay.width() - other.width()).abs() <= tolerance * decay.width(), "{}", decay.parent());
        for channel in decay.channels() {
            let daughters: Vec<i32> = channel.daughters().iter().map(|&code| rename(code)).collect();
            let difference = channel.branching_ratio() - other.branching_ratio(&daughters);
            assert!(difference.abs() <= tolerance, "{} -> {daughters:?}", decay.parent());
        }
    }
}
