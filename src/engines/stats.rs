//! What a query did, for people to read.

use std::fmt;

use indexmap::IndexMap;

/// Named counts, in the order in which they were first touched.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    counts: IndexMap<&'static str, u64>,
    winners: Vec<&'static str>,
}

impl Stats {
    /// Names are `area.thing`, such as `sat.clauses`.
    pub(crate) fn add(&mut self, name: &'static str, amount: u64) {
        *self.counts.entry(name).or_default() += amount;
    }

    /// Adds the counts of a part of the work, which found the answer if it names an engine.
    pub(crate) fn absorb(&mut self, part: Self) {
        self.winners.extend(&part.winners);
        self.absorb_counts(part);
    }

    /// Adds the counts of work on some other question.
    pub(crate) fn absorb_counts(&mut self, part: Self) {
        part.counts.into_iter().for_each(|(name, count)| self.add(name, count));
    }

    /// Credits the answer to an engine, or to a variant of the engine credited last.
    pub(crate) fn credit(&mut self, winner: &'static str) {
        self.winners.push(winner);
    }

    /// The engine that found the answer.
    pub fn engine(&self) -> Option<&str> {
        self.winners.first().copied()
    }

    /// Each name with its count.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.counts.iter().map(|(&name, &count)| (name, count))
    }
}

/// One `name: count` on each line.
impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.winners.is_empty() {
            writeln!(f, "engine: {}", self.winners.join(", "))?;
        }
        self.iter().try_for_each(|(name, count)| writeln!(f, "{name}: {count}"))
    }
}
