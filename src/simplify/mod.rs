//! Simplification.

use crate::budget::{Budget, GiveUp};
use crate::ir::{EvalError, Model, Term, Terms};

/// How much of a formula simplification must preserve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Simplify {
    /// Keep the formula as written
    None,
    /// Keep its models
    #[default]
    Rewrite,
    /// Keep only whether it is satisfiable
    Full,
}

pub(crate) struct Trail;

impl Trail {
    pub(crate) fn complete(&self, _: &mut Terms, _: &mut Model) -> Result<(), EvalError> {
        Ok(())
    }
}

pub(crate) fn simplify(
    _: &mut Terms,
    _: &mut Vec<Term>,
    _: Simplify,
    _: &Budget,
) -> Result<Trail, GiveUp> {
    Ok(Trail)
}
