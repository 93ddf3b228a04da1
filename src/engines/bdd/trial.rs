//! Tries values of the constants on the formula itself, after Jonáš and Strejček, "Q3B: An Efficient
//! BDD-based SMT Solver for Quantified Bit-Vectors". With the constants gone, products turn linear,
//! choices are made, and words fall apart into smaller classes.

use super::problem::{Finding, Precision, Problem, Workshop};
use crate::budget::GiveUp;
use crate::ir::{Model, Node, Term, TermMap, Terms};
use crate::simplify::{Simplify, simplify};

/// Remembers what has been tried, since approximations often agree.
#[derive(Default)]
pub(super) struct Trials {
    /// For each instance of the formula, the node limit up to which another try is useless.
    tried: TermMap<usize>,
}

impl Trials {
    /// Whether `model` is shown to satisfy the problem within the node limit.
    pub(super) fn holds(
        &mut self,
        terms: &mut Terms,
        problem: &Problem,
        model: &Model,
        node_limit: Option<usize>,
        workshop: &mut Workshop<'_>,
    ) -> Result<bool, GiveUp> {
        let instance = instance(terms, problem, model);
        let effort = node_limit.unwrap_or(usize::MAX);
        if instance == problem.root || self.tried.get(&instance) >= Some(&effort) {
            return Ok(false);
        }
        workshop.stats.add("bdd.candidates", 1);
        let mut conjuncts = vec![instance];
        simplify(terms, &mut conjuncts, Simplify::Rewrite, workshop.budget)?;
        let root = terms.and(&conjuncts);
        let precision = Precision { narrowed: None, node_limit };
        let finding = Problem::new(terms, root, workshop.options)
            .and_then(|closed| closed.pass(terms, precision, workshop));
        let useless_up_to = match finding {
            Ok(Finding::Model(_)) => return Ok(true),
            Ok(Finding::Open(_)) => effort,
            Ok(Finding::NoModel) | Err(GiveUp::Memory | GiveUp::Declined(_)) => usize::MAX,
            Err(reason) => return Err(reason),
        };
        self.tried.insert(instance, useless_up_to);
        Ok(false)
    }
}

fn instance(terms: &mut Terms, problem: &Problem, model: &Model) -> Term {
    let mut values = TermMap::default();
    for &leaf in &problem.outline.leaves {
        if let Node::Constant(symbol) = terms.node(leaf) {
            values.insert(leaf, terms.value(model.value(symbol, terms.sort(leaf))));
        }
    }
    terms.replace(problem.root, &mut values)
}
