//! Comparisons of words, seen from the side that has an unknown.

use crate::ir::{Node, Op, Term, TermSet, Terms, Width, term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Unsigned,
    Signed,
}

impl Order {
    pub(super) fn least(self, terms: &mut Terms, width: Width) -> Term {
        term!(terms, (BvNot {self.greatest(terms, width)}))
    }

    pub(super) fn greatest(self, terms: &mut Terms, width: Width) -> Term {
        let ones = terms.word(width, -1);
        match self {
            Self::Unsigned => ones,
            Self::Signed => term!(terms, (Lshr ones {terms.word(width, 1)})),
        }
    }

    pub(super) fn less(self, terms: &mut Terms, x: Term, y: Term) -> Term {
        terms.op(if self == Self::Signed { Op::Slt } else { Op::Ult }, &[x, y])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Distinct,
    Below(Order),
    AtMost(Order),
    AtLeast(Order),
    Above(Order),
}

impl Relation {
    /// Reads `literal` as `side ⋈ other`, with `side` in `open`.
    pub(super) fn of(terms: &Terms, literal: Term, open: &TermSet) -> Option<(Self, Term, Term)> {
        let (atom, truth) = terms.as_op(Op::Not, literal).map_or((literal, true), |[p]| (p, false));
        let Node::Op(op @ (Op::Eq | Op::Ult | Op::Slt), &[x, y]) = terms.node(atom) else {
            return None;
        };
        let (order, is_left) =
            (if op == Op::Slt { Order::Signed } else { Order::Unsigned }, open.contains(&x));
        let relation = match (op, truth, is_left) {
            (Op::Eq, true, _) => Self::Equal,
            (Op::Eq, false, _) => Self::Distinct,
            (_, true, true) => Self::Below(order),
            (_, true, false) => Self::Above(order),
            (_, false, true) => Self::AtLeast(order),
            (_, false, false) => Self::AtMost(order),
        };
        Some(if is_left { (relation, x, y) } else { (relation, y, x) })
    }

    pub(super) fn between(self, terms: &mut Terms, x: Term, y: Term) -> Term {
        match self {
            Self::Equal => term!(terms, (Eq x y)),
            Self::Distinct => term!(terms, (Not (Eq x y))),
            Self::Below(order) => order.less(terms, x, y),
            Self::Above(order) => order.less(terms, y, x),
            Self::AtMost(order) => term!(terms, (Not {order.less(terms, y, x)})),
            Self::AtLeast(order) => term!(terms, (Not {order.less(terms, x, y)})),
        }
    }
}
