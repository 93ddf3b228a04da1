//! Sifting (Rudell, "Dynamic Variable Ordering for Ordered Binary Decision Diagrams"): each
//! variable in turn, the widest first, moves through the order and stays where the graph was
//! smallest.
//!
//! A whole pass takes far longer than building the graph did, so it goes on only while it pays:
//! it ends after a given amount of work without a worthwhile gain. Such gains are geometric, so
//! there are few of them.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::order::{Level, Var};
use super::swap::Graph;
use crate::budget::GiveUp;

/// A variable turns back once the graph has grown by one part in this many.
const TOLERATED_GROWTH: usize = 5;
/// A gain of one part in this many is worth its effort.
const WORTHWHILE_GAIN: usize = 10;
const NEWCOMER_WEIGHT: u64 = 8;

pub(super) fn is_worthwhile(before: usize, after: usize) -> bool {
    after + before / WORTHWHILE_GAIN < before
}

/// Sifts until `patience` units of work have brought no worthwhile gain. The variables that earlier
/// passes `placed` wait longer for their turn, since they are less likely to be the trouble.
pub(super) fn sift(
    graph: &mut Graph,
    patience: u64,
    placed: &mut FxHashSet<Var>,
) -> Result<(), GiveUp> {
    let mut vars = graph.order().vars().to_vec();
    vars.retain(|&var| graph.width(var) > 0);
    vars.sort_by_cached_key(|var| {
        let weight = if placed.contains(var) { 1 } else { NEWCOMER_WEIGHT };
        Reverse(weight * graph.width(*var) as u64)
    });
    let mut pass = Pass { patience, size_at_gain: graph.size(), work_at_gain: graph.work(), graph };
    for var in vars {
        if !pass.is_promising() {
            break;
        }
        pass.sift_var(var)?;
        placed.insert(var);
    }
    Ok(())
}

struct Pass<'a, 'm> {
    graph: &'a mut Graph<'m>,
    patience: u64,
    size_at_gain: usize,
    work_at_gain: u64,
}

impl Pass<'_, '_> {
    fn is_promising(&self) -> bool {
        self.graph.work() - self.work_at_gain < self.patience
    }

    fn sift_var(&mut self, var: Var) -> Result<(), GiveUp> {
        let start = self.graph.order().level_of(var);
        let bottom = self.graph.order().end().above();
        let nearer_end_first =
            if start.0 < bottom.0 / 2 { [Level::TOP, bottom] } else { [bottom, Level::TOP] };
        let (mut best_level, mut best_size) = (start, self.graph.size());
        for end in nearer_end_first {
            while self.is_promising() && self.step_towards(var, start)? {}
            let mut smallest = self.graph.size();
            while self.is_promising()
                && self.graph.size() <= smallest + smallest / TOLERATED_GROWTH
                && self.step_towards(var, end)?
            {
                smallest = smallest.min(self.graph.size());
                if smallest < best_size {
                    (best_level, best_size) = (self.graph.order().level_of(var), smallest);
                }
            }
        }
        while self.step_towards(var, best_level)? {}
        Ok(())
    }

    /// Moves `var` by one level, or returns false if it is at `goal`.
    fn step_towards(&mut self, var: Var, goal: Level) -> Result<bool, GiveUp> {
        let level = self.graph.order().level_of(var);
        if level == goal {
            return Ok(false);
        }
        let upper = if level < goal { level } else { level.above() };
        self.graph.swap(upper)?;
        if is_worthwhile(self.size_at_gain, self.graph.size()) {
            (self.size_at_gain, self.work_at_gain) = (self.graph.size(), self.graph.work());
        }
        Ok(true)
    }
}
