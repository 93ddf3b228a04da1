//! Chooses engines by the features of a formula, and races them.

use std::time::Duration;

use super::race::{Entrant, race};
use super::sat::Tuning;
use super::{Engine, SolveOptions, Stats, Verdict, bdd, ground, lazy, local, qi, wide};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Features, Model, Term, Terms};
use crate::simplify::functions::as_existentials;
use crate::simplify::simplify;

/// The favourite runs alone for this long on a small formula, which settles most without a thread.
const SPRINT: Duration = Duration::from_millis(10);
const MOST_TERMS_FOR_SPRINT: usize = 2000;

/// Each SAT-based racer holds its own clauses, so a larger formula gets only one.
const MOST_TERMS_FOR_ALL: usize = 200_000;

/// The lazy engine and local search win within a fraction of a second, or seldom at all.
const QUICK_METHOD_HALF_LIFE: Duration = Duration::from_millis(150);

/// Runs the engine that the options name.
pub(super) fn solve(
    terms: &mut Terms,
    assertions: &[Term],
    options: &SolveOptions,
    budget: &Budget,
    stats: &mut Stats,
) -> Result<Verdict, GiveUp> {
    match assertions {
        [] => return Ok(Verdict::Sat(Model::default())).inspect(|_| stats.credit("simplifier")),
        &[only] if terms.as_bool(only) == Some(false) => {
            return Ok(Verdict::Unsat).inspect(|_| stats.credit("simplifier"));
        }
        _ => {}
    }
    let job = Job { assertions: assertions.to_vec(), options: options.clone() };
    let size = terms.postorder(assertions).len();
    let field = match options.engine {
        Engine::Auto => choose(terms, assertions, size),
        engine => vec![(Runner::Engine(engine), 1.0)],
    };
    let (favourite, is_alone) = (field[0].0, field.len() == 1);
    if is_alone || size <= MOST_TERMS_FOR_SPRINT {
        let time = if is_alone { budget.clone() } else { budget.clone().with_timeout(SPRINT) };
        let mut own = Stats::default();
        let outcome = job.run(favourite, terms, &time, &mut own);
        if outcome.is_ok() {
            stats.credit(favourite.name());
        }
        if outcome.is_ok() || is_alone {
            stats.absorb(own);
            return outcome;
        }
    }
    let entrant = |(runner, weight): (Runner, f64)| {
        let job = job.clone();
        Entrant::new(runner.name(), move |terms, budget, stats| {
            job.run(runner, terms, budget, stats)
        })
        .weighted(weight)
        .fading(runner.half_life())
    };
    race(terms, field.into_iter().map(entrant).collect(), budget, stats)
}

/// An engine, or a method that is of use only beside others.
#[derive(Clone, Copy)]
enum Runner {
    Engine(Engine),
    LocalSearch,
    /// The eager engine with another tuning of its SAT solver.
    Direct,
}

impl Runner {
    fn half_life(self) -> Duration {
        match self {
            Self::Engine(Engine::Lazy) | Self::LocalSearch => QUICK_METHOD_HALF_LIFE,
            _ => Duration::MAX,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Engine(engine) => engine.name(),
            Self::LocalSearch => "local search",
            Self::Direct => "eager, direct",
        }
    }
}

/// What is worth running, the favourite first, each with its claim to time.
fn choose(terms: &Terms, assertions: &[Term], size: usize) -> Vec<(Runner, f64)> {
    let has = |features| terms.any_has(assertions, features);
    let [eager, lazy, bdd, qi, wide] =
        [Engine::Eager, Engine::Lazy, Engine::Bdd, Engine::Qi, Engine::Wide].map(Runner::Engine);
    if has(Features::ABSTRACT) {
        return vec![(eager, 1.0)];
    }
    if has(Features::QUANTIFIER) {
        return vec![(qi, 1.0), (bdd, 1.0)];
    }
    let mut field = vec![(eager, 1.0), (Runner::LocalSearch, 1.0)];
    let (is_small, is_linear) = (size <= MOST_TERMS_FOR_ALL, wide::fits(terms, assertions));
    if is_linear && wide::has_long_word(terms, assertions) {
        field.insert(0, (wide, 2.0));
    } else if is_small {
        // A second search that differs from the first: by its circuits if it can, else by its tuning.
        field.push((if is_linear { wide } else { Runner::Direct }, 1.0));
    }
    field.extend(is_small.then_some((lazy, 1.0)));
    field
}

#[derive(Clone)]
struct Job {
    assertions: Vec<Term>,
    options: SolveOptions,
}

impl Job {
    fn run(
        &self,
        runner: Runner,
        terms: &mut Terms,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Verdict, GiveUp> {
        let Self { assertions, options } = self;
        let has = |features| terms.any_has(assertions, features);
        let engine = match runner {
            Runner::Engine(engine) => engine,
            Runner::LocalSearch => return local::solve(terms, assertions, budget, stats),
            Runner::Direct => {
                return ground::solve_tuned(terms, assertions, Tuning::Direct, budget, stats);
            }
        };
        match engine {
            Engine::Auto | Engine::Eager => ground::solve(terms, assertions, budget, stats),
            _ if has(Features::ABSTRACT) => Err(GiveUp::Declined(
                "only the eager engine decides arrays and declared sorts".into(),
            )),
            Engine::Lazy => lazy::solve(terms, assertions, &options.lazy, budget, stats),
            Engine::Bdd if has(Features::CALL) => self.run_bdd_on_functions(terms, budget, stats),
            Engine::Bdd => bdd::solve(terms, assertions, &options.bdd, budget, stats),
            Engine::Qi => qi::solve(terms, assertions, budget, stats),
            Engine::Wide => wide::solve(terms, assertions, budget, stats),
        }
    }

    /// Diagrams can show that Skolem functions exist, but instantiation has to find them.
    fn run_bdd_on_functions(
        &self,
        terms: &mut Terms,
        budget: &Budget,
        stats: &mut Stats,
    ) -> Result<Verdict, GiveUp> {
        let declined = || GiveUp::Declined("the BDD engine decides only Skolem functions".into());
        let mut assertions = as_existentials(terms, &self.assertions).ok_or_else(declined)?;
        simplify(terms, &mut assertions, self.options.simplify, budget)?;
        match bdd::solve(terms, &assertions, &self.options.bdd, budget, stats)? {
            Verdict::Sat(_) if self.options.engine == Engine::Auto => Err(declined()),
            Verdict::Sat(_) => qi::solve(terms, &self.assertions, budget, stats),
            Verdict::Unsat => Ok(Verdict::Unsat),
        }
    }
}
