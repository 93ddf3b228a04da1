//! Scripts with datatypes, integers and sort parameters.

use super::Script;
use crate::workbench::{Limits, Witness};
use crate::{Formula, SolveOptions, Target, TranslateOptions};

const TYPES: &str = "(define-sort W () (_ BitVec 32))
    (declare-datatypes ((Shape 0) (Opt 1) (Colour 0)) (
        ((dot) (line (colour Colour) (length (Opt W))))
        (par (T) ((none) (some (val T))))
        ((red) (green) (blue))))";

fn run(script: &str) -> String {
    let script = Script::new("test", script.as_bytes(), SolveOptions::default()).unwrap();
    script.map(|response| response.to_string().replace("\n ", " ")).collect::<Vec<_>>().join(" ")
}

fn run_typed(script: &str) -> String {
    run(&format!("{TYPES} {script}"))
}

#[test]
fn a_wrong_selector_is_a_function_of_its_argument() {
    let start = "(declare-datatype U ((a (x Bool)) (b (y Bool)) (c))) (declare-const u U)";
    for (formula, answer) in [
        ("(distinct (x (b true)) (x (b false)))", "sat"),
        ("(distinct (x (b false)) (x c))", "sat"),
        ("(and (= u c) (distinct (x u) (x c)))", "unsat"),
        ("(and (is-b u) (x (b true)) (x (b false)) (not (x u)))", "unsat"),
    ] {
        assert_eq!(run(&format!("{start} (assert {formula}) (check-sat)")), answer, "{formula}");
    }
}

#[test]
fn large_arrays_of_unions_are_compared_by_their_values() {
    let start = "(declare-const a (Array W (Opt Colour))) (declare-const b (Array W (Opt Colour)))
        (declare-const i W)";
    for (formula, answer) in [
        ("(distinct a (store a i (select a i)))", "unsat"),
        ("(and (= b (store a i (some red))) (= (select a i) (some red)) (distinct a b))", "unsat"),
        ("(and (= b (store a i (some red))) (distinct a b))", "sat"),
        ("(and (= a b) (distinct (select a i) (select b i)))", "unsat"),
    ] {
        assert_eq!(
            run_typed(&format!("{start} (assert {formula}) (check-sat)")),
            answer,
            "{formula}"
        );
    }
}

#[test]
fn unions_hold_declared_sorts() {
    let script = "(declare-sort S 0) (declare-const p (Opt S)) (declare-const q (Opt S))
        (assert (distinct p q)) (check-sat) (assert (and (is-none p) (is-none q))) (check-sat)";
    assert_eq!(run_typed(script), "sat unsat");
}

#[test]
fn models_and_values_are_in_the_sorts_of_the_script() {
    let script = "(declare-const s Shape) (assert (= s (line blue (as none (Opt W)))))
        (check-sat) (get-value ((colour s) (- 2 (bv2nat #x7)))) (get-model)";
    let model = "(  (define-fun s () Shape (line blue (as none (Opt (_ BitVec 32)))))\n)";
    assert_eq!(
        run_typed(script),
        format!("sat (((colour s) blue) ((- 2 (bv2nat #x7)) (- 5))) {model}")
    );
}

#[test]
fn a_function_that_a_quantifier_defines_is_printed_over_datatypes() {
    let law =
        "(assert (forall ((x (Opt W))) (= (f x) (match x (((some w) (some (bvnot w))) (_ x))))))";
    let output =
        run_typed(&format!("(declare-fun f ((Opt W)) (Opt W)) {law} (check-sat) (get-model)"));
    let model = output.strip_prefix("sat (").and_then(|rest| rest.strip_suffix(')')).unwrap();
    assert_eq!(run_typed(&format!("{model} {law} (check-sat)")), "sat");
}

#[test]
fn an_array_that_a_rule_fills_is_printed_over_datatypes() {
    let law =
        "(assert (= a (lambda ((i W)) (ite (bvult i #x00010000) (some i) (as none (Opt W))))))";
    let output =
        run_typed(&format!("(declare-const a (Array W (Opt W))) {law} (check-sat) (get-model)"));
    let model =
        output.strip_prefix("sat (").and_then(|rest| rest.strip_suffix(')')).expect(&output);
    assert_eq!(run_typed(&format!("{model} {law} (check-sat)")), "sat");
}

#[test]
fn translations_lead_back_to_the_names_of_the_script() {
    let text = "(declare-datatype P ((point (x (_ BitVec 2)) (on Bool)))) (declare-const p P)
        (assert (= p (point #b10 true)))";
    let formula = Formula::parse("test", text.as_bytes()).unwrap();
    let translate = |target| {
        let mut bytes = Vec::new();
        formula.translate(target, &TranslateOptions::default(), &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    assert_eq!(run(&(translate(Target::Smt2) + "(get-value (p))")), "sat ((p (point #b10 true)))");
    let cnf = translate(Target::Dimacs);
    let witness =
        Witness::lift(&formula, cnf.as_bytes(), b"v -1 2 3 0", Limits::default()).unwrap();
    assert_eq!(witness.to_string(), "(\n  (define-fun p () P (point #b10 true))\n)");
}

#[test]
fn datatypes_end_with_their_level() {
    let script = "(push) (declare-datatype D ((a) (b))) (declare-const d D) (pop)
        (declare-datatype D ((a))) (declare-const d D) (assert (distinct d a)) (check-sat)";
    assert_eq!(run(script), "unsat");
}

#[test]
fn a_definition_keeps_the_meaning_of_its_names() {
    let script = "(define-fun size ((i Int)) Int (abs i)) (define-fun abs ((i Int)) Int 0)
        (assert (let ((i 1)) (= (size (- 3)) 3))) (check-sat)";
    assert_eq!(run(script), "sat");
}

#[test]
fn long_chains_of_definitions_need_no_stack() {
    let link = |n| format!("(define-fun f{} ((s Shape)) Shape (f{n} s))", n + 1);
    let chain: String = (0..20_000).map(link).collect();
    let script =
        format!("(define-fun f0 ((s Shape)) Shape s) {chain} (assert (is-line (f20000 dot)))");
    assert_eq!(run_typed(&(script + "(check-sat)")), "unsat");
}

#[test]
fn sort_parameters_give_a_function_for_each_sort() {
    let script = "(declare-sort-parameter X) (declare-fun f (X) X) (declare-const any X)
        (define-fun twice ((x X)) X (f (f (as x X))))
        (assert (= (f true) true)) (assert (= ((as f Colour) red) (as any Colour) blue)) (check-sat)
        (assert ((as not Bool) (twice true))) (check-sat)";
    assert_eq!(run_typed(script), "sat unsat");
}

#[test]
fn abstract_values_can_be_asked_about() {
    let start = "(declare-sort S 0) (declare-const a S) (declare-fun p (S) Bool) (assert (p a)) (check-sat)";
    let first = run(&format!("{start} (get-value (a))"));
    let value = &first["sat ((a ".len()..first.len() - 2];
    let second = run(&format!("{start} (get-value ((and (= a {value}) (p {value}))))"));
    assert!(second.ends_with(" true))"), "{second}");
}

#[test]
fn every_standard_option_has_a_default() {
    let script = "(get-option :produce-proofs) (get-option :interactive-mode)
        (get-option :reproducible-resource-limit) (set-option :produce-proofs true)
        (set-option :interactive-mode true) (get-option :produce-assertions)";
    assert_eq!(run(script), "false false 0 unsupported true");
}

#[test]
fn what_stays_outside_is_named_at_its_place() {
    let doubling = |n| format!("(declare-datatype D{} ((d{n} (l{n} D{n}) (r{n} D{n}))))", n + 1);
    let nesting = |n| format!("(declare-datatype D{} ((d{n} (l{n} D{n}))))", n + 1);
    let chain = |link: &dyn Fn(usize) -> String| {
        format!("(declare-datatype D0 ((d))) {}", (0..200).map(link).collect::<String>())
    };
    for (script, expected) in [
        ("(declare-datatype L ((nil) (cons (tail L))))", "1:40: `L` contains itself"),
        (
            "(declare-datatypes ((A 0) (B 0)) (((a (x B))) ((b (y A)))))",
            "1:54: `A` contains itself",
        ),
        ("(declare-datatype P ((p (x Int))))", "1:28: unbounded integers"),
        ("(declare-datatypes (T) ((L nil (cons (rest L)))))", "contains itself"),
        ("(declare-const a (Array Int Bool))", "1:18: unbounded integers"),
        ("(assert (forall ((i Int)) true))", "1:21: unbounded integers"),
        ("(declare-const r Real)", "1:18: the theory of reals"),
        ("(assert (< 1 1.5))", "1:14: the theory of reals"),
        ("(assert (fp.isNaN (_ NaN 8 24)))", "1:10: the theory of floating-point"),
        ("(assert (= \"a\" \"b\"))", "1:12: the theory of strings"),
        ("(define-fun-rec f () Bool f)", "1:2: recursive definitions"),
        ("(assert (= 0 (div 1 0)))", "1:10: an integer here comes from `div` or `mod`"),
        (
            "(define-fun z ((i Int)) Bool (< (mod 1 i) 1)) (assert (z 0))",
            "1:56: in `z`: an integer",
        ),
        ("(assert (< 0 (bv2nat (_ bv1 4294967296))))", "1:15: over the limit of 65536 bits"),
        ("(declare-sort-parameter X) (assert (forall ((x X)) true))", "1:48: nothing here fixes"),
        ("(declare-sort S 0) (assert (= (as @0 S) (as @1 S)))", "1:35: an abstract value"),
        (
            "(declare-datatype E ((a) (b))) (assert (match a ((a true))))",
            "1:47: this `match` has no case for `b`",
        ),
        ("(declare-datatype O (par (T) ((n)))) (assert (= n n))", "1:49: the sort is ambiguous"),
        (&chain(&doubling), "over the limit of 65536 constructors and fields"),
        (&chain(&nesting), "over the limit of 128 levels of nesting in a sort"),
    ] {
        let message = Formula::parse("test", script.as_bytes()).expect_err(script).summary();
        assert!(message.contains(expected), "{script:.200}: {message}");
    }
}

#[test]
fn arrays_of_a_sort_obey_the_size_that_quantifiers_give_it() {
    let start = "(declare-sort U 0) (declare-const c U) (declare-const d U)
        (declare-const a (Array U Bool)) (declare-const b (Array U Bool))";
    for (assertions, expected) in [
        (
            "(assert (forall ((x U)) (= x c))) (assert (select a c)) (assert (select b c)) (assert (distinct a b))",
            "unsat",
        ),
        (
            "(assert (forall ((x U)) (or (= x c) (= x d)))) (assert (select a c)) (assert (select b c)) (assert (distinct a b))",
            "sat",
        ),
        (
            "(assert (forall ((m (Array Bool U))) (= (select m true) c))) (assert (distinct c d))",
            "unsat",
        ),
        (
            "(assert (forall ((m (Array U Bool))) (= (select m c) (select m d)))) (assert (distinct c d))",
            "unsat",
        ),
    ] {
        assert_eq!(run(&format!("{start} {assertions} (check-sat)")), expected, "{assertions}");
    }
    let script = "(assert (forall ((x U)) (= (select a x) (= x c)))) (assert (distinct c d))
        (check-sat) (get-value ((select a c) (select a d)))";
    assert_eq!(run(&format!("{start} {script}")), "sat (((select a c) true) ((select a d) false))");
}

#[test]
fn values_and_optima_see_the_size_of_a_sort_through_arrays() {
    let one = "(declare-sort U 0)
        (define-const one Bool (forall ((a (Array Bool U))) (= (select a true) (select a false))))";
    assert_eq!(run(&format!("{one} (assert one) (check-sat) (eval one)")), "sat true");
    let best = format!("{one} (maximize (ite one #b1 #b0)) (check-sat) (eval one)");
    assert_eq!(run(&best), "sat true");
    let equal =
        "(declare-sort U 0) (declare-const a (Array U Bool)) (declare-const b (Array U Bool))
        (declare-const c U) (assert (forall ((x U)) (= x c))) (assert (select a c))
        (assert (not (select b c))) (check-sat) (eval (= a (store b c true)))";
    assert_eq!(run(equal), "sat true");
    assert_eq!(run(&format!("{equal} (eval (exists ((x U)) (select b x)))")), "sat true false");
}

#[test]
fn a_selector_on_another_constructor_is_simplified_to_itself() {
    let script = "(declare-datatype O ((none) (some (val Bool)))) (simplify (val none))";
    assert_eq!(run(script), "(val none)");
}

#[test]
fn an_array_of_datatypes_that_a_rule_gives_is_printed() {
    let script = "(declare-datatype E ((e0) (e1) (e2))) (declare-const a (Array (_ BitVec 16) E))
        (assert (forall ((x (_ BitVec 16))) (= (select a x) (ite (bvult x #x0100) e0 e1))))
        (check-sat) (eval (select a #x00ff)) (eval (select a #x0100)) (eval a)";
    assert!(run(script).starts_with("sat e0 e1 (lambda"));
}
