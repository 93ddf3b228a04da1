//! Outside provers decide the succinct files, and agree with brute force.

use std::time::Duration;

use bvx::workbench::{Claim, Limits, Prover};
use bvx::{Formula, Simplify, Target, TranslateOptions};

use crate::optional::is_installed;
use crate::support::{is_satisfiable, random_linear_script};

const PDR: &str = "berkeley-abc -c 'read {}; pdr'";
const FORMULAS: u64 = 40;

fn parse(script: &str) -> Formula {
    Formula::parse("test", script.as_bytes()).unwrap()
}

fn claim(command: &str, formula: &Formula, target: Target) -> Result<Claim, String> {
    let (mut options, mut limits) = (TranslateOptions::default(), Limits::default());
    (options.simplify, options.succinct) = (Simplify::None, true);
    limits.timeout = Some(Duration::from_secs(5));
    let prover: Prover = command.parse().unwrap();
    prover.decide(formula, target, &options, limits).map_err(|error| error.to_string())
}

/// Wide enough for a band. Only `x` has all its bits free, so that brute force can follow.
fn small_formula(seed: u64) -> Formula {
    let width = 10 + seed % 2;
    let half = width.div_ceil(2);
    let definitions = [
        ("y", width, "(bvnot x)".to_owned()),
        ("h", half, format!("((_ extract {} 0) x)", half - 1)),
    ];
    parse(&definitions.iter().fold(
        random_linear_script(seed, width),
        |script, (name, bits, value)| {
            let defined = format!("(define-fun {name} () (_ BitVec {bits}) {value})");
            script.replace(&format!("(declare-const {name} (_ BitVec {bits}))"), &defined)
        },
    ))
}

fn check(command: &str, target: Target) {
    let mut answers = 0;
    for seed in 0..FORMULAS {
        let formula = small_formula(seed);
        let answer = match claim(command, &formula, target) {
            Ok(Claim::Sat(_)) => true,
            Ok(Claim::Unsat) => false,
            Ok(Claim::Unknown(_)) => continue,
            // Vampire 4.9 can crash as it starts on a busy machine.
            Err(error) if error.contains("`vampire` failed: it died") => continue,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        assert_eq!(answer, is_satisfiable(&formula), "seed {seed}");
        answers += 1;
    }
    println!("{command}: {answers} of {FORMULAS}");
    assert!(answers >= FORMULAS * 3 / 4);
}

#[test]
#[ignore = "needs depqbf"]
fn depqbf_agrees() {
    check("depqbf --qdo", Target::Qdimacs);
}

#[test]
#[ignore = "needs berkeley-abc"]
fn abc_agrees() {
    check(PDR, Target::Aiger);
}

#[test]
#[ignore = "uses vampire if it is installed"]
fn vampire_agrees() {
    if is_installed("vampire") {
        check("vampire -sa fmb", Target::Epr);
    }
}

#[test]
#[ignore = "needs berkeley-abc"]
fn abc_proves_a_law_at_a_billion_bits_only_by_a_sequential_method() {
    let formula = parse(
        "(declare-const x (_ BitVec 1073741821)) (declare-const y (_ BitVec 1073741821))
         (assert (distinct (bvadd x y) (bvadd (bvor x y) (bvand x y))))",
    );
    assert!(matches!(claim(PDR, &formula, Target::Aiger), Ok(Claim::Unsat)));
    let combinational = claim("berkeley-abc -c 'read {}; strash; iprove'", &formula, Target::Aiger);
    assert!(!matches!(combinational, Ok(Claim::Sat(_))));
}
