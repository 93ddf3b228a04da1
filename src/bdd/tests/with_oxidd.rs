//! Functions too large for truth tables, against `oxidd`.

use fastrand::Rng;
use oxidd::bcdd::BCDDFunction;
use oxidd::{
    BooleanFunction, BooleanFunctionQuant, BooleanOperator, Function, FunctionSubst, Manager as _,
    ManagerRef, Subst,
};
use rustc_hash::FxHashMap;

use super::{assert_canonical, disturb_after, manager_with};
use crate::bdd::{Bdd, Limits, Var};

const VARS: usize = 16;

/// One function in both packages.
type Twin = (Bdd, BCDDFunction);

/// Rebuilds `f` in `oxidd`, whose order may differ.
fn export(f: &Bdd, literals: &[Twin], done: &mut FxHashMap<String, BCDDFunction>) -> BCDDFunction {
    let Some(branch) = f.branch() else {
        let truth = literals[0].1.equiv(&literals[0].1).unwrap();
        return if f.is_true() { truth } else { truth.not().unwrap() };
    };
    let name = format!("{f:?}");
    if !done.contains_key(&name) {
        let [low, high] = [branch.low, branch.high].map(|child| export(&child, literals, done));
        let test = &literals[branch.var.index()].1;
        done.insert(name.clone(), test.ite(&high, &low).unwrap());
    }
    done[&name].clone()
}

fn operation(rng: &mut Rng, pool: &[Twin], vars: &[Var]) -> Twin {
    let [(f, a), (g, b), (h, c)] = [(); 3].map(|()| &pool[rng.usize(..pool.len())]);
    let first = rng.usize(..VARS);
    let second = (first + rng.usize(1..VARS)) % VARS;
    let (x, y, p, q) = (vars[first], vars[second], &pool[first].1, &pool[second].1);
    let cube = p.and(q).unwrap();
    let exchange = Subst::new(vec![first as u32, second as u32], vec![q.clone(), p.clone()]);
    let (ours, theirs) = match rng.u8(..12) {
        0 => (f.and(&!g), a.and(&b.not().unwrap())),
        1 => (f.or(g), a.or(b)),
        2 => (f.exists(&[x, y]), a.exists(&cube)),
        3 => (f.forall(&[x, y]), a.forall(&cube)),
        4 => (f.and_exists(g, &[x, y]), a.apply_exists(BooleanOperator::And, b, &cube)),
        5 => (f.restrict(&[(x, true), (y, true)]), a.restrict(&cube)),
        6 => (f.rename(&[(x, y), (y, x)]), a.substitute(&exchange)),
        7 | 8 => (f.xor(g), a.xor(b)),
        _ => (f.ite(g, h), a.ite(b, c)),
    };
    (ours.unwrap(), theirs.unwrap())
}

/// Returns the number of collections and of reorderings.
fn compare(seed: u64, is_reordering: bool) -> (u64, u64) {
    let mut rng = Rng::with_seed(seed);
    let (manager, vars) = manager_with(VARS, Limits::default());
    manager.set_automatic_reordering(is_reordering);
    let oracle = oxidd::bcdd::new_manager(1 << 20, 1 << 14, 1);
    let mut pool: Vec<Twin> = oracle.with_manager_exclusive(|oracle| {
        let indices = oracle.add_vars(VARS as u32);
        let theirs = indices.map(|index| BCDDFunction::var(oracle, index).unwrap());
        let ours = vars.iter().map(|&var| manager.literal(var).unwrap());
        ours.zip(theirs).collect()
    });
    for step in 0..300 {
        if step % 30 == 0 {
            disturb_after(&manager, rng.usize(1..200));
        }
        let (ours, theirs) = operation(&mut rng, &pool, &vars);
        if !is_reordering {
            assert_eq!(ours.node_count(), Ok(theirs.node_count() - 1));
        }
        pool.push((ours, theirs));
    }
    assert_canonical(&manager);
    let mut done = FxHashMap::default();
    for (ours, theirs) in &pool {
        assert!(export(ours, &pool, &mut done) == *theirs, "seed {seed}");
    }
    let statistics = manager.statistics();
    (statistics.collections, statistics.reorderings)
}

#[test]
fn diagrams_equal_those_of_oxidd() {
    for seed in 0..3 {
        let (collections, _) = compare(seed, false);
        assert!(collections > 5);
    }
}

#[test]
fn reordered_functions_equal_those_of_oxidd() {
    for seed in 3..5 {
        let (_, reorderings) = compare(seed, true);
        assert!(reorderings > 0);
    }
}
