//! Arrays with too many indices to list. The fuzzer has the small ones.

use std::time::Duration;

use itertools::Itertools;

use crate::{Formula, Script, Simplify, SolveOptions, Target, TranslateOptions};

const PRELUDE: &str = "(define-sort W () (_ BitVec 16)) (define-sort A () (Array W W))
    (declare-const a A) (declare-const b A) (declare-const m (Array W A)) (declare-const n W)
    (declare-const old (Array W A)) (declare-fun f (A) W)";

const RANGES: &str = "(assert (forall ((k W)) (=> (bvult k #x4000) (= (select a k) #x0005))))
    (assert (forall ((k W)) (=> (bvuge k #x4000) (= (select a k) #x0006))))
    (assert (= b (store a n #x0007)))";

/// The responses, with every model checked.
fn run(commands: &str, simplify: Simplify) -> Vec<String> {
    let timeout = Some(Duration::from_secs(20));
    let options = SolveOptions { simplify, timeout, check: true, ..SolveOptions::default() };
    let text = format!("{PRELUDE} {commands}");
    Script::new("", text.as_bytes(), options).unwrap().map(|r| r.to_string()).collect()
}

fn translate(assertion: &str, target: Target) -> Result<(), String> {
    let formula = Formula::parse("", format!("{PRELUDE} (assert {assertion})").as_bytes()).unwrap();
    formula
        .translate(target, &TranslateOptions::default(), &mut Vec::new())
        .map_err(|e| e.to_string())
}

#[test]
fn formulas_get_their_answers() {
    for (expected, assertion) in [
        ("sat", "(forall ((i W) (j W)) (= (select (select m i) j) (bvadd i j)))"),
        ("sat", "(forall ((i W)) (bvugt (select a i) #x0005))"),
        ("unsat", "(and (forall ((i W)) (= (select a i) (select b i))) (distinct (f a) (f b)))"),
        ("unsat", "(forall ((v A)) (exists ((i W)) (distinct (select v i) (select a i))))"),
        ("sat", "(forall ((v A)) (= (select (store m n v) #x0001) a))"),
        ("unsat", "(= (lambda ((i W)) i) (store ((as const A) n) n n))"),
        ("sat", "(and (distinct a b) (= a (lambda ((i W)) (ite (bvult i n) i (select b i)))))"),
        (
            "sat",
            "(and (distinct m old) (= m (store old n (store (select old n) n (select (select m n) n)))))",
        ),
        (
            "unsat",
            "(and (= a (store b n (select a n))) (= (select a n) (select b n)) (distinct a b))",
        ),
    ] {
        for simplify in [Simplify::None, Simplify::Full] {
            let responses = run(&format!("(assert {assertion}) (check-sat)"), simplify);
            assert_eq!(responses, [expected], "{assertion}, {simplify:?}");
        }
    }
}

#[test]
fn a_model_with_ranges_evaluates_and_reads_back() {
    let requests = "(check-sat) (get-model) (get-value ((select a #x3fff) (select a #x4000) (= a b)
        (= a (lambda ((k W)) (ite (bvult k #x4000) #x0005 #x0006)))))";
    let responses = run(&format!("{RANGES} {requests}"), Simplify::Full);
    let values = ["#b0000000000000101)", "#b0000000000000110)", "false)", "true)"];
    let places = values.map(|value| responses[2].find(value).expect(&responses[2]));
    assert!(places.is_sorted(), "{}", responses[2]);

    let definitions = responses[1].lines().filter(|line| line.contains("define-fun")).join(" ");
    assert!(definitions.contains("lambda"));
    let script = format!("(define-sort W () (_ BitVec 16)) {definitions} {RANGES}");
    let mut formula = Formula::parse("", script.as_bytes()).unwrap();
    assert_eq!(formula.solve(&SolveOptions::default()).answer.to_string(), "sat");
}

#[test]
fn a_lambda_can_be_passed_to_the_definition_that_made_it() {
    let commands = "(define-fun next ((v A)) A (lambda ((k W)) (select v (bvadd k #x0001))))
        (assert (distinct (select (next (next a)) n) (select a (bvadd n #x0002)))) (check-sat)";
    assert_eq!(run(commands, Simplify::Full), ["unsat"]);
}

#[test]
fn a_misplaced_lambda_is_an_error() {
    for (term, cause) in [
        ("(f (lambda ((k W)) k))", "argument of a declared function"),
        ("(select (lambda ((i W) (j W)) i) n)", "exactly one variable"),
    ] {
        let script = format!("{PRELUDE} (assert (= n {term}))");
        let error = Formula::parse("", script.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_translator_names_one_that_can_express_the_formula() {
    let filled = "(forall ((i W)) (bvult (select a i) (select a (bvadd i n))))";
    assert_eq!(translate(filled, Target::Epr), Ok(()));
    assert!(translate(filled, Target::Dimacs).unwrap_err().contains("--to epr"));

    let read_once = "(forall ((v A)) (bvule (select v n) (bvadd n (select v #x0001))))";
    assert_eq!(translate(read_once, Target::Qdimacs), Ok(()));

    let chosen = "(forall ((j W)) (exists ((v A)) (forall ((i W)) (bvult (select v i) j))))";
    assert_eq!(translate(chosen, Target::Epr), Ok(()));

    let searched = "(forall ((v A)) (exists ((i W)) (bvule (select v i) (select a i))))";
    assert!(translate(searched, Target::Epr).unwrap_err().contains("--to smt2"));
    assert_eq!(translate(searched, Target::Smt2), Ok(()));
}
