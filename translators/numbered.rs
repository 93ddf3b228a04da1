//! A circuit of ands with consecutive numbers, as AIGER and QCIR want it.

use super::Counts;
use crate::blast::{Edge, Gate, Netlist};

/// All inputs and then the gates that the output needs, numbered from 1. A literal is twice a
/// number, plus one if negated; so 0 is false and 1 is true.
pub(super) struct Numbered {
    pub(super) input_count: u32,
    gates: Vec<[u32; 2]>,
    pub(super) output: u32,
}

impl Numbered {
    pub(super) fn new(netlist: &Netlist) -> Self {
        let aig = netlist.aig();
        let mut variables = vec![0; aig.node_count()];
        let literal = |variables: &[u32], edge: Edge| {
            2 * variables[edge.node()] + u32::from(edge.is_negated())
        };
        let mut input_count = 0;
        for input in netlist.inputs() {
            input_count += 1;
            variables[input.node()] = input_count;
        }
        let mut gates = Vec::new();
        for node in aig.cone(netlist.output()) {
            if let Gate::And(operands) = aig.gate(node) {
                gates.push(operands.map(|operand| literal(&variables, operand)));
                variables[node.node()] = input_count + gates.len() as u32;
            }
        }
        Self { input_count, gates, output: literal(&variables, netlist.output()) }
    }

    pub(super) fn gate_count(&self) -> u32 {
        self.gates.len() as u32
    }

    pub(super) fn counts(&self) -> Counts {
        Counts::Circuit { inputs: self.input_count.into(), gates: self.gate_count().into() }
    }

    /// Each gate's literal and its operands, in decreasing order.
    pub(super) fn definitions(&self) -> impl Iterator<Item = [u32; 3]> {
        let numbered = self.gates.iter().zip(self.input_count + 1..);
        numbered.map(|(&[a, b], variable)| [2 * variable, a.max(b), a.min(b)])
    }
}
