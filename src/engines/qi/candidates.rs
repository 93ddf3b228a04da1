//! The instances so far, and the ways to find a model of them, from the cheapest up.

use super::context::Context;
use super::narrowing::Narrowing;
use super::sampling::Sampler;
use super::solver::Solver;
use super::templates::Templates;
use crate::budget::GiveUp;
use crate::ir::{Features, Model, Term, TermSet, Terms};

pub(super) struct Candidates {
    asserted: TermSet,
    /// Until it first fails.
    sampler: Option<Sampler>,
    /// Assertions that the solver has not needed yet.
    pending: Vec<Term>,
    solver: Solver,
    guide: Guide,
}

enum Guide {
    Narrowing(Narrowing),
    Templates(Templates),
}

impl Candidates {
    /// For `formula` and its instances, with lookup tables for functions.
    pub(super) fn new(terms: &Terms, formula: Term) -> Self {
        Self::guided(terms, formula, Guide::Narrowing(Narrowing::new(terms, formula)))
    }

    pub(super) fn with_templates(terms: &mut Terms, formula: Term) -> Self {
        let guide = Guide::Templates(Templates::new(terms, formula));
        Self::guided(terms, formula, guide)
    }

    fn guided(terms: &Terms, formula: Term, guide: Guide) -> Self {
        let has_functions = terms.has(formula, Features::CALL);
        Self {
            asserted: TermSet::default(),
            sampler: (!has_functions).then(Sampler::default),
            pending: Vec::new(),
            solver: Solver::new(has_functions),
            guide,
        }
    }

    pub(super) fn assert(&mut self, terms: &Terms, formula: Term) {
        if !self.asserted.insert(formula) {
            return;
        }
        self.pending.push(formula);
        if let Some(sampler) = &mut self.sampler {
            sampler.assert(terms, formula);
        }
        if let Guide::Templates(templates) = &mut self.guide {
            templates.assert(formula);
        }
    }

    /// A model of the assertions, if they have one.
    pub(super) fn next(&mut self, cx: &mut Context) -> Result<Option<Model>, GiveUp> {
        if let Some(sampler) = &mut self.sampler
            && let Some(model) = sampler.candidate(cx)?
        {
            cx.stats.add("qi.sampled", 1);
            return Ok(Some(model));
        }
        self.sampler = None;
        for formula in self.pending.drain(..) {
            self.solver.assert(cx, formula)?;
        }
        match &mut self.guide {
            Guide::Narrowing(narrowing) => narrowing.candidate(cx, &mut self.solver),
            Guide::Templates(templates) => templates.candidate(cx, &mut self.solver),
        }
    }

    pub(super) fn report(&self, cx: &mut Context) {
        self.solver.report(cx);
    }
}
