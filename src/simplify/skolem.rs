//! An existential variable under no universal one is just another constant.

use super::Nnf;
use super::unconstrained::{self, Scope};
use crate::ir::{Features, FreeVariables, Node, Op, Quantifier, Term, TermMap, Terms};

pub(super) fn free_outer_existentials(terms: &mut Terms, assertions: &mut [Term]) {
    let mut nnf = Nnf::default();
    for assertion in assertions.iter_mut() {
        *assertion = nnf.convert(terms, *assertion);
    }
    // Only connectives are entered, so a formula that also occurs under a universal stays there.
    let is_outer = |term| match terms.node(term) {
        Node::Op(Op::And | Op::Or, _) => terms.has(term, Features::QUANTIFIER),
        node => matches!(node, Node::Quantified(Quantifier::Exists, ..)),
    };
    let mut existentials = Vec::new();
    let connectives = terms.postorder_where(assertions, |term| {
        let is_binder = matches!(terms.node(term), Node::Quantified(..));
        existentials.extend((is_binder && is_outer(term)).then_some(term));
        is_outer(term) && !is_binder
    });
    let mut images: TermMap<Term> =
        existentials.into_iter().map(|term| (term, with_constants(terms, term))).collect();
    for connective in connectives {
        images.insert(connective, terms.with_images(connective, &images));
    }
    assertions.iter_mut().for_each(|term| *term = *images.get(term).unwrap_or(term));
}

fn with_constants(terms: &mut Terms, existential: Term) -> Term {
    let mut variables = terms.args(existential).to_vec();
    let mut body = variables.pop().expect("a quantifier has a body");
    // Variables can be steered in more ways than constants, which need values afterwards.
    let (roots, free) = (std::slice::from_mut(&mut body), &mut FreeVariables::default());
    variables
        .extend(unconstrained::replace(terms, roots, Scope::Block(&variables), free).new_unknowns);
    let constants: Vec<Term> = variables.iter().map(|&v| terms.fresh_constant_like(v)).collect();
    terms.instantiate(body, &variables, &constants)
}
