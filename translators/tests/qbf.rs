//! QDIMACS and QCIR against brute force.

use itertools::Itertools;

use super::evaluator::Qbf;
use super::functions::{random_formula_with_calls, truth_table};
use super::{LEVELS, at, parse, translate};
use crate::ir::{Features, Quantifier, term};
use crate::support::{Shape, random_formula};
use crate::{Formula, Simplify, Sort, Target, Template, TranslateError, TranslateOptions};

/// The search is exponential in these.
const MOST_OUTER_INPUTS: usize = 10;

pub(crate) fn read(
    formula: &Formula,
    target: Target,
    options: &TranslateOptions,
) -> Result<Qbf, TranslateError> {
    let text = translate(formula, target, options)?;
    Ok(match target {
        Target::Qcir => Qbf::qcir(&text),
        Target::Qdimacs => Qbf::qdimacs(&text),
        _ => Qbf::dimacs(&text),
    })
}

/// Compares each file that can be written and searched with brute force, and counts those.
fn check(formula: &Formula, levels: &[Simplify]) -> usize {
    let (expected, mut checked) = (truth_table(formula), 0);
    let targets = [Target::Qdimacs, Target::Qcir, Target::Dimacs];
    let is_small = |&&level: &&Simplify| {
        read(formula, Target::Qcir, &at(level))
            .map_or(true, |qbf| qbf.outer().count() <= MOST_OUTER_INPUTS)
    };
    for (&level, target) in levels.iter().filter(is_small).cartesian_product(targets) {
        let qbf = match read(formula, target, &at(level)) {
            Err(TranslateError::Unsupported(_))
                if target == Target::Dimacs || formula.has(Features::CALL) =>
            {
                continue;
            }
            other => other.unwrap(),
        };
        let context = || format!("{target:?} {level:?} {}", crate::smtlib::formula_text(formula));
        if level == Simplify::Full {
            assert_eq!(qbf.holds(&[]), expected.contains(&true), "{}", context());
        } else {
            let bits = expected.len().ilog2() as i32;
            let row = |row: usize| {
                (1..=bits).map(|v| if row >> (v - 1) & 1 == 1 { v } else { -v }).collect_vec()
            };
            let table = (0..expected.len()).map(|number| qbf.holds(&row(number))).collect_vec();
            assert_eq!(table, expected, "{}", context());
        }
        checked += 1;
    }
    checked
}

fn prefix(script: &str) -> String {
    let qbf = read(&parse(script), Target::Qdimacs, &at(Simplify::None)).unwrap();
    qbf.blocks.iter().map(|block| if block.0 { 'a' } else { 'e' }).collect()
}

#[test]
fn nested_quantifiers_keep_their_models() {
    let shape =
        Shape { max_width: 2, declared_bits: 3, bound_bits: 4, depth: 3, max_assertions: 2 };
    let checked: usize = (0..100).map(|seed| check(&random_formula(seed, &shape), &LEVELS)).sum();
    assert!(checked > 600, "{checked}");
}

#[test]
fn functions_keep_the_models_of_the_constants() {
    let formula = |seed| random_formula_with_calls(seed, seed % 2 * 2);
    let checked: usize = (0..60).map(|seed| check(&formula(seed), &LEVELS)).sum();
    assert!(checked > 300, "{checked}");
}

/// Builds formulas from a common stock, so quantified ones are shared, in both polarities and
/// under different binders of their free variables.
#[test]
fn shared_formulas_and_shared_variables_keep_their_meaning() {
    let mut checked = 0;
    for seed in 0..200 {
        let (mut rng, mut formula) = (fastrand::Rng::with_seed(seed), Formula::new());
        let mut stock = vec![formula.declare_const("c", Sort::Bool)];
        let terms = &mut formula.terms;
        let variables = ["x", "y", "z"].map(|name| terms.variable(name, Sort::Bool));
        stock.extend(variables);
        for variable in variables {
            for step in 0..5 {
                let [a, b] = [3, stock.len()].map(|n| stock[stock.len() - 1 - rng.usize(..n)]);
                let [a, b] = if step < 3 { [a, b] } else { [stock[stock.len() - step + 2], b] };
                stock.push(match rng.u8(0..5) {
                    0 => term!(terms, (And a (Not b))),
                    1 => term!(terms, (Or a (Eq b variable))),
                    2 => term!(terms, (Ite variable a b)),
                    3 => term!(terms, (Or a b)),
                    _ => term!(terms, (Eq a b)),
                });
            }
            let mut free = crate::ir::FreeVariables::default();
            for body in &mut stock {
                if *body != variable
                    && free.of(terms, *body).contains(&variable)
                    && !variables.contains(body)
                {
                    let quantifier =
                        if rng.bool() { Quantifier::Forall } else { Quantifier::Exists };
                    *body = terms.quantified(quantifier, &[variable], *body);
                }
            }
            stock.retain(|&term| term != variable);
        }
        let [a, b] = [1, 2].map(|back| stock[stock.len() - back]);
        let root = if rng.bool() { term!(terms, (And a b)) } else { term!(terms, (Or a b)) };
        formula.assert(root).unwrap();
        checked += check(&formula, &[Simplify::None]);
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn the_prefix_has_few_alternations() {
    let below = "(forall ((x W)) (exists ((y W)) (bvule x y)))";
    let least = "(exists ((u W)) (forall ((v W)) (bvule u v)))";
    let declared = "(declare-const c W) (assert (bvult c #b10))";
    for (script, expected) in [
        (format!("(assert {below}) (assert (not {least}))"), "ae"),
        (format!("(assert (or {below} {least}))"), "eae"),
        (format!("(assert (and {below} (exists ((u W)) (= u #b01))))"), "ae"),
        (format!("{declared} (assert {below})"), "eae"),
        // The inner quantifiers depend on none of the outer ones.
        (format!("(assert (forall ((a W)) (exists ((b W)) (and (= a b) {below}))))"), "ae"),
        (
            format!("{declared} (assert (forall ((a W)) (exists ((b W)) (and (= a b) {least}))))"),
            "eae",
        ),
        (
            "(assert (forall ((a W)) (exists ((b W)) (forall ((c W)) (bvule (bvadd a c) b)))))"
                .into(),
            "aeae",
        ),
    ] {
        assert_eq!(prefix(&script), expected, "{script}");
    }
}

#[test]
fn conjuncts_share_the_universal_that_miniscoping_split() {
    let script = "(declare-const c W) (declare-const d W)
                  (assert (forall ((x W)) (and (bvule (bvmul x x) c) (bvule (bvand x d) c))))";
    let qbf = read(&parse(script), Target::Qdimacs, &at(Simplify::Rewrite)).unwrap();
    assert!((1..=2).contains(&qbf.universal_count()));
}

#[test]
fn constant_formulas_give_standard_files() {
    for script in ["", "(assert false)", "(declare-const x W)", "(assert (forall ((p Bool)) p))"] {
        assert!(check(&parse(script), &LEVELS) >= 6);
    }
    let text = translate(&parse("(declare-const x W)"), Target::Qdimacs, &at(Simplify::None));
    let text = text.unwrap();
    assert!(text.starts_with("c bvx qdimacs 1\nc simplify none\nc word x 1 2 0\n"), "{text}");
    assert!(text.ends_with("\np cnf 3 1\ne 3 0\n3 0\n"), "{text}");
}

#[test]
fn only_universals_keep_a_formula_from_the_propositional_formats() {
    let existential = parse("(declare-const c W) (assert (not (forall ((x W)) (bvule c x))))");
    assert_eq!(check(&existential, &LEVELS), 9);
    let text = translate(&existential, Target::Dimacs, &at(Simplify::None)).unwrap();
    assert!(text.contains("\nc word c 1 2 0\nc p show 1 2 0\n"), "{text}");
    let text = translate(&existential, Target::Aag, &at(Simplify::None)).unwrap();
    assert!(text.contains("i1 c[1]\ni2 %hidden2\n"), "{text}");

    let universal = parse("(declare-const c W) (assert (forall ((x W)) (bvule c x)))");
    for target in [Target::Dimacs, Target::Aiger, Target::Aag] {
        let refusal = translate(&universal, target, &at(Simplify::None)).unwrap_err();
        assert!(refusal.to_string().contains("use `--to qdimacs`"), "{refusal}");
    }
}

#[test]
fn skolem_functions_become_existentials() {
    for (relation, is_true) in [("bvule", true), ("bvult", false)] {
        let formula = parse(&format!(
            "(declare-fun f (W) W) (declare-fun g (W) W) (assert (distinct (g #b00) (g #b01)))
             (assert (forall ((x W)) ({relation} x (f x))))"
        ));
        let qbf = read(&formula, Target::Qdimacs, &at(Simplify::None)).unwrap();
        assert_eq!(qbf.holds(&[]), is_true);
    }
}

#[test]
fn a_linear_template_finds_linear_functions_and_warns() {
    let options = TranslateOptions { template: Some(Template::Linear), ..at(Simplify::None) };
    for (assertion, is_linear) in [
        ("(= (f (bvadd x #b01)) (bvadd (f x) #b11))", true),
        ("(= (p (f x) true) (bvslt x #b00))", true),
        ("(= (f (bvneg x)) (bvmul x x))", false),
    ] {
        let formula = parse(&format!(
            "(declare-fun f (W) W) (declare-fun p (W Bool) Bool) (assert (forall ((x W)) {assertion}))"
        ));
        let refusal = translate(&formula, Target::Qdimacs, &at(Simplify::None)).unwrap_err();
        assert!(refusal.to_string().contains("--template linear"), "{refusal}");
        assert!(options.restricts_functions(&formula));
        for target in [Target::Qdimacs, Target::Qcir] {
            assert!(translate(&formula, target, &options).unwrap().contains("only a satisfiable"));
            assert_eq!(read(&formula, target, &options).unwrap().holds(&[]), is_linear);
        }
        assert!(translate(&formula, Target::Dimacs, &options).is_err());
    }
    let plain = parse("(declare-fun unused (W) W)");
    assert!(!translate(&plain, Target::Qdimacs, &options).unwrap().contains("warning"));
}

#[test]
fn deep_nests_need_no_stack() {
    let mut formula = Formula::new();
    let (mut nest, terms) = (formula.declare_const("c", Sort::Bool), &mut formula.terms);
    for quantifier in [Quantifier::Forall, Quantifier::Exists].into_iter().cycle().take(4_000) {
        let x = terms.variable("x", Sort::Bool);
        let body = term!(terms, (Or x nest));
        nest = terms.quantified(quantifier, &[x], body);
    }
    formula.assert(nest).unwrap();
    assert_eq!(read(&formula, Target::Qcir, &at(Simplify::None)).unwrap().blocks.len(), 3);
}
