//! Rules for `bvand`, `bvor` and `bvxor`.

use crate::ir::{BitVector, Op, Term, Terms, term};

/// A mask with more runs of equal bits than this stays a mask.
const MOST_RUNS: u64 = 3;

/// x & 0 = 0, x & -1 = x, x | 0 = x, x | -1 = -1, x ^ 0 = x, x ^ -1 = ~x
pub(super) fn with_uniform_value(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let &[x, k] = args else { return None };
    terms.is_uniform(k).then(|| match (op, terms.is(k, BitVector::is_zero)) {
        (Op::BvAnd, true) | (Op::BvOr, false) => k,
        (Op::BvXor, false) => term!(terms, (BvNot x)),
        _ => x,
    })
}

/// x & x = x, x & ~x = 0, x | x = x, x | ~x = -1, x ^ x = 0, x ^ ~x = -1
pub(super) fn with_itself(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let &[x, y] = args else { return None };
    (x == y || terms.are_complements(x, y)).then(|| match (op, x == y) {
        (Op::BvXor, true) | (Op::BvAnd, false) => terms.word_like(x, 0),
        (_, false) => terms.word_like(x, -1),
        (_, true) => x,
    })
}

/// x & (x & y) = x & y, x & (x | y) = x, their duals, and x ^ (x ^ y) = y
pub(super) fn with_nested(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    [(args[0], args[1]), (args[1], args[0])].into_iter().find_map(|(x, nested)| {
        let partner_under = |inner| match terms.as_op(inner, nested)? {
            [a, b] | [b, a] if a == x => Some(b),
            _ => None,
        };
        let dual = if op == Op::BvAnd { Op::BvOr } else { Op::BvAnd };
        match op {
            Op::BvXor => partner_under(op),
            _ => partner_under(op).map(|_| nested).or(partner_under(dual).map(|_| x)),
        }
    })
}

/// (x & a) & b = x & (a & b) for values a and b
pub(super) fn merge_values(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let ([x, a], b) = (terms.as_op(op, args[0])?, args[1]);
    let merged = (terms.is_value(a) && terms.is_value(b)).then(|| terms.op(op, &[a, b]))?;
    Some(terms.op(op, &[x, merged]))
}

/// ite(c, 1, 0) & ite(d, 1, 0) = ite(c ∧ d, 1, 0) for one bit, and so for any two such choices
pub(super) fn combine_bit_choices(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let are_choices = args.iter().all(|&arg| terms.as_choice_of_values(arg).is_some());
    (terms.bits(args[0]) == 1 && are_choices).then(|| {
        let [one, zero] = [1, 0].map(|bit| terms.word_like(args[0], bit));
        let is_set = bit_as_formula(terms, op, args[0], args[1]);
        term!(terms, (Ite is_set one zero))
    })
}

/// The formula `op(a, b) = 1` for single bits, with Boolean connectives.
pub(super) fn bit_as_formula(terms: &mut Terms, op: Op, a: Term, b: Term) -> Term {
    let one = terms.word_like(a, 1);
    let [p, q] = [a, b].map(|bit| term!(terms, (Eq bit one)));
    match op {
        Op::BvAnd => term!(terms, (And p q)),
        Op::BvOr => term!(terms, (Or p q)),
        _ => term!(terms, (Not (Eq p q))),
    }
}

/// x & 0011 = 00 ∘ x[1:0], and so for any value with few runs of equal bits
pub(super) fn split_mask(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let mask = terms.as_word(args[1]).filter(|_| op != Op::BvXor)?.signed();
    let changes = mask ^ (mask >> 1_u8);
    let cut =
        changes.trailing_zeros().filter(|_| changes.magnitude().count_ones() < MOST_RUNS)? + 1;
    Some(by_parts(terms, op, args, cut))
}

/// (0 ∘ x) | y = y[high] ∘ (x | y[low]), for any concatenation that is padded with zeros or ones
pub(super) fn split_padded(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let cut = args.iter().find_map(|&arg| {
        let [high, low] = terms.as_op(Op::Concat, arg)?;
        (terms.is_uniform(high) || terms.is_uniform(low)).then(|| terms.bits(low))
    })?;
    // Cutting an opaque word would only trade one operator for several.
    let is_cut = |&arg: &Term| terms.is_value(arg) || terms.as_op::<2>(Op::Concat, arg).is_some();
    args.iter().all(is_cut).then(|| by_parts(terms, op, args, cut))
}

fn by_parts(terms: &mut Terms, op: Op, args: &[Term], cut: u64) -> Term {
    let [[a, b], [c, d]] = [args[0], args[1]].map(|word| terms.split(word, cut));
    term!(terms, (Concat {terms.op(op, &[a, c])} {terms.op(op, &[b, d])}))
}
