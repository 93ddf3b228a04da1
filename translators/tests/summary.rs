//! Counts against the text, and the budget.

use std::io;

use itertools::Itertools;

use super::functions::random_formula_with_calls;
use super::{LEVELS, at, parse, translate};
use crate::budget::Budget;
use crate::translators::{Counts, EprCounts, Summary};
use crate::{GiveUp, Simplify, Target, TranslateError};

const TARGETS: [Target; 5] =
    [Target::Epr, Target::Dimacs, Target::Qdimacs, Target::Qcir, Target::Aag];

fn epr_counts(text: &str) -> EprCounts {
    let clauses = text.lines().filter_map(|line| line.split_once("axiom,")?.1.strip_suffix(")."));
    let clauses = clauses.map(|clause| clause.split('|').collect_vec()).collect_vec();
    fn words(literal: &str) -> Vec<&str> {
        literal.split(['~', '(', ',', ')']).filter(|word| !word.is_empty()).collect()
    }
    fn variables(clause: &[&str]) -> usize {
        let words = clause.iter().flat_map(|literal| words(literal));
        words.filter(|word| word.starts_with(char::is_uppercase)).unique().count()
    }
    let predicates = clauses.iter().flatten().map(|l| (words(l)[0], words(l).len() as u64 - 1));
    let arities = predicates.unique().map(|(_, arity)| arity).collect_vec();
    let sum = |of: fn(&[&str]) -> usize| clauses.iter().map(|clause| of(clause) as u64).sum();
    EprCounts {
        clauses: sum(|_| 1),
        unit_clauses: sum(|clause| (clause.len() == 1).into()),
        horn_clauses: sum(|c| (c.iter().filter(|l| !l.starts_with('~')).count() <= 1).into()),
        literals: sum(|clause| clause.len()),
        negative_literals: sum(|clause| clause.iter().filter(|l| l.starts_with('~')).count()),
        longest_clause: clauses.iter().map(|clause| clause.len() as u64).max().unwrap(),
        predicates: arities.len() as u64,
        propositions: arities.iter().filter(|&&arity| arity == 0).count() as u64,
        least_arity: *arities.iter().min().unwrap(),
        greatest_arity: *arities.iter().max().unwrap(),
        variables: sum(variables),
        ground_instances: sum(|clause| 1 << variables(clause)) as f64,
    }
}

fn counts(text: &str, target: Target) -> Counts {
    let numbers = |start: &str| {
        let line = text.lines().find_map(|line| line.strip_prefix(start)).unwrap();
        line.split(' ').map(|word| word.parse::<u64>().unwrap()).collect_vec()
    };
    match target {
        Target::Epr => Counts::Epr(epr_counts(text)),
        Target::Aag => Counts::Circuit { inputs: numbers("aag ")[1], gates: numbers("aag ")[4] },
        Target::Qcir => {
            let gates = text.matches(" = ").count() as u64;
            Counts::Circuit { inputs: numbers("#QCIR-G14 ")[0] - gates, gates }
        }
        _ => Counts::Cnf { variables: numbers("p cnf ")[0], clauses: numbers("p cnf ")[1] },
    }
}

#[test]
fn summaries_are_exact() {
    for (seed, target) in (0..15).cartesian_product(TARGETS) {
        let formula = random_formula_with_calls(seed, if target == Target::Epr { 3 } else { 0 });
        let options = at(LEVELS[seed as usize % 3]);
        let text = translate(&formula, target, &options).unwrap();
        let summary =
            formula.translate_within(target, &options, &Budget::unlimited(), &mut io::sink());
        let expected = Summary { bytes: text.len() as u64, counts: counts(&text, target) };
        assert_eq!(summary.unwrap(), expected, "{text}");
    }
}

#[test]
fn a_spent_budget_stops_every_target() {
    let (formula, budget) = (parse("(declare-const x W) (assert (= x #b10))"), Budget::unlimited());
    budget.stop();
    for target in TARGETS {
        let outcome =
            formula.translate_within(target, &at(Simplify::None), &budget, &mut io::sink());
        assert!(matches!(outcome, Err(TranslateError::Stopped(GiveUp::Interrupted))), "{target:?}");
    }
}
