//! Simplifications of uninterpreted functions.

use super::Trail;
use crate::budget::{Budget, GiveUp};
use crate::ir::{Term, Terms};

/// One round, which keeps satisfiability.
pub(super) fn eliminate(
    _: &mut Terms,
    _: &mut Vec<Term>,
    _: &mut Trail,
    _: &Budget,
) -> Result<(), GiveUp> {
    Ok(())
}

/// An equisatisfiable formula in which the functions are existential variables, if all of them can be.
pub(crate) fn as_existentials(_: &mut Terms, _: &[Term]) -> Option<Vec<Term>> {
    None
}
