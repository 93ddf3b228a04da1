//! Whether a quantified formula is wanted true, false or both.

use crate::ir::{Features, Node, Op, Quantifier, Sort, Term, TermMap, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    /// Whether `quantifier` acts as an existential one somewhere.
    pub(super) fn is_existential(self, quantifier: Quantifier) -> bool {
        !matches!(
            (self, quantifier),
            (Self::Positive, Quantifier::Forall) | (Self::Negative, Quantifier::Exists)
        )
    }

    fn flipped(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Both => Self::Both,
        }
    }
}

/// The polarity of every term under the lowered `assertions` that has a quantifier in it.
pub(super) fn polarities(terms: &Terms, assertions: &[Term]) -> TermMap<Polarity> {
    let is_quantified = |term| terms.has(term, Features::QUANTIFIER);
    let mut polarities: TermMap<_> = assertions.iter().map(|&a| (a, Polarity::Positive)).collect();
    for term in terms.postorder_where(assertions, is_quantified).into_iter().rev() {
        let own = polarities[&term];
        for (position, &arg) in terms.args(term).iter().enumerate() {
            let polarity = match terms.node(term) {
                Node::Op(Op::Not, _) => own.flipped(),
                Node::Op(Op::And | Op::Or, _) | Node::Quantified(..) => own,
                Node::Op(Op::Ite, _) if position > 0 && terms.sort(term) == Sort::Bool => own,
                _ => Polarity::Both,
            };
            let known = polarities.entry(arg).or_insert(polarity);
            if *known != polarity {
                *known = Polarity::Both;
            }
        }
    }
    polarities
}
