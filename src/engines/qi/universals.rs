//! Universal quantifiers as Boolean proxies, and the ones that a model relies on.
//!
//! In negation normal form a proxy occurs only positively, so it need only imply its instances.

use std::slice;

use super::context::Context;
use crate::budget::GiveUp;
use crate::ir::{EvalError, Evaluator, Features, Node, Op, Sort, Term, TermMap, TermSet, term};

/// What a candidate gives a lookup table: functions and arrays.
pub(super) const TABLES: Features = Features::CALL.with(Features::ABSTRACT);

/// The claim that no values of `witnesses` satisfy `goal`.
#[derive(Clone, Debug)]
pub(super) struct Universal {
    pub(super) proxy: Term,
    /// The negated body, in negation normal form.
    pub(super) goal: Term,
    /// Constants that stand for the variables.
    pub(super) witnesses: Vec<Term>,
}

#[derive(Default)]
pub(super) struct Universals {
    /// The proxy of each quantified formula.
    proxies: TermMap<Term>,
    by_proxy: TermMap<Universal>,
    /// The proxies and the connectives above them.
    guarded: TermSet,
}

impl Universals {
    /// Replaces the outer quantifiers of `formula`, which are all universal, by proxies. Also
    /// returns those that are new.
    pub(super) fn hide(
        &mut self,
        cx: &mut Context,
        formula: Term,
    ) -> Result<(Term, Vec<Universal>), GiveUp> {
        let (mut hidden, mut unseen) = (formula, Vec::new());
        cx.terms.map_outer_quantifiers(slice::from_mut(&mut hidden), |terms, quantified| {
            *self.proxies.entry(quantified).or_insert_with(|| {
                unseen.push(quantified);
                terms.fresh_constant("holds", Sort::Bool)
            })
        });
        let mut new = Vec::new();
        for quantified in unseen {
            let negation = term!(cx.terms, (Not quantified));
            let mut witnesses = Vec::new();
            let goal = cx.open_noting(negation, &mut witnesses)?;
            new.push(Universal { proxy: self.proxies[&quantified], goal, witnesses });
        }
        new.iter().for_each(|universal| self.add(universal.clone()));
        let terms = &*cx.terms;
        let is_junction = |term| matches!(terms.node(term), Node::Op(Op::And | Op::Or, _));
        for junction in terms.postorder_where(&[hidden], is_junction) {
            if terms.args(junction).iter().any(|arg| self.guarded.contains(arg)) {
                self.guarded.insert(junction);
            }
        }
        Ok((hidden, new))
    }

    pub(super) fn add(&mut self, universal: Universal) {
        self.guarded.insert(universal.proxy);
        self.by_proxy.insert(universal.proxy, universal);
    }

    /// Whether a result of `hide` has a proxy in it.
    pub(super) fn occur_in(&self, hidden: Term) -> bool {
        self.guarded.contains(&hidden)
    }

    /// Enough universals to make `roots` true, which they are by the values of the proxies.
    pub(super) fn relied_on(
        &self,
        evaluator: &mut Evaluator,
        roots: &[Term],
    ) -> Result<Vec<Universal>, EvalError> {
        let mut needed = Vec::new();
        evaluator.walk_support(roots, &self.guarded, |_, term| {
            needed.extend(self.by_proxy.get(&term).cloned());
            Ok(self.occur_in(term))
        })?;
        needed.reverse();
        Ok(needed)
    }
}
