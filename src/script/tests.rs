//! Conversations with a script.

use fastrand::Rng;

use super::{Response, Script};
use crate::engines::SolveOptions;
use crate::ir::Formula;
use crate::support::random_theory_script;

/// The responses on one line, with `error` for each error.
pub(super) fn run(script: &str) -> String {
    let script = Script::new("test", script.as_bytes(), SolveOptions::default()).unwrap();
    let text = |response| match response {
        Response::Error(_) => "error".into(),
        other => other.to_string().replace("\n ", " "),
    };
    script.map(text).collect::<Vec<String>>().join(" ")
}

#[test]
fn options_are_acknowledged_remembered_or_unsupported() {
    let script = r#"(get-option :print-success) (set-option :print-success true) (set-logic ALL)
        (set-option :regular-output-channel "/tmp/file") (set-option :mystery 1)
        (set-option :random-seed x) (set-option :random-seed 7) (get-option :random-seed)
        (echo "a ""b""") (push) (get-info :assertion-stack-levels) (reset) (push) (exit) (check-sat)"#;
    let expected =
        r#"false success success unsupported unsupported error success 7 "a ""b""" success"#;
    assert_eq!(run(script), format!("{expected} (:assertion-stack-levels 1) success"));
}

#[test]
fn names_end_with_their_level_unless_they_are_global() {
    let script =
        "(push) (declare-const p Bool) (pop) (assert p) (reset-assertions) (assert p) (check-sat)";
    assert_eq!(run(script), "error error sat");
    assert_eq!(run(&format!("(set-option :global-declarations true) {script}")), "sat");
}

#[test]
fn a_name_ends_in_the_model_when_declarations_stop_being_global() {
    let script = "(set-option :global-declarations true) (push 2) (declare-const y Bool) (pop 1)
        (set-option :global-declarations false) (pop 1) (declare-const y Bool) (check-sat) (get-model)";
    assert_eq!(run(script).matches("define-fun y").count(), 1);
}

#[test]
fn a_bad_value_leaves_declarations_global() {
    let script = "(set-option :global-declarations true) (set-option :global-declarations 1)
        (push) (declare-const p Bool) (pop) (assert p)";
    assert_eq!(Formula::parse("test", script.as_bytes()).unwrap().declared().len(), 1);
}

#[test]
fn a_faulty_command_has_no_effect() {
    assert_eq!(
        run("(assert (and (! false :named n) nope)) (assert n) (pop) (check-sat)"),
        "error error error sat"
    );
}

#[test]
fn cores_name_what_is_to_blame() {
    let script = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
        (assert (! p :named |is p|)) (assert (! r :named idle)) (assert (! (not (and p q)) :named not-both))
        (get-unsat-core) (check-sat-assuming (r q)) (get-unsat-core) (get-unsat-assumptions)";
    assert_eq!(run(script), "error unsat (|is p| not-both) (q)");
}

#[test]
fn assertions_and_assignments_are_listed() {
    let script = "(set-option :produce-assertions true) (declare-const p Bool)
        (assert (or (! p :named a) (! false :named b))) (push) (assert false) (pop)
        (get-assertions) (check-sat) (get-assignment)";
    assert_eq!(run(script), "((or (! p :named a) (! false :named b))) sat ((a true) (b false))");
}

#[test]
fn values_are_given_for_arrays_functions_and_quantifiers() {
    let script = "(define-sort W () (_ BitVec 32)) (declare-const a (Array Bool Bool))
        (declare-const k W) (declare-fun f (W) Bool) (assert (= k #x00000006))
        (assert (and (f k) (select a true) (not (select a false)))) (check-sat)
        (define-const missed Bool (forall ((x W)) (distinct (bvadd x x x) k))) (get-value (a (f k) missed))";
    let array = "(store ((as const (Array Bool Bool)) true) false false)";
    assert_eq!(run(script), format!("sat ((a {array}) ((f k) true) (missed false))"));
}

#[test]
fn incremental_answers_equal_those_of_separate_queries() {
    for seed in 0..40 {
        let text = random_theory_script(seed) + &random_theory_script(seed + 3000);
        let (assertions, declarations): (Vec<&str>, Vec<&str>) =
            text.lines().partition(|l| l.starts_with("(assert"));
        let mut script = declarations[..declarations.len() / 2].concat();
        let (mut rng, mut depth, mut expected) = (Rng::with_seed(seed), 0, Vec::new());
        let mut queries = String::new();
        for assertion in assertions {
            let scope =
                rng.choice(["", "(push)", if depth > 0 { "(pop)" } else { "(push)" }]).unwrap();
            depth += i32::from(scope == "(push)") - i32::from(scope == "(pop)");
            queries += &format!("{scope}{assertion}(check-sat)");
            let alone = script.clone() + &queries.replace("(check-sat)", "");
            let mut formula = Formula::parse("alone", alone.as_bytes()).unwrap();
            expected.push(formula.solve(&SolveOptions::default()).answer.to_string());
        }
        script += &queries;
        assert_eq!(run(&script), expected.join(" "), "{script}");
    }
}

#[test]
fn a_quantified_term_sees_the_model_of_arrays_and_of_elements() {
    let arrays = "(declare-const a (Array Bool Bool)) (assert (and (select a true) (select a false)))
        (check-sat) (define-const hole Bool (exists ((k Bool)) (not (select a k)))) (get-value (hole))";
    assert_eq!(run(arrays), "sat ((hole false))");
    let elements =
        "(declare-sort U 0) (declare-const i U) (declare-const j U) (assert (distinct i j))
        (check-sat) (get-value ((exists ((x U)) (and (= x i) (= x j)))))";
    assert_eq!(run(elements), "sat (((exists ((x U)) (and (= x i) (= x j))) false))");
}

#[test]
fn a_push_of_several_levels_is_popped_one_by_one() {
    let script =
        "(declare-const p Bool) (push 3) (assert (not p)) (check-sat) (pop) (assert p) (check-sat)
        (assert (not p)) (check-sat) (pop) (check-sat) (assert false) (pop) (check-sat) (pop)";
    assert_eq!(run(script), "sat sat unsat sat sat error");
}

#[test]
fn popped_terms_are_freed_and_lasting_ones_are_not() {
    let query = |n| {
        let sum =
            (0..500).map(|k| format!("(_ bv{} 32)", 500 * n + k)).collect::<Vec<_>>().join(" ");
        format!(
            "(push) (define-const t (_ BitVec 32) (bvadd x {sum})) (assert (bvult y #x00000009)) (check-sat) (pop)"
        )
    };
    let text = format!(
        "(declare-const x (_ BitVec 32)) (define-const y (_ BitVec 32) (bvadd x x))
         (assert (! (bvult #x00000006 y) :named large)) {} (check-sat-assuming ((bvult y #x00000008))) (get-unsat-core)",
        (0..250).map(query).collect::<String>()
    );
    let mut script = Script::new("test", text.as_bytes(), SolveOptions::default()).unwrap();
    let responses: Vec<String> = script.by_ref().map(|response| response.to_string()).collect();
    assert_eq!(responses.join(" "), format!("{}unsat (large)", "sat ".repeat(250)));
    assert!(script.stack.solver.terms().count() < 110_000);
}

#[test]
fn a_call_on_an_isolated_element_leaves_the_other_results_of_its_function() {
    let script =
        "(declare-sort S 0) (declare-const s S) (declare-fun f (S) Bool) (declare-const p Bool)
        (declare-const t S) (declare-const u S) (assert (= t u)) (assert (= p (f t))) (assert (f s))
        (check-sat) (check-sat) (get-value ((= p (f u))))";
    assert_eq!(run(script), "sat sat (((= p (f u)) true))");
}
