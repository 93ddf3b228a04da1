//! Predicates that two clauses make equal to another, as wires are in hardware. The search would
//! spend a round on each link of a chain of them.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::clause::{Atom, Clause, ClauseSet, FunctionId, Slot, Subterm};

/// A predicate is `target` on its arguments at `positions`, or the negation of that.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Alias {
    pub(super) predicate: FunctionId,
    pub(super) target: FunctionId,
    pub(super) positions: Vec<usize>,
    pub(super) is_negated: bool,
}

/// Removes such predicates from the clauses. No target is removed itself.
pub(super) fn eliminate(set: &mut ClauseSet) -> Vec<Alias> {
    let (mut halves, mut found) = (FxHashSet::default(), BTreeMap::new());
    for (alias, truth) in set.clauses.iter().filter_map(half_of_alias) {
        if halves.contains(&(alias.clone(), !truth)) {
            found.entry(rank(set, alias.predicate)).or_insert_with(|| alias.clone());
        }
        halves.insert((alias, truth));
    }
    // A target has a lower rank, so its own alias is resolved by now.
    let mut aliases: Vec<Option<Alias>> = vec![None; set.functions.len()];
    for mut alias in found.into_values() {
        if let Some(next) = &aliases[alias.target.0] {
            alias.positions = next.apply(&alias.positions);
            (alias.target, alias.is_negated) = (next.target, alias.is_negated != next.is_negated);
        }
        let predicate = alias.predicate;
        aliases[predicate.0] = Some(alias);
    }
    set.clauses.retain_mut(|clause| {
        for (atom, truth) in &mut clause.literals {
            if let Atom::Holds(predicate, args) = atom
                && let Some(alias) = &aliases[predicate.0]
            {
                (*predicate, *args) = (alias.target, alias.apply(args));
                *truth ^= alias.is_negated;
            }
        }
        !matches!(&clause.literals[..], [(p, p_truth), (q, q_truth)] if p == q && p_truth != q_truth)
    });
    aliases.into_iter().flatten().collect()
}

impl Alias {
    /// The arguments of the target, for those of the predicate.
    pub(super) fn apply<T: Copy>(&self, args: &[T]) -> Vec<T> {
        self.positions.iter().map(|&position| args[position]).collect()
    }
}

fn rank(set: &ClauseSet, predicate: FunctionId) -> (usize, usize) {
    (set.functions[predicate.0].parameters.len(), predicate.0)
}

/// The alias of which `clause` states one direction, and the sign of its predicate there.
fn half_of_alias(clause: &Clause) -> Option<(Alias, bool)> {
    let [(Atom::Holds(p, xs), p_truth), (Atom::Holds(q, ys), q_truth)] = &clause.literals[..]
    else {
        return None;
    };
    let mut sides = [(*p, xs, *p_truth), (*q, ys, *q_truth)];
    sides.sort_by_key(|(predicate, args, _)| (args.len(), predicate.0));
    let [(target, inner, _), (predicate, outer, truth)] = sides;
    let is_variable = |&slot: &Slot| matches!(clause.terms[slot], Subterm::Variable(_));
    if p == q || !outer.iter().all(is_variable) || !outer.iter().all_unique() {
        return None;
    }
    let position = |slot| outer.iter().position(|other| other == slot);
    let positions = inner.iter().map(position).collect::<Option<_>>()?;
    Some((Alias { predicate, target, positions, is_negated: p_truth == q_truth }, truth))
}
