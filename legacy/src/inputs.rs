//! The input blocks: the caller fills them with a spectrum, or we do with that of the files.

use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use sdecay::legacy::{HdecayInputs, NOT_GIVEN, Run, Sheet};
use sdecay::{Error, Slha};

use crate::common::{Plain, common_blocks, text};

/// `SUSYHITIN`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Switches {
    /// 1 if the spectrum came from a model, 2 if from a file, and 0 if from the blocks.
    flagshsin: f64,
    hdecay: HdecayInputs,
}

/// `SD_leshouches1`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Labels {
    spinfo: [[u8; 100]; 2],
    modselval: [u8; 100],
    mincom: [[u8; 20]; 20],
    extcom: [[u8; 20]; 101],
    softcom: [[u8; 20]; 100],
    hmixcom: [[u8; 20]; 10],
}

/// `SD_leshouches2`. Matrices are stored by columns.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Numbers {
    minval: [f64; 20],
    extval: [f64; 101],
    smval: [f64; 20],
    massval: [f64; 50],
    nmixval: [f64; 16],
    umixval: [f64; 4],
    vmixval: [f64; 4],
    stopmixval: [f64; 4],
    sbotmixval: [f64; 4],
    staumixval: [f64; 4],
    hmixval: [f64; 10],
    gaugeval: [f64; 3],
    msoftval: [f64; 100],
    auval: [f64; 9],
    adval: [f64; 9],
    aeval: [f64; 9],
    yuval: [f64; 9],
    ydval: [f64; 9],
    yeval: [f64; 9],
    alphaval: [f64; 1],
    qvalue: [f64; 22],
    imod: [i32; 2],
}

// SAFETY: arrays of numbers, with no gaps between them.
unsafe impl Plain for Switches {}
unsafe impl Plain for Labels {}
unsafe impl Plain for Numbers {}

/// The place of `ifavvio` in `flavviolation`, in integers: after six 3 × 3 matrices and a 6 × 6 one.
const IFAVVIO: usize = 2 * (6 * 9 + 36);

common_blocks! {
    susyhitin_: Switches;
    sd_leshouches1_: Labels;
    sd_leshouches2_: Numbers;
    flavviolation_: [i32; IFAVVIO + 2 + 2 * 36];
    // GAMBIT fills these too. We need nothing from them.
    checkfavvio_: [i32; 3];
    sd_mbmb_: [f64; 2];
    sd_selectron_: [f64; 36];
    slha_leshouches1_hdec_: Labels;
    slha_leshouches2_hdec_: [f64; 416];
}

/// Whether the blocks hold what we put there after reading the files.
static FROM_FILES: AtomicBool = AtomicBool::new(false);

/// The PDG codes of `massval`.
const MASSES: [i32; 35] = [
    24, 25, 35, 36, 37, 1000001, 2000001, 1000002, 2000002, 1000003, 2000003, 1000004, 2000004, 1000005,
    2000005, 1000006, 2000006, 1000011, 2000011, 1000012, 1000013, 2000013, 1000014, 1000015, 2000015,
    1000016, 1000021, 1000022, 1000023, 1000025, 1000035, 1000024, 1000037, 5, 1000039,
];

/// The blocks whose scales `qvalue` starts with.
const RUNNING: [&str; 9] = ["HMIX", "GAUGE", "MSOFT", "AU", "AD", "AE", "YU", "YD", "YE"];

/// How the places of an array stand for the entries of an SLHA block.
#[derive(Clone, Copy)]
enum Shape {
    Lone,
    /// The index of the first entry.
    From(i32),
    Masses,
    Matrix(i32),
}

impl Shape {
    fn indices(self, place: i32) -> Vec<i32> {
        match self {
            Self::Lone => vec![],
            Self::From(first) => vec![first + place],
            Self::Masses => vec![MASSES[place as usize]],
            Self::Matrix(size) => vec![place % size + 1, place / size + 1],
        }
    }
}

impl Numbers {
    /// Each array with its SLHA block, and with what SUSY-HIT leaves where an entry is not given.
    fn arrays(&mut self) -> [(&'static str, Shape, f64, &mut [f64]); 20] {
        use Shape::*;
        [
            ("MINPAR", From(1), NOT_GIVEN, &mut self.minval),
            ("EXTPAR", From(0), NOT_GIVEN, &mut self.extval),
            ("SMINPUTS", From(1), 0.0, &mut self.smval),
            ("MASS", Masses, NOT_GIVEN, &mut self.massval[..MASSES.len()]),
            ("NMIX", Matrix(4), 0.0, &mut self.nmixval),
            ("UMIX", Matrix(2), 0.0, &mut self.umixval),
            ("VMIX", Matrix(2), 0.0, &mut self.vmixval),
            ("STOPMIX", Matrix(2), 0.0, &mut self.stopmixval),
            ("SBOTMIX", Matrix(2), 0.0, &mut self.sbotmixval),
            ("STAUMIX", Matrix(2), 0.0, &mut self.staumixval),
            ("HMIX", From(1), NOT_GIVEN, &mut self.hmixval),
            ("GAUGE", From(1), 0.0, &mut self.gaugeval),
            ("MSOFT", From(1), NOT_GIVEN, &mut self.msoftval),
            ("AU", Matrix(3), NOT_GIVEN, &mut self.auval),
            ("AD", Matrix(3), NOT_GIVEN, &mut self.adval),
            ("AE", Matrix(3), NOT_GIVEN, &mut self.aeval),
            ("YU", Matrix(3), 0.0, &mut self.yuval),
            ("YD", Matrix(3), 0.0, &mut self.ydval),
            ("YE", Matrix(3), 0.0, &mut self.yeval),
            ("ALPHA", Lone, 0.0, &mut self.alphaval),
        ]
    }

    /// The numbers as SLHA text, so that they are completed and checked like those of a file.
    fn slha(mut self, program: &[u8]) -> String {
        // The reader needs to know SuSpect, whose MINPAR differs.
        let program: String =
            program.iter().copied().filter(u8::is_ascii_alphanumeric).map(char::from).collect();
        let mut text = format!("BLOCK SPINFO\n 1 {program}\n");
        if self.imod[0] == 1 {
            let _ = writeln!(text, "BLOCK MODSEL\n 1 {}", self.imod[1]);
        }
        let scales = self.qvalue;
        for (block, shape, _, values) in self.arrays() {
            // A caller may as well leave a 0 for what is not given, but a mixing or an A may be 0.
            let may_vanish = block.ends_with("MIX") && block != "HMIX" || block.starts_with('A');
            let given = (0..).zip(values).filter(|(_, x)| **x != NOT_GIVEN && (**x != 0.0 || may_vanish));
            for (count, (place, value)) in given.enumerate() {
                if count == 0 {
                    let scale =
                        RUNNING.iter().zip(scales).find(|&(&name, scale)| name == block && scale != 0.0);
                    let scale = scale.map_or_else(String::new, |(_, scale)| format!(" Q= {scale:e}"));
                    let _ = writeln!(text, "BLOCK {block}{scale}");
                }
                shape.indices(place).iter().for_each(|index| _ = write!(text, " {index}"));
                let _ = writeln!(text, " {value:e}");
            }
        }
        text
    }

    fn from_sheet(sheet: &Sheet) -> Self {
        let mut numbers = Self::ZERO;
        for (block, shape, not_given, values) in numbers.arrays() {
            for (place, value) in (0..).zip(values) {
                let indices = shape.indices(place);
                *value = sheet
                    .rows(block)
                    .iter()
                    .find(|row| row.indices == indices)
                    .map_or(not_given, |row| row.value);
            }
        }
        numbers.qvalue[..RUNNING.len()].fill(sheet.scale);
        numbers.imod = sheet.model.as_ref().map_or([0, 0], |&(model, _)| [1, model]);
        numbers
    }
}

impl Labels {
    fn from_sheet(sheet: &Sheet) -> Self {
        fn comments<const N: usize>(sheet: &Sheet, block: &str, first: i32) -> [[u8; 20]; N] {
            std::array::from_fn(|place| {
                let row = sheet.rows(block).iter().find(|row| row.indices == [first + place as i32]);
                text(row.map_or("", |row| row.first_word()))
            })
        }
        Self {
            spinfo: sheet.program.each_ref().map(|line| text(line)),
            modselval: text(sheet.model.as_ref().map_or("", |(_, name)| name)),
            mincom: comments(sheet, "MINPAR", 1),
            extcom: comments(sheet, "EXTPAR", 0),
            softcom: comments(sheet, "MSOFT", 1),
            hmixcom: comments(sheet, "HMIX", 1),
        }
    }
}

/// What the caller has put into the blocks; `None` if the files are to be read.
pub fn load() -> Result<Option<(Slha, HdecayInputs)>, Error> {
    let (switches, numbers) = (susyhitin_.get(), sd_leshouches2_.get());
    let is_ours = FROM_FILES.load(Ordering::Relaxed) && switches.flagshsin != 0.0;
    if is_ours || numbers.massval.iter().all(|&mass| mass == 0.0 || mass == NOT_GIVEN) {
        return Ok(None);
    }
    FROM_FILES.store(false, Ordering::Relaxed);
    if flavviolation_.get()[IFAVVIO] != 0 {
        return Err(Error::Unsupported("ifavvio is set, but flavour violation is not supported".into()));
    }
    let text = numbers.slha(&sd_leshouches1_.get().spinfo[0]);
    Ok(Some((Slha::read(text.as_bytes())?, switches.hdecay)))
}

/// Leaves the inputs of a run from files in the blocks, as SUSY-HIT does, or clears them.
pub fn store(run: Option<&Run>) {
    susyhitin_.set(run.map_or(Switches::ZERO, |run| Switches {
        flagshsin: if run.computed_spectrum() { 1.0 } else { 2.0 },
        hdecay: run.hdecay_inputs(),
    }));
    sd_leshouches1_.set(run.map_or(Labels::ZERO, |run| Labels::from_sheet(&run.sheet)));
    sd_leshouches2_.set(run.map_or(Numbers::ZERO, |run| Numbers::from_sheet(&run.sheet)));
    FROM_FILES.store(run.is_some(), Ordering::Relaxed);
}

// The sizes of SUSY-HIT's own blocks.
const _: () =
    assert!(size_of::<Switches>() == 80 && size_of::<Labels>() == 4920 && size_of::<Numbers>() == 3344);
