//! What a script says back.

use std::fmt;

use crate::engines::Solution;
use crate::smtlib::{ScriptError, quote_string};

/// The response to one command. It displays as SMT-LIB, without a final newline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Response {
    /// The outcome of `check-sat`.
    Solved(Solution),
    /// Any other output, such as a model or `success`.
    Text(String),
    /// The command was faulty and had no effect.
    Error(ScriptError),
}

impl fmt::Display for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved(solution) => solution.answer.fmt(f),
            Self::Text(text) => f.write_str(text),
            Self::Error(error) => write!(f, "(error {})", quote_string(&error.summary())),
        }
    }
}
