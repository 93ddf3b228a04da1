//! A machine as a quantified Boolean formula, by the recursion in Savitch, "Relationships between
//! Nondeterministic and Deterministic Tape Complexities".
//!
//! A band gets from S to U in 2n steps if there is a state T such that it gets from S to T, and from
//! T to U, in n. A universal bit picks one of the two claims, so the formula for n steps is written
//! only once. An odd number of steps begins with one that is written out.

use std::iter::zip;

use crate::blast::gates::Gates;
use crate::blast::{Propositions, circuits};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Formula, Quantifier, Sort, Term, Terms};
use crate::tracks::{Band, Ends, Given, Machine, Seams, Step};

/// A formula that is satisfiable just if the machine's is. It declares the unknowns of the seams.
pub(super) fn halve(machine: &Machine, budget: &Budget) -> Result<Formula, GiveUp> {
    let mut terms = Terms::default();
    let mut gates = Propositions::new(&mut terms);
    let seams = Seams::new(&mut gates, machine, budget)?;
    let mut assertions = seams.required.clone();
    for band in machine.bands() {
        budget.check()?;
        assertions.push(crosses(&mut gates, band, &seams)?);
    }
    let declared = terms.symbols(&seams.unknowns);
    Ok(Formula { terms, declared, assertions })
}

/// The formula that `band` gets from its entry to its exit.
fn crosses(gates: &mut Propositions, band: &Band, seams: &Seams<Term>) -> Result<Term, GiveUp> {
    let parameters = &seams.entry(band, &band.parameters());
    let Ends { mut entry, mut exit } = seams.ends(band, &band.state());
    let (mut prefix, mut matrix) = (Vec::new(), Vec::new());
    let mut bind = |gates: &mut Propositions, quantifier, count: usize| {
        let bits = Vec::from_iter((0..count).map(|_| gates.terms.variable("bit", Sort::Bool)));
        prefix.push((quantifier, bits.clone()));
        bits
    };
    let mut steps = band.length;
    while steps > 0 {
        if steps % 2 == 1 {
            let inputs = &bind(gates, Quantifier::Exists, band.inputs().len());
            let Step { required, next } =
                band.step(gates, Given { parameters, state: &entry, inputs })?;
            matrix.extend(required);
            entry = next;
            steps -= 1;
        } else {
            let middle = bind(gates, Quantifier::Exists, entry.len());
            let is_second_half = bind(gates, Quantifier::Forall, 1)[0];
            entry = circuits::select(gates, &is_second_half, &middle, &entry)?;
            exit = circuits::select(gates, &is_second_half, &exit, &middle)?;
            steps /= 2;
        }
    }
    for (reached, wanted) in zip(&entry, &exit) {
        let differ = gates.xor(reached, wanted)?;
        matrix.push(gates.negate(differ));
    }
    let matrix = gates.terms.and(&matrix);
    let bound =
        |body, (quantifier, bits): &(_, Vec<_>)| gates.terms.quantified(*quantifier, bits, body);
    Ok(prefix.iter().rev().fold(matrix, bound))
}
