//! Sorts and widths.

use std::fmt;
use std::num::NonZeroU64;

/// The number of bits in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Width(NonZeroU64);

impl Width {
    /// The widest word that a formula may contain: 2^48 bits.
    pub const MAX: Self = Self::of(1 << 48);

    /// The width of `bits` bits, or `None` for zero and for more than [`Width::MAX`].
    pub fn new(bits: u64) -> Option<Self> {
        NonZeroU64::new(bits).map(Self).filter(|&width| width <= Self::MAX)
    }

    /// A width derived from checked ones. It may pass `MAX`, as a double-width product does:
    /// `MAX` leaves room for that below `u64::MAX`.
    pub(crate) const fn of(bits: u64) -> Self {
        Self(NonZeroU64::new(bits).expect("a word has at least one bit"))
    }

    /// The number of bits.
    pub const fn bits(self) -> u64 {
        self.0.get()
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The type of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// Truth values.
    Bool,
    /// Words of one width.
    BitVec(Width),
}

impl Sort {
    /// The width, for a sort of words.
    pub fn width(self) -> Option<Width> {
        match self {
            Self::Bool => None,
            Self::BitVec(width) => Some(width),
        }
    }

    /// How many bits hold a value of this sort.
    pub fn bits(self) -> u64 {
        self.width().map_or(1, Width::bits)
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("Bool"),
            Self::BitVec(width) => write!(f, "(_ BitVec {width})"),
        }
    }
}
