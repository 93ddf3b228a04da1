//! Assignments lead back to models, and only for the right file.

use super::functions::random_formula_with_calls;
use super::qbf::read;
use super::{LEVELS, at, parse, translate};
use crate::support::{Shape, random_formula};
use crate::translators::lift::{LiftError, Lifted, lift};
use crate::{Formula, Simplify, SolveOptions, Target, Template, TranslateOptions};

/// Whether the translation is satisfiable. If so, checks the model that its solution leads to,
/// also if another release had written the file.
pub(super) fn lifted(formula: &Formula, target: Target, options: &TranslateOptions) -> bool {
    let Some(assignment) = read(formula, target, options).unwrap().outermost() else {
        return false;
    };
    let text = translate(formula, target, options).unwrap();
    let context = || format!("{options:?} {}", crate::smtlib::formula_text(formula));
    // No replay gives the added comment.
    let foreign = text.replace("p cnf", "c another encoding\nc release 0.0.0\np cnf");
    for text in [text, foreign] {
        let Lifted { formula: grown, model, is_confirmed } =
            lift(formula, text.as_bytes(), &assignment, &SolveOptions::default())
                .unwrap_or_else(|error| panic!("{error}: {}", context()));
        assert!(is_confirmed && grown.holds(&model).unwrap(), "{}", context());
    }
    true
}

#[test]
fn solutions_lead_to_models_at_every_level() {
    let quantified =
        Shape { max_width: 2, declared_bits: 4, bound_bits: 2, depth: 2, max_assertions: 2 };
    let mut models = 0;
    for seed in 0..90 {
        let options = at(LEVELS[seed as usize % 3]);
        for (formula, target) in [
            (random_formula(seed, &Shape::default()), Target::Dimacs),
            (random_formula_with_calls(seed, 0), Target::Dimacs),
            (random_formula(seed, &quantified), Target::Qdimacs),
        ] {
            models += usize::from(lifted(&formula, target, &options));
        }
    }
    assert!(models > 100, "{models}");
}

#[test]
fn functions_come_back_from_templates_and_from_existentials() {
    let formula = parse(
        "(declare-fun f (W) W) (declare-const c W) (assert (bvult #b01 c))
         (assert (forall ((x W)) (= (bvadd (f x) x) c)))",
    );
    for level in LEVELS {
        for template in [None, Some(Template::Linear)] {
            assert!(lifted(&formula, Target::Qdimacs, &TranslateOptions { template, ..at(level) }));
        }
    }
}

#[test]
fn wrong_files_and_wrong_answers_are_refused() {
    let formula = parse("(declare-const x W) (assert (= x #b10))");
    let text = translate(&formula, Target::Dimacs, &at(Simplify::None)).unwrap();
    let outcome = |formula: &Formula, text: &str, assignment: &[i32]| {
        lift(formula, text.as_bytes(), assignment, &SolveOptions::default()).map(drop)
    };
    assert!(outcome(&formula, &text, &[2]).is_ok());
    for line_end in ["\r\n", "\r", " \n"] {
        assert!(outcome(&formula, text.replace('\n', line_end).trim_end(), &[-1, 2]).is_ok());
    }
    assert!(matches!(outcome(&formula, &text, &[1, 2]), Err(LiftError::NotAModel)));
    assert!(matches!(outcome(&formula, &text, &[2, -2]), Err(LiftError::Contradictory(2))));
    assert!(matches!(outcome(&formula, &text, &[2, 9]), Err(LiftError::UnknownVariable(9))));
    assert!(matches!(outcome(&formula, "p cnf 0 0\n", &[]), Err(LiftError::UnknownFormat)));
    for changed in [&text[..text.len() - 4], &format!("{text}1 0\n")] {
        assert!(matches!(outcome(&formula, changed, &[2]), Err(LiftError::OtherFormula)));
    }
    let other = parse("(declare-const x W) (assert (= x #b01))");
    assert!(matches!(outcome(&other, &text, &[2]), Err(LiftError::OtherFormula)));

    let least = parse("(declare-const x W) (assert (forall ((y W)) (bvule x y)))");
    let text = translate(&least, Target::Qdimacs, &at(Simplify::None)).unwrap();
    assert!(matches!(outcome(&least, &text, &[1]), Err(LiftError::NotAModel)));
}

#[test]
fn a_file_of_another_release_needs_only_its_map_of_variables() {
    let file = b"c bvx dimacs 1\nc simplify rewrite\nc word x 3 1 0\nc release 0.0.0\np cnf 3 0\n";
    let outcome = |script, assignment: &[i32]| {
        let lifted = lift(&parse(script), file, assignment, &SolveOptions::default())?;
        Ok(crate::smtlib::model_text(&lifted.formula, &lifted.model))
    };
    let positive = "(declare-const x W) (assert (bvult #b00 x))";
    assert!(outcome(positive, &[1, -3]).unwrap().contains("#b10"));
    assert!(outcome(positive, &[-1, 3]).unwrap().contains("#b01"));
    assert!(matches!(outcome(positive, &[2]), Err(LiftError::NotAModel)));
    for other in ["(declare-const y W)", "(declare-const x Bool)", ""] {
        assert!(matches!(outcome(other, &[1]), Err(LiftError::OtherFormula)), "{other}");
    }
}
