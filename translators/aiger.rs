//! AIGER, binary and ASCII: a combinational circuit whose one output holds where the formula does.
//! The format is that of Biere, "The AIGER And-Inverter Graph (AIG) Format".

use std::io::{self, Write};

use super::TranslateError;
use super::label::label;
use crate::blast::{Basis, Edge, Gate, Netlist};
use crate::ir::{Formula, Sort, Terms};

pub(super) fn write_binary(formula: &Formula, out: &mut dyn Write) -> Result<(), TranslateError> {
    let netlist = Netlist::new(formula, Basis::And)?;
    let circuit = Numbered::new(&netlist);
    circuit.write_header("aig", out)?;
    writeln!(out, "{}", circuit.output)?;
    let mut bytes = Vec::new();
    for [gate, larger, smaller] in circuit.definitions() {
        push_varint(gate - larger, &mut bytes);
        push_varint(larger - smaller, &mut bytes);
    }
    out.write_all(&bytes)?;
    Ok(write_symbols(&formula.terms, &netlist, out)?)
}

pub(super) fn write_ascii(formula: &Formula, out: &mut dyn Write) -> Result<(), TranslateError> {
    let netlist = Netlist::new(formula, Basis::And)?;
    let circuit = Numbered::new(&netlist);
    circuit.write_header("aag", out)?;
    (1..=circuit.input_count).try_for_each(|input| writeln!(out, "{}", 2 * input))?;
    writeln!(out, "{}", circuit.output)?;
    for [gate, larger, smaller] in circuit.definitions() {
        writeln!(out, "{gate} {larger} {smaller}")?;
    }
    Ok(write_symbols(&formula.terms, &netlist, out)?)
}

/// All inputs and then the gates that the output needs, as AIGER's literals.
struct Numbered {
    input_count: u32,
    gates: Vec<[u32; 2]>,
    output: u32,
}

impl Numbered {
    fn new(netlist: &Netlist) -> Self {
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

    fn write_header(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        let (inputs, gates) = (self.input_count as usize, self.gates.len());
        writeln!(out, "{format} {} {inputs} 0 1 {gates}", inputs + gates)
    }

    /// Each gate's literal and its operands, in decreasing order.
    fn definitions(&self) -> impl Iterator<Item = [u32; 3]> {
        let numbered = self.gates.iter().zip(self.input_count + 1..);
        numbered.map(|(&[a, b], variable)| [2 * variable, a.max(b), a.min(b)])
    }
}

/// Seven bits to a byte, the low ones first; the top bit says that more follow.
fn push_varint(mut number: u32, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// ABC rejects a name that occurs twice. So `[` is escaped, lest a Bool look like a bit of a word,
/// and the names of our own start with `%` and a letter that no escape has.
fn write_symbols(terms: &Terms, netlist: &Netlist, out: &mut dyn Write) -> io::Result<()> {
    let mut input = 0;
    for (symbol, bits) in netlist.declared() {
        let name = label(terms.name(symbol)).replace('[', "%5B");
        for place in 0..bits.len() {
            match terms.symbol_sort(symbol) {
                Sort::Bool => writeln!(out, "i{input} {name}")?,
                _ => writeln!(out, "i{input} {name}[{place}]")?,
            }
            input += 1;
        }
    }
    for hidden in input..netlist.inputs().count() {
        writeln!(out, "i{hidden} %hidden{hidden}")?;
    }
    writeln!(out, "o0 %holds\nc\nbvx aiger 1")
}
