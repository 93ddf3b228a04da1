//! The engine against brute force, in each configuration.

use std::num::NonZeroUsize;
use std::ops::Range;

use clap::{Args, Command, FromArgMatches, ValueEnum};

use super::narrowing::Narrowing;
use super::options::{BddOptions, BitOrder, Computation, Extension, WordOrder};
use crate::support::{Shape, is_satisfiable, random_formula};
use crate::{Answer, Engine, Formula, GiveUp, Simplify, Solution, SolveOptions};

fn solve(formula: &mut Formula, bdd: &BddOptions, simplify: Simplify) -> Solution {
    let (engine, bdd, threads) = (Engine::Bdd, bdd.clone(), NonZeroUsize::new(1));
    formula.solve(&SolveOptions { engine, bdd, simplify, threads, ..Default::default() })
}

fn agrees_with_brute_force(seeds: Range<u64>, configurations: &[BddOptions]) {
    let mut satisfiable = 0;
    for seed in seeds.clone() {
        let bound_bits = if seed % 8 == 0 { 0 } else { 6 };
        let shape = Shape { declared_bits: 6, bound_bits, max_assertions: 2, ..Shape::default() };
        let formula = random_formula(seed, &shape);
        let expected = is_satisfiable(&formula);
        satisfiable += usize::from(expected);
        for options in configurations {
            for simplify in [Simplify::None, Simplify::Full] {
                let mut formula = formula.clone();
                let is_right = match solve(&mut formula, options, simplify).answer {
                    Answer::Sat(model) => formula.holds(&model).unwrap(),
                    Answer::Unsat => !expected,
                    Answer::Unknown(_) => false,
                };
                assert!(is_right, "seed {seed}, {simplify:?}, {options:?}");
            }
        }
    }
    assert!((seeds.clone().count() / 5..seeds.count() * 4 / 5).contains(&satisfiable));
}

fn alone(computation: Computation) -> BddOptions {
    BddOptions { race: vec![computation], ..BddOptions::default() }
}

#[test]
fn each_order_is_right_with_and_without_sifting() {
    let (orders, bits) = (WordOrder::value_variants(), BitOrder::value_variants());
    let configurations: Vec<_> = itertools::iproduct!(orders, bits, [false, true])
        .map(|(&order, &bits, sifting)| BddOptions { order, bits, sifting, ..Default::default() })
        .collect();
    agrees_with_brute_force(0..60, &configurations);
}

#[test]
fn each_extension_is_right_from_each_side() {
    let sides = [Computation::Under, Computation::Over];
    let configurations: Vec<_> = itertools::iproduct!(sides, Extension::value_variants())
        .map(|(side, &extension)| BddOptions {
            under: vec![extension],
            over: vec![extension],
            node_limit: 0,
            candidates: false,
            ..alone(side)
        })
        .collect();
    agrees_with_brute_force(1000..1100, &configurations);
}

#[test]
fn tiny_node_limits_are_right_with_and_without_candidates() {
    let sides = [Computation::Under, Computation::Over];
    let configurations: Vec<_> = itertools::iproduct!(sides, [1, 3], [false, true])
        .map(|(side, node_limit, candidates)| BddOptions { node_limit, candidates, ..alone(side) })
        .collect();
    agrees_with_brute_force(2000..2100, &configurations);
}

fn solve_script(script: &str, options: &BddOptions) -> Solution {
    solve(&mut Formula::parse("test", script.as_bytes()).unwrap(), options, Simplify::None)
}

fn count(solution: &Solution, wanted: &str) -> u64 {
    solution.stats.iter().find(|&(name, _)| name == wanted).map_or(0, |(_, count)| count)
}

#[test]
fn sifting_mends_a_bad_order() {
    let script = "(declare-const a (_ BitVec 24)) (declare-const b (_ BitVec 24))
        (assert (= a b)) (assert (bvult b a))";
    let options = BddOptions { order: WordOrder::Sequential, ..alone(Computation::Exact) };
    let solution = solve_script(script, &options);
    assert!(matches!(solution.answer, Answer::Unsat));
    assert!(count(&solution, "bdd.reorderings") > 0);
}

#[test]
fn the_low_bits_of_a_product_can_refute() {
    let script = "(declare-const a (_ BitVec 32)) (declare-const b (_ BitVec 32))
        (assert (= (bvmul (bvmul a b) (bvadd a b)) #x12345679))";
    let options = BddOptions { node_limit: 20, ..alone(Computation::Over) };
    assert!(matches!(solve_script(script, &options).answer, Answer::Unsat));
}

#[test]
fn fixed_bits_tame_a_product_in_the_exact_computation() {
    let script = "(declare-const a (_ BitVec 64)) (assert (bvult a (_ bv8 64)))
        (assert (forall ((x (_ BitVec 64))) (=> (bvult x a) (bvugt (bvmul x a) (_ bv42 64)))))
        (assert (distinct a (_ bv0 64)))";
    assert!(matches!(solve_script(script, &alone(Computation::Exact)).answer, Answer::Unsat));
}

#[test]
fn a_candidate_ends_an_over_approximation() {
    let script = "(declare-const a (_ BitVec 16))
        (assert (forall ((x (_ BitVec 16))) (= (bvmul a x) (bvadd x x))))";
    let mut formula = Formula::parse("test", script.as_bytes()).unwrap();
    let solution = solve(&mut formula, &alone(Computation::Over), Simplify::None);
    assert_eq!(count(&solution, "bdd.candidates"), 1);
    let Answer::Sat(model) = solution.answer else { panic!("a = 2 is a model") };
    let value = model.value(formula.declared()[0], crate::support::word(16));
    assert_eq!(value.as_word().unwrap().to_u64(), Some(2));
}

#[test]
fn absurd_widths_are_declined() {
    let script = "(declare-const a (_ BitVec 1000000000)) (assert (bvult (bvmul a a) a))";
    let answer = solve_script(script, &BddOptions::default()).answer;
    assert!(matches!(answer, Answer::Unknown(GiveUp::Declined(_))));
}

#[test]
fn each_extension_fills_a_word_as_its_help_says() {
    for &extension in Extension::value_variants() {
        let narrowing = Narrowing { extension, effective: 3 };
        let sources: Vec<_> = (0..6).map(|bit| narrowing.source(6, bit)).collect();
        let own: Vec<_> = (0..6).filter(|&bit| sources[bit as usize] == Some(bit)).collect();
        let letter = |from| ['a', 'b', 'c'][own.binary_search(&from).unwrap()];
        let word: String = sources.iter().rev().map(|source| source.map_or('0', letter)).collect();
        let help = extension.to_possible_value().unwrap().get_help().unwrap().to_string();
        assert!(help.starts_with(&word), "{extension:?} gives {word}");
    }
}

#[test]
fn the_flags_default_to_the_default() {
    let matches = BddOptions::augment_args(Command::new("test")).get_matches_from(["test"]);
    assert_eq!(BddOptions::from_arg_matches(&matches).unwrap(), BddOptions::default());
}
