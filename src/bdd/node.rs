//! Nodes, and the edges between them.

use std::ops::Not;

use super::order::Level;

/// The place of a node in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) const TERMINAL: Self = Self(0);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A function: that of a node, or its complement if the lowest bit is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge(u32);

impl Edge {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    pub(super) fn to(node: NodeId) -> Self {
        Self(node.0 << 1)
    }

    pub(super) fn constant(value: bool) -> Self {
        Self::FALSE.negate_if(value)
    }

    pub(super) fn node(self) -> NodeId {
        NodeId(self.0 >> 1)
    }

    pub(super) fn is_constant(self) -> bool {
        self.node() == NodeId::TERMINAL
    }

    pub(super) fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn regular(self) -> Self {
        Self(self.0 & !1)
    }

    pub(super) fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    pub(super) const fn bits(self) -> u32 {
        self.0
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.negate_if(true)
    }
}

/// A test of the variable at `level`. To keep diagrams canonical, `low` is never complemented and
/// differs from `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) level: Level,
    pub(super) low: Edge,
    pub(super) high: Edge,
}

impl Node {
    /// The one leaf, which stands for false.
    pub(super) const TERMINAL: Self =
        Self { level: Level::TERMINAL, low: Edge::FALSE, high: Edge::FALSE };
}

/// Multiplicative hashing; the upper half of the result is well mixed.
pub(super) fn hash(a: Edge, b: Edge, c: u32) -> u64 {
    let pair = u64::from(a.0) << 32 | u64::from(b.0);
    let sum = pair
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .wrapping_add(u64::from(c).wrapping_mul(0xc2b2_ae3d_27d4_eb4f));
    (sum ^ sum >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}
