//! Rules for `bvult` and `bvslt`.

use crate::ir::{BitVector, Op, Term, Terms, term};

/// (x < x) = false
pub(super) fn irreflexive(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    (x == y).then(|| terms.value(false))
}

/// (x < 0) = false, (0 < x) = (x ≠ 0), (x < 1) = (x = 0), and their mirror images at the top
pub(super) fn unsigned_extreme(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    if terms.is(y, BitVector::is_one) {
        return Some(term!(terms, (Eq x {terms.word_like(x, 0)})));
    }
    at_extreme(terms, x, y, BitVector::is_zero, BitVector::is_ones)
}

/// (x <s min) = false, (min <s x) = (x ≠ min), and their mirror images at the top
pub(super) fn signed_extreme(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    at_extreme(terms, x, y, BitVector::is_min_signed, BitVector::is_max_signed)
}

fn at_extreme(
    terms: &mut Terms,
    x: Term,
    y: Term,
    is_least: fn(&BitVector) -> bool,
    is_greatest: fn(&BitVector) -> bool,
) -> Option<Term> {
    if terms.is(y, is_least) || terms.is(x, is_greatest) {
        return Some(terms.value(false));
    }
    (terms.is(x, is_least) || terms.is(y, is_greatest)).then(|| term!(terms, (Not (Eq x y))))
}

/// (x < y) = (x = 0 ∧ y = 1) for one bit
pub(super) fn one_bit_less(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    let [zero, one] = (terms.bits(x) == 1).then(|| [0, 1].map(|bit| terms.word_like(x, bit)))?;
    Some(term!(terms, (And (Eq x zero) (Eq y one))))
}

/// (a ∘ b < c ∘ d) = (a < c ∨ a = c ∧ b < d), when a and c are equal or are both values
pub(super) fn unsigned_by_parts(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    let cut = [(x, y), (y, x)].into_iter().find_map(|(one, other)| {
        let [high, low] = terms.as_op(Op::Concat, one)?;
        let other_top = terms.as_op(Op::Concat, other).map_or(other, |[top, _]| top);
        let both_known = terms.is_value(high) && terms.is_value(other_top);
        let is_decided =
            high == other_top || both_known && terms.bits(other_top) >= terms.bits(high);
        is_decided.then(|| terms.bits(low))
    })?;
    let [[a, b], [c, d]] = [x, y].map(|word| terms.split(word, cut));
    Some(term!(terms, (Or (Ult a c) (And (Eq a c) (Ult b d)))))
}

/// (x % y < y) = (y ≠ 0), (y < x % y) = (y = 0 ∧ x ≠ 0), (x < x % y) = false
pub(super) fn remainder_bound(terms: &mut Terms, left: Term, right: Term) -> Option<Term> {
    let is_zero = |terms: &mut Terms, word| term!(terms, (Eq word {terms.word_like(word, 0)}));
    match [left, right].map(|side| terms.as_op(Op::Urem, side)) {
        [Some([_, y]), _] if y == right => Some(term!(terms, (Not {is_zero(terms, y)}))),
        [_, Some([x, _])] if x == left => Some(terms.value(false)),
        [_, Some([x, y])] if y == left => {
            Some(term!(terms, (And {is_zero(terms, y)} (Not {is_zero(terms, x)}))))
        }
        _ => None,
    }
}

/// (~x < ~y) = (y < x)
pub(super) fn less_by_complement(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    let ([x], [y]) = (terms.as_op(Op::BvNot, x)?, terms.as_op(Op::BvNot, y)?);
    Some(term!(terms, (Ult y x)))
}

/// (x <s 0) = the top bit of x, (-1 <s x) = its negation
pub(super) fn sign_test(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    let top = terms.bits(x) - 1;
    if terms.is(y, BitVector::is_zero) {
        return Some(terms.bit_is_set(x, top));
    }
    terms.is(x, BitVector::is_ones).then(|| term!(terms, (Not {terms.bit_is_set(y, top)})))
}

/// (x <s y) = (x < y) when neither top bit can be set
pub(super) fn both_non_negative(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    (terms.leading_zeros(x) > 0 && terms.leading_zeros(y) > 0).then(|| term!(terms, (Ult x y)))
}

/// (sext x <s sext y) = (x <s y), also for a value that is a sign extension
pub(super) fn narrow_signed(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    let length = terms.signed_length(x).max(terms.signed_length(y));
    let [x, y] =
        (length < terms.bits(x)).then(|| [x, y].map(|w| terms.extract(w, length - 1, 0)))?;
    Some(term!(terms, (Slt x y)))
}
