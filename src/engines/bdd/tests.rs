//! The engine against brute force, in each configuration.

use std::num::NonZeroUsize;
use std::ops::Range;

use clap::ValueEnum;

use super::options::{BddOptions, BitOrder, Computation, Extension, WordOrder};
use crate::support::{Shape, is_satisfiable, random_formula};
use crate::{Answer, Engine, Formula, Simplify, SolveOptions};

fn solve(formula: &mut Formula, bdd: &BddOptions, simplify: Simplify) -> Answer {
    let (engine, bdd, threads) = (Engine::Bdd, bdd.clone(), NonZeroUsize::new(1));
    formula.solve(&SolveOptions { engine, bdd, simplify, threads, ..Default::default() }).answer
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
                let is_right = match solve(&mut formula, options, simplify) {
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
