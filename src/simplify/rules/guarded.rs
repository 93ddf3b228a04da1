//! A write that happens only under a condition may take that condition for granted. Hardware repeats
//! its enable signal in the address and in a mask for each bit.

use crate::ir::{Op, Term, TermMap, Terms, term};

/// Only so many terms of the index and the element are looked at.
const MOST_TERMS: usize = 512;

/// ite(c, store(a, i, v), b) = ite(c, store(a, i[c := true], v[c := true]), b), and its mirror image
pub(super) fn guarded_store(terms: &mut Terms, condition: Term, x: Term, y: Term) -> Option<Term> {
    let (then, otherwise) =
        (assuming(terms, x, condition, true), assuming(terms, y, condition, false));
    ([then, otherwise] != [x, y]).then(|| term!(terms, (Ite condition then otherwise)))
}

fn assuming(terms: &mut Terms, branch: Term, condition: Term, truth: bool) -> Term {
    let Some([array, index, element]) = terms.as_op(Op::Store, branch) else { return branch };
    let mut room = 0..MOST_TERMS;
    // No older term can contain the condition.
    let is_near =
        |term| term > condition && terms.sort(term).as_array().is_none() && room.next().is_some();
    let near = terms.postorder_where(&[index, element], is_near);
    let mut images = TermMap::from_iter([(condition, terms.value(truth))]);
    for term in near {
        images.insert(term, terms.with_images(term, &images));
    }
    let [index, element] = [index, element].map(|part| *images.get(&part).unwrap_or(&part));
    term!(terms, (Store array index element))
}
