//! Calls on elements that nothing compares.
//!
//! A constant of a declared sort that is only ever the argument of unary functions may as well differ
//! from every other element (Bryant, German and Velev, "Exploiting Positive Equality in a Logic of
//! Equality with Uninterpreted Functions"). Each call on it is then just a constant, which
//! substitution can remove. So the states of an unrolling cost no lemmas, and become one circuit.
//!
//! If a later formula does compare the element, equations tie those constants back to their calls.
//! No formula may have a quantifier, which could limit the size of the sort.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::trail::NamedCall;
use crate::ir::{Features, Node, Sort, Term, TermSet, Terms, term};

/// All three only grow, so going back in time is truncation.
#[derive(Default)]
pub(super) struct Isolation {
    images: IndexMap<Term, Term, FxBuildHasher>,
    /// Inner ones first.
    calls: Vec<NamedCall>,
    compared: IndexSet<Term, FxBuildHasher>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    images: usize,
    calls: usize,
    compared: usize,
}

impl Isolation {
    /// Puts constants for calls in `formulas`, and returns the equations that have become necessary.
    pub(super) fn apply(&mut self, terms: &mut Terms, formulas: &mut [Term]) -> Vec<Term> {
        let is_new = |term| terms.has(term, Features::ABSTRACT) && !self.images.contains_key(&term);
        let (new, known) = (terms.postorder_where(formulas, is_new), self.compared.len());
        new.iter().for_each(|&term| self.note_comparisons(terms, term));
        for term in new {
            let image = |arg: &Term| *self.images.get(arg).unwrap_or(arg);
            let args: Vec<Term> = terms.args(term).iter().map(image).collect();
            let mut image = terms.with_args(term, &args);
            self.note_comparisons(terms, image);
            if only_argument(terms, image).is_some_and(|element| self.is_isolated(terms, element)) {
                let constant = terms.fresh_constant_like(image);
                self.calls.push(NamedCall { call: image, constant });
                image = constant;
            }
            self.images.insert(term, image);
        }
        formulas.iter_mut().for_each(|term| *term = *self.images.get(term).unwrap_or(term));
        self.ties(terms, self.compared[known..].iter().copied().collect())
    }

    /// The calls on elements that are still isolated.
    pub(super) fn calls(&self, terms: &Terms) -> Vec<NamedCall> {
        let is_open = |named: &&NamedCall| self.is_isolated(terms, terms.args(named.call)[0]);
        self.calls.iter().filter(is_open).copied().collect()
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { images: self.images.len(), calls: self.calls.len(), compared: self.compared.len() }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        self.images.truncate(mark.images);
        self.calls.truncate(mark.calls);
        self.compared.truncate(mark.compared);
    }

    fn is_isolated(&self, terms: &Terms, term: Term) -> bool {
        is_element(terms, term) && !self.compared.contains(&term)
    }

    fn note_comparisons(&mut self, terms: &Terms, term: Term) {
        if only_argument(terms, term).is_none() {
            self.compared.extend(terms.args(term).iter().filter(|&&arg| is_element(terms, arg)));
        }
    }

    /// Ties the calls on `elements` to their constants. That compares any which are elements too.
    fn ties(&mut self, terms: &mut Terms, mut elements: TermSet) -> Vec<Term> {
        let mut ties = Vec::new();
        if elements.is_empty() {
            return ties;
        }
        for &NamedCall { call, constant } in &self.calls {
            if elements.contains(&terms.args(call)[0]) {
                ties.push(term!(terms, (Eq call constant)));
                if is_element(terms, constant) && self.compared.insert(constant) {
                    elements.insert(constant);
                }
            }
        }
        ties
    }
}

fn is_element(terms: &Terms, term: Term) -> bool {
    terms.is_constant(term) && matches!(terms.sort(term), Sort::Declared(_))
}

fn only_argument(terms: &Terms, call: Term) -> Option<Term> {
    match terms.node(call) {
        Node::Call(_, &[argument]) => Some(argument),
        _ => None,
    }
}
