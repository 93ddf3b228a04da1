//! Makes a core smaller by trying it without some of its members: large parts first, and at last each
//! alone (Junker, "QuickXplain"). Each refutation on the way gives a core of its own.

use std::time::Duration;

use super::context::Context;
use crate::budget::Budget;
use crate::engines::procedure::Decision;
use crate::engines::{SolveOptions, Stats};
use crate::ir::{Term, Terms};

/// Shrinking gets this long, and as long again as the query took.
const LEAST_TIME: Duration = Duration::from_millis(250);

/// One trial gets this part of it.
const TRIALS_AT_WORST: u32 = 5;

/// Some of `core` that still contradict `background`, in their order.
pub(super) fn shrink(
    terms: &mut Terms,
    background: &[Term],
    mut core: Vec<Term>,
    query_time: Duration,
    options: &SolveOptions,
    budget: Budget,
) -> Vec<Term> {
    let time = LEAST_TIME + query_time;
    let (budget, mut context) = (budget.with_timeout(time), Context::default());
    let options = SolveOptions { defers_model: true, ..options.clone() };
    background.iter().for_each(|&assertion| context.stack.add(assertion, false));
    let mut part = core.len();
    while part > 0 {
        let mut start = 0;
        while start < core.len() && budget.check_time().is_ok() {
            let rest = [&core[..start], &core[core.len().min(start + part)..]].concat();
            let brief = budget.clone().with_timeout(time / TRIALS_AT_WORST);
            match context.decide(terms, &rest, &options, &brief, &mut Stats::default()) {
                Ok(Decision::Unsat(used)) => {
                    start = core[..start].iter().filter(|member| used.contains(member)).count();
                    core.retain(|member| used.contains(member));
                }
                _ => start += part,
            }
        }
        part = if part == 1 { 0 } else { part.min(core.len()).div_ceil(2) };
    }
    core
}
