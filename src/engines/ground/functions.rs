//! Congruence: calls with equal arguments have equal results.

use std::iter::zip;

use super::candidate::Candidate;
use crate::ir::{Node, Term, Terms};

/// The instances of congruence that `candidate` breaks. Also fills in its tables.
pub(super) fn check(terms: &mut Terms, calls: &[Term], candidate: &mut Candidate) -> Vec<Term> {
    let Candidate { values, functions, .. } = candidate;
    let mut lemmas = Vec::new();
    for &call in calls {
        let Node::Call(function, args) = terms.node(call) else {
            unreachable!("only calls are listed")
        };
        let arguments = args.iter().map(|arg| values[arg].clone()).collect();
        let first = *functions.entry(function).or_default().entry(arguments).or_insert(call);
        if first != call && values[&first] != values[&call] {
            let pairs: Vec<_> = zip(terms.args(first).to_vec(), args.to_vec()).collect();
            lemmas.push(terms.congruence(pairs, (first, call)));
        }
    }
    lemmas
}
