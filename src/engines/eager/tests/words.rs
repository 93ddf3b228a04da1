use std::time::Duration;

use crate::budget::{Budget, GiveUp};
use crate::engines::eager::bits::CLAUSES_PER_CHECK;
use crate::engines::eager::{Eager, Outcome};
use crate::support::{Shape, is_satisfiable, random_formula};
use crate::{Answer, Engine, Formula, Simplify, SolveOptions, Term};

#[test]
fn random_formulas_agree_with_brute_force_at_each_level() {
    for seed in 0..300 {
        let formula = random_formula(seed, &Shape::default());
        let expected = is_satisfiable(&formula);
        for simplify in [Simplify::None, Simplify::Rewrite, Simplify::Full] {
            let options = SolveOptions { engine: Engine::Eager, simplify, ..Default::default() };
            match formula.clone().solve(&options).answer {
                Answer::Sat(model) => assert!(formula.holds(&model).unwrap(), "seed {seed}"),
                Answer::Unsat => assert!(!expected, "seed {seed}"),
                Answer::Unknown(reason) => panic!("seed {seed}: {reason}"),
            }
        }
    }
}

/// Assumes all the assertions that remain, and then asserts one more of them.
#[test]
fn models_and_cores_are_right_from_check_to_check() {
    let budget = Budget::unlimited();
    let shape = Shape { max_assertions: 4, declared_bits: 5, depth: 3, ..Shape::default() };
    for seed in 0..150 {
        let mut formula = random_formula(seed, &shape);
        formula.lower();
        let Formula { terms, assertions, .. } = &mut formula.clone();
        let mut eager = Eager::new();
        for split in 0..=assertions.len() {
            let (asserted, rest) = assertions.split_at(split);
            eager.assert(terms, &asserted[split.saturating_sub(1)..], &budget).unwrap();
            for assumed in [rest, &rest[rest.len() / 2..], &[]] {
                match eager.check(terms, assumed, &budget).unwrap() {
                    Outcome::Sat(model) => {
                        let satisfied = only(&formula, &[asserted, assumed].concat());
                        assert!(satisfied.holds(&model).unwrap(), "seed {seed}");
                    }
                    Outcome::Unsat(core) => {
                        assert!(core.iter().all(|term| assumed.contains(term)));
                        let refuted = only(&formula, &[asserted, &core].concat());
                        assert!(!is_satisfiable(&refuted), "seed {seed}");
                    }
                }
            }
        }
    }
}

fn only(formula: &Formula, assertions: &[Term]) -> Formula {
    Formula { assertions: assertions.to_vec(), ..formula.clone() }
}

/// Unsatisfiable, and far too hard for a SAT solver.
fn distributivity(width: u64) -> Formula {
    let declare = |name| format!("(declare-const {name} (_ BitVec {width}))");
    let law = "(= (bvmul x (bvadd y z)) (bvadd (bvmul x y) (bvmul x z)))";
    let text = format!("{} (assert (not {law}))", ["x", "y", "z"].map(declare).concat());
    Formula::parse("test", text.as_bytes()).unwrap()
}

#[test]
fn limits_end_a_check_and_leave_the_solver_usable() {
    let Formula { terms, assertions, .. } = &mut distributivity(24);
    let (mut eager, unlimited) = (Eager::new(), Budget::unlimited());
    assert!(eager.check_within(terms, assertions, 50, &unlimited).unwrap().is_none());
    let brief = Budget::unlimited().with_timeout(Duration::from_millis(20));
    assert_eq!(eager.check(terms, assertions, &brief).err(), Some(GiveUp::Timeout));
    assert!(matches!(eager.check(terms, &[], &unlimited), Ok(Outcome::Sat(_))));
}

#[test]
fn blasting_and_encoding_heed_the_budget() {
    let Formula { terms, assertions, .. } = &mut distributivity(64);
    let (mut eager, stopped) = (Eager::new(), Budget::unlimited());
    stopped.stop();
    assert_eq!(eager.assert(terms, assertions, &stopped), Err(GiveUp::Interrupted));
    eager.assert(terms, assertions, &Budget::unlimited()).unwrap();
    assert_eq!(eager.check(terms, &[], &stopped).err(), Some(GiveUp::Interrupted));
    assert_eq!(eager.bits.sat.clause_count(), CLAUSES_PER_CHECK);
}
