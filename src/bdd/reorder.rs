//! When to reorder, and how hard to try.
//!
//! Sifting is due whenever the live nodes have doubled. Unchecked, it would take far longer than
//! building them did, so the work that it wastes is held to a fixed allowance and a share of the
//! steps of the operations. Counting work instead of time keeps runs deterministic.

use super::cache::{BYTES_PER_ENTRY, Cache};
use super::kernel::Kernel;
use super::node::Edge;
use super::sift::{is_worthwhile, sift};
use super::swap::{BYTES_PER_VERTEX, Graph};
use crate::budget::GiveUp;

const FIRST_THRESHOLD: usize = 4096;
/// Enough to mend a bad order while the diagrams are small.
const FIRST_ALLOWANCE: u64 = 1 << 19;
/// The operations earn one unit of sifting work in this many steps.
const STEPS_PER_WORK: u64 = 2;
/// A requested reordering stops here, since a whole pass is quadratic in the variables.
const REQUESTED_WORK_PER_NODE: u64 = 512;

pub(super) struct Schedule {
    pub(super) is_automatic: bool,
    /// The number of live nodes at which sifting is due.
    pub(super) threshold: usize,
    /// How often the running operation has started again. Each time doubles the threshold for
    /// it, so that it ends.
    pub(super) restarts: u32,
    pub(super) wasted_work: u64,
}

impl Schedule {
    pub(super) fn new() -> Self {
        Self {
            is_automatic: true,
            threshold: FIRST_THRESHOLD,
            restarts: 0,
            wasted_work: 0,
        }
    }

    fn is_due(&self, live: usize, is_full: bool) -> bool {
        let has_grown = live.unbounded_shr(self.restarts) >= self.threshold;
        self.is_automatic && (has_grown || is_full && self.restarts == 0)
    }

    fn allowance(&self, steps: u64) -> u64 {
        (FIRST_ALLOWANCE + steps / STEPS_PER_WORK).saturating_sub(self.wasted_work)
    }
}

impl Kernel {
    /// Returns whether the order changed. The partial results of the running operation take part,
    /// since they show what is growing.
    pub(super) fn reorder_if_due(
        &mut self,
        live: usize,
        is_full: bool,
        pending: &[Edge],
    ) -> Result<bool, GiveUp> {
        let allowance = self.schedule.allowance(self.statistics.steps);
        // With less, it would all go to making the copy.
        let least_allowance = 3 * self.table.end() + self.order.vars().len();
        if !self.schedule.is_due(live, is_full) || allowance < least_allowance as u64 {
            return Ok(false);
        }
        let (has_changed, wasted_work) = self.reorder(pending, allowance, is_worthwhile)?;
        self.schedule.wasted_work += wasted_work;
        Ok(has_changed)
    }

    pub(super) fn reorder_on_request(&mut self) -> Result<(), GiveUp> {
        let allowance = FIRST_ALLOWANCE + REQUESTED_WORK_PER_NODE * self.table.end() as u64;
        self.reorder(&[], allowance, |before, after| after < before)?;
        Ok(())
    }

    /// Sifts a copy, and adopts it if `accept` likes the sizes before and after. Returns whether
    /// it did, and the wasted work.
    fn reorder(
        &mut self,
        pending: &[Edge],
        allowance: u64,
        accept: fn(usize, usize) -> bool,
    ) -> Result<(bool, u64), GiveUp> {
        if self.order.vars().len() < 2 || !self.has_memory_for_copy() {
            return Ok((false, 0));
        }
        let roots = self.roots(pending);
        let mut graph = Graph::copy(&self.table, &self.order, roots, &mut self.meter)?;
        let before = graph.size();
        let wasted_work = sift(&mut graph, allowance)?;
        self.schedule.threshold = FIRST_THRESHOLD.max(2 * graph.size());
        let is_accepted = accept(before, graph.size());
        if is_accepted {
            // A table to fit the new size brings the next collection in time for the threshold.
            let capacity = graph.size().max(FIRST_THRESHOLD);
            (self.table, self.order) = graph.into_table()?;
            (self.capacity, self.room) = (capacity, 0);
            self.cache = Cache::new();
            self.statistics.reorderings += 1;
        }
        Ok((is_accepted, wasted_work))
    }

    fn has_memory_for_copy(&self) -> bool {
        let in_use = self.table.bytes() + self.cache.len() * BYTES_PER_ENTRY;
        in_use + self.table.end() * BYTES_PER_VERTEX <= self.limits.bytes
    }
}
