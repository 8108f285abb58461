//! Errors and warnings.

use std::fmt;

/// Why a call failed. The message names the cause and its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An unknown option or parameter, or a value that it does not take.
    #[error("{0}")]
    InvalidArgument(String),
    /// A PDG code that has no decay table.
    #[error("no decay table for PDG code {0}")]
    UnknownParticle(i32),
    /// A file that cannot be opened or read.
    #[error("{0}")]
    Io(String),
    /// Input that is malformed or incomplete.
    #[error("{0}")]
    Input(String),
    /// A model beyond the MSSM with conserved R-parity, CP and flavour.
    #[error("{0}")]
    Unsupported(String),
    /// Numbers that describe no physical point.
    #[error("{0}")]
    Unphysical(String),
    /// A model with a negative squared mass.
    #[error("{0}")]
    Tachyon(String),
    /// A model that does not break the electroweak symmetry.
    #[error("{0}")]
    NoEwsb(String),
    /// A model with a coupling that grows beyond perturbation theory.
    #[error("{0}")]
    LandauPole(String),
    /// A model whose spectrum the iteration does not find.
    #[error("{0}")]
    NoConvergence(String),
}

/// Something that was assumed, or a result to treat with care.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(String);

impl Warning {
    /// The text is kept to one line, whatever it quotes from the input.
    pub(crate) fn new(text: impl AsRef<str>) -> Self {
        Self(text.as_ref().chars().map(|c| if c.is_control() { ' ' } else { c }).collect())
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
