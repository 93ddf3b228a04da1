//! What each simplification of functions must achieve. The engine's tests check their models.

use super::as_existentials;
use crate::budget::Budget;
use crate::ir::{Features, Formula};
use crate::simplify::{Simplify, simplify};
use crate::smtlib::formula_text;
use crate::support::{is_satisfiable, random_formula_with_functions};

fn parse(assertions: &str) -> Formula {
    let script = format!(
        "(define-sort W () (_ BitVec 8)) (declare-const a W) (declare-const b W)
         (declare-fun f (W W) W) (declare-fun g (W) W) (declare-fun p (W) Bool) {assertions}"
    );
    Formula::parse("test", script.as_bytes()).unwrap()
}

fn simplified(assertions: &str) -> Formula {
    let mut formula = parse(assertions);
    let Formula { terms, assertions, declared } = &mut formula;
    simplify(terms, assertions, Simplify::Full, &Budget::unlimited()).unwrap();
    *declared = terms.symbols(assertions);
    formula
}

#[test]
fn macros_and_rules_refute_without_search() {
    for assertions in [
        "(assert (forall ((x W)) (= (g x) (bvadd x a)))) (assert (= (g b) (bvadd (g a) #x01)))
         (assert (= a b))",
        "(assert (forall ((x W)) (= (f (bvadd x #x01) (bvsub x #x01)) x)))
         (assert (= (f #x05 #x03) #x09))",
        "(assert (forall ((x W)) (or (= x #x01) (= (g x) (f x x)))))
         (assert (distinct (g #x02) (f #x02 #x02)))",
        "(assert (forall ((x W)) (not (p x)))) (assert (or (p a) (p (g b))))",
        "(assert (forall ((x W)) (= (g (g x)) x))) (assert (bvult (g (g (f a b))) (f a b)))",
    ] {
        let formula = simplified(assertions);
        let truths: Vec<_> = formula.assertions.iter().map(|&a| formula.terms.as_bool(a)).collect();
        assert_eq!(truths, [Some(false)], "{}", formula_text(&formula));
    }
}

#[test]
fn two_copies_of_a_rule_do_not_cancel() {
    let formula = simplified(
        "(assert (forall ((x W)) (= (g (g x)) x))) (assert (forall ((y W)) (= (g (g y)) y)))",
    );
    assert!(formula.has(Features::CALL));
}

#[test]
fn arguments_that_are_values_or_determined_go() {
    for (assertions, arities) in [
        ("(assert (forall ((x W)) (bvult (f #x00 x) (f #x01 (bvmul x x)))))", vec![1, 1]),
        ("(assert (forall ((x W)) (bvule x (f x (bvadd x a)))))", vec![1]),
        ("(assert (forall ((x W) (y W)) (bvule (bvand x y) (f x (bvmul x y)))))", vec![2]),
    ] {
        let formula = simplified(assertions);
        let found = formula.declared.iter().map(|&symbol| formula.terms.parameters(symbol).len());
        assert_eq!(found.collect::<Vec<_>>(), arities, "{assertions}");
    }
}

#[test]
fn only_functions_of_a_linear_prefix_are_existentials() {
    for (assertions, is_linear) in [
        ("(forall ((x W) (y W)) (bvult (g x) (f y x)))", true),
        ("(and (forall ((x W)) (bvule x (g x))) (forall ((y W)) (distinct y (g y))))", true),
        ("(or (forall ((x W)) (bvule x (g x))) (forall ((y W)) (distinct y (g y))))", false),
        ("(forall ((x W) (y W)) (= (p x) (= (g y) x)))", false),
        ("(forall ((x W)) (bvult (g (bvadd x #x01)) (g x)))", false),
        ("(forall ((x W)) (exists ((y W)) (= (g y) x)))", false),
    ] {
        let Formula { terms, assertions: roots, .. } =
            &mut parse(&format!("(assert {assertions})"));
        assert_eq!(as_existentials(terms, roots).is_some(), is_linear, "{assertions}");
    }
}

#[test]
fn existentials_keep_satisfiability() {
    let mut converted = 0;
    for seed in 1000..1100 {
        let (mut formula, expected) = random_formula_with_functions(seed);
        let had_calls = formula.has(Features::CALL);
        let Formula { terms, assertions, declared } = &mut formula;
        let Some(result) = as_existentials(terms, assertions) else { continue };
        (*declared, *assertions) = (terms.symbols(&result), result);
        assert!(!formula.has(Features::CALL));
        assert_eq!(is_satisfiable(&formula), expected, "seed {seed}");
        converted += u32::from(had_calls);
    }
    assert!(converted >= 5, "{converted}");
}
