//! Function-free clauses over two constants: how they are built, simplified and printed.

mod clauses;
mod counts;
mod gates;
mod inline;
mod resolve;
mod tptp;
mod unused;

pub(super) use clauses::{Arg, ClauseSet, Predicate, Variable};
pub(super) use gates::{Bit, Gate};
pub(super) use tptp::TptpWriter;

use crate::budget::{Budget, GiveUp};

impl ClauseSet {
    /// Shrinks the set, and keeps its models as far as the input predicates go.
    pub(super) fn simplify(&mut self, budget: &Budget) -> Result<(), GiveUp> {
        self.remove_unused();
        self.inline_definitions(budget)?;
        self.remove_unused();
        Ok(())
    }
}
