//! The narrowest logic of a formula. A wider one would reserve more names, such as `mod` or `Int`.

use crate::ir::{Features, Formula, Node, Op, Sort, Symbol};

/// `sorts` are all that occur in the formula and in the signatures of `symbols`.
pub(super) fn logic(formula: &Formula, symbols: &[Symbol], sorts: &[Sort]) -> String {
    let terms = &formula.terms;
    let is_constant_array = |term| matches!(terms.node(term), Node::Op(Op::ConstArray(_), _));
    let has_arrays = sorts.iter().any(|sort| sort.as_array().is_some());
    let is_of_words = |sort: &Sort| {
        sort.as_array().is_none_or(|array| {
            [array.index(), array.element()].iter().all(|part| part.width().is_some())
        })
    };
    // Z3 takes these in no narrower logic.
    if !sorts.iter().all(is_of_words)
        || has_arrays && terms.postorder(&formula.assertions).into_iter().any(is_constant_array)
    {
        return "ALL".into();
    }
    let has_functions = symbols.iter().any(|&symbol| !terms.parameters(symbol).is_empty())
        || sorts.iter().any(|sort| matches!(sort, Sort::Declared(_)));
    let part = |text, is_needed| if is_needed { text } else { "" };
    let quantifier_free = part("QF_", !formula.has(Features::QUANTIFIER));
    format!("{quantifier_free}{}{}BV", part("A", has_arrays), part("UF", has_functions))
}
