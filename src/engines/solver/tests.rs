//! Conversations with a solver, against one-shot solving without any simplification.

use std::thread;
use std::time::Duration;

use fastrand::Rng;
use itertools::Itertools;

use super::{Solver, UnsatCore};
use crate::support::{Grammar, Shape, is_satisfiable, random_formula};
use crate::{Answer, Engine, Formula, GiveUp, Simplify, SolveOptions, Term};

fn parse(script: &str) -> Formula {
    Formula::parse("test", script.as_bytes()).unwrap()
}

/// A solver with the formula's symbols, and the formula's assertions for it.
fn apart(mut formula: Formula, options: SolveOptions) -> (Solver, Vec<Term>) {
    let formulas = std::mem::take(&mut formula.assertions);
    (Solver::with_formula(formula, options), formulas)
}

fn with_assertions(solver: &Solver, assertions: Vec<Term>) -> Formula {
    Formula { terms: solver.terms.clone(), declared: solver.declared.clone(), assertions }
}

/// Asserts, tracks or assumes each formula in some scope, and checks every answer, model and core.
fn converse(formula: Formula, seed: u64, oracle: fn(&Formula) -> bool) {
    let mut rng = Rng::with_seed(seed);
    let simplify =
        rng.choice([Simplify::None, Simplify::Rewrite, Simplify::Full, Simplify::Full]).unwrap();
    let (mut solver, formulas) =
        apart(formula, SolveOptions { simplify, check: true, ..SolveOptions::default() });
    let mut plain = Vec::new();
    for _ in 0..2 * formulas.len() {
        match rng.u8(..4) {
            0 => solver.push(),
            1 => drop(solver.pop()),
            _ => {}
        }
        plain.retain(|&position| position < solver.assertions().len());
        let [added, assumed] = [(); 2].map(|()| *rng.choice(&formulas).unwrap());
        if rng.bool() {
            plain.push(solver.assertions().len());
            solver.assert(added).unwrap();
        } else {
            solver.assert_tracked(added).unwrap();
        }
        let assumptions = &[assumed][..rng.usize(..2)];
        match solver.check_assuming(assumptions).unwrap().answer {
            Answer::Sat(model) => {
                let all = with_assertions(&solver, [solver.assertions(), assumptions].concat());
                assert_eq!(all.holds(&model), Ok(true), "seed {seed}");
            }
            Answer::Unsat => {
                let UnsatCore { assertions, assumptions: used } = solver.core().unwrap();
                let asserted = plain.iter().chain(&assertions).map(|&at| solver.assertions()[at]);
                let core = asserted.chain(used.into_iter().map(|at| assumptions[at])).collect();
                assert!(!oracle(&with_assertions(&solver, core)), "seed {seed}");
                if !solver.pop() {
                    return;
                }
            }
            Answer::Unknown(reason) => panic!("seed {seed}: {reason}"),
        }
    }
}

#[test]
fn words_and_quantifiers_agree_with_brute_force() {
    for seed in 0..120 {
        let bound_bits = if seed % 3 == 0 { 3 } else { 0 };
        let shape =
            Shape { max_width: 3, declared_bits: 5, bound_bits, depth: 2, max_assertions: 8 };
        converse(random_formula(seed, &shape), seed, is_satisfiable);
    }
}

/// Many equations to solve, and states that are compared only now and then.
#[test]
fn definitions_and_states_agree_with_plain_bit_blasting() {
    let grammar = Grammar::new(&[
        (
            "Bool",
            "(= x (f s)),(= y (bvadd z (f t)));(= x {W}),(= {W} {W}),(= z {W}),(= (f {S}) {W}),(distinct {W} {W}),(bvult {W} {W}),\
          (= (m {S}) {A}),(or {Bool} {Bool}),(= {S} {S})",
        ),
        (
            "W",
            "x,y,z,#b00,#b01,(f s),(f t),(f u);(bvadd {W} {W}),(f {S}),(select {A} {W}),(g {S} {W})",
        ),
        ("S", "s,t,u;s,t,u,(next {S}),(next {S}),(ite {Bool} {S} {S})"),
        ("A", "(m s),(m t);(m {S}),(store {A} {W} {W})"),
    ]);
    let declarations = "(declare-sort S 0) (define-sort W () (_ BitVec 2))
        (declare-const s S) (declare-const t S) (declare-const u S) (declare-fun next (S) S)
        (declare-const x W) (declare-const y W) (declare-const z W)
        (declare-fun f (S) W) (declare-fun g (S W) W) (declare-fun m (S) (Array W W))";
    let oracle = |formula: &Formula| {
        let options = SolveOptions {
            engine: Engine::Eager,
            simplify: Simplify::None,
            ..SolveOptions::default()
        };
        matches!(formula.clone().solve(&options).answer, Answer::Sat(_))
    };
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let assertions =
            (0..10).map(|_| format!("(assert {})", grammar.term(&mut rng, "Bool", 2))).join("");
        converse(parse(&format!("{declarations} {assertions}")), seed, oracle);
    }
}

fn count(solver: &mut Solver, name: &str) -> u64 {
    solver.check().stats.iter().find(|&(other, _)| other == name).map_or(0, |(_, count)| count)
}

#[test]
fn popped_circuits_do_not_pile_up() {
    let query = |n| {
        format!("(declare-const x{n} (_ BitVec 8)) (assert (bvult (bvadd x{n} x{n} #x03) x{n}))")
    };
    let (mut solver, formulas) =
        apart(parse(&(0..400).map(query).join("")), SolveOptions::default());
    let sizes = formulas.into_iter().map(|formula| {
        solver.push();
        solver.assert(formula).unwrap();
        let variables = count(&mut solver, "sat.variables");
        solver.pop();
        variables
    });
    assert!(sizes.max().is_some_and(|most| (1..1000).contains(&most)));
}

#[test]
fn the_states_of_an_unrolling_cost_no_lemmas() {
    let step =
        |n| format!("(declare-const s{n} S) (assert (= (f s{n}) (bvadd (f s{}) (g s{n}))))", n - 1);
    let (mut solver, steps) = apart(
        parse(&format!(
            "(declare-sort S 0) (declare-const s0 S) (declare-fun f (S) (_ BitVec 4))
             (declare-fun g (S) (_ BitVec 4)) {}",
            (1..20).map(step).join("")
        )),
        SolveOptions::default(),
    );
    for step in steps {
        solver.assert(step).unwrap();
        assert_eq!(count(&mut solver, "eager.lemmas"), 0);
        assert!(solver.model().is_ok());
    }
}

const WORDS: &str = "(define-sort W () (_ BitVec 32))
    (declare-const a W) (declare-const b W) (declare-const c W) (declare-const d W)";

#[test]
fn a_core_leaves_out_what_plays_no_part() {
    for (assertions, expected) in [
        (
            "(assert (= d (bvadd b c))) (assert (bvult a #x7fffffff))
             (assert (distinct (bvmul a d) (bvadd (bvmul a b) (bvmul a c))))",
            [0, 2],
        ),
        (
            "(assert (bvult c a)) (assert (forall ((x W)) (bvule (bvand x b) a)))
             (assert (forall ((x W)) (bvule d x))) (assert (bvult a b))",
            [1, 3],
        ),
    ] {
        let (mut solver, formulas) =
            apart(parse(&format!("{WORDS} {assertions}")), SolveOptions::default());
        formulas.into_iter().for_each(|formula| solver.assert_tracked(formula).unwrap());
        for _ in 0..2 {
            assert!(matches!(solver.check().answer, Answer::Unsat));
            assert_eq!(solver.core().unwrap().assertions, expected);
        }
    }
}

#[test]
fn later_and_nested_queries_reach_the_wide_engine() {
    let law = "(= (bvadd (bvand x y) (bvor x y)) (bvadd x y))";
    let (mut solver, formulas) = apart(
        parse(&format!(
            "(define-sort W () (_ BitVec 100000000)) (declare-const x W) (declare-const y W)
             (assert (forall ((x W) (y W)) {law})) (assert (not {law}))"
        )),
        SolveOptions::default(),
    );
    let answers = formulas.into_iter().map(|formula| solver.check_assuming(&[formula]).unwrap());
    assert_eq!(answers.map(|solution| solution.answer).join(" "), "sat unsat");
}

#[test]
fn a_function_that_diagrams_show_to_exist_has_a_model() {
    let script = "(define-sort W () (_ BitVec 24)) (declare-fun decode (W) W) (declare-const k W)
        (assert (forall ((x W)) (= (bvxor (decode x) (bvlshr (decode x) #x000001) k) x)))";
    for defers_model in [false, true] {
        let options = SolveOptions { engine: Engine::Bdd, defers_model, ..SolveOptions::default() };
        let mut solver = Solver::with_formula(parse(script), options);
        assert!(matches!(solver.check().answer, Answer::Sat(_)));
        let assertion = solver.assertions()[0];
        assert_eq!(solver.values(&[assertion]).unwrap(), [true.into()]);
    }
}

#[test]
fn a_check_rejects_a_model_that_falsifies_a_quantified_assertion() {
    let Formula { mut terms, assertions, .. } =
        parse(&format!("{WORDS} (assert (forall ((x W)) (bvule x a)))"));
    for check in [false, true] {
        let options = &SolveOptions { check, ..SolveOptions::default() };
        let mut judge = super::Judge {
            terms: &mut terms,
            model: &Default::default(),
            options,
            budget: &options.budget(),
        };
        assert_eq!(judge.confirm(&assertions).is_err(), check);
    }
}

#[test]
fn an_interruption_ends_only_the_running_query() {
    let factors = "(define-sort W () (_ BitVec 128)) (declare-const x W) (declare-const y W)
        (assert (and (not (bvumulo x y)) (bvult (_ bv1 128) x) (bvult (_ bv1 128) y)
                     (= (bvmul x y) (_ bv170141183460469231731687303715884105727 128))))";
    let (mut solver, hard) = apart(parse(factors), SolveOptions::default());
    let (interrupter, (sender, done)) = (solver.interrupter(), std::sync::mpsc::channel());
    let watcher = thread::spawn(move || {
        while done.recv_timeout(Duration::from_millis(30)).is_err() {
            interrupter.interrupt();
        }
    });
    for _ in 0..2 {
        let answer = solver.check_assuming(&hard).unwrap().answer;
        assert!(matches!(answer, Answer::Unknown(GiveUp::Interrupted)), "{answer}");
    }
    sender.send(()).unwrap();
    watcher.join().unwrap();
    assert!(matches!(solver.check().answer, Answer::Sat(_)));
}
