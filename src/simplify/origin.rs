//! Which assumptions a simplified assertion follows from, so that a core can name them.

use rustc_hash::FxHashSet;

use crate::ir::Term;

/// A set of assumptions, as a node in [`Origins`]. By default it is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Origin(Option<u32>);

impl Origin {
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

#[derive(Clone, Copy)]
enum Set<Member> {
    Only(Member),
    Union([Origin; 2]),
}

/// A union takes constant time, and sets are spelt out only for a core.
pub(crate) struct Origins<Member = Term>(Vec<Set<Member>>);

impl<Member> Default for Origins<Member> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Member: Copy> Origins<Member> {
    pub(crate) fn of_assumption(&mut self, assumption: Member) -> Origin {
        self.add(Set::Only(assumption))
    }

    pub(crate) fn union(&mut self, parts: impl IntoIterator<Item = Origin>) -> Origin {
        let parts = parts.into_iter().filter(|part| !part.is_empty());
        let both = |all, part| if all == part { all } else { self.add(Set::Union([all, part])) };
        parts.reduce(both).unwrap_or_default()
    }

    pub(crate) fn assumptions(&self, origins: impl IntoIterator<Item = Origin>) -> Vec<Member> {
        let (mut pending, mut seen) = (Vec::from_iter(origins), FxHashSet::default());
        let mut assumptions = Vec::new();
        while let Some(origin) = pending.pop() {
            match origin.0.filter(|&set| seen.insert(set)).map(|set| self.0[set as usize]) {
                Some(Set::Only(assumption)) => assumptions.push(assumption),
                Some(Set::Union(parts)) => pending.extend(parts),
                None => {}
            }
        }
        assumptions
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    fn add(&mut self, set: Set<Member>) -> Origin {
        self.0.push(set);
        Origin(Some((self.0.len() - 1).try_into().expect("memory runs out before ids do")))
    }
}
