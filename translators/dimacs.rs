//! DIMACS CNF, with comments that map each declared constant to its variables.

use std::convert::Infallible;
use std::io::{self, Write};

use super::TranslateError;
use super::label::label;
use crate::blast::{Basis, BlastError, ClauseSink, Edge, Encoder, Literal, Netlist};
use crate::ir::{Formula, Sort, Terms};

const CHUNK_SIZE: usize = 1 << 17;

pub(super) fn write(formula: &Formula, out: &mut dyn Write) -> Result<(), TranslateError> {
    let netlist = Netlist::new(formula, Basis::Rich)?;
    // The header needs the counts, and encoding twice is cheaper than keeping the clauses.
    let mut clause_count = 0_u64;
    let Ok((variable_count, shown)) = encode::<Infallible>(&netlist, &mut |_| {
        clause_count += 1;
        Ok(())
    });
    let mut text = Text { out, chunk: Vec::with_capacity(2 * CHUNK_SIZE) };
    write_map(&formula.terms, &netlist, &shown, &mut text)?;
    writeln!(text.chunk, "p cnf {variable_count} {clause_count}")?;
    encode(&netlist, &mut |clause| text.clause(clause))?;
    Ok(text.flush()?)
}

/// Gives the number of variables, and those of the declared bits.
fn encode<E>(netlist: &Netlist, sink: &mut impl ClauseSink<E>) -> Result<(i32, Vec<Literal>), E> {
    let declared: Vec<Edge> = netlist.declared().flat_map(|(_, bits)| bits).copied().collect();
    let mut encoder = Encoder::default();
    let shown = encoder.encode(netlist.aig(), &[], &declared, sink)?;
    encoder.encode(netlist.aig(), &[netlist.output()], &[], sink)?;
    Ok((encoder.variable_count(), shown))
}

fn write_map(
    terms: &Terms,
    netlist: &Netlist,
    shown: &[Literal],
    text: &mut Text,
) -> io::Result<()> {
    writeln!(text.chunk, "c bvx dimacs 1")?;
    let mut rest = shown;
    for (symbol, bits) in netlist.declared() {
        let kind = if terms.symbol_sort(symbol) == Sort::Bool { "bool" } else { "word" };
        write!(text.chunk, "c {kind} {} ", label(terms.name(symbol)))?;
        let (own, others) = rest.split_at(bits.len());
        text.clause(own)?;
        rest = others;
    }
    write!(text.chunk, "c p show ")?;
    text.clause(shown)
}

/// Gathers output into large chunks, since a call through `dyn Write` costs more than a literal.
struct Text<'a> {
    out: &'a mut dyn Write,
    chunk: Vec<u8>,
}

impl Text<'_> {
    fn clause(&mut self, literals: &[Literal]) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        for literal in literals {
            self.chunk.extend_from_slice(digits.format(literal.number()).as_bytes());
            self.chunk.push(b' ');
        }
        self.chunk.extend_from_slice(b"0\n");
        if self.chunk.len() >= CHUNK_SIZE { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.chunk)?;
        self.chunk.clear();
        Ok(())
    }
}

impl From<BlastError> for TranslateError {
    fn from(error: BlastError) -> Self {
        match error {
            BlastError::Stopped(reason) => Self::Stopped(reason),
            BlastError::TooLarge { .. } => {
                Self::TooLarge(format!("{error}; use `--to epr`, which stays small at any width"))
            }
            BlastError::Quantifier | BlastError::Function => {
                Self::Unsupported(format!("{error}; `--to smt2` can express them"))
            }
        }
    }
}
