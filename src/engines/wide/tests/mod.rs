//! The engine against the eager one on narrow words, and against known answers on very wide ones.

mod claims;

use std::ops::{Range, RangeInclusive};

use super::solve_with_bands_from;
use crate::budget::{Budget, GiveUp};
use crate::engines::{Stats, Verdict};
use crate::simplify::simplify;
use crate::support::random_linear_script;
use crate::tracks::Machine;
use crate::{Answer, Engine, Formula, Script, Simplify, SolveOptions, Term, Terms};

const LEVELS: [Simplify; 2] = [Simplify::None, Simplify::Full];

fn parse(text: &str) -> Formula {
    Formula::parse("test", text.as_bytes()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn answer(text: &str, engine: Engine, simplify: Simplify) -> Answer {
    parse(text).solve(&SolveOptions { engine, simplify, ..Default::default() }).answer
}

/// Narrow words have no bands unless they may be very short. Arbitrary offsets can then give a band
/// a state that takes minutes, so this is the least bound that keeps all states small.
fn shortest_cheap_band(terms: &Terms, assertions: &[Term], budget: &Budget) -> u64 {
    let is_cheap = |&shortest: &u64| {
        let machine = Machine::new(terms, assertions, shortest, budget).unwrap();
        machine.bands().iter().all(|band| band.state().len() <= 14)
    };
    (1..).map(|exponent| 1 << exponent).find(is_cheap).unwrap()
}

/// Whether `text` has a model, which is checked.
fn decide_with_short_bands(text: &str, level: Simplify, stats: &mut Stats) -> bool {
    let (mut formula, budget) = (parse(text), Budget::unlimited());
    let original = formula.assertions.clone();
    let trail = simplify(&mut formula.terms, &mut formula.assertions, level, &budget).unwrap();
    formula.lower();
    let Formula { terms, assertions, .. } = &mut formula;
    let shortest = shortest_cheap_band(terms, assertions, &budget);
    let verdict = solve_with_bands_from(shortest, terms, assertions, &budget, stats).unwrap();
    let Verdict::Sat(mut model) = verdict else { return false };
    trail.complete(terms, &mut model).unwrap();
    formula.assertions = original;
    assert!(formula.holds(&model).unwrap(), "{level:?} {text}");
    true
}

/// `BVX_SEEDS` asks for a run that is so many times as long.
fn seeds() -> u64 {
    std::env::var("BVX_SEEDS").map_or(1, |count| count.parse().unwrap())
}

/// Compares with the eager engine on a formula for each seed and width.
fn assert_agreement_with_short_bands(seeds: Range<u64>, widths: RangeInclusive<u64>) {
    let (mut stats, mut answers) = (Stats::default(), [0; 2]);
    for (seed, width) in itertools::iproduct!(seeds, widths) {
        let text = random_linear_script(seed * 40 + width, width);
        let expected = matches!(answer(&text, Engine::Eager, Simplify::None), Answer::Sat(_));
        for level in LEVELS {
            let found = decide_with_short_bands(&text, level, &mut stats);
            assert_eq!(found, expected, "{level:?} {text}");
        }
        answers[usize::from(expected)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 10), "{answers:?}");
    assert!(stats.iter().any(|(name, count)| name == "wide.lemmas" && count > 50), "{stats}");
}

#[test]
fn random_formulas_agree_with_the_eager_engine_at_every_width_to_40() {
    assert_agreement_with_short_bands(0..seeds(), 1..=40);
}

/// These cost little, and here the ends of a word and its offsets run into each other.
#[test]
fn many_narrow_formulas_agree_with_the_eager_engine() {
    assert_agreement_with_short_bands(1000..1000 + 10 * seeds(), 1..=10);
}

#[test]
fn random_formulas_agree_with_the_eager_engine_on_long_bands() {
    for seed in 0..seeds() * 5 {
        let text = random_linear_script(seed, 130 + seed % 200);
        let expected = answer(&text, Engine::Eager, Simplify::None).to_string();
        for level in LEVELS {
            assert_eq!(answer(&text, Engine::Wide, level).to_string(), expected, "{text}");
        }
    }
}

#[test]
fn the_answer_depends_on_the_remainder_of_the_width() {
    for (width, level) in itertools::iproduct!(1_000_000_000..1_000_000_006_u64, LEVELS) {
        // 7 divides 2^w - 1 exactly if 3 divides w.
        let text = format!(
            "(declare-const x (_ BitVec {width}))
             (assert (= (bvmul ((_ zero_extend 3) x) (_ bv7 {}))
                        (concat #b000 (bvnot (_ bv0 {width})))))",
            width + 3
        );
        let expected = if width % 3 == 0 { "sat" } else { "unsat" };
        assert_eq!(answer(&text, Engine::Wide, level).to_string(), expected, "{text}");
    }
}

#[test]
fn a_model_is_printed_compactly_and_reads_back() {
    let problem = "(declare-const x (_ BitVec 1000000000))
        (assert (= (bvxor x (bvshl x (_ bv1 1000000000))) (bvnot (_ bv0 1000000000))))";
    let text = format!("{problem} (check-sat) (get-value (x ((_ extract 777 774) (bvneg x))))");
    let options = SolveOptions { engine: Engine::Wide, ..Default::default() };
    let script = Script::new("test", text.as_bytes(), options).unwrap();
    let responses: Vec<String> = script.map(|response| response.to_string()).collect();
    let (x, bits) = responses[1].strip_prefix("((x ").unwrap().split_once(")\n").unwrap();
    assert!(x.len() < 200 && x.contains("repeat") && bits.ends_with("#b1010))"), "{responses:?}");
    let other = format!("{problem} (assert (distinct x {x}))");
    assert!(matches!(answer(&other, Engine::Wide, Simplify::None), Answer::Unsat));
}

#[test]
fn other_formulas_are_declined_by_name() {
    let declare = "(declare-const x (_ BitVec 999999999)) (declare-const y (_ BitVec 999999999))
        (declare-fun f (Bool) Bool) (declare-const a (Array Bool Bool))";
    for (formula, name) in [
        ("(= x (bvmul x y))", "`bvmul`"),
        ("(= x (bvudiv x y))", "`bvudiv`"),
        ("(= x (bvlshr x y))", "`bvlshr`"),
        ("(forall ((p Bool)) (= p (= x y)))", "quantifiers"),
        ("(f (= x y))", "functions"),
        ("(select a (= x y))", "arrays"),
        ("(bvult x ((_ rotate_left 123457) x))", "too finely"),
    ] {
        let text = format!("{declare} (assert {formula})");
        let answer = answer(&text, Engine::Wide, Simplify::None);
        let Answer::Unknown(GiveUp::Declined(why)) = answer else { panic!("{formula}: {answer}") };
        assert!(why.contains(name), "{why}");
        let mut formula = parse(&text);
        formula.lower();
        assert_eq!(Machine::fits(&formula.terms, &formula.assertions), name == "too finely");
    }
}

#[test]
fn a_huge_irregular_constant_is_declined_before_it_is_expanded() {
    let text = "(declare-const x (_ BitVec 2097152))
        (assert (bvult x (bvudiv (bvnot (_ bv0 2097152)) (_ bv3 2097152))))";
    let Answer::Unknown(why) = answer(text, Engine::Wide, Simplify::None) else { panic!() };
    assert!(why.to_string().contains("irregular bits"), "{why}");
}
