//! Gates that take over the operands of others, and the plan that says which do.

use crate::blast::{Aig, Edge, Gate};

pub(crate) struct Plan {
    /// The nodes to define, operands first.
    pub(super) definitions: Vec<Edge>,
    /// The asserted edges, with conjunctions taken apart.
    pub(super) facts: Vec<Edge>,
}

/// Sets `operands` to those of `edge`'s gate. An `And` takes over the operands of all the `And`s
/// below it that `may_merge` accepts, and a `Xor` those of one such `Xor`.
pub(super) fn merged_operands(
    aig: &Aig,
    edge: Edge,
    may_merge: impl Fn(Edge) -> bool,
    operands: &mut Vec<Edge>,
) {
    let gate = aig.gate(edge);
    operands.clear();
    operands.extend(gate.operands());
    if !matches!(gate, Gate::And(_) | Gate::Xor(_)) {
        return;
    }
    let mut index = 0;
    while let Some(&operand) = operands.get(index) {
        let inner = match (gate, may_merge(operand).then(|| aig.gate(operand))) {
            (Gate::And(_), Some(Gate::And(inner))) if !operand.is_negated() => Some(inner),
            (Gate::Xor(_), Some(Gate::Xor(inner))) if operands.len() == 2 => Some(inner),
            _ => None,
        };
        match inner {
            Some([first, second]) => {
                operands[index] = first;
                operands.push(second);
            }
            None => index += 1,
        }
    }
}
