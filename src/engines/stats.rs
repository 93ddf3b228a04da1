//! What a query did, for people to read.

use std::fmt;

use indexmap::IndexMap;

/// Named counts, in the order in which they were first touched.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    counts: IndexMap<&'static str, u64>,
}

impl Stats {
    /// Names are `area.thing`, such as `sat.clauses`.
    pub(crate) fn add(&mut self, name: &'static str, amount: u64) {
        *self.counts.entry(name).or_default() += amount;
    }

    /// Each name with its count.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.counts.iter().map(|(&name, &count)| (name, count))
    }
}

/// One `name: count` on each line.
impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(name, count)| writeln!(f, "{name}: {count}"))
    }
}
