//! The comments that open EPR, DIMACS, QDIMACS and QCIR: how the file was made, which is enough to
//! make it again, and the variables of the declared constants.

use std::io::{self, Write};

use super::circuit::Circuit;
use super::label::label;
use super::{Target, TranslateOptions, spelling};
use crate::ir::Sort;

/// The version of the layout.
pub(super) const VERSION: u32 = 1;

/// Circuits and simplification may differ between releases, although the layout does not.
pub(super) const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// The release of a file that names none.
pub(super) const FIRST_RELEASE: &str = "0.1.0";

const WARNING: &str = "warning: functions were replaced by templates, \
                       so only a satisfiable answer carries over to the formula";

pub(super) struct Header<'a> {
    pub(super) target: Target,
    pub(super) options: &'a TranslateOptions,
    pub(super) restricts_functions: bool,
    pub(super) release: &'a str,
}

impl Header<'_> {
    /// Starts each line with `marker`. The declared bits must be numbered in order, from 1.
    pub(super) fn write(
        &self,
        marker: char,
        circuit: &Circuit,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.write_options(marker, out)?;
        let (terms, mut variables) = (&circuit.matrix.terms, 1_u32..);
        // What a succinct circuit declares are not the words of the formula.
        for (symbol, bits) in circuit.netlist.declared().filter(|_| !self.options.succinct) {
            let kind = if terms.symbol_sort(symbol) == Sort::Bool { "bool" } else { "word" };
            write!(out, "{marker} {kind} {}", label(terms.name(symbol)))?;
            variables.by_ref().take(bits.len()).try_for_each(|number| write!(out, " {number}"))?;
            writeln!(out, " 0")?;
        }
        if self.target == Target::Dimacs {
            write!(out, "{marker} p show")?;
            (1..variables.start).try_for_each(|number| write!(out, " {number}"))?;
            writeln!(out, " 0")?;
        }
        self.write_release(marker, out)
    }

    /// The format, and the options that have a bearing on it.
    pub(super) fn write_options(&self, marker: char, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{marker} bvx {} {VERSION}", spelling(&self.target))?;
        writeln!(out, "{marker} simplify {}", spelling(&self.options.simplify))?;
        if self.target == Target::Epr && !self.options.succinct {
            writeln!(out, "{marker} carry {}", spelling(&self.options.carry))?;
        }
        if self.options.succinct {
            writeln!(out, "{marker} succinct")?;
        }
        if let Some(template) = self.options.template {
            writeln!(out, "{marker} template {}", spelling(&template))?;
        }
        if self.restricts_functions {
            writeln!(out, "{marker} {WARNING}")?;
        }
        Ok(())
    }

    pub(super) fn write_release(&self, marker: char, out: &mut impl Write) -> io::Result<()> {
        if self.release != FIRST_RELEASE {
            writeln!(out, "{marker} release {}", self.release)?;
        }
        Ok(())
    }
}
