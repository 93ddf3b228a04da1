//! Writes formulas in the formats of other provers.

mod aiger;
mod bdd;
mod dimacs;
mod epr;
mod error;
mod label;

use std::io::Write;

use clap::ValueEnum;
pub use epr::Carry;
pub use error::TranslateError;

use crate::budget::Budget;
use crate::ir::Formula;
use crate::simplify::{Simplify, simplify};
use crate::smtlib::formula_text;

/// An output format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// Effectively propositional clauses in TPTP CNF, polynomial in the logarithm of the widths
    Epr,
    /// Propositional CNF
    Dimacs,
    /// An and-inverter graph, in binary
    Aiger,
    /// An and-inverter graph, in ASCII
    Aag,
    /// A Graphviz picture of the binary decision diagram
    Bdd,
    /// SMT-LIB
    Smt2,
}

impl Target {
    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Epr => "p",
            Self::Dimacs => "cnf",
            Self::Aiger => "aig",
            Self::Aag => "aag",
            Self::Bdd => "dot",
            Self::Smt2 => "smt2",
        }
    }
}

/// How to translate. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TranslateOptions {
    /// How far to simplify first.
    pub simplify: Simplify,
    /// How EPR encodes carries.
    pub carry: Carry,
}

impl Formula {
    /// Writes the formula in another format. The same formula and options give the same bytes.
    pub fn translate(
        &self,
        target: Target,
        options: &TranslateOptions,
        out: &mut dyn Write,
    ) -> Result<(), TranslateError> {
        let mut formula = self.clone();
        let Formula { terms, assertions, .. } = &mut formula;
        simplify(terms, assertions, options.simplify, &Budget::unlimited())?;
        if target != Target::Smt2 {
            formula.lower();
        }
        match target {
            Target::Epr => epr::write(&formula, options.carry, out),
            Target::Dimacs => dimacs::write(&formula, out),
            Target::Aiger => aiger::write_binary(&formula, out),
            Target::Aag => aiger::write_ascii(&formula, out),
            Target::Bdd => bdd::write(&formula, out),
            Target::Smt2 => Ok(out.write_all(formula_text(&formula).as_bytes())?),
        }
    }
}
