//! Garbage collection by mark and sweep, and the sizes of the table and the cache.
//!
//! Nodes have no reference counts. What lives is what the handles and the stack of the running
//! operation reach, so a collection can happen in the middle of an operation, which then goes on.

use super::apply::Frame;
use super::cache::BYTES_PER_ENTRY;
use super::kernel::Kernel;
use super::manager::Limits;
use super::meter::Stop;
use super::node::{Edge, NodeId};
use super::node_set::NodeSet;
use super::table::BYTES_PER_NODE;
use crate::budget::GiveUp;

const FIRST_CAPACITY: usize = 256;
/// Up to here the table doubles at each collection: memory is cheaper than the lost results.
const SMALL_CAPACITY: usize = 1 << 15;
/// Up to here the table and the cache grow for the sake of one long operation.
const LONG_OPERATION_CAPACITY: usize = 1 << 23;
/// Edges have 31 bits, and sifting needs some to spare.
const MAX_CAPACITY: usize = 1 << 29;
const NODES_PER_CACHE_ENTRY: usize = 4;

/// A quarter of the memory is for the cache, and the rest for the table.
impl Limits {
    fn table_capacity(&self) -> usize {
        let affordable = self.bytes / 4 * 3 / BYTES_PER_NODE;
        self.nodes.min(affordable).min(MAX_CAPACITY)
    }

    fn cache_capacity(&self) -> usize {
        self.bytes / 4 / BYTES_PER_ENTRY
    }
}

impl Kernel {
    /// Frees room for at least one node, sparing `pending`.
    #[cold]
    pub(super) fn make_room(&mut self, pending: &[Edge]) -> Result<(), Stop> {
        let live = self.collect(pending)?;
        // Any closer to the limit, nearly all time would go to collecting.
        let is_full = self.room <= self.capacity / 16;
        if self.reorder_if_due(live, is_full, pending)? {
            Err(Stop::Reordered)
        } else if is_full {
            Err(GiveUp::Memory.into())
        } else {
            Ok(())
        }
    }

    /// Frees all nodes but those in use and `pending`, and returns how many are left.
    pub(super) fn collect(&mut self, pending: &[Edge]) -> Result<usize, GiveUp> {
        let (survivors, live) = self.mark(pending)?;
        self.cache.retain(&survivors, &self.meter)?;
        let capacity = self.next_capacity(live);
        self.grow_cache(capacity.max(SMALL_CAPACITY.min(4 * capacity)) / NODES_PER_CACHE_ENTRY)?;
        self.table.rebuild(survivors, capacity, &mut self.meter)?;
        self.capacity = capacity;
        self.room = capacity - live;
        self.statistics.collections += 1;
        self.statistics.peak_nodes = self.statistics.peak_nodes.max(live);
        Ok(live)
    }

    /// The nodes from which all live ones are reached.
    pub(super) fn roots(&self, pending: &[Edge]) -> Vec<NodeId> {
        let in_use = self.stack.iter().flat_map(Frame::edges);
        let in_use = in_use.chain(pending.iter().copied()).map(Edge::node);
        self.handles.held().chain(in_use).collect()
    }

    /// An operation that overruns the cache repeats its work, exponentially often at worst, even
    /// if it makes few nodes.
    #[cold]
    pub(super) fn fit_cache_to_operation(&mut self) -> Result<(), GiveUp> {
        self.grow_cache((self.operation_steps() / 2).min(LONG_OPERATION_CAPACITY))
    }

    fn grow_cache(&mut self, len: usize) -> Result<(), GiveUp> {
        let len = len.min(self.limits.cache_capacity());
        self.cache.grow(len, &self.meter)
    }

    fn operation_steps(&self) -> usize {
        usize::try_from(self.statistics.steps - self.first_step).unwrap_or(usize::MAX)
    }

    /// The live nodes, and the number of inner ones among them.
    fn mark(&mut self, pending: &[Edge]) -> Result<(NodeSet, usize), GiveUp> {
        let mut marked = NodeSet::default();
        marked.cover(self.table.end());
        marked.insert(NodeId::TERMINAL);
        let mut open = self.roots(pending);
        open.retain(|&id| marked.insert(id));
        let mut live = 0;
        while let Some(id) = open.pop() {
            self.meter.tick()?;
            live += 1;
            let node = self.table.node(id);
            for child in [node.low.node(), node.high.node()] {
                if marked.insert(child) {
                    open.push(child);
                }
            }
        }
        Ok((marked, live))
    }

    fn next_capacity(&self, live: usize) -> usize {
        let small = (2 * self.capacity).clamp(FIRST_CAPACITY, SMALL_CAPACITY);
        // The garbage of a long operation includes results that it will ask for again.
        let long = (self.operation_steps() / 2).min(LONG_OPERATION_CAPACITY);
        let wanted = (2 * live).max(self.capacity).max(small).max(long);
        wanted.min(self.limits.table_capacity()).max(live)
    }
}
