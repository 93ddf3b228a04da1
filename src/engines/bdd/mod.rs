//! Decides formulas with binary decision diagrams, after Jonáš and Strejček, "Solving Quantified
//! Bit-Vector Formulas Using Binary Decision Diagrams".
//!
//! Quantifying a diagram usually shrinks it, so quantifiers cost little; arithmetic is what
//! explodes. Hence the exact diagram races against under- and over-approximations, in which words
//! have fewer effective bits and bits that need too many nodes stay unknown.

mod narrowing;
pub(crate) mod options;
mod problem;
mod procedures;
mod refinement;
#[cfg(test)]
mod tests;
mod trial;
mod witness;

use itertools::Itertools;
use options::{BddOptions, Computation};
use problem::{Finding, Precision, Problem, Workshop};
pub(super) use procedures::{Approximations, ExactDiagram};
use refinement::refine;

use super::race::{Entrant, race};
use super::{Stats, Verdict};
use crate::bdd::Limits;
use crate::budget::{Budget, GiveUp};
use crate::ir::{Quantifier, Term, Terms};
use crate::simplify::Nnf;

/// For all computations together, unless the budget has a limit of its own.
const DEFAULT_MEMORY: u64 = 2 << 30;
/// An exact diagram that stays this small takes a few milliseconds, and is not worth a thread.
const HEAD_START_NODES: usize = 8000;
/// Sifting costs more than it saves unless the initial order needs more nodes than this.
const UNSIFTED_NODES: usize = 1 << 17;

fn solve(
    terms: &mut Terms,
    assertions: &[Term],
    options: &BddOptions,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    let conjunction = terms.and(assertions);
    let root = Nnf::default().convert(terms, conjunction);
    let problem = Problem::new(terms, root, options)?;
    let computations: Vec<Computation> = options.race.iter().copied().unique().collect();
    let limits = limits(budget, computations.len());
    if computations.contains(&Computation::Exact) {
        let workshop = &mut Workshop { options, limits, budget, stats, work: 0 };
        match unsifted(terms, &problem, HEAD_START_NODES, workshop) {
            Err(GiveUp::Memory) => {}
            outcome => return outcome,
        }
    }
    let entrant = |computation| entrant(computation, root, options.clone(), limits);
    race(terms, computations.into_iter().map(entrant).collect(), budget, stats)
}

/// The exact computation alone, on the caller's thread.
fn solve_exactly(
    terms: &mut Terms,
    assertions: &[Term],
    options: &BddOptions,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    let root = terms.and(assertions);
    let problem = Problem::new(terms, root, options)?;
    let workshop = &mut Workshop { options, limits: limits(budget, 1), budget, stats, work: 0 };
    sifted_if_large(terms, &problem, workshop)
}

fn limits(budget: &Budget, computations: usize) -> Limits {
    // The limit is on the whole process, so some of it is left for terms and other engines.
    let memory = budget.memory_limit().map_or(DEFAULT_MEMORY, |limit| limit - limit / 4);
    let share = usize::try_from(memory / computations.max(1) as u64).unwrap_or(usize::MAX);
    Limits { bytes: share, ..Limits::default() }
}

fn entrant(
    computation: Computation,
    root: Term,
    options: BddOptions,
    limits: Limits,
) -> Entrant<Verdict> {
    let (name, narrowed) = match computation {
        Computation::Exact => ("exact", None),
        Computation::Under => ("under-approximation", Some(Quantifier::Exists)),
        Computation::Over => ("over-approximation", Some(Quantifier::Forall)),
    };
    Entrant::new(name, move |terms, budget, stats| {
        let problem = Problem::new(terms, root, &options)?;
        let workshop = &mut Workshop { options: &options, limits, budget, stats, work: 0 };
        match narrowed {
            Some(kind) => refine(terms, &problem, kind, workshop),
            None => sifted_if_large(terms, &problem, workshop),
        }
    })
}

fn sifted_if_large(
    terms: &Terms,
    problem: &Problem,
    workshop: &mut Workshop<'_>,
) -> Result<Verdict, GiveUp> {
    match unsifted(terms, problem, UNSIFTED_NODES, workshop) {
        Err(GiveUp::Memory) => exact(terms, problem, workshop),
        outcome => outcome,
    }
}

/// The exact computation in the initial order, with at most `nodes` nodes at a time.
fn unsifted(
    terms: &Terms,
    problem: &Problem,
    nodes: usize,
    workshop: &mut Workshop<'_>,
) -> Result<Verdict, GiveUp> {
    let options = &BddOptions { sifting: false, ..workshop.options.clone() };
    let limits = Limits { nodes, ..workshop.limits };
    exact(terms, problem, &mut Workshop { options, limits, stats: workshop.stats, ..*workshop })
}

fn exact(terms: &Terms, problem: &Problem, workshop: &mut Workshop<'_>) -> Result<Verdict, GiveUp> {
    Ok(match problem.pass(terms, Precision::default(), workshop)? {
        Finding::Model(model) => Verdict::Sat(model),
        Finding::NoModel => Verdict::Unsat,
        Finding::Open(_) => unreachable!("without a node limit the bounds agree"),
    })
}
