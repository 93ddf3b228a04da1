//! The languages that formulas come in.

use std::io::Read;
use std::path::Path;

use crate::{Formula, ScriptError};

/// An input language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Language {
    /// An SMT-LIB script
    #[default]
    Smt2,
    /// Effectively propositional problems in TPTP CNF or FOF
    Tptp,
}

impl Language {
    /// The language that a file's extension names, before any `.gz`, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let is_packed = path.extension()?.eq_ignore_ascii_case("gz");
        let plain = if is_packed { Path::new(path.file_stem()?) } else { path };
        match plain.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "smt2" => Some(Self::Smt2),
            "p" | "ax" | "tptp" => Some(Self::Tptp),
            _ => None,
        }
    }

    /// Reads a formula in this language. Errors call the input `name`. The individuals of a TPTP
    /// problem become words, which is what translators write.
    pub fn parse(self, name: &str, input: impl Read) -> Result<Formula, ScriptError> {
        match self {
            Self::Smt2 => Formula::parse(name, input),
            Self::Tptp => Formula::parse_tptp(name, input),
        }
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Smt2 => "smt2",
            Self::Tptp => "p",
        }
    }
}
