//! DIMACS CNF, with comments that map each declared constant to its variables.

use std::convert::Infallible;
use std::io::{self, Write};

use super::TranslateError;
use super::label::label;
use crate::blast::{Basis, BlastError, Edge, Encoder, Literal, Netlist};
use crate::ir::{Formula, Sort, Terms};

const CHUNK_SIZE: usize = 1 << 17;
const CACHED_NUMERALS: usize = 1 << 11;

pub(super) fn write(formula: &Formula, out: &mut dyn Write) -> Result<(), TranslateError> {
    let netlist = Netlist::new(formula, Basis::Rich)?;
    let (aig, mut encoder) = (netlist.aig(), Encoder::default());
    let declared: Vec<Edge> = netlist.declared().flat_map(|(_, bits)| bits).copied().collect();
    let Ok(shown) = encoder.encode::<Infallible>(aig, &[], &declared, &mut |_| Ok(()));
    let plan = encoder.plan(aig, &[netlist.output()], &[]);

    // The header needs the counts, and a dry run is cheaper than keeping the clauses.
    let (mut dry_run, mut clause_count) = (encoder.clone(), 0_u64);
    let Ok(()) = dry_run.emit::<Infallible>(aig, &plan, &mut |_| {
        clause_count += 1;
        Ok(())
    });

    let mut text = Text::new(out);
    write_map(&formula.terms, &netlist, &shown, &mut text)?;
    writeln!(text.chunk, "p cnf {} {clause_count}", dry_run.variable_count())?;
    encoder.emit(aig, &plan, &mut |clause| text.clause(clause))?;
    Ok(text.flush()?)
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
    /// A variable occurs some twenty times in nearby clauses, and is spelled out about once.
    recent: Box<[Numeral; CACHED_NUMERALS]>,
}

/// A variable's digits, padded with spaces.
#[derive(Clone, Copy, Default)]
struct Numeral {
    variable: u32,
    digit_count: u8,
    text: [u8; 11],
}

impl Numeral {
    fn new(variable: u32) -> Self {
        let (mut buffer, mut text) = (itoa::Buffer::new(), [b' '; 11]);
        let digits = buffer.format(variable).as_bytes();
        text[..digits.len()].copy_from_slice(digits);
        Self { variable, digit_count: digits.len() as u8, text }
    }
}

impl<'a> Text<'a> {
    fn new(out: &'a mut dyn Write) -> Self {
        let recent = Box::new([Numeral::default(); CACHED_NUMERALS]);
        Self { out, chunk: Vec::with_capacity(2 * CHUNK_SIZE), recent }
    }

    fn clause(&mut self, literals: &[Literal]) -> io::Result<()> {
        for literal in literals {
            let variable = literal.number().unsigned_abs();
            let numeral = &mut self.recent[variable as usize % CACHED_NUMERALS];
            if numeral.variable != variable {
                *numeral = Numeral::new(variable);
            }
            // Copies of a fixed size, cut back afterwards, need neither a call nor a branch.
            let start = self.chunk.len() + usize::from(literal.number() < 0);
            self.chunk.push(b'-');
            self.chunk.truncate(start);
            self.chunk.extend_from_slice(&numeral.text);
            self.chunk.truncate(start + usize::from(numeral.digit_count) + 1);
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
