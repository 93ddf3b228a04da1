//! The refinement loop (figure 1 of Wintersteiger et al.).
//!
//! A solver holds the formula, with proxies for its universals, and instances of those. Each of its
//! models is checked against each universal that it relies on, and a counterexample gives the next
//! instance. The check is a search of the same kind for a model of the negated body, so it handles
//! further quantifiers: under `∀x ∃y`, it instantiates `y` with terms in `x` and needs no table.

use super::context::{Context, Instances, replace, unevaluable};
use super::instance::{self, Choices, Instance};
use super::narrowing::Narrowing;
use super::solver::Solver;
use super::templates::Templates;
use super::universals::{Universal, Universals};
use super::{heuristic, invertibility};
use crate::budget::GiveUp;
use crate::engines::Verdict;
use crate::ir::{Evaluator, Features, Model, Node, Sort, Term, TermMap, TermSet, term};
use crate::simplify::{Simplify, simplify};

/// Each alternation of quantifiers takes one nested search, on the stack.
const MOST_ALTERNATIONS: u32 = 128;

/// The most ground terms that are evaluated to find one with a given value.
const MOST_GROUND_TERMS: usize = 1 << 11;

pub(super) struct Search {
    solver: Solver,
    narrowing: Narrowing,
    templates: Option<Templates>,
    choices: Choices,
    universals: Universals,
    /// The assertions, with proxies.
    root: Term,
    /// Instances with quantifiers of their own, each after the proxy that implies it.
    nested: Vec<(Term, Term)>,
    ground_terms: indexmap::IndexSet<Term>,
    lemmas: TermSet,
    /// The terms of each instance so far.
    history: Vec<Vec<Term>>,
}

impl Search {
    pub(super) fn new(cx: &mut Context, assertions: &[Term]) -> Result<Self, GiveUp> {
        let formula = cx.terms.and(assertions);
        let (formula, _) = cx.open(formula)?;
        let mut search = Self::empty(cx, formula);
        search.start(cx, formula)?;
        Ok(search)
    }

    pub(super) fn with_templates(cx: &mut Context, assertions: &[Term]) -> Result<Self, GiveUp> {
        let formula = cx.terms.and(assertions);
        let (formula, _) = cx.open(formula)?;
        let mut search = Self::empty(cx, formula);
        search.templates = Some(Templates::new(cx.terms, formula));
        search.start(cx, formula)?;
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
        let mut search = Self { choices: Choices::Forbidden, ..Self::empty(cx, proxy) };
        search.universals.add(universal.clone());
        search.assert(cx, proxy)?;
        search.add_first_instances(cx, &[universal])?;
        Ok(matches!(search.run(cx)?, Verdict::Unsat).then_some(search.history))
    }

    fn empty(cx: &Context, formula: Term) -> Self {
        let (universals, nested, ground_terms, lemmas, history) = Default::default();
        Self {
            solver: Solver::new(cx.terms.has(formula, Features::CALL)),
            narrowing: Narrowing::new(cx.terms, formula),
            templates: None,
            choices: Choices::Allowed,
            root: formula,
            universals,
            nested,
            ground_terms,
            lemmas,
            history,
        }
    }

    fn start(&mut self, cx: &mut Context, formula: Term) -> Result<(), GiveUp> {
        self.note_ground_terms(cx, formula, &[]);
        let (root, universals) = self.universals.hide(cx, formula)?;
        self.root = root;
        self.assert(cx, root)?;
        if cx.instances == Instances::Terms {
            for lemma in invertibility::consequences(cx.terms, root) {
                self.assert(cx, lemma)?;
            }
            self.add_first_instances(cx, &universals)?;
        }
        Ok(())
    }

    fn add_first_instances(&mut self, cx: &mut Context, all: &[Universal]) -> Result<(), GiveUp> {
        for universal in all {
            self.note_ground_terms(cx, universal.goal, &universal.witnesses);
        }
        for universal in all {
            for values in heuristic::instances(cx.terms, universal, &self.ground_terms) {
                self.instantiate(cx, universal, Instance { values, definitions: Vec::new() })?;
            }
        }
        Ok(())
    }

    pub(super) fn run(&mut self, cx: &mut Context) -> Result<Verdict, GiveUp> {
        let verdict = loop {
            cx.stats.add(if cx.depth == 0 { "qi.rounds" } else { "qi.nested-rounds" }, 1);
            let candidate = match &mut self.templates {
                Some(templates) => templates.candidate(cx, &mut self.solver)?,
                None => self.narrowing.candidate(cx, &mut self.solver)?,
            };
            match candidate {
                None => break Verdict::Unsat,
                Some(model) if !self.refine(cx, &model)? => break Verdict::Sat(model),
                Some(_) => {}
            }
        };
        self.solver.report(cx);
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
        cx.stats.add("qi.instances", 1);
        let mut images: TermMap<Term> = witnesses.iter().copied().zip(values.clone()).collect();
        let refuted = term!(cx.terms, (Not {replace(cx.terms, goal, &mut images)}));
        let (instance, _) = cx.open(refuted)?;
        if cx.terms.has(instance, Features::CALL) {
            self.note_ground_terms(cx, instance, &[]);
        }
        let (instance, _) = self.universals.hide(cx, instance)?;
        if self.universals.occur_in(instance) {
            self.nested.push((proxy, instance));
        }
        self.history.push(values);
        let lemma = term!(cx.terms, (Or (Not proxy) instance));
        definitions.into_iter().chain([lemma]).try_for_each(|formula| self.assert(cx, formula))
    }

    fn assert(&mut self, cx: &mut Context, formula: Term) -> Result<(), GiveUp> {
        if !self.lemmas.insert(formula) {
            return Ok(());
        }
        if let Some(templates) = &mut self.templates {
            templates.note_calls(cx.terms, formula);
        }
        self.solver.assert(cx, formula)
    }

    fn note_ground_terms(&mut self, cx: &Context, formula: Term, witnesses: &[Term]) {
        let open = super::context::dependents(cx.terms, formula, witnesses);
        let is_ground = |term: &Term| {
            !open.contains(term)
                && !cx.terms.has(*term, Features::VARIABLE)
                && cx.terms.as_value(*term).is_none()
        };
        let room = MOST_GROUND_TERMS.saturating_sub(self.ground_terms.len());
        let parts = cx.terms.postorder(&[formula]).into_iter();
        self.ground_terms.extend(parts.filter(is_ground).take(room));
    }
}

/// The paper's model checking: `model` with values of the witnesses that satisfy the goal, if any do.
fn counterexample(
    cx: &mut Context,
    universal: &Universal,
    model: &Model,
) -> Result<Option<Model>, GiveUp> {
    let query = model.substitute(cx.terms, universal.goal, &universal.witnesses);
    let query = cx.rewrite(query)?;
    if cx.refuted.contains(&query) {
        return Ok(None);
    }
    let Verdict::Sat(found) = decide(cx, vec![query])? else {
        cx.refuted.insert(query);
        return Ok(None);
    };
    let mut extended = model.clone();
    for &witness in &universal.witnesses {
        if let Node::Constant(symbol) = cx.terms.node(witness) {
            extended.set(symbol, found.value(symbol, cx.terms.sort(witness)));
        }
    }
    Ok(Some(extended))
}

/// Simplifies and decides a formula in a nested search.
pub(super) fn decide(cx: &mut Context, mut assertions: Vec<Term>) -> Result<Verdict, GiveUp> {
    if cx.depth == MOST_ALTERNATIONS {
        let reason = format!("quantifiers alternate more than {MOST_ALTERNATIONS} times");
        return Err(GiveUp::Declined(reason));
    }
    let trail = simplify(cx.terms, &mut assertions, Simplify::Full, cx.budget)?;
    cx.depth += 1;
    let verdict = match assertions[..] {
        [] => Ok(Verdict::Sat(Model::default())),
        [only] if cx.terms.as_bool(only) == Some(false) => Ok(Verdict::Unsat),
        _ => Search::new(cx, &assertions).and_then(|mut search| search.run(cx)),
    };
    cx.depth -= 1;
    let mut verdict = verdict?;
    if let Verdict::Sat(model) = &mut verdict {
        trail.complete(cx.terms, model).map_err(unevaluable)?;
    }
    Ok(verdict)
}
