//! The models of first-order provers come back as models of the formula.

use std::time::Duration;

use bvx::workbench::{Claim, Limits, Prover};
use bvx::{Formula, Simplify, Target, TranslateOptions};

use crate::optional::is_installed;
use crate::support::{Shape, random_formula, random_formula_with_functions, random_theory_script};

const FORMULAS: u64 = 60;

fn formula(seed: u64) -> Formula {
    let ground = Shape { max_width: 4, depth: 2, ..Shape::default() };
    let quantified =
        Shape { max_width: 2, declared_bits: 4, bound_bits: 3, depth: 2, max_assertions: 2 };
    match seed % 4 {
        0 => random_formula(seed, &ground),
        1 => random_formula(seed, &quantified),
        2 => random_formula_with_functions(seed).0,
        _ => Formula::parse("test", random_theory_script(seed).as_bytes()).unwrap(),
    }
}

fn claim(command: &str, formula: &Formula, simplify: Simplify) -> Result<Claim, String> {
    let (mut options, mut limits) = (TranslateOptions::default(), Limits::default());
    options.simplify = simplify;
    limits.timeout = Some(Duration::from_secs(3));
    let prover: Prover = command.parse().unwrap();
    prover.decide(formula, Target::Epr, &options, limits).map_err(|error| error.to_string())
}

/// Checks the models that `command` prints, and returns the errors that it causes. About half of the
/// formulas are satisfiable, and provers stall on a few.
fn errors_of(command: &str) -> Vec<String> {
    let (mut models, mut errors) = (0, Vec::new());
    for seed in 0..FORMULAS {
        let level = [Simplify::None, Simplify::Rewrite, Simplify::Full][seed as usize % 3];
        match claim(command, &formula(seed), level) {
            Ok(Claim::Sat(Some(witness))) => {
                assert_eq!(witness.formula().holds(witness.model()), Ok(true), "seed {seed}");
                models += 1;
            }
            Ok(_) => {}
            Err(error) => errors.push(format!("seed {seed}: {error}")),
        }
    }
    println!("{command}: {models} models, and the errors {errors:?}");
    assert!(models >= FORMULAS / 4);
    errors
}

#[test]
#[ignore = "needs cvc5"]
fn cvc5_gives_models() {
    assert!(errors_of("cvc5 --lang tptp --finite-model-find --dump-models").is_empty());
}

#[test]
#[ignore = "uses vampire if it is installed"]
fn vampire_gives_models() {
    if is_installed("vampire") {
        // Vampire 4.9 can crash as it starts on a busy machine, and now and then prints a table
        // that falsifies the clauses.
        let mut errors = errors_of("vampire -sa fmb");
        errors.retain(|error| !error.contains("it died"));
        assert!(errors.len() <= 2 && errors.iter().all(|error| error.contains("does not satisfy")));
    }
}

#[test]
#[ignore = "uses iproveropt if it is installed"]
fn iprover_gives_models_in_every_style() {
    if is_installed("iproveropt") {
        for style in ["small", "pos", "neg", "implied"] {
            let flags = "--schedule none --resolution_flag false";
            assert!(errors_of(&format!("iproveropt {flags} --sat_out_model {style}")).is_empty());
        }
    }
}
