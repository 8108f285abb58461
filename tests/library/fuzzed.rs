//! What the targets in `fuzz/` have found.

use sdecay::{Options, Slha, Spectrum, SpectrumData};

use crate::editing::*;

#[track_caller]
fn assert_reads_back(text: &str) {
    let document = Slha::read(text.as_bytes()).unwrap();
    let spectrum = document.spectrum().unwrap();
    assert_eq!(read(document.write(&spectrum, None)).unwrap().data(), spectrum.data());
}

#[test]
fn control_characters_do_not_turn_into_blanks() {
    assert_reads_back(&[SPS1A, "BLOCK GAUGE\u{9a} Q= 467.4\n 1 3.0\n"].concat());
    assert_reads_back(&[SPS1A, "BLOCK X\nBLOCK\u{17}STOPMIX\n 1 1 1\n 1 2 0\n 2 1 0\n 2 2 1\n"].concat());
}

#[test]
fn a_solved_card_loses_the_remains_of_an_old_spectrum() {
    let card = "BLOCK MODSEL\n 1 1\nBLOCK MINPAR\n 1 100\n 2 250\n 3 10\n";
    assert_reads_back(&[card, "BLOCK SNUMIX\n 1 1 1\nBLOCK IMNMIX\n 1 1 0.5\n"].concat());
    // The copy at the far scale is not read, so its broken row is no error.
    assert_reads_back(&[card, "BLOCK AD Q= 500\n 3 3 -800\nBLOCK AD Q= 1e16\n 3 3\n"].concat());
}

#[test]
fn a_block_without_a_scale_is_not_merged_with_a_copy_at_another() {
    let text = SPS1A.replace("HMIX Q=  4.67422962E+02", "HMIX") + "BLOCK HMIX Q= 100\n 1 117\n";
    assert_eq!(read(&text).unwrap().data().mu, sps1a().mu);
    assert_reads_back(&text);
}

#[test]
fn a_mass_whose_square_underflows_is_none() {
    let [tiny, massless] = [4e-308, 0.0].map(|mass_gluino| {
        let mut data: SpectrumData = sps1a();
        data.mass_gluino = mass_gluino;
        sdecay::compute(&Spectrum::new(data).unwrap(), &Options::default()).unwrap()
    });
    assert_eq!(tiny, massless);
}
