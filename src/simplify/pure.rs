//! Pure literals: a formula is monotone in a Boolean that occurs in one polarity only, so one of
//! its values is always at least as good as the other.

use crate::ir::{Node, Op, Quantifier, Sort, Term, TermMap, Terms};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Polarity {
    positive: bool,
    negative: bool,
}

const POSITIVE: Polarity = Polarity { positive: true, negative: false };
const BOTH: Polarity = Polarity { positive: true, negative: true };

/// Each pure Boolean constant or variable of `roots`, with the value that `chooser` would give it.
pub(super) fn best_values(
    terms: &mut Terms,
    roots: &[Term],
    chooser: Quantifier,
) -> Vec<(Term, Term)> {
    let mut polarities: TermMap<Polarity> = roots.iter().map(|&root| (root, POSITIVE)).collect();
    let mut pure = Vec::new();
    for term in terms.postorder(roots).into_iter().rev() {
        let own = polarities.get(&term).copied().unwrap_or_default();
        let node = terms.node(term);
        for (position, &arg) in terms.args(term).iter().enumerate() {
            let inherited = match node {
                _ if terms.sort(term) != Sort::Bool => BOTH,
                Node::Op(Op::Not, _) => Polarity { positive: own.negative, negative: own.positive },
                Node::Op(Op::And | Op::Or, _) | Node::Quantified(..) => own,
                Node::Op(Op::Ite, _) if position > 0 => own,
                _ => BOTH,
            };
            let polarity = polarities.entry(arg).or_default();
            polarity.positive |= inherited.positive;
            polarity.negative |= inherited.negative;
        }
        let is_leaf = matches!(node, Node::Constant(_) | Node::Variable(_));
        if is_leaf && terms.sort(term) == Sort::Bool && own != BOTH {
            pure.push((term, terms.value(own.positive == (chooser == Quantifier::Exists))));
        }
    }
    pure
}
