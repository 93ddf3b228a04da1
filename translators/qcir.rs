//! QCIR-G14, in the form that asks least of a solver: prenex and cleansed, so with numbers for
//! names and without `xor` and `ite`.

use std::io::{self, Write};

use itertools::Itertools;

use super::Counts;
use super::circuit::Circuit;
use super::header::Header;
use super::numbered::Numbered;

pub(super) fn write(
    circuit: &Circuit,
    header: &Header,
    out: &mut impl Write,
) -> io::Result<Counts> {
    let numbered = Numbered::new(&circuit.netlist);
    // The output is a gate of its own, also where the formula is a constant or an input.
    let (inputs, gates) = (numbered.input_count, numbered.gate_count() + 1);
    let output = inputs + gates;
    writeln!(out, "#QCIR-G14 {output}")?;
    header.write('#', circuit, out)?;
    write_prefix(circuit, out)?;
    writeln!(out, "output({output})")?;
    for definition in numbered.definitions() {
        let [gate, larger, smaller] = definition.map(signed);
        writeln!(out, "{gate} = and({smaller}, {larger})")?;
    }
    match numbered.output {
        0 => writeln!(out, "{output} = or()")?,
        1 => writeln!(out, "{output} = and()")?,
        literal => writeln!(out, "{output} = and({})", signed(literal))?,
    }
    Ok(Counts::Circuit { inputs: inputs.into(), gates: gates.into() })
}

/// Leaves out the inputs that no gate reads, since they could only add alternations.
fn write_prefix(circuit: &Circuit, out: &mut impl Write) -> io::Result<()> {
    let aig = circuit.netlist.aig();
    let mut is_read = vec![false; aig.node_count()];
    aig.cone(circuit.netlist.output()).for_each(|node| is_read[node.node()] = true);
    let read = circuit.inputs().zip(1_u32..).filter(|((input, _), _)| is_read[input.node()]);
    let placed = read.map(|((_, level), number)| (level, number)).sorted_unstable();
    for (quantifier, block) in &placed.chunk_by(|(level, _)| level.quantifier()) {
        writeln!(out, "{}({})", quantifier.name(), block.map(|(_, number)| number).format(", "))?;
    }
    Ok(())
}

fn signed(literal: u32) -> i64 {
    i64::from(literal / 2) * if literal.is_multiple_of(2) { 1 } else { -1 }
}
