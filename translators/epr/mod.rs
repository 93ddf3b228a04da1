//! Bit-vector formulas as clauses over two constants, polynomial in the logarithm of the widths.
//!
//! A word of width `w` is a predicate on the `⌈log2 w⌉` binary digits of a bit's index, so one
//! clause with variables speaks of all bits at once (Kovásznai, Fröhlich and Biere, "BV2EPR: A Tool
//! for Polynomially Translating Quantifier-free Bit-Vector Formulas into EPR"). [`words`] encodes
//! the operators; [`logic`] holds, simplifies and prints clauses, and knows nothing of words.

mod encode;
#[cfg(test)]
pub(crate) mod ground;
mod logic;
#[cfg(test)]
mod tests;
mod words;

use std::io::{self, BufWriter, Write};

use self::encode::{Encoding, encode};
use self::logic::TptpWriter;
use super::TranslateError;
use super::label::label;
use crate::ir::{Formula, Sort};

/// How EPR encodes the carries of sums and comparisons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Carry {
    /// Carry-lookahead: larger, but a proof needs one step for each level of the index
    #[default]
    Tree,
    /// A chain over the successor relation: smallest, but a prover must walk it bit by bit
    Ripple,
}

/// Writes `formula`, which has only core operators, in TPTP CNF.
pub(super) fn write(
    formula: &Formula,
    carry: Carry,
    out: &mut dyn Write,
) -> Result<(), TranslateError> {
    let encoding = encode(formula, carry)?;
    let mut out = BufWriter::new(out);
    let mut tptp = TptpWriter::new(&encoding.clauses);
    write_header(formula, &encoding, &mut tptp, &mut out)?;
    tptp.write(&mut out)?;
    Ok(out.flush()?)
}

fn write_header(
    formula: &Formula,
    encoding: &Encoding,
    tptp: &mut TptpWriter<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "% bvx epr 1")?;
    writeln!(out, "% Arguments spell a bit's index, high digit first: o is 0, l is 1.")?;
    for &(symbol, predicate) in &encoding.declared {
        let (predicate, name) = (tptp.name(predicate), label(formula.terms.name(symbol)));
        match formula.terms.symbol_sort(symbol) {
            Sort::Bool => writeln!(out, "% bool {predicate} {name}")?,
            word => writeln!(out, "% word {predicate} {name} {}", word.bits())?,
        }
    }
    Ok(())
}
