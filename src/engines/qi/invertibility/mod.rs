//! Invertibility conditions: formulas without `x` that are equivalent to `∃x. (x ⋄ s) ⋈ t`.
//!
//! Niemetz et al., in "Solving Quantified Bit-Vectors Using Invertibility Conditions", list one for
//! each operator and relation. Here all but equality follow from the least and the greatest value
//! of `x ⋄ s` in each order.

mod range;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use range::Range;

use super::relation::Relation;
use crate::blast::estimate::{Growth, growth};
use crate::ir::{Node, Op, Order, Term, TermSet, Terms, term};

/// A formula that is equivalent to `∃unknown. literal`.
pub(super) fn condition(terms: &mut Terms, literal: Term, unknown: Term) -> Option<Term> {
    let open = terms.dependents(literal, &[unknown]);
    let (relation, side, t) = Relation::of(terms, literal, &open)?;
    let Binary { op, position, x, s } = Binary::of(terms, side, &open)?;
    if open.contains(&t) || !takes_every_value(terms, x, unknown, &open) {
        return None;
    }
    let range = Range::of(op, position, s)?;
    by_range(terms, range, relation, t).or_else(|| {
        let values = range.values(terms)?;
        let cases = values.into_iter().map(|value| relation.between(terms, value, t)).collect_vec();
        Some(terms.or(&cases))
    })
}

fn by_range(terms: &mut Terms, range: Range, relation: Relation, t: Term) -> Option<Term> {
    Some(match relation {
        Relation::Equal => range.contains(terms, t)?,
        Relation::Distinct => {
            let [low, high] = range.bounds(terms, Order::Unsigned)?;
            term!(terms, (Not (And (Eq low t) (Eq high t))))
        }
        Relation::Below(order) | Relation::AtMost(order) => {
            let [low, _] = range.bounds(terms, order)?;
            relation.between(terms, low, t)
        }
        Relation::Above(order) | Relation::AtLeast(order) => {
            let [_, high] = range.bounds(terms, order)?;
            relation.between(terms, high, t)
        }
    })
}

/// Valid formulas `literal → condition`, for the atoms of `formulas` with a product, quotient or
/// shift of a constant that occurs nowhere else. They spare the SAT solver a proof about the circuit.
pub(super) fn consequences(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let parts = terms.postorder(formulas);
    let uses = parts.iter().flat_map(|&part| terms.args(part)).copied().counts();
    let mut lemmas = Vec::new();
    for atom in parts {
        let Node::Op(Op::Eq | Op::Ult | Op::Slt, sides) = terms.node(atom) else { continue };
        let operands = sides.iter().flat_map(|&side| costly_operands(terms, side)).copied();
        let is_lone = |x: &Term| terms.is_constant(*x) && uses[x] == 1;
        for unknown in operands.filter(is_lone).collect_vec() {
            for literal in [atom, term!(terms, (Not atom))] {
                let implied = condition(terms, literal, unknown);
                lemmas.extend(implied.map(|implied| term!(terms, (Or (Not literal) implied))));
            }
        }
    }
    lemmas
}

fn costly_operands(terms: &Terms, word: Term) -> &[Term] {
    match terms.args(word) {
        args @ &[_, second]
            if growth(terms, word) > Growth::Linear && terms.as_value(second).is_none() =>
        {
            args
        }
        _ => &[],
    }
}

/// An operator on `x`, which contains the unknown, and on `s`, which does not.
struct Binary {
    op: Op,
    /// That of `x` among the two operands.
    position: usize,
    x: Term,
    s: Term,
}

impl Binary {
    fn of(terms: &Terms, word: Term, open: &TermSet) -> Option<Self> {
        let Node::Op(op, args @ [_, _]) = terms.node(word) else { return None };
        let position = args.iter().positions(|arg| open.contains(arg)).exactly_one().ok()?;
        Some(Self { op, position, x: args[position], s: args[1 - position] })
    }
}

fn takes_every_value(terms: &Terms, mut word: Term, unknown: Term, open: &TermSet) -> bool {
    while word != unknown {
        word = match (terms.node(word), Binary::of(terms, word, open)) {
            (Node::Op(Op::Neg | Op::BvNot | Op::Extract { .. }, &[x]), _) => x,
            (_, Some(Binary { op: Op::Add | Op::Sub | Op::BvXor, x, .. })) => x,
            _ => return false,
        };
    }
    true
}
