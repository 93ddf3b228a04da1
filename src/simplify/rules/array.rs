//! Rules for `select` and `store`.

use crate::ir::{Node, Op, Term, Terms, term};

/// store(a, i, v)[i] = v, store(a, i, v)[j] = a[j] when i and j plainly differ, const(v)[j] = v
pub(super) fn read_over_write(terms: &mut Terms, array: Term, index: Term) -> Option<Term> {
    let mut rest = array;
    loop {
        match terms.node(rest) {
            Node::Op(Op::ConstArray(_), &[element]) => return Some(element),
            Node::Op(Op::Store, &[_, written, element]) if written == index => {
                return Some(element);
            }
            Node::Op(Op::Store, &[older, written, _])
                if base(terms, written) == base(terms, index) =>
            {
                rest = older;
            }
            _ => return (rest != array).then(|| term!(terms, (Select rest index))),
        }
    }
}

/// `index` without a nonzero offset; `None` for a value. Different terms with one base differ in
/// value.
fn base(terms: &Terms, index: Term) -> Option<Term> {
    match terms.as_op(Op::Add, index) {
        Some([base, offset]) if terms.as_word(offset).is_some_and(|k| !k.is_zero()) => Some(base),
        _ => (!terms.is_value(index)).then_some(index),
    }
}

/// store(store(a, i, v), i, w) = store(a, i, w)
pub(super) fn overwrite(
    terms: &mut Terms,
    array: Term,
    index: Term,
    element: Term,
) -> Option<Term> {
    let [older, written, _] = terms.as_op(Op::Store, array)?;
    (written == index).then(|| term!(terms, (Store older index element)))
}

/// store(a, i, a[i]) = a
pub(super) fn write_back(
    terms: &mut Terms,
    array: Term,
    index: Term,
    element: Term,
) -> Option<Term> {
    (terms.as_op(Op::Select, element)? == [array, index]).then_some(array)
}
