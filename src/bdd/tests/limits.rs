//! Limits on nodes, memory, time and the stack.

use std::time::Duration;

use super::{assert_canonical, fixed_order_manager, halves_equal, manager_with, stopped_budget};
use crate::bdd::cache::BYTES_PER_ENTRY;
use crate::bdd::node_set::NodeSet;
use crate::bdd::sift::sift;
use crate::bdd::swap::Graph;
use crate::bdd::{Bdd, Limits};
use crate::budget::{Budget, GiveUp};

#[test]
fn the_memory_limit_holds_and_leaves_the_manager_usable() {
    let limits = Limits { bytes: 1 << 20, ..Limits::default() };
    let (manager, vars) = fixed_order_manager(60, limits);
    assert_eq!(halves_equal(&manager, &vars), Err(GiveUp::Memory));
    let kernel = manager.kernel();
    let bytes = kernel.table.bytes() + kernel.cache.len() * BYTES_PER_ENTRY;
    drop(kernel);
    assert!((limits.bytes / 2..=limits.bytes).contains(&bytes), "{bytes}");
    let small = halves_equal(&manager, &vars[..2]).unwrap();
    assert_eq!(small.node_count(), Ok(2));
}

#[test]
fn a_manager_without_memory_still_has_constants() {
    let (manager, vars) = manager_with(2, Limits { nodes: 0, bytes: 0 });
    assert_eq!(manager.literal(vars[0]), Err(GiveUp::Memory));
    let truth = manager.constant(true);
    assert_eq!(truth.xor(&truth), Ok(manager.constant(false)));
}

#[test]
fn a_bound_counts_only_new_nodes() {
    let (manager, vars) = manager_with(2, Limits::default());
    let [x, y] = [vars[0], vars[1]].map(|var| manager.literal(var).unwrap());
    assert_eq!(manager.bounded(0, || x.and(&y)), Ok(None));
    let both = manager.bounded(1, || x.and(&y)).unwrap();
    assert!(both.is_some());
    assert_eq!(manager.bounded(0, || y.and(&x)), Ok(both));
}

#[test]
fn each_bound_catches_only_its_own_breach() {
    let limits = Limits { nodes: 1000, ..Limits::default() };
    let (manager, vars) = fixed_order_manager(40, limits);
    let explode = || halves_equal(&manager, &vars);
    let nested = |outer, inner| manager.bounded(outer, || manager.bounded(inner, explode));
    assert_eq!(nested(100, 10), Ok(Some(None)));
    assert_eq!(nested(10, 100), Ok(None));
    assert_eq!(nested(100_000, 100_000), Err(GiveUp::Memory));
}

#[test]
fn a_deadline_ends_an_endless_computation() {
    let (manager, vars) = fixed_order_manager(200, Limits::default());
    manager.set_budget(Budget::unlimited().with_timeout(Duration::from_millis(20)));
    assert_eq!(halves_equal(&manager, &vars), Err(GiveUp::Timeout));
}

#[test]
fn sifting_can_be_interrupted_midway() {
    let (manager, vars) = fixed_order_manager(16, Limits::default());
    let equal = halves_equal(&manager, &vars).unwrap();
    for steps in (0..5000).step_by(1000) {
        manager.set_budget(Budget::unlimited());
        let mut kernel = manager.kernel();
        let (roots, kernel) = (kernel.roots(&[]), &mut *kernel);
        let budget = kernel.meter.budget.clone();
        kernel.meter.until_check = steps;
        let copy = Graph::copy(&kernel.table, &kernel.order, roots, &mut kernel.meter);
        budget.stop();
        let outcome = sift(&mut copy.unwrap(), u64::MAX, &mut Default::default());
        assert_eq!(outcome, Err(GiveUp::Interrupted));
    }
    assert_eq!(manager.reorder(), Err(GiveUp::Interrupted));
    manager.set_budget(Budget::unlimited());
    assert_eq!(manager.order(), vars);
    assert_eq!(halves_equal(&manager, &vars), Ok(equal));
}

#[test]
fn a_half_rebuilt_table_is_repaired() {
    let (manager, vars) = fixed_order_manager(16, Limits::default());
    let equal = halves_equal(&manager, &vars).unwrap();
    manager.set_budget(stopped_budget());
    assert_eq!(manager.collect_garbage(), Err(GiveUp::Interrupted));
    // What a collection leaves if it is interrupted in its last phase.
    let mut guard = manager.kernel();
    let kernel = &mut *guard;
    let outcome = kernel.table.rebuild(NodeSet::default(), 10, &mut kernel.meter);
    drop(guard);
    assert_eq!(outcome, Err(GiveUp::Interrupted));
    assert!(equal.evaluate(|_| true));
    manager.set_budget(Budget::unlimited());
    assert_eq!(halves_equal(&manager, &vars), Ok(equal));
}

#[test]
fn a_hundred_thousand_variables_fit_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let handle = thread.spawn(deep_operations).unwrap();
    assert_eq!(handle.join().unwrap(), Ok(()));
}

fn deep_operations() -> Result<(), GiveUp> {
    const VARS: usize = 100_000;
    let (manager, vars) = manager_with(VARS, Limits::default());
    let fold = |start, gate: fn(&Bdd, &Bdd) -> Result<Bdd, GiveUp>| {
        let mut literals = vars.iter().rev().map(|&var| manager.literal(var));
        literals.try_fold(manager.constant(start), |f, x| gate(&x?, &f))
    };
    let all = fold(true, Bdd::and)?;
    assert!(manager.statistics().sifting_work > 0);
    manager.set_automatic_reordering(false);
    let odd = fold(false, Bdd::xor)?;
    assert!(all.and(&odd)?.is_false());
    assert_eq!(all.xor(&odd)?, all.or(&odd)?);
    let last = manager.literal(vars[VARS - 1])?;
    assert_eq!(odd.ite(&all, &last)?, last.and(&!&odd)?);
    assert!(all.and_exists(&!&odd, &vars)?.is_true());
    assert!(odd.forall(&vars[VARS - 1..])?.is_false());
    let rest = all.restrict(&[(vars[VARS - 1], true)])?;
    let shift: Vec<_> = vars.windows(2).map(|pair| (pair[0], pair[1])).collect();
    assert_eq!(rest.rename(&shift)?, all.exists(&vars[..1])?);
    assert_eq!(odd.node_count()?, VARS);
    assert_eq!(odd.support()?, vars);
    assert_eq!(all.satisfying_assignment().map(|values| values.len()), Some(VARS));
    assert!(all.evaluate(|_| true));
    assert_canonical(&manager);
    Ok(())
}
