//! Each condition against the quantifier that it stands for, under every assignment.

use itertools::iproduct;

use super::condition;
use crate::ir::{Formula, Op, Quantifier, term};
use crate::support::{all_models, word};

#[test]
fn every_condition_is_exact() {
    use Op::*;
    let operators = [BvAnd, BvOr, Mul, Udiv, Urem, Shl, Lshr, Ashr];
    let flips = [false, true];
    for (bits, op, relation, swap_operands, swap_sides, negate) in
        iproduct!(1..=4, operators, [Eq, Ult, Slt], flips, flips, flips)
    {
        if swap_operands && op.is_commutative() && bits > 2 || swap_sides && relation == Eq {
            continue;
        }
        let mut formula = Formula::new();
        let [s, t] = ["s", "t"].map(|name| formula.declare_const(name, word(bits)));
        let terms = &mut formula.terms;
        let x = terms.variable("x", word(bits));
        let operand = if bits == 3 { term!(terms, (Sub s (BvNot x))) } else { x };
        let side = terms.op(op, &if swap_operands { [s, operand] } else { [operand, s] });
        let atom = terms.op(relation, &if swap_sides { [t, side] } else { [side, t] });
        let literal = if negate { term!(terms, (Not atom)) } else { atom };
        let claimed = condition(terms, literal, x).expect("every operator has a condition");
        let exact = terms.quantified(Quantifier::Exists, &[x], literal);
        let same = term!(terms, (Eq claimed exact));
        formula.assert(same).unwrap();
        let case = (bits, op, relation, swap_operands, swap_sides, negate);
        assert!(all_models(&formula).all(|model| formula.holds(&model).unwrap()), "{case:?}");
    }
}
