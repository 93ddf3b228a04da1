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
    let (manager, vars) = manager_with(128, Limits::default());
    let equal = halves_equal(&manager, &vars).unwrap();
    assert!(manager.statistics().peak_nodes < 50_000);
    assert!(equal.evaluate(|var| var.index() % 64 < 20));
    assert!(!equal.evaluate(|var| var.index() == 70));
}

#[test]
fn reordering_is_tried_before_the_node_limit_fails() {
    let limits = Limits {
        nodes: 1000,
        ..Limits::default()
    };
    let (manager, vars) = manager_with(32, limits);
    assert!(halves_equal(&manager, &vars).is_ok());
}

#[test]
fn fruitless_sifting_stays_within_its_allowance() {
    let (manager, vars) = manager_with(20_000, Limits::default());
    let mut odd = manager.constant(false);
    for &var in vars.iter().rev() {
        odd = odd.xor(&manager.literal(var).unwrap()).unwrap();
    }
    let wasted_work = manager.kernel().schedule.wasted_work;
    assert!((1..1 << 20).contains(&wasted_work), "{wasted_work}");
    assert_eq!(manager.order(), vars);
}
