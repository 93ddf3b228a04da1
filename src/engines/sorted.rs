//! Declared sorts beside quantifiers. Instantiation refutes for all sizes at once, and a search
//! through growing sizes brings in the engines for words.

use std::time::Duration;

use super::epr::Epr;
use super::field::Field;
use super::procedure::{Decider, Decision, Procedure, Query};
use super::{Engine, Stats, Verdict};
use crate::budget::{Budget, GiveUp, Share};
use crate::ir::Terms;
use crate::lower::sorts::{self, Encoding, Universal};

const SPRINT: Duration = Duration::from_millis(10);

/// The search through sizes, with two shares of the time.
pub(super) struct Sorted {
    /// Outside EPR, instantiation may never end where a small model exists.
    steady: Sizes,
    /// Within it, grounding wins early or not at all.
    fading: Sizes,
}

/// Most engines know only words, so for them a sort is lowered even without quantifiers.
pub(super) fn takes(terms: &Terms, query: &Query) -> Result<bool, GiveUp> {
    let formulas = query.formulas();
    let wants_words = !matches!(query.options.engine, Engine::Auto | Engine::Eager);
    Ok(sorts::applies(terms, &formulas)? || wants_words && sorts::can_lower(terms, &formulas))
}

impl Sorted {
    pub(super) const fn new(words: Decider) -> Self {
        let fading = Share::fading(Duration::from_millis(100));
        Self {
            steady: Sizes { share: Share::WHOLE, words },
            fading: Sizes { share: fading, words },
        }
    }

    pub(super) fn solve(
        &'static self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        if query.options.engine != Engine::Auto {
            return self.steady.decide(terms, query, budget, stats);
        }
        let universal = Universal::new(terms, &query.formulas(), budget)?;
        let sizes = if universal.sufficient_size().is_ok() { &self.fading } else { &self.steady };
        let options = query.options.clone();
        let prepared = Query { assertions: universal.formulas, assumptions: Vec::new(), options };
        let field = Field { procedures: vec![&Epr, sizes] };
        Ok(match field.decide(terms, &prepared, SPRINT, budget, stats)? {
            Decision::Unsat(_) => query.decided(Verdict::Unsat),
            decision => decision,
        })
    }
}

/// Asks for a model with at most 1, 2, 4, ... elements of each sort.
struct Sizes {
    share: Share,
    words: Decider,
}

impl Procedure for Sizes {
    fn name(&self) -> &'static str {
        "sizes"
    }

    fn share(&self) -> Share {
        self.share
    }

    fn decide(
        &self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        let universal = Universal::new(terms, &query.formulas(), budget)?;
        let mut size = 1;
        loop {
            let mut encoding = Encoding::up_to(terms, &universal, size);
            let assertions = encoding.encode(terms, &universal.formulas, budget)?;
            let words =
                Query { assertions, assumptions: Vec::new(), options: query.options.clone() };
            let mut own = Stats::default();
            stats.add("sizes.tried", 1);
            let decision = match (self.words)(terms, &words, budget, &mut own)? {
                Decision::Model(mut model) => {
                    encoding.lift(terms, &mut model, budget)?;
                    Decision::Model(model)
                }
                Decision::Sat => Decision::Sat,
                Decision::Unsat(_) if encoding.covers_all_sizes(&universal) => {
                    query.decided(Verdict::Unsat)
                }
                Decision::Unsat(_) => {
                    stats.absorb_counts(own);
                    let is_large = size >= Encoding::MOST_ELEMENTS;
                    size = if is_large { universal.sufficient_size()? } else { 2 * size };
                    continue;
                }
            };
            stats.absorb(own);
            return Ok(decision);
        }
    }
}
