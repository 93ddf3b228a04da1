//! The procedure alone, against finite structures and on formulas that grounding cannot do.

use std::time::Duration;

use itertools::Itertools;

use super::*;
use crate::engines::SolveOptions;
use crate::ir::Formula;
use crate::support::{Sentences, Vocabulary};
use crate::tptp::TptpProblem;

fn decide(formula: &mut Formula, time: Duration) -> Result<Decision, GiveUp> {
    let (assertions, options) = (formula.assertions.clone(), SolveOptions::default());
    let query = Query { assertions, assumptions: Vec::new(), options };
    let budget = Budget::unlimited().with_timeout(time);
    Epr.decide(&mut formula.terms, &query, &budget, &mut Stats::default())
}

fn is_satisfiable(mut formula: Formula) -> bool {
    matches!(decide(&mut formula, Duration::from_secs(60)).unwrap(), Decision::Model(_))
}

#[test]
fn models_hold_and_refuted_sentences_have_none() {
    let (mut models, mut refutations) = (0, 0);
    for seed in 0..1500 {
        let vocabularies = [Vocabulary::OneSort, Vocabulary::TwoSorts, Vocabulary::WithWords];
        let sentences = Sentences::random(seed, vocabularies[seed as usize % 3]);
        let script = sentences.script();
        let mut formula = Formula::parse("case", script.as_bytes()).unwrap();
        match decide(&mut formula, Duration::from_millis(100)) {
            Ok(Decision::Model(model)) => {
                sentences.check_model(&mut formula, &model);
                models += 1;
            }
            Ok(_) => {
                assert!(!sentences.has_small_model(), "{script}");
                refutations += 1;
            }
            Err(reason) => assert!(!reason.to_string().contains("bug"), "{script}"),
        }
    }
    assert!(models > 300 && refutations > 150, "{models} models, {refutations} refutations");
}

#[test]
fn a_predicate_with_forty_arguments_needs_few_instances() {
    let variables = (0..40).map(|number| format!("X{number}")).collect_vec();
    let with = |position: usize, constant: &str| {
        let mut args = variables.clone();
        args[position] = constant.into();
        format!("p({})", args.join(","))
    };
    for (denied, expected) in [(with(3, "b"), true), (with(39, "b"), false)] {
        let text = format!("cnf(c,axiom,{}). cnf(c,axiom,~{denied}).", with(3, "a"));
        assert_eq!(
            is_satisfiable(TptpProblem::parse("", text.as_bytes()).unwrap().formula),
            expected
        );
    }
}

#[test]
fn a_refutation_outside_epr_builds_the_terms_that_it_needs() {
    let script = "(declare-sort S 0) (declare-fun next (S) S) (declare-fun even (S) Bool)
        (declare-const zero S)
        (assert (forall ((x S)) (distinct (even x) (even (next x)))))
        (assert (forall ((x S)) (= x (next (next (next x))))))";
    assert!(!is_satisfiable(Formula::parse("", script.as_bytes()).unwrap()));
}
