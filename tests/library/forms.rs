//! The same document, as different programs and editors write it.

use std::io::{self, Read};

use sdecay::Slha;

use crate::editing::{SPS1A, blocks, edited, read, sps1a, warnings};

#[track_caller]
fn assert_is_sps1a(text: impl AsRef<[u8]>) {
    let spectrum = read(text).unwrap();
    assert_eq!(*spectrum.data(), sps1a());
    assert_eq!(warnings(&spectrum), "");
}

#[test]
fn case_blanks_and_line_ends_do_not_matter() {
    assert_is_sps1a(SPS1A.to_lowercase());
    assert_is_sps1a(SPS1A.replace("  ", "\t"));
    assert_is_sps1a(SPS1A.replace(' ', "\u{a0}"));
    assert_is_sps1a(SPS1A.replace('\n', "\r\n"));
    assert_is_sps1a(SPS1A.replace('\n', "\r"));
    assert_is_sps1a(SPS1A.replace('\n', "\n\n   "));
    assert_is_sps1a(SPS1A.lines().map(str::trim).collect::<Vec<_>>().join("\n"));
    assert_is_sps1a(SPS1A.replace("Q=  ", "Q = "));
}

#[test]
fn fortran_exponents_are_read() {
    assert_is_sps1a(SPS1A.replace("E+", "D+").replace("E-", "d-"));
    assert_is_sps1a(edited("6.07826686E+02", "6.07826686+002"));
}

#[test]
fn encodings_do_not_matter() {
    let text = format!("# f\u{fc}r \u{b5} > 0\n{SPS1A}");
    assert_is_sps1a(format!("\u{feff}{}", blocks(SPS1A).concat()));
    assert_is_sps1a(text.chars().map(|c| c as u8).collect::<Vec<_>>());
    for mark in ["", "\u{feff}"] {
        let units = || mark.encode_utf16().chain(text.encode_utf16());
        assert_is_sps1a(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_is_sps1a(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
}

#[test]
fn order_titles_and_foreign_sections_do_not_matter() {
    assert_is_sps1a(blocks(SPS1A).into_iter().rev().collect::<String>());
    assert_is_sps1a(format!("Decay study, point 3\n{SPS1A}"));
    assert_is_sps1a(format!("BLOCK MINE\n 1 2 3 text\n{SPS1A}BLOCK IMFWCOEF Q= 160\n 305 4422 0 2 1.0\n"));
    assert_is_sps1a(format!("{SPS1A}DECAY 1000005 NaN\n NaN 2 1000022 5\nDECAY 25 NaN\n ***** 2 5 -5\n"));
    assert_is_sps1a(format!("{SPS1A}XSECTION 8e3 2212 2212 2 1000021 1000021\n 0 0 0 1.0 1.0 0 0.5 x\n"));
}

#[test]
fn of_blocks_at_several_scales_the_one_at_the_common_scale_counts() {
    let high = "BLOCK GAUGE Q= 2.4e16\n 1 0.55\n 2 0.71\n 3 0.70\n";
    assert_is_sps1a(format!("{high}{SPS1A}"));
    assert_is_sps1a(format!("{SPS1A}{high}"));
}

#[test]
fn fralpha_stands_for_alpha() {
    assert_is_sps1a(edited("BLOCK ALPHA  # Higgs mixing\n", "BLOCK FRALPHA\n 1"));
}

#[test]
fn an_event_file_is_read_no_further_than_its_header() {
    let header = format!(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n<MGRunCard>\n<![CDATA[\nblock mass\n 1 = nan\n]]>\n\
         </MGRunCard>\n<slha>\n{SPS1A}</slha>\n</header>\n<init>\n"
    );
    assert_is_sps1a(&header);
    let mut endless = header.as_bytes().chain(io::repeat(b'\n').take(1 << 40));
    assert_eq!(*Slha::read(&mut endless).unwrap().spectrum().unwrap().data(), sps1a());
    assert!((1 << 40) - endless.get_ref().1.limit() < 1 << 16);
}
