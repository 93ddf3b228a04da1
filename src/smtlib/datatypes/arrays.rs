//! Reading and comparing values that may have arrays in them.

use std::iter::zip;

use itertools::Itertools;

use super::normal;
use crate::ir::{
    ArrayType, BitVector, Features, Fit, Op, Quantifier, Sort, Term, TermMap, Terms, Type, Value,
    Width, term,
};
use crate::smtlib::parser::Parser;

/// A comparison of arrays is written out for each index while that takes at most this many leaves.
const MOST_LISTED_LEAVES: u64 = 256;

/// A way to state an equality of loose arrays with no quantifier.
///
/// If all indices are exact, any model can be changed so that every array holds only normal forms.
/// Then arrays whose leaves differ also differ as values. `axiom` says so of one pair, with a witness,
/// and under it their leaves decide.
#[derive(Clone, Copy, Debug)]
pub(in crate::smtlib) struct Shortcut {
    same_leaves: Term,
    axiom: Term,
}

/// The leaves of an index as one term. The first is the most significant.
pub(super) fn key(terms: &mut Terms, index: &[Term]) -> Term {
    if let &[only] = index {
        return only;
    }
    let [zero, one] = [0, 1].map(|bit| terms.word(Width::of(1), bit));
    let word = |&leaf: &Term| match terms.sort(leaf) {
        Sort::Bool => terms.choice(leaf, one, zero),
        _ => leaf,
    };
    let words = index.iter().map(word).collect_vec();
    terms.apply(Op::Concat, &words).expect("the width of the key was checked")
}

/// The leaves of the index that `key` joins, not yet normal.
pub(in crate::smtlib) fn index_of_key(terms: &mut Terms, index: &Type, key: Term) -> Vec<Term> {
    if index.leaves().len() == 1 {
        return vec![key];
    }
    let mut low = terms.bits(key);
    let part = |&sort: &Sort| {
        low -= sort.bits();
        match sort {
            Sort::Bool => terms.bit_is_set(key, low),
            _ => terms.extract(key, low + sort.bits() - 1, low),
        }
    };
    index.leaves().iter().map(part).collect()
}

/// The same for a value.
pub(super) fn split_key(index: &Type, key: &Value) -> Vec<Value> {
    let Some(word) = key.as_word().filter(|_| index.leaves().len() > 1) else {
        return vec![key.clone()];
    };
    let mut low = word.width().bits();
    let part = |&sort: &Sort| {
        low -= sort.bits();
        match sort.width() {
            Some(width) => BitVector::new(width, word.signed() >> low).into(),
            None => word.bit(low).into(),
        }
    };
    index.leaves().iter().map(part).collect()
}

pub(super) fn select(terms: &mut Terms, element: &Type, arrays: &[Term], key: Term) -> Vec<Term> {
    let read = arrays.iter().map(|&array| term!(terms, (Select array key))).collect();
    normal(terms, element, read)
}

impl Parser<'_> {
    pub(super) fn equal_leaves(&mut self, ty: &Type, x: &[Term], y: &[Term]) -> Term {
        self.equal_within(ty, [x, y], MOST_LISTED_LEAVES / x.len() as u64)
    }

    /// `cases` is how many indices may still be listed.
    fn equal_within(&mut self, ty: &Type, [x, y]: [&[Term]; 2], cases: u64) -> Term {
        match ty {
            _ if ty.fit() != Fit::Loose || x == y => same_leaves(self.terms, x, y),
            Type::Array(array) => self.equal_arrays(array, [x, y], cases),
            Type::Data(data) => {
                let mut parts = Vec::from_iter(data.tag.map(|_| self.terms.equation(x[0], y[0])));
                for field in data.fields() {
                    let sides = [x, y].map(|side| &side[field.leaves.clone()]);
                    parts.push(self.equal_within(&field.ty, sides, cases));
                }
                self.terms.and(&parts)
            }
            Type::Plain(_) | Type::Int => unreachable!("these fit exactly"),
        }
    }

    fn equal_arrays(&mut self, array: &ArrayType, sides: [&[Term]; 2], cases: u64) -> Term {
        let sort = array.key();
        if let Some(size) = sort.size().filter(|&size| size <= cases) {
            let at_number = |number| {
                let values = split_key(&array.index, &Value::from_u64(sort, number));
                let index = values.into_iter().map(|value| self.terms.value(value)).collect();
                self.agree(array, sides, index, cases / size)
            };
            let parts = (0..size).map(at_number).unique().collect_vec();
            return self.terms.and(&parts);
        }
        let leaves = array.index.leaves();
        let variables = leaves.iter().map(|&leaf| self.terms.variable("index", leaf)).collect_vec();
        let body = self.agree(array, sides, variables.clone(), cases);
        let everywhere = self.terms.quantified(Quantifier::Forall, &variables, body);
        let is_closed = !sides.iter().any(|side| self.terms.any_has(side, Features::VARIABLE));
        if is_closed && array.index.fit() == Fit::Exact && has_exact_indices(&array.element) {
            let witness =
                variables.iter().map(|&v| self.terms.fresh_constant_like(v)).collect_vec();
            let agree = self.terms.instantiate(body, &variables, &witness);
            let same_leaves = same_leaves(self.terms, sides[0], sides[1]);
            let axiom = term!(self.terms, (Or same_leaves (Not agree)));
            self.environment.shortcuts.insert(everywhere, Shortcut { same_leaves, axiom });
        }
        everywhere
    }

    fn agree(&mut self, array: &ArrayType, sides: [&[Term]; 2], at: Vec<Term>, cases: u64) -> Term {
        let index = normal(self.terms, &array.index, at);
        let key = key(self.terms, &index);
        let [x, y] = sides.map(|side| select(self.terms, &array.element, side, key));
        self.equal_within(&array.element, [&x, &y], cases)
    }

    /// What to assert for `formula`. Values are taken without shortcuts, since no model need obey
    /// an axiom that was not asserted.
    pub(in crate::smtlib) fn with_shortcuts(&mut self, formula: Term) -> Term {
        let shortcuts = &self.environment.shortcuts;
        if shortcuts.is_empty() {
            return formula;
        }
        let (mut images, mut conjuncts) = (TermMap::default(), Vec::new());
        self.terms.postorder_where(&[formula], |term| {
            let Some(shortcut) = shortcuts.get(&term) else {
                return self.terms.has(term, Features::QUANTIFIER);
            };
            images.insert(term, shortcut.same_leaves);
            conjuncts.push(shortcut.axiom);
            false
        });
        let has_quantifier = |terms: &Terms, term| terms.has(term, Features::QUANTIFIER);
        conjuncts.push(self.terms.transform(formula, &mut images, has_quantifier, |_, term| term));
        self.terms.and(&conjuncts)
    }
}

fn same_leaves(terms: &mut Terms, x: &[Term], y: &[Term]) -> Term {
    let differing = zip(x, y).filter(|(x, y)| x != y);
    let equations = differing.map(|(&x, &y)| terms.equation(x, y)).collect_vec();
    terms.and(&equations)
}

fn has_exact_indices(ty: &Type) -> bool {
    match ty {
        Type::Array(array) => array.index.fit() == Fit::Exact && has_exact_indices(&array.element),
        Type::Data(data) => data.fields().all(|field| has_exact_indices(&field.ty)),
        Type::Plain(_) | Type::Int => true,
    }
}
