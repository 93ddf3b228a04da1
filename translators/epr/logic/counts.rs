//! The size of a clause set, as it is printed.

use super::clauses::ClauseSet;
use crate::translators::EprCounts;

impl ClauseSet {
    pub(crate) fn counts(&self) -> EprCounts {
        // The printer adds `~one(o)` and `one(l)`, and writes the empty clause as `one(o)`.
        let mut counts = EprCounts::default();
        add_clause(&mut counts, 1, 1, 0);
        add_clause(&mut counts, 1, 0, 0);
        let mut arities = vec![None; self.stems.len()];
        for clause in &self.clauses {
            let premises = clause.premises.iter().filter(|premise| premise.positive);
            let conclusion = clause.conclusion.iter().filter(|literal| !literal.positive);
            let literals = clause.literals().count().max(1);
            let negative = premises.chain(conclusion).count();
            add_clause(
                &mut counts,
                literals as u64,
                negative as u64,
                clause.variable_count() as u64,
            );
            for literal in clause.literals() {
                arities[literal.predicate.index()] = Some(literal.args.len() as u64);
            }
        }
        let arities = arities.into_iter().flatten();
        EprCounts {
            predicates: arities.clone().count() as u64 + 1,
            propositions: arities.clone().filter(|&arity| arity == 0).count() as u64,
            least_arity: arities.clone().fold(1, u64::min),
            greatest_arity: arities.fold(1, u64::max),
            ..counts
        }
    }
}

fn add_clause(counts: &mut EprCounts, literals: u64, negative: u64, variables: u64) {
    counts.variables += variables;
    counts.ground_instances = f64::MAX.min(counts.ground_instances + (variables as f64).exp2());
    counts.clauses += 1;
    counts.unit_clauses += u64::from(literals == 1);
    counts.horn_clauses += u64::from(literals - negative <= 1);
    counts.literals += literals;
    counts.negative_literals += negative;
    counts.longest_clause = counts.longest_clause.max(literals);
}
