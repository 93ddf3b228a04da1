//! Decides quantifiers together with arrays by making the arrays functions. Macros and templates
//! then find those that no few stores describe.

use std::iter::zip;

use super::Stats;
use super::procedure::{Decider, Decision, Procedure, Query};
use crate::budget::{Budget, GiveUp};
use crate::ir::Terms;
use crate::lower::arrays_to_functions;

/// Holds what decides the query once it has no arrays.
pub(super) struct AsFunctions(pub(super) Decider);

impl Procedure for AsFunctions {
    fn name(&self) -> &'static str {
        "arrays as functions"
    }

    fn decide(
        &self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        let mut assertions = query.formulas();
        let twins = arrays_to_functions(terms, &mut assertions, budget)?;
        let assumptions = assertions.split_off(query.assertions.len());
        let reduced = Query { assertions, assumptions, options: query.options.clone() };
        let mut decision = self.0(terms, &reduced, budget, stats)?;
        match &mut decision {
            Decision::Model(model) => twins.complete(terms, model)?,
            Decision::Sat => {}
            Decision::Unsat(core) => {
                let pairs = zip(&query.assumptions, &reduced.assumptions);
                let used = pairs.filter(|(_, image)| core.contains(image));
                *core = used.map(|(&assumption, _)| assumption).collect();
            }
        }
        Ok(decision)
    }
}
