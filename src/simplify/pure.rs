//! Pure literals: a formula is monotone in a Boolean that occurs in one polarity only, so one of
//! its values is always at least as good as the other.

use crate::ir::{Polarity, Quantifier, Sort, Term, Terms};

/// Each pure Boolean constant or variable of `roots`, with the value that `chooser` would give it.
pub(super) fn best_values(
    terms: &mut Terms,
    roots: &[Term],
    chooser: Quantifier,
) -> Vec<(Term, Term)> {
    let parts = terms.postorder(roots);
    let polarities = terms.polarities(roots, &parts);
    let mut pure = Vec::new();
    for term in parts.into_iter().rev() {
        let is_leaf = terms.is_constant(term) || terms.is_variable(term);
        if is_leaf && terms.sort(term) == Sort::Bool && polarities[&term] != Polarity::Both {
            let is_positive = polarities[&term] == Polarity::Positive;
            pure.push((term, terms.value(is_positive == (chooser == Quantifier::Exists))));
        }
    }
    pure
}
