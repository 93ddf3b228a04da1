//! The computed cache: a direct-mapped table of results, in which a newer one evicts an older.

use super::meter::{CHUNK, Meter, reserve};
use super::node::{Edge, NodeId, hash};
use super::node_set::NodeSet;
use super::prefetch::prefetch;
use crate::budget::GiveUp;

pub(super) const BYTES_PER_ENTRY: usize = size_of::<Entry>();

/// Tells the operations apart. If-then-else puts its third operand here; the others set the top
/// bit, which no edge has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tag(u32);

impl Tag {
    pub(super) const AND: Self = Self(0b100 << 29);
    pub(super) const XOR: Self = Self(0b101 << 29);
    /// The number of variable maps that tags can tell apart.
    pub(super) const SERIALS: u32 = 1 << 29;

    pub(super) fn ite(otherwise: Edge) -> Self {
        Self(otherwise.bits())
    }

    pub(super) fn quantify(serial: u32) -> Self {
        Self(0b110 << 29 | serial)
    }

    pub(super) fn substitute(serial: u32) -> Self {
        Self(0b111 << 29 | serial)
    }

    fn node(self) -> NodeId {
        NodeId(if self.0 >> 31 == 0 { self.0 >> 1 } else { 0 })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key(pub(super) Edge, pub(super) Edge, pub(super) Tag);

#[derive(Clone, Copy)]
struct Entry {
    key: Key,
    result: Edge,
}

/// A true fact that is never asked for.
const BLANK: Entry = Entry { key: Key(Edge::FALSE, Edge::FALSE, Tag::AND), result: Edge::FALSE };

pub(super) struct Cache {
    /// The length is a power of two.
    entries: Vec<Entry>,
}

impl Cache {
    pub(super) fn new() -> Self {
        Self { entries: vec![BLANK; 64] }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<Edge> {
        let entry = &self.entries[self.position(key)];
        (entry.key == key).then_some(entry.result)
    }

    #[inline]
    pub(super) fn prefetch(&self, key: Key) {
        prefetch(&self.entries, self.position(key));
    }

    #[inline]
    pub(super) fn put(&mut self, key: Key, result: Edge) {
        let position = self.position(key);
        self.entries[position] = Entry { key, result };
    }

    /// Doubles the cache as long as it stays within `len` entries. An entry then belongs in one of
    /// two places, so a copy in both spares the hashing.
    pub(super) fn grow(&mut self, len: usize, meter: &Meter) -> Result<(), GiveUp> {
        while 2 * self.len() <= len {
            let half = self.len();
            reserve(&mut self.entries, 2 * half)?;
            for start in (0..half).step_by(CHUNK) {
                let check = meter.budget.check();
                check.inspect_err(|_| self.entries.truncate(half))?;
                let chunk = start..half.min(start + CHUNK);
                self.entries.extend_from_within(chunk);
            }
        }
        Ok(())
    }

    /// Forgets the results that mention a node outside `live`.
    pub(super) fn retain(&mut self, live: &NodeSet, meter: &Meter) -> Result<(), GiveUp> {
        for chunk in self.entries.chunks_mut(CHUNK) {
            meter.budget.check()?;
            for entry in chunk {
                let Key(f, g, tag) = entry.key;
                let nodes = [f.node(), g.node(), tag.node(), entry.result.node()];
                // Without short circuits, as the outcome is hard to predict.
                let keep = nodes.iter().fold(true, |all, &id| all & live.contains(id));
                *entry = std::hint::select_unpredictable(keep, *entry, BLANK);
            }
        }
        Ok(())
    }

    #[inline]
    fn position(&self, Key(f, g, tag): Key) -> usize {
        // Symmetric, so that an entry can be prefetched before the operands are sorted.
        (hash(f.min(g), f.max(g), tag.0) >> 32) as usize & (self.len() - 1)
    }
}
