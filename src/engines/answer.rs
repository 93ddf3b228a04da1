//! What a query gives.

use std::fmt;

use super::Stats;
use crate::budget::GiveUp;
use crate::ir::Model;

/// Whether a formula is satisfiable.
#[derive(Clone, Debug)]
pub enum Answer {
    /// It is, and this model satisfies it, unless models are
    /// [deferred](crate::SolveOptions::defers_model).
    Sat(Model),
    /// It is not.
    Unsat,
    /// The question is still open.
    Unknown(GiveUp),
}

/// `sat`, `unsat` or `unknown`.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat(_) => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// An answer, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The answer.
    pub answer: Answer,
    /// What the search did.
    pub stats: Stats,
}
