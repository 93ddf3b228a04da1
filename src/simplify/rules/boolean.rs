//! Rules for `not`, `and` and `or`. The equations are given for `and`; `or` is dual.

use itertools::Itertools;

use crate::ir::{Node, Op, Term, Terms};

/// Flattening copies arguments, which would make a long chain quadratic.
const LONGEST_FLATTENED: usize = 8;

/// ¬¬p = p, and likewise for `bvnot`
pub(super) fn double_negation(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    terms.as_op(op, args[0]).map(|[inner]| inner)
}

/// p ∧ true = p, p ∧ p = p
pub(super) fn drop_neutral(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let matters = |&p: &Term| terms.as_bool(p) != Some(op == Op::And);
    let kept: Vec<Term> = args.iter().copied().filter(matters).dedup().collect();
    (kept.len() < args.len()).then(|| terms.junction(op, &kept))
}

/// p ∧ false = false, p ∧ ¬p = false
pub(super) fn dominated(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let decides = |&p: &Term| {
        terms.as_bool(p) == Some(op == Op::Or)
            || terms.as_op(Op::Not, p).is_some_and(|[q]| args.binary_search(&q).is_ok())
    };
    args.iter().any(decides).then(|| terms.value(op == Op::Or))
}

/// p ∧ (q ∧ r) = p ∧ q ∧ r
pub(super) fn flatten(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let parts = args.iter().flat_map(|arg| match terms.node(*arg) {
        Node::Op(inner, parts) if inner == op => parts,
        _ => std::slice::from_ref(arg),
    });
    let flat: Vec<Term> = parts.copied().take(LONGEST_FLATTENED + 1).collect();
    (args.len() < flat.len() && flat.len() <= LONGEST_FLATTENED).then(|| terms.op(op, &flat))
}

/// p ∧ (p ∨ q) = p
pub(super) fn absorb(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let is_absorbed = |p: Term| match terms.node(p) {
        Node::Op(inner @ (Op::And | Op::Or), parts) if inner != op => {
            parts.iter().take(LONGEST_FLATTENED).any(|part| args.binary_search(part).is_ok())
        }
        _ => false,
    };
    let kept: Vec<Term> = args.iter().copied().filter(|&p| !is_absorbed(p)).collect();
    (kept.len() < args.len()).then(|| terms.junction(op, &kept))
}
