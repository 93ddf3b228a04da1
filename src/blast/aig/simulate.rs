//! Evaluates a graph.

use super::{Aig, Edge, Gate};

/// The value of every node under one assignment to the inputs.
pub(crate) struct Simulation(Vec<bool>);

impl Simulation {
    pub(crate) fn new(aig: &Aig, mut input: impl FnMut(Edge) -> bool) -> Self {
        let mut values = Self(Vec::with_capacity(aig.node_count()));
        for (node, &gate) in aig.gates.iter().enumerate() {
            let of = |edge| values.of(edge);
            let value = match gate {
                Gate::False => false,
                Gate::Input => input(Edge::to(node)),
                Gate::And([a, b]) => of(a) & of(b),
                Gate::Xor([a, b]) => of(a) ^ of(b),
                Gate::Mux([condition, a, b]) => of(if of(condition) { a } else { b }),
                Gate::Majority([a, b, c]) => of(if of(a) == of(b) { a } else { c }),
            };
            values.0.push(value);
        }
        values
    }

    pub(crate) fn of(&self, edge: Edge) -> bool {
        self.0[edge.node()] ^ edge.is_negated()
    }
}
