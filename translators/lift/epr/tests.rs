//! Models of the clauses lead back to models of the formula, and only for the right file.

use itertools::Itertools;

use super::{Interpretation, LiftError, Lifted, RELEASE, lift_interpretation};
use crate::budget::Budget;
use crate::smtlib::{formula_text, model_text};
use crate::support::{Shape, random_formula, random_theory_script};
use crate::translators::tests::functions::random_formula_with_calls;
use crate::translators::tests::{LEVELS, at, parse, translate};
use crate::{Answer, Formula, Simplify, SolveOptions, Sort, Target, Value};

fn lift(formula: &Formula, text: &str, model: &str) -> Result<Lifted, LiftError> {
    let answer = format!("% SZS output start Model\n{model}\n% SZS output end Model\n");
    let mut model = Interpretation::read(&answer, Budget::unlimited())?.unwrap();
    lift_interpretation(formula, text.as_bytes(), &mut model, &SolveOptions::default())
}

fn of_another_release(text: &str) -> String {
    text.replace(&format!("% release {RELEASE}"), "% release 0.0.0")
}

/// The printed model, which must not depend on the way back.
fn outcome(script: &str, model: &str) -> Result<String, String> {
    let formula = parse(script);
    let text = translate(&formula, Target::Epr, &at(Simplify::None)).unwrap();
    let [replayed, named] = [text.clone(), of_another_release(&text)].map(|text| {
        let lifted = lift(&formula, &text, model).map_err(|error| error.to_string())?;
        Ok(model_text(&lifted.formula, &lifted.model))
    });
    assert_eq!(replayed, named);
    replayed
}

/// The atoms of the symbols' predicates in a model of the clauses, which bvx itself finds.
fn atoms_of_a_model(text: &str) -> Option<Vec<String>> {
    let mut clauses = Formula::parse_tptp("test.p", text.as_bytes()).unwrap();
    let Answer::Sat(model) = clauses.solve(&SolveOptions::default()).answer else { return None };
    let mut atoms = Vec::new();
    for predicate in clauses.declared.clone() {
        let name = clauses.terms.name(predicate).to_owned();
        if !name.starts_with('x') {
            continue;
        }
        let sorts: Vec<Sort> = clauses.terms.parameters(predicate).to_vec();
        for digits in sorts.iter().map(|_| 0..2).multi_cartesian_product() {
            let digit = |(&digit, &sort)| clauses.terms.value(Value::from_u64(sort, digit));
            let args = digits.iter().zip(&sorts).map(digit).collect_vec();
            let atom = clauses.terms.application(predicate, &args);
            let sign = if clauses.evaluate(&model, atom) == Ok(true.into()) { "" } else { "~" };
            let args = digits.iter().map(|&digit| ["o", "l"][digit as usize]).join(",");
            atoms.push(format!("{sign}{name}({args})").replace("()", ""));
        }
    }
    Some(atoms)
}

#[test]
fn whole_and_partial_models_are_lifted_at_every_level() {
    let ground = Shape { max_width: 3, depth: 2, ..Shape::default() };
    let quantified =
        Shape { max_width: 2, declared_bits: 4, bound_bits: 2, depth: 2, max_assertions: 2 };
    let mut models = 0;
    for seed in 0..150 {
        let formula = match seed % 5 {
            0 => random_formula(seed, &ground),
            1 => random_formula(seed, &quantified),
            2 => random_formula_with_calls(seed, 0),
            3 => random_formula_with_calls(seed, 2),
            _ => Formula::parse("test", random_theory_script(seed).as_bytes()).unwrap(),
        };
        let text = translate(&formula, Target::Epr, &at(LEVELS[seed as usize % 3])).unwrap();
        let Some(atoms) = atoms_of_a_model(&text) else { continue };
        for (text, step) in [text.clone(), of_another_release(&text)].iter().cartesian_product(1..3)
        {
            let atoms = atoms.iter().step_by(step).map(|atom| format!(" & {atom}")).join("");
            let context = || format!("seed {seed}:{atoms}\n{}{text}", formula_text(&formula));
            let lifted = lift(&formula, text, &format!("tff(m,axiom,one(l){atoms})."))
                .unwrap_or_else(|error| panic!("{error}: {}", context()));
            let holds = lifted.formula.holds(&lifted.model).unwrap();
            assert!(lifted.is_confirmed && holds, "{}", context());
        }
        models += 1;
    }
    assert!(models > 60, "{models}");
}

#[test]
fn the_values_are_the_provers_and_the_rest_is_solved() {
    let script =
        "(declare-const x (_ BitVec 3)) (declare-const y (_ BitVec 3)) (assert (= x (bvnot y)))";
    let model = outcome(script, "tff(m,axiom,x0(o,o) & ~x0(o,l) & x0(l,l) & x1(l,o)).").unwrap();
    assert!(model.contains("x () (_ BitVec 3) #b001") && model.contains("#b110"), "{model}");
    let refusal = outcome(script, "tff(m,axiom,x0(l,o) & x1(l,o)).").unwrap_err();
    assert!(refusal.contains("does not satisfy"), "{refusal}");
}

#[test]
fn a_function_takes_its_arguments_high_bit_first() {
    let script = "(declare-fun f (W Bool) W)
        (assert (forall ((x W) (p Bool)) (= (f x p) (ite p (bvand x #b10) #b01))))";
    let model = |bit| {
        let set = format!("(P=l & {bit}=l & I=l) | (P=o & I=o)");
        format!("fof(m,axiom,! [H,L,P,I] : (x0(H,L,P,I) <=> ({set}))).")
    };
    assert!(outcome(script, &model("H")).is_ok());
    assert!(outcome(script, &model("L")).unwrap_err().contains("does not satisfy"));
}

#[test]
fn a_short_model_of_a_huge_word_is_never_expanded() {
    let digits = (0..40).rev().map(|digit| format!("D{digit}")).join(",");
    let script = |assertion| {
        let sort = format!("(_ BitVec {})", (1_u64 << 40) - 2);
        format!("(declare-const x {sort}) (declare-const y {sort}) (assert {assertion})")
    };
    let define =
        |name, set: &str| format!("fof(m,axiom,! [{digits}] : ({name}({digits}) <=> ({set}))).");
    let (complements, odd) = (script("(= x (bvnot y))"), define("x0", "D0=l"));
    for model in [odd.clone() + &define("x1", "D0=o"), odd.clone()] {
        let model = outcome(&complements, &model).unwrap();
        assert!(model.contains("repeat") && model.len() < 1000, "{model}");
    }
    let wrong = odd + &define("x1", "D0=o & D39=o");
    assert!(outcome(&complements, &wrong).unwrap_err().contains("does not satisfy"));
    let parity = (0..40).map(|digit| format!("D{digit}=l")).join(" <=> ");
    assert!(outcome(&complements, &define("x0", &parity)).unwrap_err().contains("irregular"));
}

#[test]
fn wrong_files_are_refused() {
    let formula = parse("(declare-const x W) (assert (= x #b10))");
    let text = translate(&formula, Target::Epr, &at(Simplify::None)).unwrap();
    let error = |formula, text: &str| lift(formula, text, "tff(m,axiom,x0(l) & ~x0(o)).").err();
    assert!(error(&formula, &format!("% File : a\n\n{text}").replace('\n', "\r\n")).is_none());
    for changed in [&text[..text.len() - 4], &format!("{text}cnf(a,axiom,p).\n")] {
        assert!(matches!(error(&formula, changed), Some(LiftError::OtherFormula)));
    }
    let others = ["(declare-const y W)", "(declare-const x Bool)", ""].map(parse);
    for (other, text) in others.iter().cartesian_product([text.clone(), of_another_release(&text)])
    {
        assert!(matches!(error(other, &text), Some(LiftError::OtherFormula)));
    }
    let later = text.replace("epr 1", "epr 2");
    assert!(matches!(error(&formula, &later), Some(LiftError::UnknownVersion(_))));
}
