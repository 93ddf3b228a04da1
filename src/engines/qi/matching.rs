//! First instances, by matching parts of a universal against ground terms.
//!
//! Calls and reads are the usual triggers. Atoms serve as well, so that `∀x. ¬φ(x)` finds the `c` of a `φ(c)`
//! elsewhere, and so does one side of an equation, against the other.

use std::cmp::Reverse;
use std::iter::zip;

use indexmap::IndexSet;
use itertools::Itertools;

use super::universals::{TABLES, Universal};
use crate::ir::{Evaluator, Features, Model, Node, Op, Term, TermSet, Terms, Value};
use crate::simplify::functions::applications;
use crate::simplify::functions::matching::{Binding, have_same_head, matches};

const MOST_PATTERNS: usize = 48;
const MOST_MATCHES_PER_PATTERN: usize = 16;

/// How many partial bindings are kept from one pattern to the next.
const BEAM: usize = 16;

/// Without calls, a match is a guess that may only add circuits.
const MOST_GUESSES: usize = 2;

/// Unrelated numbers, so that no simple equation holds of them by chance.
const SEEDS: [u64; 2] = [23, 101];

/// Tuples of ground terms for the witnesses, those that match most patterns first.
pub(super) fn instances(
    terms: &Terms,
    universal: &Universal,
    ground_terms: &IndexSet<Term>,
) -> Vec<Vec<Term>> {
    let open = terms.dependents(universal.goal, &universal.witnesses);
    let mut parts = terms.postorder_where(&[universal.goal], |term| open.contains(&term));
    parts.retain(|&part| is_pattern(terms, part));
    let mut beam = vec![Partial::default()];
    for &pattern in parts.iter().rev().take(MOST_PATTERNS) {
        let found = bindings(terms, pattern, ground_terms, &open);
        let pairs = beam.iter().cartesian_product(&found);
        let extended = pairs.filter_map(|(old, new)| old.extended(new)).collect_vec();
        beam.extend(extended);
        beam.sort_by_key(|partial| Reverse(partial.score));
        beam.truncate(BEAM);
    }
    let tuple = |Partial { binding, .. }| -> Option<Vec<Term>> {
        universal.witnesses.iter().map(|witness| binding.get(witness).copied()).collect()
    };
    let most = if terms.has(universal.goal, TABLES) { BEAM } else { MOST_GUESSES };
    beam.into_iter().filter_map(tuple).unique().take(most).collect()
}

/// The matches of a universal about functions that are false in `model`.
pub(super) fn violated(
    terms: &Terms,
    universal: &Universal,
    ground_terms: &IndexSet<Term>,
    model: &Model,
) -> Vec<Vec<Term>> {
    if !terms.has(universal.goal, TABLES) || terms.has(universal.goal, Features::QUANTIFIER) {
        return Vec::new();
    }
    let mut ground = Evaluator::new(terms, model);
    let mut is_violated = |values: &Vec<Term>| {
        let mut evaluator = Evaluator::new(terms, model);
        for (&witness, &value) in zip(&universal.witnesses, values) {
            evaluator.assume(witness, ground.value(value)?);
        }
        evaluator.holds(universal.goal)
    };
    let all = instances(terms, universal, ground_terms).into_iter();
    all.filter(|values| is_violated(values) == Ok(true)).collect()
}

/// Arbitrary instances of a fact such as `∀n. p(0, n)`, which give matching a start.
pub(super) fn seeds(terms: &mut Terms, universal: &Universal) -> Vec<Vec<Term>> {
    if applications(terms, &[universal.goal]).values().map(Vec::len).sum::<usize>() != 1 {
        return Vec::new();
    }
    let tuple = |seed: u64| {
        let numbers = std::iter::successors(Some(seed), |&n| Some(n.wrapping_mul(n) % 251));
        let value = |(&witness, n)| terms.value(Value::from_u64(terms.sort(witness), n));
        zip(&universal.witnesses, numbers).map(value).collect()
    };
    SEEDS.into_iter().map(tuple).collect()
}

fn is_pattern(terms: &Terms, term: Term) -> bool {
    !terms.has(term, Features::VARIABLE)
        && (matches!(terms.node(term), Node::Call(..) | Node::Op(Op::Select, _))
            || terms.is_comparison(term))
}

fn bindings(terms: &Terms, pattern: Term, ground: &IndexSet<Term>, open: &TermSet) -> Vec<Binding> {
    let sides = terms.as_op(Op::Eq, pattern).into_iter().flat_map(|[x, y]| [(x, y), (y, x)]);
    (sides.filter(|(_, other)| !open.contains(other)))
        .chain(ground.iter().rev().map(|&target| (pattern, target)))
        .filter(|&(pattern, target)| have_same_head(terms, pattern, target))
        .flat_map(|(pattern, target)| matches(terms, pattern, target, |term| open.contains(&term)))
        .take(MOST_MATCHES_PER_PATTERN)
        .collect()
}

/// Terms for some of the witnesses.
#[derive(Default)]
struct Partial {
    binding: Binding,
    /// The number of witnesses in each pattern that it matches, summed.
    score: usize,
}

impl Partial {
    /// With one more match, unless the two disagree.
    fn extended(&self, new: &Binding) -> Option<Self> {
        let old = &self.binding;
        let agrees = new.iter().all(|(hole, term)| old.get(hole).is_none_or(|known| known == term));
        agrees.then(|| Self {
            binding: old.iter().chain(new).map(|(&hole, &term)| (hole, term)).collect(),
            score: self.score + new.len(),
        })
    }
}
