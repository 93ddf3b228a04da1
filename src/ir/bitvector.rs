//! Words as signed big integers, so that a wide word with a short description stays short.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Width;

/// Wider words are displayed as terms, since their literals would not fit on any screen.
const WIDEST_LITERAL: u64 = 1 << 20;

/// A word of a fixed width.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitVector {
    width: Width,
    /// The two's complement reading, in `-2^(width-1) .. 2^(width-1)`: all ones is -1.
    signed: BigInt,
}

impl BitVector {
    /// The word that is congruent to `value` modulo `2^width`.
    pub fn new(width: Width, value: impl Into<BigInt>) -> Self {
        let mut signed = value.into();
        if signed.bits() >= width.bits() {
            let modulus = BigInt::one() << width.bits();
            signed &= &modulus - 1;
            if signed.bit(width.bits() - 1) {
                signed -= modulus;
            }
        }
        Self { width, signed }
    }

    /// The word with these bits, least significant first.
    pub(crate) fn from_bits(bits: impl IntoIterator<Item = bool>) -> Self {
        let digits: Vec<u8> = bits.into_iter().map(u8::from).collect();
        let value = BigUint::from_radix_le(&digits, 2).expect("every digit is 0 or 1");
        Self::new(Width::of(digits.len() as u64), value)
    }

    /// The number of bits.
    pub fn width(&self) -> Width {
        self.width
    }

    /// The bit at `index`, counted from the least significant.
    pub fn bit(&self, index: u64) -> bool {
        self.signed.bit(index)
    }

    /// The two's complement reading.
    pub fn signed(&self) -> &BigInt {
        &self.signed
    }

    /// The unsigned reading. If the top bit is set, it takes memory in proportion to the width.
    pub fn unsigned(&self) -> BigUint {
        match self.signed.sign() {
            Sign::Minus => (BigUint::one() << self.width.bits()) - self.signed.magnitude(),
            _ => self.signed.magnitude().clone(),
        }
    }

    /// The unsigned reading, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        if self.is_negative() && self.width.bits() > 64 {
            return None;
        }
        self.unsigned().to_u64()
    }

    /// Every bit from this index up equals the top bit.
    pub(crate) fn significant_bits(&self) -> u64 {
        if self.is_negative() { (!&self.signed).bits() } else { self.signed.bits() }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.signed.is_zero()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.to_u64() == Some(1)
    }

    pub(crate) fn is_ones(&self) -> bool {
        self.is_negative() && self.signed.magnitude().is_one()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.signed.is_negative()
    }

    pub(crate) fn is_min_signed(&self) -> bool {
        self.trailing_zeros() == self.width.bits() - 1
    }

    pub(crate) fn is_max_signed(&self) -> bool {
        self.with(!&self.signed).is_min_signed()
    }

    /// The width, for zero.
    pub(crate) fn trailing_zeros(&self) -> u64 {
        self.signed.trailing_zeros().unwrap_or(self.width.bits())
    }

    /// The `k` for which this word is `2^k`.
    pub(crate) fn exact_log2(&self) -> Option<u64> {
        let is_power = !self.is_negative() && self.signed.magnitude().count_ones() == 1;
        (is_power || self.is_min_signed()).then(|| self.trailing_zeros())
    }

    /// This word as a shift distance: any distance past the width acts like the width.
    pub(crate) fn shift_distance(&self) -> u64 {
        self.to_u64().unwrap_or(u64::MAX).min(self.width.bits())
    }

    pub(crate) fn unsigned_cmp(&self, other: &Self) -> Ordering {
        (self.is_negative(), &self.signed).cmp(&(other.is_negative(), &other.signed))
    }

    /// A word of the same width.
    pub(crate) fn with(&self, value: impl Into<BigInt>) -> Self {
        Self::new(self.width, value)
    }

    /// Writes an SMT-LIB term whose length does not grow with the width.
    pub(crate) fn write_short(&self, out: &mut impl fmt::Write) -> fmt::Result {
        if self.is_negative() {
            write!(out, "(bvnot (_ bv{} {}))", !&self.signed, self.width)
        } else {
            write!(out, "(_ bv{} {})", self.signed, self.width)
        }
    }
}

/// SMT-LIB notation: a `#b` literal up to 2^20 bits, and a short term beyond.
impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.width.bits() > WIDEST_LITERAL {
            return self.write_short(f);
        }
        let digits = self.unsigned().to_str_radix(2);
        let padding = "0".repeat(self.width.bits() as usize - digits.len());
        write!(f, "#b{padding}{digits}")
    }
}
