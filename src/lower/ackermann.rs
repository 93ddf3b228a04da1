//! Ackermann's reduction: a constant for each call, and congruence for each pair of calls.

use std::iter::zip;

use itertools::Itertools;

use super::{MOST_INSTANCES, ReduceError};
use crate::ir::{Features, Term, TermMap, Terms};
use crate::simplify::functions::applications;

/// Returns each call that was replaced, with its constant.
pub(super) fn reduce(
    terms: &mut Terms,
    assertions: &mut Vec<Term>,
) -> Result<Vec<(Term, Term)>, ReduceError> {
    let mut functions = applications(terms, assertions);
    functions.retain(|_, calls| !calls.iter().any(|&call| terms.has(call, Features::VARIABLE)));
    let (mut constants, mut comparisons) = (Vec::new(), 0);
    for (function, calls) in functions {
        let name = terms.name(function).to_owned();
        for &call in &calls {
            constants.push((call, terms.fresh_constant(&name, terms.sort(call))));
        }
        assertions.extend(axioms(terms, calls, &mut comparisons)?);
    }
    let mut images: TermMap<Term> = constants.iter().copied().collect();
    let has_call = |terms: &Terms, term| terms.has(term, Features::CALL);
    for assertion in assertions {
        *assertion = terms.transform(*assertion, &mut images, has_call, |_, term| term);
    }
    Ok(constants)
}

/// Congruence for all `calls` of one function. `comparisons` counts the pairs so far.
pub(super) fn axioms(
    terms: &mut Terms,
    mut calls: Vec<Term>,
    comparisons: &mut usize,
) -> Result<Vec<Term>, ReduceError> {
    // Two calls on values alone have different arguments, and need no axiom.
    let is_on_values =
        |&call: &Term| terms.args(call).iter().all(|&arg| terms.as_value(arg).is_some());
    calls.sort_by_key(|call| !is_on_values(call));
    let mut axioms = Vec::new();
    for position in calls.partition_point(is_on_values)..calls.len() {
        *comparisons += position;
        if *comparisons > MOST_INSTANCES {
            return Err(ReduceError::TooLarge);
        }
        for &earlier in &calls[..position] {
            axioms.extend(axiom(terms, earlier, calls[position]));
        }
    }
    Ok(axioms)
}

/// Congruence for two calls, unless their arguments plainly differ.
fn axiom(terms: &mut Terms, first: Term, second: Term) -> Option<Term> {
    let pairs = zip(terms.args(first), terms.args(second)).map(|(&x, &y)| (x, y)).collect_vec();
    let is_value = |term| terms.as_value(term).is_some();
    let may_be_equal = pairs.iter().all(|&(x, y)| x == y || !is_value(x) || !is_value(y));
    may_be_equal.then(|| terms.congruence(pairs, (first, second)))
}
