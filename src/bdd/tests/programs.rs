//! Seeded sequences of operations on a pool of functions, checked against truth tables.

use fastrand::Rng;

use super::truth_table::{TruthTable, VARS, value_in};
use super::{assert_canonical, disturb_after, manager_with, stopped_budget};
use crate::bdd::{Bdd, Limits, Manager, Statistics, Var};
use crate::budget::{Budget, GiveUp};

const SEEDS: u64 = 8;
const STEPS: usize = 150;
const POOL: usize = 10;

struct Program {
    rng: Rng,
    manager: Manager,
    vars: Vec<Var>,
    pool: Vec<(Bdd, TruthTable)>,
    /// Kept for several steps, so that cached results are met again.
    pairs: Vec<(Var, Var)>,
}

impl Program {
    fn new(seed: u64, limits: Limits) -> Self {
        let (manager, vars) = manager_with(VARS - 2, limits);
        Self {
            rng: Rng::with_seed(seed),
            pool: vec![(manager.constant(false), TruthTable(0)); POOL],
            manager,
            vars,
            pairs: Vec::new(),
        }
    }

    fn var(&mut self) -> Var {
        if self.vars.len() < VARS && self.rng.u8(..50) == 0 {
            self.vars.push(self.manager.new_var());
        }
        self.vars[self.rng.usize(..self.vars.len())]
    }

    fn operand(&mut self) -> Result<(Bdd, u128), GiveUp> {
        let (mut f, mut table) = self.pool[self.rng.usize(..POOL)].clone();
        if self.rng.u8(..4) == 0 {
            let var = self.var();
            f = self.manager.literal(var)?;
            table = TruthTable::literal(var);
        }
        Ok(if self.rng.bool() { (!f, !table.0) } else { (f, table.0) })
    }

    fn operation(&mut self) -> Result<(Bdd, u128), GiveUp> {
        if self.rng.u8(..8) == 0 {
            let len = self.rng.usize(..5);
            self.pairs = (0..len).map(|_| (self.var(), self.var())).collect();
        }
        let [(f, a), (g, b), (h, c)] = [self.operand()?, self.operand()?, self.operand()?];
        let pairs = &self.pairs;
        let vars: Vec<_> = pairs.iter().take(2).map(|pair| pair.0).collect();
        let values: Vec<_> = pairs.iter().map(|&(x, y)| (x, x < y)).collect();
        Ok(match self.rng.u8(..16) {
            0 => (f.and(&g)?, a & b),
            1 => (f.or(&g)?, a | b),
            2 => (f.iff(&g)?, !(a ^ b)),
            3 => (f.exists(&vars)?, TruthTable(a).exists(&vars).0),
            4 => (f.forall(&vars)?, !TruthTable(!a).exists(&vars).0),
            5 => (f.restrict(&values)?, TruthTable(a).restrict(&values).0),
            6 | 7 => (f.and_exists(&g, &vars)?, TruthTable(a & b).exists(&vars).0),
            8 | 9 => (f.rename(pairs)?, TruthTable(a).rename(pairs).0),
            10..13 => (f.xor(&g)?, a ^ b),
            _ => (f.ite(&g, &h)?, a & b | !a & c),
        })
    }

    /// Puts the result of an operation in the pool, or a constant if it fails.
    fn step(&mut self) -> Result<(), GiveUp> {
        let place = self.rng.usize(..POOL);
        let outcome = self.operation();
        let (f, table) = outcome.clone().unwrap_or((self.manager.constant(false), 0));
        assert_eq!(TruthTable::of(&f), TruthTable(table));
        for (g, other) in &self.pool {
            assert_eq!(f == *g, table == other.0);
        }
        // Constants would soon crowd out all else.
        if outcome.is_err() || f.as_constant().is_none() {
            self.pool[place] = (f, TruthTable(table));
        }
        outcome.map(drop)
    }

    fn check_queries(&self) {
        for (f, table) in &self.pool {
            let evaluate = |row| f.evaluate(|var| value_in(row, var));
            assert_eq!(TruthTable::from_fn(evaluate), *table);
            let support = self.vars.iter().filter(|&&var| table.depends_on(var));
            assert_eq!(f.support(), Ok(support.copied().collect()));
            match f.satisfying_assignment() {
                Some(values) => assert_eq!(table.restrict(&values).0, u128::MAX),
                None => assert_eq!(table.0, 0),
            }
        }
    }
}

/// Runs all programs, with `step` around each operation, and returns what each manager did.
fn run_programs(limits: Limits, mut step: impl FnMut(&mut Program)) -> Vec<Statistics> {
    let run = |seed| {
        let mut program = Program::new(seed, limits);
        for _ in 0..STEPS {
            step(&mut program);
            assert_canonical(&program.manager);
        }
        program.check_queries();
        program.pool.clear();
        assert_eq!(program.manager.collect_garbage(), Ok(0));
        program.manager.statistics()
    };
    (0..SEEDS).map(run).collect()
}

#[test]
fn operations_agree_with_truth_tables() {
    run_programs(Limits::default(), |program| program.step().unwrap());
}

#[test]
fn collections_in_mid_operation_change_nothing() {
    let statistics = run_programs(Limits::default(), |program| {
        program.manager.set_automatic_reordering(false);
        disturb_after(&program.manager, program.rng.usize(1..8));
        program.step().unwrap();
    });
    for Statistics { collections, reorderings, .. } in statistics {
        assert!(collections > 10 && reorderings == 0, "{collections}");
    }
}

#[test]
fn reorderings_in_mid_operation_change_nothing() {
    let statistics = run_programs(Limits::default(), |program| {
        disturb_after(&program.manager, program.rng.usize(1..20));
        program.step().unwrap();
    });
    assert!(statistics.iter().map(|s| s.reorderings).sum::<u64>() > 20);
}

#[test]
fn requested_reorderings_never_add_nodes() {
    run_programs(Limits::default(), |program| {
        program.step().unwrap();
        if program.rng.u8(..5) == 0 {
            let before = program.manager.collect_garbage().unwrap();
            program.manager.reorder().unwrap();
            assert!(program.manager.collect_garbage().unwrap() <= before);
        }
    });
}

#[test]
fn the_node_limit_fails_operations_cleanly() {
    let limits = Limits { nodes: 20, ..Limits::default() };
    let mut failures = 0;
    let statistics = run_programs(limits, |program| {
        if let Err(reason) = program.step() {
            assert_eq!(reason, GiveUp::Memory);
            failures += 1;
        }
    });
    assert!(failures > 20, "{failures}");
    assert!(statistics.iter().all(|s| s.peak_nodes <= limits.nodes));
}

#[test]
fn bounds_fail_operations_cleanly() {
    let mut failures = 0;
    run_programs(Limits::default(), |program| {
        let (manager, bound) = (program.manager.clone(), program.rng.usize(..20));
        disturb_after(&manager, program.rng.usize(1..40));
        let before = manager.statistics().created_nodes;
        let outcome = manager.bounded(bound, || program.step()).unwrap();
        assert!(manager.statistics().created_nodes - before <= bound as u64);
        failures += usize::from(outcome.is_none());
    });
    assert!(failures > 40, "{failures}");
}

#[test]
fn interruptions_at_any_step_fail_operations_cleanly() {
    let mut failures = 0;
    run_programs(Limits::default(), |program| {
        let manager = program.manager.clone();
        manager.set_budget(Budget::unlimited());
        if program.rng.u8(..4) == 0 {
            disturb_after(&manager, program.rng.usize(1..40));
            manager.set_budget(stopped_budget());
            manager.kernel().meter.until_check = program.rng.usize(..60);
        }
        if let Err(reason) = program.step() {
            assert_eq!(reason, GiveUp::Interrupted);
            failures += 1;
        }
        manager.set_budget(Budget::unlimited());
    });
    assert!(failures > 40, "{failures}");
}
