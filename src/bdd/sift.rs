//! Sifting (Rudell, "Dynamic Variable Ordering for Ordered Binary Decision Diagrams"): each
//! variable in turn, the widest first, moves through the order and stays where the graph was
//! smallest.

use std::cmp::Reverse;

use super::order::{Level, Var};
use super::swap::Graph;
use crate::budget::GiveUp;

/// A variable turns back once the graph has grown by one part in this many.
const TOLERATED_GROWTH: usize = 5;
/// A gain of one part in this many is worth its effort.
const WORTHWHILE_GAIN: usize = 32;

pub(super) fn is_worthwhile(before: usize, after: usize) -> bool {
    after + before / WORTHWHILE_GAIN < before
}

/// Sifts until about `allowance` work is wasted, and returns how much was. Work that brings a
/// worthwhile gain is not wasted; as such gains are geometric, there are few of them.
pub(super) fn sift(graph: &mut Graph, allowance: u64) -> Result<u64, GiveUp> {
    let mut vars = graph.order().vars().to_vec();
    vars.retain(|&var| graph.width(var) > 0);
    vars.sort_by_key(|&var| Reverse(graph.width(var)));
    let mut useful = 0;
    for var in vars {
        let (size, work) = (graph.size(), graph.work());
        let work_limit = allowance.saturating_add(useful);
        if work >= work_limit {
            break;
        }
        sift_var(graph, var, work_limit)?;
        if is_worthwhile(size, graph.size()) {
            useful += graph.work() - work;
        }
    }
    Ok(graph.work() - useful)
}

fn sift_var(graph: &mut Graph, var: Var, work_limit: u64) -> Result<(), GiveUp> {
    let start = graph.order().level_of(var);
    let bottom = graph.order().end().above();
    let ends = if start.0 < bottom.0 / 2 {
        [Level::TOP, bottom]
    } else {
        [bottom, Level::TOP]
    };
    let (mut best_level, mut best_size) = (start, graph.size());
    for end in ends {
        if graph.work() >= work_limit {
            break;
        }
        while step_towards(graph, var, start)? {}
        let mut smallest = graph.size();
        while graph.work() < work_limit
            && graph.size() <= smallest + smallest / TOLERATED_GROWTH
            && step_towards(graph, var, end)?
        {
            smallest = smallest.min(graph.size());
            if graph.size() < best_size {
                (best_level, best_size) = (graph.order().level_of(var), graph.size());
            }
        }
    }
    while step_towards(graph, var, best_level)? {}
    Ok(())
}

/// Moves `var` by one level, or returns false if it is at `goal`.
fn step_towards(graph: &mut Graph, var: Var, goal: Level) -> Result<bool, GiveUp> {
    let level = graph.order().level_of(var);
    if level != goal {
        graph.swap(if level < goal { level } else { level.above() })?;
    }
    Ok(level != goal)
}
