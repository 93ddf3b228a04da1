//! Random scripts with functions, arrays and declared sorts. A model is its own proof; `unsat` is
//! compared with the eager reduction to plain words, which shares no code with the lemmas.

use crate::budget::Budget;
use crate::engines::eager::abstraction::Abstraction;
use crate::engines::eager::{Eager, Outcome};
use crate::engines::{Answer, Engine, SolveOptions};
use crate::ir::Formula;
use crate::lower::{Room, reduce_to_words};
use crate::simplify::Simplify;
use crate::support::random_theory_script;

fn is_satisfiable(formula: &mut Formula, simplify: Simplify) -> bool {
    let options = SolveOptions { engine: Engine::Eager, simplify, ..SolveOptions::default() };
    match formula.solve(&options).answer {
        Answer::Sat(model) => formula.holds(&model).unwrap() || panic!("a wrong model"),
        Answer::Unsat => false,
        Answer::Unknown(reason) => panic!("{reason}"),
    }
}

#[test]
fn lemmas_on_demand_agree_with_the_reduction() {
    let mut satisfiable = 0;
    for seed in 0..300 {
        let script = random_theory_script(seed);
        let mut formula = Formula::parse("random", script.as_bytes()).unwrap();
        let mut reduced = formula.clone();
        reduced.lower();
        reduce_to_words(&mut reduced, Room::Any).unwrap();
        let expected = is_satisfiable(&mut reduced, Simplify::None);
        for simplify in [Simplify::None, Simplify::Full] {
            assert_eq!(is_satisfiable(&mut formula, simplify), expected, "{script}");
        }
        formula.lower();
        let mut lemmas_only = Eager { abstraction: Abstraction::default(), ..Eager::new() };
        let outcome =
            lemmas_only.check(&mut formula.terms, &formula.assertions, &Budget::unlimited());
        assert_eq!(matches!(outcome, Ok(Outcome::Sat(_))), expected, "{script}");
        satisfiable += usize::from(expected);
    }
    assert!((60..240).contains(&satisfiable), "{satisfiable} of 300 are satisfiable");
}

#[test]
fn stores_can_cover_a_small_sort_of_indices_but_not_a_large_one() {
    for (bits, expected) in [(1, true), (2, false), (32, false)] {
        let script = format!(
            "(define-sort I () (_ BitVec {bits})) (define-sort A () (Array I Bool))
             (declare-const i I) (declare-const j I)
             (assert (= ((as const A) true) (store (store ((as const A) false) i true) j true)))"
        );
        let mut formula = Formula::parse("cover", script.as_bytes()).unwrap();
        assert_eq!(is_satisfiable(&mut formula, Simplify::None), expected);
    }
}
