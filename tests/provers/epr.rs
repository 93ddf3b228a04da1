//! First-order provers read the EPR files and agree with brute force.

use bvx::{Carry, Formula, Simplify, Target, TranslateOptions};

use crate::run::run_on;
use crate::support::{Shape, is_satisfiable, random_formula};

const CVC5: &[&str] = &["cvc5", "--lang", "tptp", "--finite-model-find", "--tlimit=20000", "{}"];
const E: &[&str] = &["eprover", "--auto", "-s", "--cpu-limit=20", "{}"];

/// Formulas of both answers that are within the reach of saturation.
const SCRIPTS: &[&str] = &[
    "true",
    "false",
    "(distinct (bvnot (bvand x y)) (bvor (bvnot x) (bvnot y)))",
    "(bvult x (bvand x y))",
    "(and (bvslt x y) (bvult y x))",
    "(= (bvadd x #b001) #b000)",
    "(distinct x (concat ((_ extract 2 1) x) ((_ extract 0 0) x)))",
    "(= (bvshl x #b011) #b100)",
];

fn check(prover: &[&str], formula: &Formula) {
    let expected = if is_satisfiable(formula) { "Satisfiable" } else { "Unsatisfiable" };
    for carry in [Carry::Tree, Carry::Ripple] {
        let mut options = TranslateOptions::default();
        options.simplify = Simplify::None;
        options.carry = carry;
        let mut text = Vec::new();
        formula.translate(Target::Epr, &options, &mut text).unwrap();
        let output = run_on(prover, "p", &text);
        assert!(
            String::from_utf8_lossy(&output.stdout).contains(&format!("SZS status {expected}")),
            "expected {expected}, got {output:?} on\n{}",
            String::from_utf8_lossy(&text)
        );
    }
}

fn check_all(prover: &[&str], shape: &Shape) {
    for assertion in SCRIPTS {
        let declarations = "(declare-const x (_ BitVec 3)) (declare-const y (_ BitVec 3))";
        let script = format!("{declarations} (assert {assertion})");
        check(prover, &Formula::parse("test", script.as_bytes()).unwrap());
    }
    for seed in 0..40 {
        check(prover, &random_formula(seed, shape));
    }
}

#[test]
#[ignore = "needs cvc5"]
fn cvc5_agrees() {
    check_all(CVC5, &Shape { max_width: 3, depth: 2, ..Shape::default() });
}

#[test]
#[ignore = "needs eprover"]
fn e_agrees() {
    check_all(E, &Shape { max_width: 2, depth: 2, ..Shape::default() });
}
