//! Predicates that have one value everywhere, because a unit clause says so or no clause objects.
//! The solver would otherwise have to learn that again for each new atom.

use itertools::Itertools;

use super::clause::{Atom, Clause, ClauseSet, FunctionId, Subterm};
use crate::budget::{Budget, GiveUp};

/// Each pass reads all clauses, so a long chain of consequences is left to the search.
const MOST_PASSES: usize = 8;

/// Leaves each such predicate only in a unit clause, with the models that matter.
pub(super) fn propagate(set: &mut ClauseSet, budget: &Budget) -> Result<(), GiveUp> {
    let mut values = vec![None; set.functions.len()];
    for _ in 0..MOST_PASSES {
        budget.check()?;
        let known = values.iter().flatten().count();
        set.clauses.retain_mut(|clause| reduce(clause, &mut values));
        fix_pure(&set.clauses, &mut values);
        if values.iter().flatten().count() == known {
            break;
        }
    }
    for (id, value) in values.into_iter().enumerate() {
        if let Some(truth) = value {
            let terms = set.functions[id].parameters.iter().map(|&sort| Subterm::Variable(sort));
            let atom = Atom::Holds(FunctionId(id), (0..terms.len()).collect());
            let (terms, literals) = (terms.collect(), vec![(atom, truth)]);
            set.clauses.push(Clause { terms, literals, makes_terms: false });
        }
    }
    Ok(())
}

/// Drops the false literals, and says whether the clause is still needed.
fn reduce(clause: &mut Clause, values: &mut [Option<bool>]) -> bool {
    let value = |atom: &Atom<_>| match atom {
        Atom::Holds(predicate, _) => values[predicate.0],
        Atom::Equal(..) => None,
    };
    if clause.literals.iter().any(|(atom, truth)| value(atom) == Some(*truth)) {
        return false;
    }
    clause.literals.retain(|(atom, _)| value(atom).is_none());
    if let [(Atom::Holds(predicate, args), truth)] = &clause.literals[..]
        && args.iter().all(|&arg| matches!(clause.terms[arg], Subterm::Variable(_)))
        && args.iter().all_unique()
    {
        values[predicate.0] = Some(*truth);
        return false;
    }
    true
}

fn fix_pure(clauses: &[Clause], values: &mut [Option<bool>]) {
    let mut signs = vec![[false; 2]; values.len()];
    for (atom, truth) in clauses.iter().flat_map(|clause| &clause.literals) {
        if let Atom::Holds(predicate, _) = atom {
            signs[predicate.0][usize::from(*truth)] = true;
        }
    }
    for (value, [is_denied, is_claimed]) in values.iter_mut().zip(signs) {
        if value.is_none() && is_denied != is_claimed {
            *value = Some(is_claimed);
        }
    }
}
