//! The queries that a search asks on its way. They go the way of any other, so every engine can
//! answer them.

use std::time::Duration;

use super::context::{Context, Helpers, InstanceKind};
use super::search::Search;
use crate::budget::{Budget, GiveUp, Share};
use crate::engines::field::{Field, simplified};
use crate::engines::procedure::{Decision, Procedure, Query, Survey};
use crate::engines::{SolveOptions, Stats, Verdict};
use crate::ir::{Features, Term, Terms};

/// Each alternation of quantifiers takes one nested search, on the stack.
const MOST_ALTERNATIONS: u32 = 128;

/// A search asks thousands of queries, and few need a race.
const SPRINT: Duration = Duration::from_millis(100);

/// A search that samples and then bit-blasts, for queries without quantifiers.
struct Blasting(InstanceKind);

impl Procedure for Blasting {
    fn name(&self) -> &'static str {
        "qi"
    }

    fn refuses(&self) -> Features {
        Features::QUANTIFIER
    }

    fn share(&self) -> Share {
        Share { fraction: 6.0, ..Share::WHOLE }
    }

    fn decide(
        &self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        let cx = &mut Context::new(terms, budget, stats, self.0, Helpers::default());
        cx.depth = 1;
        Search::decide(cx, query)
    }
}

pub(super) fn decide(cx: &mut Context, assertions: Vec<Term>) -> Result<Verdict, GiveUp> {
    if cx.depth == MOST_ALTERNATIONS {
        let reason = format!("quantifiers alternate more than {MOST_ALTERNATIONS} times");
        return Err(GiveUp::Declined(reason));
    }
    let query = Query { assertions, assumptions: Vec::new(), options: SolveOptions::default() };
    let (mut stats, budget) = (Stats::default(), cx.budget);
    let Context { terms, instance_kind, helpers, depth, memory, .. } = cx;
    let decision = simplified(terms, &query, budget, &mut stats, |terms, query, stats| {
        if query.has(terms, Features::QUANTIFIER) {
            let inner = &mut Context::new(terms, budget, stats, *instance_kind, *helpers);
            (inner.depth, inner.memory) = (*depth + 1, std::mem::take(memory));
            let decision = Search::decide(inner, query);
            *memory = std::mem::take(&mut inner.memory);
            return decision;
        }
        let own: &dyn Procedure = match instance_kind {
            InstanceKind::Terms => &Blasting(InstanceKind::Terms),
            InstanceKind::Values => &Blasting(InstanceKind::Values),
        };
        let candidates = [helpers.favourites, &[own], helpers.others].concat();
        Field::of(&candidates, &Survey::new(terms, query))
            .decide(terms, query, SPRINT, budget, stats)
    });
    cx.stats.absorb_counts(stats);
    match decision? {
        Decision::Model(model) => Ok(Verdict::Sat(model)),
        Decision::Unsat(_) => Ok(Verdict::Unsat),
        Decision::Sat => Err(GiveUp::Declined("a model is missing, which is a bug in bvx".into())),
    }
}
