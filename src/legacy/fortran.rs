//! Numbers as Fortran reads and writes them.

use crate::error::Error;
use crate::slha::syntax::number;

/// The lines of an input file that start with a number, to be taken in turn. The old programs count
/// the lines between them, and so break on a comment that is added or removed; we do not.
pub struct Values {
    lines: std::iter::Peekable<std::vec::IntoIter<(usize, Vec<f64>)>>,
    /// The number of the line that was taken last.
    pub line: usize,
}

impl Values {
    pub fn new(text: &str) -> Self {
        let lines = (1..).zip(text.lines()).map(|(line, text)| (line, leading_numbers(text)));
        let lines: Vec<_> = lines.filter(|(_, numbers)| !numbers.is_empty()).collect();
        Self { lines: lines.into_iter().peekable(), line: 0 }
    }

    /// How many numbers the next line holds; 0 at the end.
    pub fn upcoming(&mut self) -> usize {
        self.lines.peek().map_or(0, |(_, numbers)| numbers.len())
    }

    /// The first numbers of the next line, which is to hold `what`.
    pub fn take<const N: usize>(&mut self, what: &str) -> Result<[f64; N], Error> {
        let Some((line, numbers)) = self.lines.next() else {
            return Err(Error::Input(format!("no value for {what} follows line {}", self.line)));
        };
        self.line = line;
        let found = numbers.len();
        let too_few = || Error::Input(format!("line {line}: expected {N} numbers for {what}, found {found}"));
        numbers.first_chunk().copied().ok_or_else(too_few)
    }

    /// The next value, which is one of `choices`.
    pub fn choice(&mut self, what: &str, choices: &[i32]) -> Result<i32, Error> {
        let [value] = self.take(what)?;
        choices.iter().copied().find(|&choice| f64::from(choice) == value).ok_or_else(|| {
            Error::Input(format!("line {}: {what} is {value}, not one of {choices:?}", self.line))
        })
    }

    pub fn switch(&mut self, what: &str) -> Result<bool, Error> {
        Ok(self.choice(what, &[0, 1])? == 1)
    }

    /// Refuses a value for which no switch is left.
    pub fn finish(mut self) -> Result<(), Error> {
        let surplus = |(line, _)| Err(Error::Input(format!("line {line}: a value after the last switch")));
        self.lines.next().map_or(Ok(()), surplus)
    }
}

/// The numbers that a line starts with, or that follow a name of one word and `=`.
fn leading_numbers(line: &str) -> Vec<f64> {
    let line = line.split(['!', '#']).next().unwrap_or_default();
    let is_name = |name: &str| name.split_whitespace().count() == 1 && !name.contains('*');
    let line = line.split_once('=').filter(|(name, _)| is_name(name)).map_or(line, |(_, value)| value);
    // The prompts of sdecay.in have lines such as "1 (DR_bar scheme) and 0 (MS_bar scheme)."
    if line.contains(") and ") {
        return Vec::new();
    }
    let words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    words.map_while(|word| number(word).filter(|x| x.is_finite())).collect()
}

/// The sign, the digits and the exponent of 0.ddd × 10ⁿ.
fn decimal(value: f64, digits: usize) -> (&'static str, String, i32) {
    let text = format!("{:.*e}", digits - 1, value.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let exponent = exponent.parse().unwrap_or(0) + i32::from(value != 0.0);
    (if value < 0.0 { "-" } else { "" }, mantissa.replace('.', ""), exponent)
}

/// The edit descriptor `Ew.d`.
pub fn e(value: f64, width: usize, digits: usize) -> String {
    let (sign, digits, exponent) = decimal(value, digits);
    format!("{:>width$}", format!("{sign}0.{digits}E{exponent:+03}"))
}

/// The value with `digits` significant digits and no exponent, if its size allows that.
fn fixed(value: f64, digits: usize) -> Option<String> {
    let exponent = if value == 0.0 { 1 } else { decimal(value, digits).2 };
    let decimals = digits.checked_sub(usize::try_from(exponent).ok()?)?;
    Some(format!("{value:.decimals$}{}", if decimals == 0 { "." } else { "" }))
}

/// The edit descriptor `Gw.d`.
pub fn g(value: f64, width: usize, digits: usize) -> String {
    fixed(value, digits).map_or_else(|| e(value, width, digits), |text| format!("{text:>0$}    ", width - 4))
}

/// List-directed output, as gfortran writes a double.
pub fn listed(value: f64) -> String {
    fixed(value, 17).map(|text| format!("{text:>21}     ")).unwrap_or_else(|| {
        let (sign, digits, exponent) = decimal(value, 17);
        format!("{:>26}", format!("{sign}{}.{}E{:+04}", &digits[..1], &digits[1..], exponent - 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_gfortran_writes_them() {
        assert_eq!(e(0.123_546_708_2, 16, 9), " 0.123546708E+00");
        assert_eq!(e(-0.056_422_5, 18, 6), "     -0.564225E-01");
        assert_eq!(e(0.0, 16, 9), " 0.000000000E+00");
        assert_eq!(e(9.999_999_999_9, 16, 9), " 0.100000000E+02");
        assert_eq!(g(-100.0, 11, 4), " -100.0    ");
        assert_eq!(g(1000.0, 11, 4), "  1000.    ");
        assert_eq!(g(-124_994.0, 11, 4), "-0.1250E+06");
        assert_eq!(listed(109.932_416), "   109.93241600000000     ");
        assert_eq!(listed(-0.114_188_002), " -0.11418800200000000     ");
        assert_eq!(listed(0.016_074_927_299_404_344), "   1.6074927299404344E-002");
        assert_eq!(listed(0.0), "   0.0000000000000000     ");
    }

    #[test]
    fn values_are_told_from_prompts() {
        let text =
            "* Scheme = 2\n 1 (DRbar) and 0 (MSbar).\n0 ! mine\n1/ALPHA  = 137.D0\n1: EWSB\n1.d2, 3\t4 x";
        let mut values = Values::new(text);
        assert_eq!(values.switch("the scheme"), Ok(false));
        assert_eq!(values.take("alpha"), Ok([137.0]));
        assert_eq!(values.take("three"), Ok([100.0, 3.0, 4.0]));
        assert_eq!(values.finish(), Ok(()));
    }
}
