//! Rules for shifts.

use crate::ir::{BitVector, Op, Term, Terms, Width, term};

/// x << n = x[w-n-1:0] ∘ 0, x >> n = zext x[w-1:n], x >>s n = sext x[w-1:n] for a value n
pub(super) fn by_value(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let (x, distance) = (args[0], terms.as_word(args[1])?.shift_distance());
    let top = terms.bits(x) - 1;
    Some(match op {
        _ if distance == 0 => x,
        Op::Ashr => {
            let distance = distance.min(top);
            let kept = terms.extract(x, top, distance);
            terms.op(Op::SignExtend(distance), &[kept])
        }
        _ if distance > top => terms.word_like(x, 0),
        _ => {
            let zeros = terms.word(Width::of(distance), 0);
            match op {
                Op::Shl => term!(terms, (Concat {terms.extract(x, top - distance, 0)} zeros)),
                _ => term!(terms, (Concat zeros {terms.extract(x, top, distance)})),
            }
        }
    })
}

/// 0 << y = 0 >> y = 0, -1 >>s y = -1
pub(super) fn of_uniform_value(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let x = args[0];
    (terms.is(x, BitVector::is_zero) || op == Op::Ashr && terms.is_uniform(x)).then_some(x)
}

/// x >> x = 0, since x < 2^x
pub(super) fn right_by_itself(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    (op == Op::Lshr && args[0] == args[1]).then(|| terms.word_like(args[0], 0))
}
