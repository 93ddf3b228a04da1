//! Bit-vector formulas as clauses over two constants, polynomial in the logarithm of the widths.
//!
//! A word of width `w` is a predicate on the `⌈log2 w⌉` binary digits of a bit's index, so one
//! clause with variables speaks of all bits at once (Kovásznai, Fröhlich and Biere, "BV2EPR: A Tool
//! for Polynomially Translating Quantifier-free Bit-Vector Formulas into EPR"). [`words`] encodes
//! the operators; [`logic`] holds, simplifies and prints clauses, and knows nothing of words.
//!
//! A quantified word is a variable for each of its bits, and so is the argument of a function
//! (Wintersteiger, Hamadi and de Moura, "Efficiently Solving Quantified Bit-Vector Formulas",
//! appendix A). That is polynomial only in the width itself.

mod encode;
mod estimate;
mod logic;
mod operators;
mod polarity;
mod read;
mod skolem;
mod succinct;
#[cfg(test)]
pub(super) mod tests;
mod words;

use std::io::{self, Write};

use itertools::Itertools;

use self::encode::{Encoding, encode};
use self::logic::TptpWriter;
use self::skolem::skolemize;
use super::label::label;
use super::{EprCounts, TranslateError};
use crate::budget::Budget;
use crate::ir::{Formula, Sort};
use crate::simplify::{reduce_to_functions, reduce_to_words};

/// How EPR encodes the carries of sums and comparisons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Carry {
    /// Trees over the digits of the index: larger, but provers can finish
    #[default]
    Tree,
    /// A chain over the successor relation: smallest, but a prover must walk it bit by bit
    Ripple,
}

/// Writes `formula`, which has only core operators, in TPTP CNF.
pub(super) fn write(
    mut formula: Formula,
    carry: Carry,
    budget: &Budget,
    out: &mut impl Write,
) -> Result<EprCounts, TranslateError> {
    let witnesses = skolemize(&mut formula, budget)?;
    // Ackermann's reduction takes the functions with only ground calls, whose arguments can then be
    // of any width. The others stay declared.
    reduce_to_functions(&mut formula)?;
    let declared = formula.declared.clone();
    reduce_to_words(&mut formula)?;
    formula.declared = declared;

    let encoding = encode(&formula, &witnesses, carry, budget)?;
    let mut tptp = TptpWriter::new(&encoding.clauses);
    write_header(&formula, &encoding, &mut tptp, out)?;
    tptp.write(out)?;
    Ok(encoding.clauses.counts())
}

pub(super) fn write_succinct(
    machine: &crate::tracks::Machine,
    budget: &Budget,
    out: &mut impl Write,
) -> Result<EprCounts, TranslateError> {
    let encoding = succinct::encode(machine, budget)?;
    writeln!(out, "% bvx epr 1")?;
    TptpWriter::new(&encoding.clauses).write(out)?;
    Ok(encoding.clauses.counts())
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
        let parameters = formula.terms.parameters(symbol);
        match formula.terms.symbol_sort(symbol) {
            result if !parameters.is_empty() => {
                let widths = parameters.iter().chain([&result]).map(|sort| sort.bits());
                writeln!(out, "% function {predicate} {name} {}", widths.format(" "))?;
            }
            Sort::Bool => writeln!(out, "% bool {predicate} {name}")?,
            word => writeln!(out, "% word {predicate} {name} {}", word.bits())?,
        }
    }
    Ok(())
}
