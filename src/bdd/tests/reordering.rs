//! What sifting achieves, and what it may cost.

use super::{assert_canonical, fixed_order_manager, halves_equal, manager_with};
use crate::bdd::Limits;

#[test]
fn a_requested_reordering_interleaves_two_words() {
    let (manager, vars) = fixed_order_manager(20, Limits::default());
    let equal = halves_equal(&manager, &vars).unwrap();
    assert!(equal.node_count().unwrap() > 3000);
    assert_eq!(manager.order(), vars);
    manager.reorder().unwrap();
    assert_eq!(equal.node_count(), Ok(29));
    assert_eq!(halves_equal(&manager, &vars), Ok(equal));
    assert_canonical(&manager);
}

#[test]
fn automatic_reordering_mends_an_exponential_order() {
    let limits = Limits { nodes: 200_000, ..Limits::default() };
    let (manager, vars) = manager_with(64, limits);
    let equal = halves_equal(&manager, &vars).unwrap();
    assert!(manager.statistics().peak_nodes < 50_000);
    assert!(equal.evaluate(|var| var.index() % 32 < 20));
    assert!(!equal.evaluate(|var| var.index() == 40));
}

#[test]
fn reordering_is_tried_before_the_node_limit_fails() {
    let limits = Limits { nodes: 1000, ..Limits::default() };
    let (manager, vars) = manager_with(32, limits);
    assert!(halves_equal(&manager, &vars).is_ok());
}

#[test]
fn fruitless_sifting_ends_early() {
    let (manager, vars) = manager_with(10_000, Limits::default());
    let mut odd = manager.constant(false);
    for &var in vars.iter().rev() {
        odd = odd.xor(&manager.literal(var).unwrap()).unwrap();
    }
    let work = manager.statistics().sifting_work;
    // A whole pass would take tens of millions.
    assert!((1..1 << 20).contains(&work), "{work}");
    assert_eq!(manager.order(), vars);
}
