//! Formulas that are too wide for brute force, and for instances made of values alone.

use crate::engines::{Answer, Engine, SolveOptions};
use crate::ir::{Formula, Model};

/// `W` is a sort of `bits` bits, and a plain number is one of its values.
fn parse(bits: u32, script: &str) -> Formula {
    let spaced = script.replace(')', " )");
    let token = |token: &str| match token.parse::<u64>() {
        Ok(number) => format!("(_ bv{number} {bits}) "),
        Err(_) => format!("{token} "),
    };
    let script: String = spaced.split_whitespace().map(token).collect();
    let script = format!("(define-sort W () (_ BitVec {bits})) {script}");
    Formula::parse("test", script.as_bytes()).unwrap()
}

fn solve(formula: &mut Formula) -> Option<Model> {
    match formula.solve(&SolveOptions { engine: Engine::Qi, ..SolveOptions::default() }).answer {
        Answer::Sat(model) => Some(model),
        Answer::Unsat => None,
        Answer::Unknown(reason) => panic!("{reason}"),
    }
}

/// The eager engine must find no counterexample to any assertion under the model.
fn assert_has_model(bits: u32, script: &str) {
    let mut formula = parse(bits, script);
    let model = solve(&mut formula).unwrap_or_else(|| panic!("no model: {script}"));
    let Formula { terms, assertions, .. } = &mut formula;
    let all = terms.and(assertions);
    let closed = model.substitute(terms, all, &[]);
    *assertions = vec![crate::ir::term!(terms, (Not closed))];
    let options = SolveOptions { engine: Engine::Eager, ..SolveOptions::default() };
    assert!(matches!(formula.solve(&options).answer, Answer::Unsat), "{script}");
}

fn ranking(condition: &str, next: &str) -> String {
    format!(
        "(declare-fun rank (W W) W)
         (assert (forall ((x W) (y W)) (=> {condition} (bvult (rank {next}) (rank x y)))))"
    )
}

fn invariant(start: &str, condition: &str, next: &str, goal: &str) -> String {
    format!(
        "(declare-fun inv (W W) Bool)
         (assert (forall ((x W) (y W)) (=> {start} (inv x y))))
         (assert (forall ((x W) (y W)) (=> (and (inv x y) {condition}) (inv {next}))))
         (assert (forall ((x W) (y W)) (=> (and (inv x y) (not {condition})) {goal})))"
    )
}

#[test]
fn loops_get_ranking_functions() {
    for (bits, condition, next) in [
        (32, "(bvult x 100000)", "(bvadd x 3) y"),
        (64, "(bvugt x 123456789012)", "(bvsub x 17) (bvmul x y)"),
        (32, "(bvslt x y)", "(bvadd x 1) y"),
        (16, "(distinct x 7777)", "(bvadd x 1) y"),
        (16, "(distinct x 0)", "(ite (bvslt x 0) (bvadd x 1) (bvsub x 1)) y"),
    ] {
        assert_has_model(bits, &ranking(condition, next));
    }
    assert!(solve(&mut parse(32, &ranking("true", "(bvadd x 1073741824) y"))).is_none());
}

#[test]
fn loops_get_invariants() {
    let zeros = "(and (= x 0) (= y 0))";
    for (bits, start, condition, next, goal) in [
        (32, zeros, "(bvult x 50000)", "(bvadd x 1) (bvadd y 2)", "(= y (bvadd x x))"),
        (16, zeros, "(bvult x 5000)", "(bvadd x 1) (bvadd y 3)", "(= y 15000)"),
        (32, "(= x 0)", "(bvult x y)", "(bvadd x 1) y", "(= x y)"),
        (24, zeros, "(bvult x 100000)", "(bvadd x 2) y", "(= x 100000)"),
    ] {
        assert_has_model(bits, &invariant(start, condition, next, goal));
    }
    let wrong = invariant(zeros, "(bvult x 20)", "(bvadd x 1) (bvadd y 2)", "(= y 41)");
    assert!(solve(&mut parse(32, &wrong)).is_none());
}

#[test]
fn functions_are_found_in_pieces_and_by_inversion() {
    for script in [
        "(declare-fun f (W) W) (declare-const a W) (declare-const b W)
         (assert (forall ((x W)) (=> (bvsge x 0) (bvslt (f x) x))))
         (assert (forall ((x W)) (=> (bvslt x 0) (bvsgt (f x) (bvadd x 1)))))
         (assert (and (bvsgt (f a) b) (bvsgt b (bvadd a 1))))",
        "(declare-fun max (W W) W)
         (assert (forall ((x W) (y W))
           (and (bvule x (max x y)) (bvule y (max x y)) (or (= (max x y) x) (= (max x y) y)))))",
        "(declare-fun f (W W) W)
         (assert (forall ((x W) (y W)) (= (bvand (f x y) x) (bvand x (bvlshr y x)))))",
    ] {
        assert_has_model(32, script);
    }
}

#[test]
fn symbolic_instances_refute_wide_formulas() {
    for assertions in [
        "(assert (forall ((x W)) (bvsge (f x) 0))) (assert (bvslt (f a) 0))",
        "(assert (forall ((x W)) (distinct (bvadd (bvmul 16 a) (bvmul 16 b)) (bvmul 16 x))))",
        "(assert (forall ((x W)) (distinct (bvmul x (bvor a 1)) b)))",
        "(assert (forall ((x W)) (distinct (bvurem x a) b))) (assert (bvult b a))",
    ] {
        let script =
            format!("(declare-const a W) (declare-const b W) (declare-fun f (W) W) {assertions}");
        assert!(solve(&mut parse(32, &script)).is_none(), "{assertions}");
    }
}
