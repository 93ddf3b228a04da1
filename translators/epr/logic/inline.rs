//! Non-growing definition inlining, which BV2EPR takes from Hoder, Khasidashvili, Korovin and
//! Voronkov, "Preprocessing techniques for first-order clausification".
//!
//! Each premise with a given predicate and sign is resolved with every rule that concludes it. If
//! the resolvents are no longer than the clauses that they came from, they replace them. One pass
//! goes from the last predicate to the first, so from the assertions down, and bounds its work on
//! each: the time is linear.

use std::mem::take;

use itertools::Itertools;
use smallvec::SmallVec;

use super::clauses::{Clause, ClauseSet, Literal};
use super::resolve::Resolver;

/// The most pairs of a rule and a use that are tried for one predicate and sign.
const MOST_PAIRS: usize = 512;

/// No clause grows past this many premises.
const MOST_PREMISES: usize = 12;

type ClauseIds = SmallVec<[usize; 2]>;

impl ClauseSet {
    pub(super) fn inline_definitions(&mut self) {
        let mut inliner = Inliner {
            clauses: Vec::with_capacity(self.clauses.len()),
            rules: vec![ClauseIds::new(); self.sides()],
            uses: vec![ClauseIds::new(); self.sides()],
            resolver: Resolver::default(),
        };
        take(&mut self.clauses).into_iter().for_each(|clause| inliner.add(clause));
        for side in (0..self.sides()).rev() {
            if !self.declarations[side / 2].is_input {
                inliner.try_to_inline(side);
            }
        }
        self.clauses = inliner.clauses.into_iter().flatten().collect();
    }
}

struct Inliner {
    /// `None` once replaced. The lists below may still name such clauses.
    clauses: Vec<Option<Clause>>,
    /// For each [`Literal::side`], the clauses that conclude it.
    rules: Vec<ClauseIds>,
    /// For each [`Literal::side`], the clauses that have it as a premise.
    uses: Vec<ClauseIds>,
    resolver: Resolver,
}

impl Inliner {
    fn add(&mut self, clause: Clause) {
        let id = self.clauses.len();
        if let Some(conclusion) = &clause.conclusion {
            self.rules[conclusion.side()].push(id);
        }
        for premise in &clause.premises {
            let uses = &mut self.uses[premise.side()];
            if uses.last() != Some(&id) {
                uses.push(id);
            }
        }
        self.clauses.push(Some(clause));
    }

    fn try_to_inline(&mut self, side: usize) {
        let (rules, uses) = (take(&mut self.rules[side]), take(&mut self.uses[side]));
        let live = |ids: &[usize]| ids.iter().filter_map(|&id| self.clauses[id].as_ref()).collect();
        let definition = Definition { side, rules: live(&rules), uses: live(&uses) };
        if let Some(resolvents) = definition.inlined(&mut self.resolver) {
            rules.into_iter().chain(uses).for_each(|id| self.clauses[id] = None);
            resolvents.into_iter().for_each(|clause| self.add(clause));
        }
    }
}

struct Definition<'a> {
    side: usize,
    rules: Vec<&'a Clause>,
    uses: Vec<&'a Clause>,
}

impl Definition<'_> {
    /// What can replace the rules and the uses, unless it is larger.
    fn inlined(&self, resolver: &mut Resolver) -> Option<Vec<Clause>> {
        if !self.is_promising() {
            return None;
        }
        let mut room: usize = self.rules.iter().chain(&self.uses).map(|clause| size(clause)).sum();
        let mut pairs = 0..MOST_PAIRS;
        let mut pending: Vec<Clause> = self.uses.iter().rev().copied().cloned().collect();
        let mut done = Vec::new();
        while let Some(clause) = pending.pop() {
            let Some(position) = self.position_in(&clause) else {
                room = room.checked_sub(size(&clause))?;
                done.push(clause);
                continue;
            };
            for rule in self.rules.iter().rev() {
                pairs.next()?;
                if let Some(resolvent) = resolver.resolve(&clause, position, rule) {
                    is_tame(&resolvent, &clause, rule).then(|| pending.push(resolvent))?;
                }
            }
        }
        Some(done)
    }

    /// Rules out recursive definitions, and cheaply most of those that would grow.
    fn is_promising(&self) -> bool {
        let (rules, uses) = (self.rules.len(), self.uses.len());
        let is_general = |literal: &Literal| literal.variables().count() == literal.args.len();
        let all_pairs_unify = self.rules.iter().flat_map(|rule| &rule.conclusion).all(is_general);
        rules * uses <= if all_pairs_unify { MOST_PAIRS.min(rules + uses) } else { MOST_PAIRS }
            && self.uses.iter().all(|clause| clause.premises.len() <= MOST_PREMISES)
            && self.rules.iter().all(|rule| self.position_in(rule).is_none())
    }

    fn position_in(&self, clause: &Clause) -> Option<usize> {
        clause.premises.iter().position(|premise| premise.side() == self.side)
    }
}

/// A clause's ground instances double with each variable, so a resolvent may have no more of them
/// than one of its parents, however short it is.
fn is_tame(resolvent: &Clause, clause: &Clause, rule: &Clause) -> bool {
    let variables = |clause: &Clause| clause.variables().sorted_unstable().dedup().count();
    let is_short = resolvent.premises.len() <= MOST_PREMISES || clause.premises.len() == 1;
    is_short && variables(resolvent) <= variables(clause).max(variables(rule))
}

/// About the bytes that a clause takes in TPTP.
fn size(clause: &Clause) -> usize {
    16 + clause.literals().map(|literal| 5 + 2 * literal.args.len()).sum::<usize>()
}
