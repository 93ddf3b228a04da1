//! Functions, arrays and declared sorts in the translations, against the solver.

use super::lift::lifted;
use super::qbf::read;
use super::{LEVELS, at, parse, translate};
use crate::support::random_theory_script;
use crate::translators::epr::tests::Grounded;
use crate::{Answer, Formula, Simplify, SolveOptions, Target};

#[test]
fn random_scripts_keep_their_answers() {
    let mut answers = [0; 2];
    for seed in 0..72 {
        let formula = Formula::parse("test", random_theory_script(seed).as_bytes()).unwrap();
        let expected = match formula.clone().solve(&SolveOptions::default()).answer {
            Answer::Unknown(why) => panic!("{why}"),
            answer => matches!(answer, Answer::Sat(_)),
        };
        let options = at(LEVELS[seed as usize / 3 % 3]);
        let answer = match seed / 9 % 4 {
            0 => Grounded::read(translate(&formula, Target::Epr, &options).unwrap().as_bytes())
                .is_satisfiable(&[]),
            1 => read(&formula, Target::Qcir, &options).unwrap().holds(&[]),
            2 => lifted(&formula, Target::Qdimacs, &options),
            _ => lifted(&formula, Target::Dimacs, &options),
        };
        assert_eq!(answer, expected, "seed {seed}");
        answers[usize::from(answer)] += 1;
    }
    assert!(answers.iter().all(|&count| count >= 10), "{answers:?}");
}

#[test]
fn arrays_under_universals_go_to_all_formats_with_quantifiers() {
    let script = |quantifier| {
        parse(&format!(
            "(declare-const a (Array W W)) (assert ({quantifier} ((i W)) (bvult i (select a i))))"
        ))
    };
    for target in [Target::Epr, Target::Dimacs, Target::Qdimacs] {
        assert!(translate(&script("exists"), target, &at(Simplify::None)).is_ok());
    }
    let epr = translate(&script("forall"), Target::Epr, &at(Simplify::None)).unwrap();
    let mut clauses = Formula::parse_tptp("test.p", epr.as_bytes()).unwrap();
    assert!(matches!(clauses.solve(&SolveOptions::default()).answer, Answer::Unsat));
    let refusal = translate(&script("forall"), Target::Dimacs, &at(Simplify::None)).unwrap_err();
    assert!(refusal.to_string().contains("--to epr"), "{refusal}");
}
