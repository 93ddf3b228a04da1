//! The written text, grounded and solved, against the evaluator.

mod ground;
mod quantified;

use fastrand::Rng;
use itertools::Itertools;

pub(crate) use self::ground::Grounded;
use crate::support::{
    Shape, Signature, all_models, is_satisfiable, random_formula, random_value, signatures, word,
};
use crate::{Carry, Formula, Model, Op, Simplify, Sort, Target, Term, TranslateOptions, Value};

const STYLES: [Carry; 2] = [Carry::Tree, Carry::Ripple];

/// Operands of up to this width are tried exhaustively, two at a time.
const EXHAUSTIVE_WIDTH: u64 = 3;

fn translate(formula: &Formula, simplify: Simplify, carry: Carry) -> Vec<u8> {
    let mut text = Vec::new();
    let options = TranslateOptions { simplify, carry, ..Default::default() };
    formula.translate(Target::Epr, &options, &mut text).unwrap();
    text
}

fn parse(text: &str) -> Formula {
    Formula::parse("test", text.as_bytes()).unwrap()
}

fn text_of(script: &str, carry: Carry) -> String {
    String::from_utf8(translate(&parse(script), Simplify::None, carry)).unwrap()
}

fn apply(formula: &mut Formula, op: Op, args: &[Term]) -> Term {
    formula.terms_mut().apply(op, args).unwrap()
}

fn assert_agreement(formula: &Formula, grounded: &mut Grounded, model: &Model) {
    let terms = formula.terms();
    let entry = |&symbol| (terms.name(symbol), model.value(symbol, terms.symbol_sort(symbol)));
    let values = formula.declared().iter().map(entry).collect_vec();
    let text = || crate::smtlib::formula_text(formula);
    let expected = formula.holds(model).unwrap();
    assert_eq!(grounded.is_satisfiable(&values), expected, "{} at {values:?}", text());
}

fn models(formula: &Formula, rng: &mut Rng) -> Vec<Model> {
    let sort = |symbol| formula.terms().symbol_sort(symbol);
    let widths = || formula.declared().iter().map(|&symbol| sort(symbol).bits());
    if widths().all(|width| width <= EXHAUSTIVE_WIDTH)
        && widths().sum::<u64>() <= 2 * EXHAUSTIVE_WIDTH
    {
        return all_models(formula).collect();
    }
    let sample = |_| {
        let mut model = Model::default();
        formula.declared().iter().for_each(|&s| model.set(s, random_value(rng, sort(s))));
        model
    };
    (0..10).map(sample).collect()
}

/// Asserts the application and its negation, each in a file of its own. A word is compared with a
/// declared one, which is given the right value; so the negation shows that no other is possible.
fn check_operator(signature: &Signature, constant: Option<usize>, rng: &mut Rng) {
    let mut formula = Formula::new();
    let operand = |(position, &sort): (usize, &Sort)| match constant {
        Some(chosen) if chosen == position => formula.terms_mut().value(random_value(rng, sort)),
        _ => formula.declare_const(&format!("a{position}"), sort),
    };
    let operands = signature.arguments.iter().enumerate().map(operand).collect_vec();
    let application = apply(&mut formula, signature.op, &operands);
    let mut models = models(&formula, rng);
    let sort = formula.terms().sort(application);
    let mut claim = application;
    if sort != Sort::Bool {
        let result = formula.declare_const("result", sort);
        claim = apply(&mut formula, Op::Eq, &[application, result]);
        let result = *formula.declared().last().unwrap();
        let mut wrong = models[..models.len().min(4)].to_vec();
        wrong.iter_mut().for_each(|model| model.set(result, random_value(rng, sort)));
        for model in &mut models {
            model.set(result, formula.evaluate(model, application).unwrap());
        }
        models.extend(wrong);
    }
    for claim in [claim, apply(&mut formula, Op::Not, &[claim])] {
        let mut formula = formula.clone();
        formula.assert(claim).unwrap();
        let texts = STYLES.map(|carry| translate(&formula, Simplify::None, carry));
        for mut grounded in texts.iter().dedup().map(|text| Grounded::read(text)) {
            models.iter().for_each(|model| assert_agreement(&formula, &mut grounded, model));
        }
    }
}

#[test]
fn operators_on_variables_agree_with_the_evaluator() {
    let mut rng = Rng::with_seed(0);
    for signature in [1, 2, 3, 4, 5, 8].into_iter().flat_map(signatures) {
        check_operator(&signature, None, &mut rng);
    }
}

#[test]
fn operators_on_constants_agree_with_the_evaluator() {
    let mut rng = Rng::with_seed(1);
    for signature in [1, 2, 3, 4, 6, 7].into_iter().flat_map(signatures) {
        let constant = rng.usize(..signature.arguments.len());
        check_operator(&signature, Some(constant), &mut rng);
    }
}

/// Small widths never nest the guards of index arithmetic.
#[test]
fn wiring_agrees_with_the_evaluator_at_larger_widths() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2 {
        let width = rng.u64(17..100);
        let (x, low) = (word(width), rng.u64(0..width / 2));
        for (op, arguments) in [
            (Op::Extract { high: rng.u64(width / 2..width), low }, vec![x]),
            (Op::Concat, vec![word(rng.u64(1..29)), x]),
            (Op::RotateLeft(low), vec![x]),
            (Op::Repeat(rng.u64(2..12)), vec![word(rng.u64(3..12))]),
            (*rng.choice(&[Op::Shl, Op::Lshr, Op::Ashr]).unwrap(), vec![x, x]),
        ] {
            check_operator(&Signature { op, arguments }, None, &mut rng);
        }
    }
}

#[test]
fn random_formulas_keep_their_models() {
    let shape = Shape { max_width: 6, declared_bits: 7, ..Shape::default() };
    for seed in 0..50 {
        let (formula, carry) = (random_formula(seed, &shape), STYLES[seed as usize % 2]);
        for level in [Simplify::None, Simplify::Rewrite] {
            let mut grounded = Grounded::read(&translate(&formula, level, carry));
            all_models(&formula).for_each(|m| assert_agreement(&formula, &mut grounded, &m));
        }
        let mut grounded = Grounded::read(&translate(&formula, Simplify::Full, carry));
        assert_eq!(grounded.is_satisfiable(&[]), is_satisfiable(&formula), "seed {seed}");
    }
}

#[test]
fn constant_formulas_give_valid_files() {
    for (script, expected) in [("", true), ("(assert true)", true), ("(assert false)", false)] {
        let text = text_of(script, Carry::Tree);
        assert_eq!(Grounded::read(text.as_bytes()).is_satisfiable(&[]), expected);
    }
}

#[test]
fn the_header_names_every_constant() {
    let script = "(declare-const |a b| (_ BitVec 5)) (declare-const p Bool) (assert p)";
    let text = text_of(script, Carry::Tree);
    assert!(text.contains("\n% word x0 a%20b 5\n% bool x1 p\n"), "{text}");
    assert!(!Grounded::read(text.as_bytes()).is_satisfiable(&[("p", Value::Bool(false))]));
}

#[test]
fn definitions_are_inlined_and_keep_one_polarity() {
    let declarations = "(declare-const x (_ BitVec 4)) (declare-const y (_ BitVec 4))";
    let text = text_of(&format!("{declarations} (assert (= (bvand x y) #x0))"), Carry::Tree);
    assert!(text.ends_with("one(l)).\ncnf(1,axiom,~x0(A,B)|~x1(A,B)).\n"), "{text}");
}

#[test]
fn depth_needs_no_stack() {
    let mut formula = Formula::new();
    let [x, y] = ["x", "y"].map(|name| formula.declare_const(name, word(2)));
    let ops = [Op::BvAnd, Op::BvOr].into_iter().cycle().take(10_000);
    let deep = ops.fold(x, |term, op| apply(&mut formula, op, &[term, y]));
    let claim = apply(&mut formula, Op::Distinct, &[deep, y]);
    formula.assert(claim).unwrap();
    let text = translate(&formula, Simplify::None, Carry::Tree);
    assert!(!Grounded::read(&text).is_satisfiable(&[]));
}

#[test]
fn every_operator_is_small_at_a_huge_width() {
    const WIDTH: u64 = (1 << 30) - 3;
    let ones = format!("(bvnot (_ bv0 {WIDTH}))");
    let top = format!("(bvshl (_ bv1 {WIDTH}) (_ bv{} {WIDTH}))", WIDTH - 1);
    let plain = signatures(2).into_iter().filter(|s| Op::PLAIN.contains(&s.op));
    let plain = plain.filter(|s| s.arguments.iter().all(|&sort| sort == word(2)));
    let on_variables =
        |s: Signature| format!("({} {})", s.op, ["x", "y", "x"][..s.arguments.len()].join(" "));
    let mut terms = plain.map(on_variables).unique().collect_vec();
    terms.push(format!("(bvsmod {top} {ones})"));
    let odd = 0x1555_5555;
    let extract = Op::Extract { high: WIDTH - 2, low: odd };
    let indexed = [extract, Op::RotateLeft(odd), Op::SignExtend(odd), Op::Repeat(3)];
    terms.extend(indexed.map(|op| format!("({op} x)")));
    terms.push(format!("((_ repeat {}) ((_ extract 10 0) x))", WIDTH / 11));
    for (term, carry) in terms.iter().cartesian_product(STYLES) {
        let declare = |name| format!("(declare-const {name} (_ BitVec {WIDTH}))");
        let mut formula =
            parse(&format!("{} {} (assert (= {term} {term}))", declare("x"), declare("y")));
        let term_id = formula.terms.args(formula.assertions[0])[0];
        let result = formula.declare_const("result", formula.terms.sort(term_id));
        formula.assertions[0] = apply(&mut formula, Op::Distinct, &[term_id, result]);
        let bytes = translate(&formula, Simplify::None, carry).len();
        assert!(bytes < 2 << 20, "{term} takes {bytes} bytes with {carry:?}");
    }
}

#[test]
fn a_sum_and_a_product_are_smaller_than_in_the_paper() {
    for (width, paper_kib) in [(1 << 7, 8), (1 << 9, 11), (1 << 11, 13)] {
        let script = format!(
            "(declare-const x (_ BitVec {width})) (declare-const y (_ BitVec {width}))
             (assert (distinct (bvadd x y) (bvmul x y)))"
        );
        let bytes = text_of(&script, Carry::Ripple).len();
        assert!(bytes <= paper_kib * 1024 * 6 / 10, "{bytes} bytes at width {width}");
    }
}
