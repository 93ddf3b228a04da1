//! Takes everything Boolean out of the words, so that an atom has no formula and no call in it.
//!
//! `ite(c, a, b)` becomes a new constant `v` with the definition `ite(c, v = a, v = b)`, which
//! belongs to the skeleton. A call becomes a new constant too, and its Boolean arguments and result
//! become words of one bit.

use super::context::Context;
use super::functions::{Call, Calls};
use crate::budget::GiveUp;
use crate::ir::{Node, Op, Sort, Symbol, Term, TermMap, Terms, Width, term};

const BIT: Width = Width::of(1);

#[derive(Default)]
pub(super) struct Purified {
    pub(super) assertions: Vec<Term>,
    /// For each constant that stands for an `ite`, the formula that says so.
    pub(super) definitions: TermMap<Term>,
    pub(super) calls: Calls,
}

impl Purified {
    pub(super) fn new(cx: &mut Context, assertions: &[Term]) -> Result<Self, GiveUp> {
        let (mut purified, mut images) = (Self::default(), TermMap::default());
        for original in cx.terms.postorder(assertions) {
            cx.step()?;
            let rebuilt = cx.terms.with_images(original, &images);
            images.insert(original, purified.lift(&mut cx.terms, rebuilt));
        }
        purified.assertions = assertions.iter().map(|assertion| images[assertion]).collect();
        Ok(purified)
    }

    /// The arguments of `term` or, for a new constant, what gives it its meaning.
    pub(super) fn parts<'a>(&'a self, terms: &'a Terms, term: Term) -> &'a [Term] {
        match terms.node(term) {
            Node::Constant(_) => match self.definitions.get(&term) {
                Some(definition) => std::slice::from_ref(definition),
                None => self.calls.get(&term).map_or(&[], |call| &call.args),
            },
            _ => terms.args(term),
        }
    }

    fn lift(&mut self, terms: &mut Terms, term: Term) -> Term {
        match terms.node(term) {
            Node::Op(Op::Ite, &[c, a, b]) if terms.sort(term) != Sort::Bool => {
                self.choice(terms, c, a, b)
            }
            Node::Call(function, args) => self.call(function, args.to_vec(), terms),
            _ => term,
        }
    }

    fn choice(&mut self, terms: &mut Terms, condition: Term, a: Term, b: Term) -> Term {
        let v = terms.fresh_constant("choice", terms.sort(a));
        self.definitions.insert(v, term!(terms, (Ite condition (Eq v a) (Eq v b))));
        v
    }

    fn call(&mut self, function: Symbol, mut args: Vec<Term>, terms: &mut Terms) -> Term {
        let [zero, one] = [0, 1].map(|bit| terms.word(BIT, bit));
        for arg in &mut args {
            if terms.sort(*arg) == Sort::Bool {
                *arg = self.choice(terms, *arg, one, zero);
            }
        }
        let width = terms.symbol_sort(function).width();
        let result = terms.fresh_constant("call", Sort::BitVec(width.unwrap_or(BIT)));
        self.calls.insert(result, Call { function, args });
        if width.is_some() { result } else { term!(terms, (Eq result one)) }
    }
}
