//! Template-based model finding (section IV-C of Wintersteiger et al.).
//!
//! A template is a definition with constants for holes. Under an assumption, each call in the
//! solver equals its template, so a model fills the holes. A template that the instances rule out
//! is dropped, which says nothing about the formula. One that is only slow to fail must wait for
//! its next, longer turn. Lookup tables have a turn too, so the search is complete.

mod shapes;
mod vocabulary;

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use shapes::{SHAPES, Shape};
use vocabulary::Vocabulary;

use super::context::Context;
use super::solver::{Outcome, Solver};
use crate::budget::GiveUp;
use crate::ir::{Definition, Model, Node, Sort, Symbol, Term, Terms, term};
use crate::simplify::functions::applications;

const FIRST_CANDIDATES: u32 = 32;
const CONFLICTS_PER_CANDIDATE: u32 = 128;

pub(super) struct Templates {
    vocabulary: Vocabulary,
    /// The first has the turn.
    stages: VecDeque<Stage>,
    /// The candidates given in this turn.
    given: u32,
    /// The calls in the solver.
    calls: IndexSet<Term>,
}

struct Stage {
    kind: Kind,
    /// The candidates that it may give in one turn.
    patience: u32,
}

enum Kind {
    Planned(Shape),
    Bound(Binding),
    Tables,
}

/// A template for each function.
struct Binding {
    assumption: Term,
    templates: IndexMap<Symbol, Definition>,
    /// How many of the calls are tied to their templates.
    tied: usize,
}

impl Templates {
    pub(super) fn new(terms: &mut Terms, formula: Term) -> Self {
        let kinds = SHAPES.into_iter().map(Kind::Planned).chain([Kind::Tables]);
        Self {
            vocabulary: Vocabulary::of(terms, formula),
            stages: kinds.map(|kind| Stage { kind, patience: FIRST_CANDIDATES }).collect(),
            given: 0,
            calls: IndexSet::new(),
        }
    }

    pub(super) fn note_calls(&mut self, terms: &Terms, formula: Term) {
        self.calls.extend(applications(terms, &[formula]).into_values().flatten());
    }

    /// A model of the solver's assertions, if they have one.
    pub(super) fn candidate(
        &mut self,
        cx: &mut Context,
        solver: &mut Solver,
    ) -> Result<Option<Model>, GiveUp> {
        loop {
            let Stage { kind, patience } = &mut self.stages[0];
            if let Kind::Planned(shape) = *kind {
                cx.stats.add("qi.templates", 1);
                *kind = Kind::Bound(Binding::new(cx.terms, &self.vocabulary, shape));
            }
            let conflicts = patience.saturating_mul(CONFLICTS_PER_CANDIDATE);
            let outcome = match kind {
                _ if self.given == *patience => None,
                Kind::Bound(binding) => binding.check(cx, solver, &self.calls, conflicts)?,
                _ => solver.check(cx, &[], conflicts)?,
            };
            match outcome {
                Some(Outcome::Sat(model)) => {
                    self.given += 1;
                    return Ok(Some(model));
                }
                Some(Outcome::Unsat(core)) if core.is_empty() => return Ok(None),
                Some(Outcome::Unsat(_)) => drop(self.stages.pop_front()),
                None => {
                    *patience = patience.saturating_mul(2);
                    self.stages.rotate_left(1);
                }
            }
            self.given = 0;
        }
    }
}

impl Binding {
    fn new(terms: &mut Terms, vocabulary: &Vocabulary, shape: Shape) -> Self {
        let templates = (vocabulary.functions.keys())
            .map(|&function| (function, shape.template(terms, vocabulary, function)))
            .collect();
        Self { assumption: terms.fresh_constant("template", Sort::Bool), templates, tied: 0 }
    }

    fn check(
        &mut self,
        cx: &mut Context,
        solver: &mut Solver,
        calls: &IndexSet<Term>,
        conflicts: u32,
    ) -> Result<Option<Outcome>, GiveUp> {
        for &call in &calls[self.tied..] {
            let Node::Call(function, _) = cx.terms.node(call) else { unreachable!("it is a call") };
            let expansion = self.templates[&function].expand(cx.terms, call);
            let tie = term!(cx.terms, (Or (Not {self.assumption}) (Eq call expansion)));
            let tie = cx.rewrite(tie)?;
            solver.assert(cx, tie)?;
        }
        self.tied = calls.len();
        let mut outcome = solver.check(cx, &[self.assumption], conflicts)?;
        if let Some(Outcome::Sat(model)) = &mut outcome {
            let tables = model.clone();
            for (&function, Definition { parameters, body }) in &self.templates {
                let body = tables.substitute(cx.terms, *body, &[]);
                let body = cx.rewrite(body)?;
                model.define(function, Definition { parameters: parameters.clone(), body });
            }
        }
        Ok(outcome)
    }
}
