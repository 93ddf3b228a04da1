//! The comments that open DIMACS, QDIMACS and QCIR: how the file was made, which is enough to make
//! it again, and the variables of the declared constants.

use std::io::{self, Write};

use clap::ValueEnum;

use super::circuit::Circuit;
use super::label::label;
use super::{Target, TranslateOptions};
use crate::ir::Sort;

const VERSION: &str = "1";

const WARNING: &str = "warning: functions were replaced by templates, \
                       so only a satisfiable answer carries over to the formula";

pub(super) struct Header<'a> {
    pub(super) target: Target,
    pub(super) options: &'a TranslateOptions,
    pub(super) keeps_only_satisfiable: bool,
}

impl Header<'_> {
    /// Starts each line with `marker`. The declared bits must be numbered in order, from 1.
    pub(super) fn write(
        &self,
        marker: char,
        circuit: &Circuit,
        out: &mut impl Write,
    ) -> io::Result<()> {
        writeln!(out, "{marker} bvx {} {VERSION}", name(self.target))?;
        writeln!(out, "{marker} simplify {}", name(self.options.simplify))?;
        if let Some(template) = self.options.template {
            writeln!(out, "{marker} template {}", name(template))?;
        }
        if self.keeps_only_satisfiable {
            writeln!(out, "{marker} {WARNING}")?;
        }
        let (terms, mut variables) = (&circuit.matrix.terms, 1_u32..);
        for (symbol, bits) in circuit.netlist.declared() {
            let kind = if terms.symbol_sort(symbol) == Sort::Bool { "bool" } else { "word" };
            write!(out, "{marker} {kind} {}", label(terms.name(symbol)))?;
            variables.by_ref().take(bits.len()).try_for_each(|number| write!(out, " {number}"))?;
            writeln!(out, " 0")?;
        }
        Ok(())
    }
}

/// The target and options of a DIMACS or QDIMACS file of this version.
pub(super) fn read(file: &[u8]) -> Option<(Target, TranslateOptions)> {
    let mut lines = file.split(|&byte| byte == b'\n');
    let mut field = |key| str::from_utf8(lines.next()?).ok()?.trim_end().strip_prefix(key);
    let (target, version) = field("c bvx ")?.split_once(' ')?;
    let target = Target::from_str(target, false).ok()?;
    let simplify = ValueEnum::from_str(field("c simplify ")?, false).ok()?;
    let template = field("c template ").and_then(|name| ValueEnum::from_str(name, false).ok());
    let is_known = version == VERSION && matches!(target, Target::Dimacs | Target::Qdimacs);
    is_known.then_some((target, TranslateOptions { simplify, template, ..Default::default() }))
}

fn name(choice: impl ValueEnum) -> String {
    choice.to_possible_value().expect("no choice is hidden").get_name().into()
}
