//! Sets of nodes, with one bit for each place in the table.

use super::node::NodeId;

#[derive(Default)]
pub(super) struct NodeSet {
    words: Vec<u64>,
}

impl NodeSet {
    /// Makes room for the ids below `end`; no others may be inserted or looked up.
    pub(super) fn cover(&mut self, end: usize) {
        let words = end.div_ceil(64).max(self.words.len());
        self.words.resize(words, 0);
    }

    pub(super) fn contains(&self, id: NodeId) -> bool {
        self.words[id.index() / 64] >> (id.0 % 64) & 1 == 1
    }

    /// Returns whether the node is new to the set.
    pub(super) fn insert(&mut self, id: NodeId) -> bool {
        let is_new = !self.contains(id);
        self.words[id.index() / 64] |= 1 << (id.0 % 64);
        is_new
    }

    pub(super) fn remove(&mut self, id: NodeId) {
        self.words[id.index() / 64] &= !(1 << (id.0 % 64));
    }

    /// The least id from `start` on that is not in the set.
    pub(super) fn first_absent(&self, start: NodeId) -> NodeId {
        let mut id = start.0;
        while let Some(word) = self.words.get(id as usize / 64) {
            let absent = !word >> (id % 64);
            if absent != 0 {
                return NodeId(id + absent.trailing_zeros());
            }
            id = (id | 63) + 1;
        }
        NodeId(id)
    }

    /// The members, in ascending order.
    pub(super) fn iter(&self) -> impl Iterator<Item = NodeId> {
        self.words.iter().zip(0u32..).flat_map(|(&word, index)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros())?;
                rest &= rest - 1;
                Some(NodeId(index * 64 + bit))
            })
        })
    }
}
