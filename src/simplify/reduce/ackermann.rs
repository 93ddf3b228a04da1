//! Ackermann's reduction: a constant for each call, and congruence for each pair of calls.

use std::iter::zip;

use indexmap::IndexMap;
use itertools::Itertools;

use super::{MOST_INSTANCES, ReduceError};
use crate::ir::{Features, Node, Symbol, Term, TermMap, Terms};

pub(super) fn reduce(terms: &mut Terms, assertions: &mut Vec<Term>) -> Result<(), ReduceError> {
    let has_call = |terms: &Terms, term| terms.has(term, Features::CALL);
    let mut functions: IndexMap<Symbol, Vec<Term>> = IndexMap::new();
    for term in terms.postorder_where(assertions, |term| has_call(terms, term)) {
        if let Node::Call(function, _) = terms.node(term) {
            functions.entry(function).or_default().push(term);
        }
    }
    functions.retain(|_, calls| !calls.iter().any(|&call| terms.has(call, Features::VARIABLE)));
    let (mut images, mut instances) = (TermMap::default(), 0);
    for (&function, calls) in &functions {
        let name = terms.name(function).to_owned();
        for (position, &call) in calls.iter().enumerate() {
            images.insert(call, terms.fresh_constant(&name, terms.sort(call)));
            for &earlier in &calls[..position] {
                let pairs =
                    zip(terms.args(earlier), terms.args(call)).map(|(&x, &y)| (x, y)).collect_vec();
                let is_value = |term| terms.as_value(term).is_some();
                if !pairs.iter().any(|&(x, y)| x != y && is_value(x) && is_value(y)) {
                    instances += 1;
                    assertions.push(terms.congruence(pairs, (earlier, call)));
                }
            }
            if instances > MOST_INSTANCES {
                return Err(ReduceError::TooLarge);
            }
        }
    }
    for assertion in assertions {
        *assertion = terms.transform(*assertion, &mut images, has_call, |_, term| term);
    }
    Ok(())
}
