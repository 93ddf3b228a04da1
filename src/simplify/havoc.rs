//! Equations that say "the same array, but for one element".
//!
//! Verifiers write that as `new = store(old, i, new[i])`, also through arrays of arrays. It mentions
//! `new` on both sides, and so does not define it. With a new constant for `new[i]` it does, and the
//! constant can only be that element.

use crate::ir::{Op, Term, Terms, term};

/// Keeps the models of each formula, but for the new constants.
pub(super) fn name_elements(terms: &mut Terms, formulas: &mut [Term]) {
    for formula in formulas {
        let Some([a, b]) = terms.as_op(Op::Eq, *formula) else { continue };
        if let Some(equation) = definition(terms, a, b).or_else(|| definition(terms, b, a)) {
            *formula = equation;
        }
    }
}

fn definition(terms: &mut Terms, new: Term, written: Term) -> Option<Term> {
    let (mut stores, mut element) = (Vec::new(), written);
    while let Some([array, index, inner]) = terms.as_op(Op::Store, element) {
        stores.push((array, index));
        element = inner;
    }
    let mut source = element;
    for &(_, index) in stores.iter().rev() {
        [source, _] = terms.as_op(Op::Select, source).filter(|&[_, read]| read == index)?;
    }
    if stores.is_empty() || source != new || !terms.is_constant(new) {
        return None;
    }
    let mut value = terms.fresh_constant("element", terms.sort(element));
    for (array, index) in stores.into_iter().rev() {
        value = term!(terms, (Store array index value));
    }
    Some(term!(terms, (Eq new value)))
}
