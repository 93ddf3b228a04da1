//! A whole formula as one circuit, for the formats that are written from it.

use super::{Aig, Basis, BlastError, Blaster, Edge, circuits};
use crate::budget::Budget;
use crate::ir::{Formula, Symbol};

/// A circuit with one output, which holds where all assertions do.
pub(crate) struct Netlist {
    blaster: Blaster,
    declared_count: usize,
    output: Edge,
}

impl Netlist {
    /// Enough for a product of 4000 bits, which is gigabytes of DIMACS.
    pub(crate) const MAX_GATES: u64 = 1 << 25;

    /// The formula must be lowered. Its free variables become inputs.
    pub(crate) fn new(
        formula: &Formula,
        basis: Basis,
        budget: &Budget,
    ) -> Result<Self, BlastError> {
        let Formula { terms, declared, assertions } = formula;
        let mut constants = declared.clone();
        constants.retain(|&symbol| terms.parameters(symbol).is_empty());
        let mut blaster = Blaster::new(basis, Self::MAX_GATES);
        blaster.foresee(terms, &constants, assertions)?;
        blaster.declare(terms, &constants)?;
        let declared_count = blaster.inputs().count();
        let assertions = blaster.blast_formulas(terms, assertions, budget)?;
        let output = circuits::all(blaster.aig_mut(), &assertions)?;
        Ok(Self { blaster, declared_count, output })
    }

    pub(crate) fn aig(&self) -> &Aig {
        self.blaster.aig()
    }

    pub(crate) fn output(&self) -> Edge {
        self.output
    }

    /// Every declared constant with its inputs, in the order of declaration.
    pub(crate) fn declared(&self) -> impl Iterator<Item = (Symbol, &[Edge])> {
        self.blaster.inputs().take(self.declared_count)
    }

    /// The declared constants, and then all other constants and variables, with their inputs.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = (Symbol, &[Edge])> {
        self.blaster.inputs()
    }

    /// The inputs of all symbols, in that order.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = Edge> {
        self.blaster.inputs().flat_map(|(_, bits)| bits).copied()
    }
}
