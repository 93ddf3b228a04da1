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

use std::time::Duration;

use context::Context;
use search::Search;

use super::procedure::{Decision, Procedure, Query, Survey};
use super::{Stats, Verdict};
use crate::budget::{Budget, GiveUp, Share};
use crate::ir::{Features, Terms};

pub(super) struct Lazy;

impl Procedure for Lazy {
    fn name(&self) -> &'static str {
        "lazy"
    }

    fn refuses(&self) -> Features {
        Features::QUANTIFIER | Features::ABSTRACT
    }

    fn suits(&self, survey: &Survey<'_>) -> bool {
        survey.is_small()
    }

    fn share(&self) -> Share {
        Share::fading(Duration::from_millis(150))
    }

    fn decide(
        &self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        // The terms that are made for single paths go away with this copy of the arena.
        let (cx, formulas) = (Context::new(terms.clone(), budget), query.formulas());
        let search = Search::new(cx, &formulas, &query.options.lazy)?;
        Ok(query.decided(match propagator::run(search, stats)? {
            Some(witness) => Verdict::Sat(witness.into_model(terms, &formulas)),
            None => Verdict::Unsat,
        }))
    }
}
