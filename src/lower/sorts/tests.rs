//! Bounds, refusals, and models in the user's terms.

use super::*;
use crate::{Answer, Engine, Script, SolveOptions, Target, TranslateOptions};

const PRELUDE: &str =
    "(declare-sort S 0) (declare-sort T 0) (declare-const a S) (declare-const b S)
    (declare-fun f (S) T) (declare-fun g (S) S) (declare-fun less (S S) Bool)
    (declare-fun key (S (_ BitVec 32)) (_ BitVec 32))";

/// It has models, but only infinite ones.
const ENDLESS: &str = "(forall ((x S) (y S) (z S)) (and (less x (g x)) (not (less x x))
    (=> (and (less x y) (less y z)) (less x z))))";

fn formula(assertion: &str) -> Formula {
    Formula::parse("", format!("{PRELUDE} (assert {assertion})").as_bytes()).unwrap()
}

fn responses(commands: &str, engine: Engine) -> Vec<String> {
    let options = SolveOptions { engine, check: true, ..SolveOptions::default() };
    let text = format!("{PRELUDE} {commands}");
    Script::new("", text.as_bytes(), options)
        .unwrap()
        .map(|response| response.to_string())
        .collect()
}

#[test]
fn the_bound_counts_the_values_of_terms() {
    for (assertion, expected) in [
        ("(forall ((x S)) (less x x))", Some(1)),
        ("(forall ((x S)) (less (g a) x))", Some(2)),
        ("(forall ((x S)) (and (less a b) (distinct (f x) (f a))))", Some(3)),
        ("(exists ((y S)) (forall ((x S)) (less x y)))", Some(1)),
        ("(forall ((x S)) (exists ((y S)) (less x y)))", None),
        (ENDLESS, None),
    ] {
        let Formula { mut terms, assertions, .. } = formula(assertion);
        let universal = Universal::new(&mut terms, &assertions, &Budget::unlimited()).unwrap();
        assert_eq!(universal.sufficient_size().ok(), expected, "{assertion}");
    }
}

#[test]
fn no_finite_model_is_not_unsat() {
    let timeout = Some(std::time::Duration::from_millis(500));
    let answer = formula(ENDLESS).solve(&SolveOptions { timeout, ..Default::default() }).answer;
    assert!(matches!(answer, Answer::Unknown(_)), "{answer}");
}

#[test]
fn a_translator_says_why_it_cannot_and_which_can() {
    let translate =
        |target| formula(ENDLESS).translate(target, &TranslateOptions::default(), &mut Vec::new());
    let error = translate(Target::Epr).unwrap_err().to_string();
    assert!(error.contains("size of the sort S") && error.contains("--to smt2"), "{error}");
    assert!(translate(Target::Smt2).is_ok());
}

#[test]
fn a_model_knows_the_size_of_each_sort() {
    let commands = "(assert (distinct a b)) (assert (forall ((x S)) (or (= x a) (= x b))))
        (check-sat) (get-model)
        (get-value ((exists ((x S) (y S) (z S)) (distinct x y z))))
        (get-value ((forall ((x S)) (exists ((y S)) (distinct x y)))))";
    for engine in [Engine::Auto, Engine::Qi, Engine::Eager] {
        let [answer, model, three, two] = &responses(commands, engine)[..] else { panic!() };
        assert!(answer == "sat" && model.contains("; cardinality of S is 2\n"), "{model}");
        assert!(three.ends_with("false))") && two.ends_with("true))"), "{three} {two}");
    }
}

#[test]
fn a_function_of_elements_and_wide_words_has_a_definition() {
    let commands = "(assert (forall ((w (_ BitVec 32))) (= (key a w) (bvnot w))))
        (assert (= (key b #x00000000) #x00000007))
        (check-sat) (get-value ((key a #x0000ffff) (= a b)))";
    let responses = responses(commands, Engine::Auto);
    let inverted = format!("#b{}{})", "1".repeat(16), "0".repeat(16));
    assert!(responses[1].contains(&inverted) && responses[1].ends_with("false))"), "{responses:?}");
}
