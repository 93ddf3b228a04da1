//! Whether a formula is wanted true, false or both.

use super::{Features, Node, Op, Quantifier, Sort, Term, TermMap, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    /// Whether `quantifier` acts as an existential one somewhere.
    pub(crate) fn is_existential(self, quantifier: Quantifier) -> bool {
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

impl Terms {
    /// The polarity of each of `parts`, which are lowered terms under `roots` in postorder, together
    /// with all terms above them.
    pub(crate) fn polarities(&self, roots: &[Term], parts: &[Term]) -> TermMap<Polarity> {
        let mut polarities: TermMap<_> =
            roots.iter().map(|&root| (root, Polarity::Positive)).collect();
        for &term in parts.iter().rev() {
            let own = polarities[&term];
            for (position, &arg) in self.args(term).iter().enumerate() {
                let polarity = match self.node(term) {
                    Node::Op(Op::Not, _) => own.flipped(),
                    Node::Op(Op::And | Op::Or, _) | Node::Quantified(..) => own,
                    Node::Op(Op::Ite, _) if position > 0 && self.sort(term) == Sort::Bool => own,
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

    /// The polarity of every term under `roots` that has a quantifier in it.
    pub(crate) fn quantifier_polarities(&self, roots: &[Term]) -> TermMap<Polarity> {
        let parts = self.postorder_where(roots, |term| self.has(term, Features::QUANTIFIER));
        self.polarities(roots, &parts)
    }
}
