//! One block of bits, repeated.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::{One, Zero};

/// `length` bits, of which bit `i` is bit `i % period` of the block. Unless the run is empty, the
/// block fits into it at least once, and a block of equal bits has one bit.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    block: BigUint,
    period: u64,
    length: u64,
}

/// `bits` ones.
pub(super) fn mask(bits: u64) -> BigUint {
    (BigUint::one() << bits) - 1_u8
}

impl Run {
    /// Bits of `block` from `period` up are ignored.
    pub(super) fn new(block: BigUint, period: u64, length: u64) -> Self {
        let period = period.min(length);
        let block = block & mask(period);
        match block.count_ones() {
            0 => Self::fill(false, length),
            ones if ones == period => Self::fill(true, length),
            _ => Self { block, period, length },
        }
    }

    pub(crate) fn fill(bit: bool, length: u64) -> Self {
        Self { block: u8::from(bit).into(), period: 1, length }
    }

    /// `copies` of these bits, which come least significant first.
    pub(crate) fn repeating(bits: impl IntoIterator<Item = bool>, copies: u64) -> Self {
        let digits: Vec<u8> = bits.into_iter().map(u8::from).collect();
        let block = BigUint::from_radix_le(&digits, 2).expect("every digit is 0 or 1");
        Self::new(block, digits.len() as u64, digits.len() as u64 * copies)
    }

    pub(crate) fn period(&self) -> u64 {
        self.period
    }

    pub(crate) fn length(&self) -> u64 {
        self.length
    }

    pub(crate) fn bit(&self, index: u64) -> bool {
        self.block.bit(index % self.period)
    }

    /// `length` bits from `start` up, as if the block repeated for ever.
    pub(super) fn window(&self, start: u64, length: u64) -> BigUint {
        let phase = start % self.period;
        let mut bits = &self.block >> phase;
        if phase + length > self.period {
            bits |= (&self.block & mask(phase)) << (self.period - phase);
        }
        let mut filled = self.period;
        while filled < length {
            bits |= &bits << filled;
            filled *= 2;
        }
        bits & mask(length)
    }

    pub(super) fn slice(&self, start: u64, length: u64) -> Self {
        let period = self.period.min(length);
        Self::new(self.window(start, period), period, length)
    }

    pub(super) fn not(&self) -> Self {
        Self { block: &self.block ^ mask(self.period), ..*self }
    }

    pub(super) fn lengthen(&mut self, extra: u64) {
        self.length += extra;
    }

    /// Two periodic strings that agree for the sum of their periods agree for ever: Fine and Wilf,
    /// "Uniqueness Theorems for Periodic Functions".
    fn decisive_length(&self, other: &Self) -> u64 {
        other.length.min(self.period + other.period)
    }

    pub(super) fn is_continued_by(&self, next: &Self) -> bool {
        let length = self.decisive_length(next);
        self.window(self.length, length) == next.window(0, length)
    }

    /// The unsigned order of two equally long runs.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let length = self.decisive_length(other);
        let top = |run: &Self| run.window(run.length - length, length);
        top(self).cmp(&top(other))
    }

    /// The highest index that holds `bit`.
    pub(super) fn highest(&self, bit: bool) -> Option<u64> {
        let start = self.length - self.period;
        let top = self.window(start, self.period);
        let matches = if bit { top } else { top ^ mask(self.period) };
        (!matches.is_zero()).then(|| start + matches.bits() - 1)
    }

    pub(super) fn lowest_one(&self) -> Option<u64> {
        self.block.trailing_zeros()
    }

    /// SMT-LIB terms for the whole blocks and then for the rest, if there is any.
    pub(super) fn terms(&self) -> impl Iterator<Item = String> {
        let literal = |length: u64| {
            let digits = self.window(0, length).to_str_radix(2);
            format!("#b{}{digits}", "0".repeat(length as usize - digits.len()))
        };
        let whole = match self.length / self.period {
            1 => literal(self.period),
            copies => format!("((_ repeat {copies}) {})", literal(self.period)),
        };
        let rest = self.length % self.period;
        [whole].into_iter().chain((rest > 0).then(|| literal(rest)))
    }
}
