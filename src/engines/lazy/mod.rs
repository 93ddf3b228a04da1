//! DPLL(T) for bit-vectors, after Hadarean, Bansal, Jovanović, Barrett and Tinelli, "A Tale of Two
//! Solvers: Eager and Lazy Approaches to Bit-vectors".
//!
//! One SAT solver searches the Boolean skeleton. The theory sees one path through it at a time,
//! and on one path word-level reasoning often settles what no rewrite of the whole formula can.

mod assignment;
mod context;
mod functions;
mod justify;
pub(crate) mod options;
mod propagator;
mod purify;
mod search;
mod skeleton;
#[cfg(test)]
mod tests;
mod theory;

use context::Context;
use options::LazyOptions;
use search::Search;

use super::{Stats, Verdict};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Features, Term, Terms};

pub(super) fn solve(
    terms: &mut Terms,
    assertions: &[Term],
    options: &LazyOptions,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    if terms.any_has(assertions, Features::QUANTIFIER) {
        return Err(GiveUp::Declined("the lazy engine does not decide quantifiers".into()));
    }
    // The terms that are made for single paths go away with this copy of the arena.
    let search = Search::new(Context::new(terms.clone(), budget), assertions, options)?;
    Ok(match propagator::run(search, stats)? {
        Some(witness) => Verdict::Sat(witness.into_model(terms, assertions)),
        None => Verdict::Unsat,
    })
}
