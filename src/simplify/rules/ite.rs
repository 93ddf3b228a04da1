//! Rules for `ite`.

use smallvec::SmallVec;

use crate::ir::{BitVector, Node, Op, Term, Terms, term};

/// ite(true, x, y) = x, ite(false, x, y) = y
pub(super) fn known_condition(terms: &mut Terms, c: Term, x: Term, y: Term) -> Option<Term> {
    terms.as_bool(c).map(|truth| if truth { x } else { y })
}

/// ite(c, x, x) = x
pub(super) fn equal_branches(_: &mut Terms, _: Term, x: Term, y: Term) -> Option<Term> {
    (x == y).then_some(x)
}

/// ite(¬c, x, y) = ite(c, y, x)
pub(super) fn negated_condition(terms: &mut Terms, c: Term, x: Term, y: Term) -> Option<Term> {
    let [c] = terms.as_op(Op::Not, c)?;
    Some(term!(terms, (Ite c y x)))
}

/// ite(c, ite(c, x, _), ite(c, _, y)) = ite(c, x, y)
pub(super) fn repeated_condition(terms: &mut Terms, c: Term, x: Term, y: Term) -> Option<Term> {
    let nested = |branch| terms.as_op::<3>(Op::Ite, branch).filter(|&[inner, ..]| inner == c);
    let (then, otherwise) = (nested(x).map_or(x, |n| n[1]), nested(y).map_or(y, |n| n[2]));
    ((then, otherwise) != (x, y)).then(|| term!(terms, (Ite c then otherwise)))
}

/// ite(c, true, q) = c ∨ q, and the like when a branch is a truth value or `c`
pub(super) fn boolean_branch(terms: &mut Terms, c: Term, p: Term, q: Term) -> Option<Term> {
    let then = terms.as_bool(p).or((p == c).then_some(true));
    let otherwise = terms.as_bool(q).or((q == c).then_some(false));
    Some(match (then, otherwise) {
        (Some(true), _) => term!(terms, (Or c q)),
        (Some(false), _) => term!(terms, (And (Not c) q)),
        (_, Some(true)) => term!(terms, (Or (Not c) p)),
        (_, Some(false)) => term!(terms, (And c p)),
        (None, None) => return None,
    })
}

/// ite(c, x, ite(d, x, y)) = ite(c ∨ d, x, y), and the three mirror images
pub(super) fn repeated_branch(terms: &mut Terms, c: Term, x: Term, y: Term) -> Option<Term> {
    Some(match (terms.as_op(Op::Ite, x), terms.as_op(Op::Ite, y)) {
        (_, Some([d, a, b])) if a == x => term!(terms, (Ite (Or c d) x b)),
        (_, Some([d, a, b])) if b == x => term!(terms, (Ite (And (Not c) d) a x)),
        (Some([d, a, b]), _) if b == y => term!(terms, (Ite (And c d) a y)),
        (Some([d, a, b]), _) if a == y => term!(terms, (Ite (And c (Not d)) b y)),
        _ => return None,
    })
}

/// ite(x = y, x, y) = y
pub(super) fn choice_between_compared(
    terms: &mut Terms,
    c: Term,
    x: Term,
    y: Term,
) -> Option<Term> {
    let compared = terms.as_op(Op::Eq, c)?;
    (compared == [x, y] || compared == [y, x]).then_some(y)
}

/// ite(y = 0, -1, x / y) = x / y, ite(y = 0, x, x % y) = x % y
pub(super) fn guarded_division(
    terms: &mut Terms,
    c: Term,
    guard: Term,
    result: Term,
) -> Option<Term> {
    let Node::Op(op @ (Op::Udiv | Op::Urem), &[x, y]) = terms.node(result) else { return None };
    let [tested, zero] = terms.as_op(Op::Eq, c)?;
    let is_standard = if op == Op::Udiv { terms.is(guard, BitVector::is_ones) } else { guard == x };
    (tested == y && terms.is(zero, BitVector::is_zero) && is_standard).then_some(result)
}

/// f(ite(c, a, b), k) = ite(c, f(a, k), f(b, k)) for values a, b and k
pub(super) fn lift_choice_of_values(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let mut unknown = args.iter().enumerate().filter(|&(_, &arg)| !terms.is_value(arg));
    let ((position, &choice), None) = (unknown.next()?, unknown.next()) else { return None };
    let [c, a, b] = terms.as_choice_of_values(choice)?;
    let [then, otherwise] = [a, b].map(|branch| {
        let mut args = SmallVec::<[Term; 2]>::from(args);
        args[position] = branch;
        terms.op(op, &args)
    });
    Some(term!(terms, (Ite c then otherwise)))
}
