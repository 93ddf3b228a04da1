//! The refinement loop (figure 1 of Wintersteiger et al.).
//!
//! A solver holds the formula, with proxies for its universals, and instances of those. Each of its
//! models is checked against each universal that it relies on, and a counterexample gives the next
//! instance.

use std::iter::zip;

use indexmap::IndexSet;

use super::candidates::Candidates;
use super::check::counterexample;
use super::context::{Context, Instances, dependents, replace, unevaluable};
use super::instance::{self, Choices, Instance};
use super::universals::{Universal, Universals};
use super::{heuristic, invertibility};
use crate::budget::GiveUp;
use crate::engines::Verdict;
use crate::ir::{Evaluator, Features, Model, Sort, Term, TermMap, Terms, term};

/// The most ground terms that are matched, or evaluated to find one with a given value.
const MOST_GROUND_TERMS: usize = 1 << 11;

/// How many steps of a loop are unrolled by matching. A few states fix a linear equation, but a
/// refutation must reach the end.
const GENERATIONS_FOR_TEMPLATES: usize = 3;
const GENERATIONS_FOR_TABLES: usize = 128;
const MOST_UNROLLED_INSTANCES: usize = 512;

pub(super) struct Search {
    candidates: Candidates,
    choices: Choices,
    universals: Universals,
    /// The assertions, with proxies.
    root: Term,
    /// Instances with quantifiers of their own, each after the proxy that implies it.
    nested: Vec<(Term, Term)>,
    ground_terms: IndexSet<Term>,
    /// Each instance so far: a proxy, and terms for its witnesses.
    history: IndexSet<(Term, Vec<Term>)>,
}

impl Search {
    pub(super) fn new(cx: &mut Context, assertions: &[Term]) -> Result<Self, GiveUp> {
        let formula = cx.terms.and(assertions);
        let (formula, _) = cx.open(formula)?;
        let candidates = Candidates::new(cx.terms, formula);
        let (mut search, universals) = Self::start(cx, formula, candidates)?;
        if cx.instances == Instances::Terms {
            for lemma in invertibility::consequences(cx.terms, search.root) {
                let lemma = cx.rewrite(lemma)?;
                search.candidates.assert(cx.terms, lemma);
            }
            search.add_matches(cx, &universals)?;
            search.unroll(cx, &universals, GENERATIONS_FOR_TABLES)?;
        }
        Ok(search)
    }

    pub(super) fn with_templates(cx: &mut Context, assertions: &[Term]) -> Result<Self, GiveUp> {
        let formula = cx.terms.and(assertions);
        let (formula, _) = cx.open(formula)?;
        let candidates = Candidates::with_templates(cx.terms, formula);
        let (mut search, universals) = Self::start(cx, formula, candidates)?;
        for universal in &universals {
            for values in heuristic::seeds(cx.terms, universal) {
                search.instantiate(cx, universal, values.into())?;
            }
        }
        search.unroll(cx, &universals, GENERATIONS_FOR_TEMPLATES)?;
        Ok(search)
    }

    /// Tuples of terms for `witnesses` of which one always satisfies the quantifier-free `goal`, if
    /// some values always do.
    pub(super) fn cover(
        cx: &mut Context,
        goal: Term,
        witnesses: Vec<Term>,
    ) -> Result<Option<Vec<Vec<Term>>>, GiveUp> {
        let proxy = cx.terms.fresh_constant("holds", Sort::Bool);
        let universal = Universal { proxy, goal, witnesses };
        let candidates = Candidates::new(cx.terms, proxy);
        let (mut search, _) = Self::start(cx, proxy, candidates)?;
        search.choices = Choices::Forbidden;
        search.universals.add(universal.clone());
        search.note_ground_terms(cx.terms, goal, &universal.witnesses);
        search.add_matches(cx, &[universal])?;
        let is_covered = matches!(search.run(cx)?, Verdict::Unsat);
        Ok(is_covered.then(|| search.history.into_iter().map(|(_, values)| values).collect()))
    }

    fn start(
        cx: &mut Context,
        formula: Term,
        mut candidates: Candidates,
    ) -> Result<(Self, Vec<Universal>), GiveUp> {
        let mut universals = Universals::default();
        let (root, outermost) = universals.hide(cx, formula)?;
        candidates.assert(cx.terms, root);
        let (choices, (nested, ground_terms, history)) = (Choices::Allowed, Default::default());
        let mut search =
            Self { candidates, choices, universals, root, nested, ground_terms, history };
        if !outermost.is_empty() {
            search.note_ground_terms(cx.terms, formula, &[]);
        }
        Ok((search, outermost))
    }

    fn add_matches(&mut self, cx: &mut Context, universals: &[Universal]) -> Result<(), GiveUp> {
        for universal in universals {
            cx.budget.check()?;
            for values in heuristic::instances(cx.terms, universal, &self.ground_terms) {
                self.instantiate(cx, universal, values.into())?;
            }
        }
        Ok(())
    }

    /// Matches the calls that earlier matches bring, as far as values are enough.
    fn unroll(
        &mut self,
        cx: &mut Context,
        all: &[Universal],
        generations: usize,
    ) -> Result<(), GiveUp> {
        for _ in 0..generations {
            let known = self.history.len();
            for universal in all {
                cx.budget.check()?;
                if !cx.terms.has(universal.goal, Features::CALL) {
                    continue;
                }
                for values in heuristic::instances(cx.terms, universal, &self.ground_terms) {
                    if values.iter().all(|&value| cx.terms.as_value(value).is_some()) {
                        self.instantiate(cx, universal, values.into())?;
                    }
                }
            }
            if self.history.len() == known || self.history.len() > MOST_UNROLLED_INSTANCES {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn run(&mut self, cx: &mut Context) -> Result<Verdict, GiveUp> {
        let verdict = loop {
            cx.stats.add(if cx.depth == 0 { "qi.rounds" } else { "qi.nested-rounds" }, 1);
            match self.candidates.next(cx)? {
                None => break Verdict::Unsat,
                Some(model) if !self.refine(cx, &model)? => break Verdict::Sat(model),
                Some(_) => {}
            }
        };
        self.candidates.report(cx);
        Ok(verdict)
    }

    /// Adds instances that `model` violates, and tells whether there are any. Quantifiers in
    /// instances come first, or an old counterexample could come back.
    fn refine(&mut self, cx: &mut Context, model: &Model) -> Result<bool, GiveUp> {
        let mut evaluator = Evaluator::new(cx.terms, model);
        let mut instances = Vec::new();
        for &(proxy, instance) in &self.nested {
            instances.extend(evaluator.holds(proxy).map_err(unevaluable)?.then_some(instance));
        }
        let [inner, outer] = [&instances[..], &[self.root]]
            .map(|roots| self.universals.relied_on(cx.terms, &mut evaluator, roots));
        for universals in [inner, outer] {
            let mut is_refuted = false;
            for universal in universals.map_err(unevaluable)? {
                if let Some(counterexample) = counterexample(cx, &universal, model)? {
                    self.exclude(cx, &universal, counterexample)?;
                    is_refuted = true;
                }
            }
            if is_refuted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn exclude(
        &mut self,
        cx: &mut Context,
        universal: &Universal,
        counterexample: Model,
    ) -> Result<(), GiveUp> {
        let instance = match cx.instances {
            Instances::Values => instance::of_values(cx.terms, universal, &counterexample),
            Instances::Terms => {
                let known = &self.ground_terms;
                for values in heuristic::violated(cx.terms, universal, known, &counterexample) {
                    self.instantiate(cx, universal, values.into())?;
                }
                instance::of_terms(cx, universal, counterexample, &self.ground_terms, self.choices)?
            }
        };
        self.instantiate(cx, universal, instance)
    }

    fn instantiate(
        &mut self,
        cx: &mut Context,
        &Universal { proxy, goal, ref witnesses }: &Universal,
        Instance { values, definitions }: Instance,
    ) -> Result<(), GiveUp> {
        let mut images: TermMap<Term> = zip(witnesses, &values).map(|(&w, &v)| (w, v)).collect();
        if !self.history.insert((proxy, values)) {
            return Ok(());
        }
        cx.stats.add("qi.instances", 1);
        let refuted = term!(cx.terms, (Not {replace(cx.terms, goal, &mut images)}));
        let (instance, _) = cx.open(refuted)?;
        if cx.terms.has(instance, Features::CALL) {
            self.note_ground_terms(cx.terms, instance, &[]);
        }
        let (instance, _) = self.universals.hide(cx, instance)?;
        if self.universals.occur_in(instance) {
            self.nested.push((proxy, instance));
        }
        let lemma = term!(cx.terms, (Or (Not proxy) instance));
        for formula in definitions.into_iter().chain([lemma]) {
            self.candidates.assert(cx.terms, formula);
        }
        Ok(())
    }

    fn note_ground_terms(&mut self, terms: &Terms, formula: Term, witnesses: &[Term]) {
        let open = dependents(terms, formula, witnesses);
        let is_ground = |term: &Term| {
            !open.contains(term)
                && !terms.has(*term, Features::VARIABLE)
                && terms.as_value(*term).is_none()
        };
        let room = MOST_GROUND_TERMS.saturating_sub(self.ground_terms.len());
        self.ground_terms
            .extend(terms.postorder(&[formula]).into_iter().filter(is_ground).take(room));
    }
}
