//! Chooses the nodes that get a variable. A node with a single use needs none if its user can take
//! over its operands, or if that use is to be asserted.

use rustc_hash::FxHashSet;

use super::Encoder;
use super::merge::{Plan, merged_operands};
use crate::blast::{Aig, Edge, Gate};

impl Encoder {
    /// The first half of `encode`.
    pub(crate) fn plan(&mut self, aig: &Aig, asserted: &[Edge], named: &[Edge]) -> Plan {
        let facts = conjuncts(aig, asserted);
        // A second use keeps a named edge from being merged away.
        let reached = self.count_uses(aig, [&facts, named, named].concat());
        let (mut definitions, mut pending, mut operands) = (Vec::new(), named.to_vec(), Vec::new());
        for &fact in &facts {
            if self.is_used_once(fact) && !aig.gate(fact).operands().is_empty() {
                merged_operands(aig, fact, |operand| self.is_used_once(operand), &mut operands);
                pending.extend(&operands);
            } else {
                pending.push(fact);
            }
        }
        while let Some(edge) = pending.pop() {
            if std::mem::take(&mut self.uses[edge.node()]) > 0 {
                definitions.push(edge.positive());
                merged_operands(aig, edge, |operand| self.is_used_once(operand), &mut operands);
                pending.extend(&operands);
            }
        }
        reached.into_iter().for_each(|edge| self.uses[edge.node()] = 0);
        definitions.sort_unstable();
        Plan { definitions, facts }
    }

    fn is_used_once(&self, edge: Edge) -> bool {
        self.uses[edge.node()] == 1
    }

    /// Counts the uses of the nodes under `pending` that have no variable yet, and lists them.
    fn count_uses(&mut self, aig: &Aig, mut pending: Vec<Edge>) -> Vec<Edge> {
        self.uses.resize(aig.node_count(), 0);
        let mut reached = Vec::new();
        while let Some(edge) = pending.pop() {
            if self.literal(edge).is_none() {
                let uses = &mut self.uses[edge.node()];
                *uses = uses.saturating_add(1);
                if *uses == 1 {
                    reached.push(edge);
                    pending.extend(aig.gate(edge).operands());
                }
            }
        }
        reached
    }
}

fn conjuncts(aig: &Aig, asserted: &[Edge]) -> Vec<Edge> {
    let mut seen = FxHashSet::from_iter([Edge::TRUE]);
    let mut pending = asserted.to_vec();
    let mut facts = Vec::new();
    while let Some(edge) = pending.pop() {
        match aig.gate(edge) {
            _ if !seen.insert(edge) => {}
            Gate::And(operands) if !edge.is_negated() => pending.extend(operands),
            _ => facts.push(edge),
        }
    }
    facts.sort_unstable();
    facts
}
