//! Quantifiers together with arrays, which stay as they are.
//!
//! A candidate gives each array one element at all but a few indices. That is a closed term, so a
//! counterexample is sought as for words, and a quantified array is just one more unknown in that
//! query. Reads are matched like calls, which tries the indices that the formula reads.

use super::{Helpers, Strategy, race_strategies};
use crate::budget::{Budget, GiveUp};
use crate::engines::Stats;
use crate::engines::procedure::{Decision, Procedure, Query, Survey};
use crate::ir::{Features, Terms};

pub(in crate::engines) struct ArrayQi(pub(in crate::engines) Helpers);

impl Procedure for ArrayQi {
    fn name(&self) -> &'static str {
        "qi, arrays"
    }

    fn refuses(&self) -> Features {
        Features::default()
    }

    /// A quantifier could limit the size of a declared sort, which the search takes to be infinite.
    fn suits(&self, survey: &Survey<'_>) -> bool {
        !survey.parts.iter().any(|&part| survey.terms.sort(part).involves_declared())
    }

    fn decide(
        &self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        let lineup = [(Strategy::Terms, 1.0), (Strategy::Values, 0.5)];
        race_strategies(&lineup, self.0, terms, query, budget, stats)
    }
}
