//! Splits the atoms with constants off their clauses, as in Claessen and Sörensson, "New Techniques
//! that Improve MACE-style Finite Model Finding".
//!
//! Vampire's model finder grounds each occurrence of a constant like a variable of its own. So a
//! clause on two single bits of 32-bit words costs it 1,024 instances. With a name for each bit, on
//! just the variables that it has, they cost 32 each, once for all clauses.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::clauses::{Clause, ClauseSet, Literal};
use super::stem::Stem;

/// An atom gets a name if it has so many constants, and its clause so many other arguments.
const FEWEST_ARGUMENTS: usize = 2;

impl ClauseSet {
    pub(super) fn name_atoms_with_constants(&mut self) {
        let mut names = FxHashMap::default();
        for mut clause in take(&mut self.clauses) {
            for position in 0..clause.premises.len() {
                if is_worth_naming(&clause.premises[position], &clause) {
                    clause.premises[position] = self.name(&clause.premises[position], &mut names);
                }
            }
            if let Some(conclusion) = clause.conclusion.clone()
                && is_worth_naming(&conclusion, &clause)
            {
                clause.conclusion = Some(!self.name(&!conclusion, &mut names));
            }
            self.clauses.push(clause);
        }
    }

    /// An atom without constants that follows from `premise`.
    fn name(&mut self, premise: &Literal, names: &mut FxHashMap<Literal, Literal>) -> Literal {
        let define = |premise: &Literal| {
            let name = self.defined(Stem::Plain, premise.variables());
            self.add(Some(name.clone()), [premise.clone()].into_iter().collect());
            name
        };
        names.entry(premise.clone()).or_insert_with_key(define).clone()
    }
}

fn is_worth_naming(literal: &Literal, clause: &Clause) -> bool {
    let grounded =
        || clause.variable_count() + clause.literals().map(constant_count).sum::<usize>();
    constant_count(literal) >= FEWEST_ARGUMENTS
        && grounded() >= literal.args.len() + FEWEST_ARGUMENTS
}

fn constant_count(literal: &Literal) -> usize {
    literal.args.len() - literal.variables().count()
}
