//! Instantiation from a candidate model, by matching.
//!
//! A SAT solver holds ground instances of the clauses, at first one of each, over a *generic*
//! element of each sort. One true literal of each instance goes into the candidate model, where the
//! generic element is a wildcard: an atom has the value of the most specific one that matches it.
//! Joining those tables finds many false instances at once, each as general as it can be, and they
//! go to the SAT solver. If there is none, the candidate is a model.
//!
//! An instance that the solver has is true in the candidate, so each round brings new ones. In EPR
//! there are finitely many. Elsewhere the search need not end, but a refutation holds for all sizes.

mod aliases;
mod candidate;
mod classes;
mod clause;
mod clausify;
mod ground;
mod matching;
mod model;
mod table;
#[cfg(test)]
mod tests;
mod units;

use self::candidate::Candidate;
use self::clause::ClauseSet;
use self::clausify::clausify;
use self::ground::Ground;
use self::matching::false_instances;
use super::procedure::{Decision, Procedure, Query};
use super::{Stats, Verdict};
use crate::budget::{Budget, GiveUp};
use crate::ir::Terms;
use crate::lower::sorts::Universal;

pub(super) struct Epr;

impl Procedure for Epr {
    fn name(&self) -> &'static str {
        "epr"
    }

    fn decide(
        &self,
        terms: &mut Terms,
        query: &Query,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Decision, GiveUp> {
        let formulas = Universal::new(terms, &query.formulas(), budget)?.formulas;
        let mut set = clausify(terms, &formulas, budget)?;
        units::propagate(&mut set, budget)?;
        let aliases = aliases::eliminate(&mut set);
        let mut ground = Ground::new(&set);
        let outcome = search(&set, &mut ground, budget, stats);
        ground.report(stats);
        match outcome? {
            None => Ok(query.decided(Verdict::Unsat)),
            Some(_) if !set.is_exact => {
                Err(GiveUp::Declined("instantiation does not interpret words".into()))
            }
            Some(_) if query.options.defers_model => Ok(Decision::Sat),
            Some(candidate) => {
                model::build(terms, &set, &aliases, &candidate, budget).map(Decision::Model)
            }
        }
    }
}

/// A candidate that satisfies all clauses, unless they are contradictory.
fn search(
    set: &ClauseSet,
    ground: &mut Ground,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Option<Candidate>, GiveUp> {
    for clause in &set.clauses {
        budget.check()?;
        ground.add_instance(clause, &[]);
    }
    let mut candidate = Candidate::new(set);
    // The round in which each clause was last found true.
    let mut confirmed = vec![None; set.clauses.len()];
    while ground.solve(budget)? {
        stats.add("epr.rounds", 1);
        let mut is_model = candidate.update(set, ground, budget)?;
        // New terms make more instances of all clauses, so they wait until nothing else is false.
        for makes_terms in [false, true] {
            for (clause, confirmed) in set.clauses.iter().zip(&mut confirmed) {
                if clause.makes_terms != makes_terms
                    || confirmed.is_some_and(|round| candidate.is_unchanged_since(round, clause))
                {
                    continue;
                }
                let instances = false_instances(clause, &candidate, budget)?;
                *confirmed = instances.is_empty().then_some(candidate.round());
                is_model &= instances.is_empty();
                instances.iter().for_each(|values| ground.add_instance(clause, values));
            }
            if !is_model {
                break;
            }
        }
        if is_model {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
