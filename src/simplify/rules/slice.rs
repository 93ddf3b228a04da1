//! Rules for extracts, concatenations and extensions.

use crate::ir::{Node, Op, Term, Terms, Width, term};
use crate::simplify::LONGEST_FOLD;

/// x[w-1:0] = x
pub(super) fn whole_word(terms: &mut Terms, x: Term, high: u64, low: u64) -> Option<Term> {
    (high - low + 1 == terms.bits(x)).then_some(x)
}

/// x[a:b][h:l] = x[b+h:b+l]
pub(super) fn extract_of_extract(terms: &mut Terms, x: Term, high: u64, low: u64) -> Option<Term> {
    let Node::Op(Op::Extract { low: base, .. }, &[inner]) = terms.node(x) else { return None };
    Some(terms.extract(inner, base + high, base + low))
}

/// (a ∘ b)[h:l] = an extract of a, of b, or the concatenation of both
pub(super) fn extract_of_concat(terms: &mut Terms, x: Term, high: u64, low: u64) -> Option<Term> {
    let (mut part, mut high, mut low) = (x, high, low);
    while let Some([upper, lower]) = terms.as_op(Op::Concat, part) {
        let cut = terms.bits(lower);
        if low >= cut {
            (part, high, low) = (upper, high - cut, low - cut);
        } else if high < cut {
            part = lower;
        } else {
            let halves = [terms.extract(upper, high - cut, 0), terms.extract(lower, cut - 1, low)];
            return Some(terms.op(Op::Concat, &halves));
        }
    }
    (part != x).then(|| terms.extract(part, high, low))
}

/// (sext x)[h:l] = sext of the bits of x in that range, or of its top bit
pub(super) fn extract_of_sign_extension(
    terms: &mut Terms,
    x: Term,
    high: u64,
    low: u64,
) -> Option<Term> {
    let inner = terms.as_sign_extension(x)?;
    let top = terms.bits(inner) - 1;
    let kept = terms.extract(inner, high.min(top), low.min(top));
    Some(terms.op(Op::SignExtend(high - low + 1 - terms.bits(kept)), &[kept]))
}

/// (repeat x)[h:l] = an extract of x, when the range lies in one copy
pub(super) fn extract_of_repeat(terms: &mut Terms, x: Term, high: u64, low: u64) -> Option<Term> {
    let Node::Op(Op::Repeat(_), &[inner]) = terms.node(x) else { return None };
    let period = terms.bits(inner);
    (high / period == low / period).then(|| terms.extract(inner, high % period, low % period))
}

/// (~x)[h:l] = ~x[h:l], and likewise for a bitwise operator or `ite` with a value as an argument
pub(super) fn extract_of_bitwise(terms: &mut Terms, x: Term, high: u64, low: u64) -> Option<Term> {
    let cut = |terms: &mut Terms, word| terms.extract(word, high, low);
    Some(match terms.node(x) {
        Node::Op(Op::BvNot, &[a]) => term!(terms, (BvNot {cut(terms, a)})),
        Node::Op(op @ (Op::BvAnd | Op::BvOr | Op::BvXor), &[a, k]) if terms.is_value(k) => {
            let args = [a, k].map(|word| cut(terms, word));
            terms.op(op, &args)
        }
        Node::Op(Op::Ite, &[c, a, b]) if terms.is_value(a) || terms.is_value(b) => {
            term!(terms, (Ite c {cut(terms, a)} {cut(terms, b)}))
        }
        _ => return None,
    })
}

/// (zext x + zext y)[w-1:0] = x + y, for any ring operator on extensions from at most that width
pub(super) fn low_bits_of_extended(
    terms: &mut Terms,
    x: Term,
    high: u64,
    low: u64,
) -> Option<Term> {
    let Node::Op(op @ (Op::Add | Op::Sub | Op::Mul), &[a, b]) = terms.node(x) else { return None };
    let length = |word| terms.signed_length(word).min(terms.bits(word) - terms.leading_zeros(word));
    let applies = low == 0 && length(a).max(length(b)) <= high + 1;
    let args = applies.then(|| [a, b].map(|word| terms.extract(word, high, 0)))?;
    Some(terms.op(op, &args))
}

/// x[h:m+1] ∘ x[m:l] = x[h:l]
pub(super) fn join_neighbours(terms: &mut Terms, upper: Term, lower: Term) -> Option<Term> {
    match (terms.node(upper), terms.node(lower)) {
        (
            Node::Op(Op::Extract { high, low: above }, &[x]),
            Node::Op(Op::Extract { high: below, low }, &[y]),
        ) if x == y && above == below + 1 => Some(terms.extract(x, high, low)),
        _ => None,
    }
}

/// (x ∘ a) ∘ b = x ∘ (a ∘ b), and its mirror image, when a and b join into one extract or value
pub(super) fn join_across_concat(terms: &mut Terms, upper: Term, lower: Term) -> Option<Term> {
    if let Some([x, a]) = terms.as_op(Op::Concat, upper)
        && let Some(joined) = join(terms, a, lower)
    {
        return Some(term!(terms, (Concat x joined)));
    }
    let [b, x] = terms.as_op(Op::Concat, lower)?;
    Some(term!(terms, (Concat {join(terms, upper, b)?} x)))
}

fn join(terms: &mut Terms, upper: Term, lower: Term) -> Option<Term> {
    match (terms.as_value(upper), terms.as_value(lower)) {
        (Some(a), Some(b)) => Op::Concat.evaluate(&[a, b], LONGEST_FOLD).map(|v| terms.value(v)),
        _ => join_neighbours(terms, upper, lower),
    }
}

/// An extension by nothing is its argument.
pub(super) fn trivial_extension(_: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    matches!(op, Op::ZeroExtend(0) | Op::SignExtend(0) | Op::Repeat(1)).then_some(args[0])
}

/// zext x = 0 ∘ x, and so is sext x when the top bit of x cannot be set
pub(super) fn pad_with_zeros(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let extra = match op {
        Op::ZeroExtend(extra @ 1..) => extra,
        Op::SignExtend(extra @ 1..) if terms.leading_zeros(args[0]) > 0 => extra,
        _ => return None,
    };
    Some(term!(terms, (Concat {terms.word(Width::of(extra), 0)} {args[0]})))
}

/// sext sext x = sext x, and one repeated bit is its sign extension
pub(super) fn extend_again(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let x = args[0];
    let (inner, width) = match op {
        Op::SignExtend(extra) => (terms.as_sign_extension(x)?, terms.bits(x) + extra),
        Op::Repeat(count) if terms.bits(x) == 1 => (x, count),
        _ => return None,
    };
    Some(terms.op(Op::SignExtend(width - terms.bits(inner)), &[inner]))
}
