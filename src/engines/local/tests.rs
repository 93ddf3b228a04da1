use super::solve;
use crate::budget::Budget;
use crate::engines::Stats;
use crate::support::{Shape, is_satisfiable, random_formula};

#[test]
fn finds_a_true_model_of_small_satisfiable_formulas() {
    let formulas = (0..150).map(|seed| {
        random_formula(seed, &Shape { depth: 3, declared_bits: 6, ..Shape::default() })
    });
    for mut formula in formulas.filter(is_satisfiable) {
        formula.lower();
        let outcome = solve(
            &formula.terms,
            &formula.assertions,
            0,
            &Budget::unlimited(),
            &mut Stats::default(),
        );
        assert_eq!(formula.holds(&outcome.unwrap()), Ok(true));
    }
}
