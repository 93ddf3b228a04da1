//! The nodes, and the unique table that finds a node by its contents.
//!
//! The table is open-addressed. A slot holds a node's id, and part of its hash in the bits that
//! the id leaves free, so a search reads hardly any node but the one it wants. Nothing is ever
//! deleted: a collection builds the table anew from the survivors.

use super::meter::{Meter, reserve};
use super::node::{Edge, Node, NodeId, hash};
use super::node_set::NodeSet;
use super::order::Level;
use super::prefetch::prefetch;
use crate::budget::GiveUp;

/// A node, its share of the slots, its count of handles, and its bits in node sets.
pub(super) const BYTES_PER_NODE: usize = 23;

/// The terminal has no slot, so its id can mark the empty ones.
const EMPTY: u32 = NodeId::TERMINAL.0;

/// A rebuild asks for the slots of this many nodes before it needs them.
const LOOKAHEAD: usize = 16;

/// The slot where a node that was not found belongs.
pub(super) struct Vacancy {
    position: usize,
    tag: u32,
}

pub(super) struct Table {
    nodes: Vec<Node>,
    slots: Vec<u32>,
    /// The bits of a slot that hold the id.
    id_mask: u32,
    /// The nodes that survived the last collection. New nodes fill the gaps in ascending order.
    survivors: NodeSet,
    last_added: NodeId,
    is_searchable: bool,
}

impl Table {
    /// A table that can be read, but must be rebuilt before it is searched.
    pub(super) fn of(nodes: Vec<Node>) -> Self {
        Self {
            nodes,
            slots: Vec::new(),
            id_mask: 0,
            survivors: NodeSet::default(),
            last_added: NodeId::TERMINAL,
            is_searchable: false,
        }
    }

    pub(super) fn is_searchable(&self) -> bool {
        self.is_searchable
    }

    /// A bound on the ids in use.
    pub(super) fn end(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>() + self.slots.capacity() * size_of::<u32>()
    }

    #[inline]
    pub(super) fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    #[inline]
    pub(super) fn prefetch(&self, f: Edge) {
        prefetch(&self.nodes, f.node().index());
    }

    #[inline]
    pub(super) fn level(&self, f: Edge) -> Level {
        self.node(f.node()).level
    }

    /// `f` with the variable at `level` false and true. No variable of `f` may be above it.
    #[inline]
    pub(super) fn cofactors(&self, f: Edge, level: Level) -> [Edge; 2] {
        let node = self.node(f.node());
        if node.level == level {
            [node.low, node.high].map(|child| child.negate_if(f.is_complemented()))
        } else {
            [f, f]
        }
    }

    #[inline]
    pub(super) fn find(&self, node: Node) -> Result<NodeId, Vacancy> {
        let (mut position, tag) = self.home(node);
        loop {
            let slot = self.slots[position];
            if slot == EMPTY {
                return Err(Vacancy { position, tag });
            }
            let id = NodeId(slot ^ tag);
            if id.0 <= self.id_mask && self.node(id) == node {
                return Ok(id);
            }
            position = self.next(position);
        }
    }

    /// The caller keeps the number of nodes within the capacity of the last rebuild.
    #[inline]
    pub(super) fn add(&mut self, node: Node, vacancy: Vacancy) -> NodeId {
        let id = self.survivors.first_absent(NodeId(self.last_added.0 + 1));
        match self.nodes.get_mut(id.index()) {
            Some(gap) => *gap = node,
            None => self.nodes.push(node),
        }
        self.slots[vacancy.position] = vacancy.tag | id.0;
        self.last_added = id;
        id
    }

    /// Keeps only `survivors`, with room for `capacity` inner nodes in all. After a failure the
    /// table can be read, but not searched.
    pub(super) fn rebuild(
        &mut self,
        survivors: NodeSet,
        capacity: usize,
        meter: &mut Meter,
    ) -> Result<(), GiveUp> {
        self.is_searchable = false;
        let end = self.end().max(capacity + 1);
        reserve(&mut self.nodes, end)?;
        meter.refill(&mut self.slots, EMPTY, capacity + capacity / 2 + 1)?;
        self.id_mask = end.next_power_of_two() as u32 - 1;
        let mut ahead = survivors.iter().skip(LOOKAHEAD);
        for id in survivors.iter().filter(|&id| id != NodeId::TERMINAL) {
            meter.tick()?;
            if let Some(id) = ahead.next() {
                prefetch(&self.slots, self.home(self.node(id)).0);
            }
            let (mut position, tag) = self.home(self.node(id));
            while self.slots[position] != EMPTY {
                position = self.next(position);
            }
            self.slots[position] = tag | id.0;
        }
        drop(ahead);
        self.survivors = survivors;
        self.last_added = NodeId::TERMINAL;
        self.is_searchable = true;
        Ok(())
    }

    /// Where the search for `node` starts, and the tag of its slot.
    #[inline]
    fn home(&self, node: Node) -> (usize, u32) {
        let hash = hash(node.low, node.high, node.level.0);
        let position = ((hash >> 32) * self.slots.len() as u64) >> 32;
        (position as usize, hash as u32 & !self.id_mask)
    }

    #[inline]
    fn next(&self, position: usize) -> usize {
        if position + 1 == self.slots.len() { 0 } else { position + 1 }
    }
}
