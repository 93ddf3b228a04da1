//! Arithmetic on indices: "`i` lies in a range" and "`j = i + k`".
//!
//! Each is a list of index patterns. In the ripple style, a long list becomes one pattern under a
//! guard predicate that all users share. That saves bytes, but a guard on two indices squares the
//! ground instances. Guards are only ever premises, so they need no rules for being false.

use std::ops::Range;

use super::Encoder;
use super::index::{Axis, Block, blocks};
use super::patterns::{Offset, Pairs, Subset};
use crate::translators::epr::Carry;
use crate::translators::epr::logic::{Arg, Bit, Stem};

/// In the ripple style, a longer list gets a guard, since each user repeats its clauses for each pattern.
const MOST_PATTERNS: usize = 2;

impl Encoder {
    /// The indices in `range`.
    pub(super) fn range(&mut self, range: Range<u64>, digits: u32) -> Vec<Subset> {
        let blocks = Vec::from_iter(blocks(range.clone()));
        if self.is_short(blocks.len()) {
            return blocks.into_iter().map(|block| Subset { block, guard: Bit::TRUE }).collect();
        }
        let guard = self.ranges.entry((range, digits)).or_insert_with(|| {
            let guard =
                Bit::from(self.clauses.defined(Stem::Range, Axis::Bit.variables(0..digits)));
            blocks.iter().for_each(|block| self.clauses.rule(&guard.at(&block.index(digits)), []));
            guard
        });
        vec![Subset { block: Block { start: 0, level: digits }, guard: guard.clone() }]
    }

    /// The pairs of an index and its successor: the paper's `succ`.
    pub(super) fn successors(&mut self, digits: u32) -> Vec<Pairs> {
        self.offset(Offset { distance: 1, low_digits: digits, high_digits: digits })
    }

    pub(super) fn offset(&mut self, offset: Offset) -> Vec<Pairs> {
        if offset.distance >> offset.high_digits != 0 {
            return Vec::new();
        }
        if let Some(known) = self.offsets.get(&offset) {
            return known.clone();
        }
        let shared = Axis::Bit.index(offset.shared_digits());
        let start = Pairs { low: shared.clone(), high: shared, guard: Bit::TRUE };
        let mut by_carry = [vec![start], vec![]];
        for digit in offset.shared_digits()..offset.high_digits {
            by_carry = self.add_digit(offset, digit, by_carry);
        }
        let [without_overflow, _] = by_carry;
        let pairs = self.shorten(offset, without_overflow);
        self.offsets.insert(offset, pairs.clone());
        pairs
    }

    /// One column of a school addition, on the patterns so far without and with a carry. Where the
    /// carry equals the distance's digit, a digit passes unchanged. Elsewhere it flips, which
    /// doubles the patterns, so they are shortened first.
    fn add_digit(
        &mut self,
        offset: Offset,
        digit: u32,
        by_carry: [Vec<Pairs>; 2],
    ) -> [Vec<Pairs>; 2] {
        let addend = offset.distance >> digit & 1 == 1;
        let mut next = [Vec::new(), Vec::new()];
        let mut extend = |patterns: &[Pairs], low, high, carry: bool| {
            next[usize::from(carry)].extend(patterns.iter().map(|pairs| pairs.extended(low, high)));
        };
        for (carry, patterns) in [false, true].into_iter().zip(by_carry) {
            if digit >= offset.low_digits {
                extend(&patterns, None, Arg::Constant(carry != addend), carry && addend);
            } else if carry == addend {
                let same = Arg::Variable(Axis::Bit.variable(digit));
                extend(&patterns, Some(same), same, carry);
            } else {
                let patterns = self.shorten(offset, patterns);
                for low in [false, true] {
                    extend(&patterns, Some(Arg::Constant(low)), Arg::Constant(!low), low);
                }
            }
        }
        next
    }

    fn is_short(&self, patterns: usize) -> bool {
        self.carry == Carry::Tree || patterns <= MOST_PATTERNS
    }

    fn shorten(&mut self, offset: Offset, patterns: Vec<Pairs>) -> Vec<Pairs> {
        if self.is_short(patterns.len()) {
            return patterns;
        }
        let shared = offset.shared_digits();
        let [low, high] = [&patterns[0].low, &patterns[0].high].map(|index| index.len() as u32);
        let others = || Axis::OtherBit.variables(shared..high);
        let variables = Axis::Bit.variables(shared..low).chain(others());
        let guard = Bit::from(self.clauses.defined(Stem::Offset, variables));
        for pairs in &patterns {
            let instance = guard.at(&pairs.low).along(Axis::OtherBit, &pairs.high);
            self.clauses.rule(&instance, [&pairs.guard]);
        }
        let high = Axis::Bit.variables(0..shared).chain(others()).map(Arg::Variable).collect();
        vec![Pairs { low: Axis::Bit.index(low), high, guard }]
    }
}
