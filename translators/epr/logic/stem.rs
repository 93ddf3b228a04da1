//! The kinds of predicates, each with the letter that starts their names.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stem {
    /// A constant, a function or a witness, which no rule defines.
    Input,
    /// Some bit of a block is set, as where two words differ.
    Difference,
    /// What comes into a position or a block.
    CarryIn,
    /// What comes out of it.
    CarryOut,
    /// A literal word.
    Constant,
    /// The index lies in a range.
    Range,
    /// One index is the other plus a constant.
    Offset,
    /// The argument is one.
    Variable,
    /// An argument has the value of a bit.
    Argument,
    Plain,
}

impl Stem {
    pub(super) fn letter(self) -> u8 {
        match self {
            Self::Input => b'x',
            Self::Difference => b'd',
            Self::CarryIn => b'c',
            Self::CarryOut => b'u',
            Self::Constant => b'k',
            Self::Range => b'r',
            Self::Offset => b's',
            Self::Variable => b'v',
            Self::Argument => b'a',
            Self::Plain => b'p',
        }
    }

    /// Where a file in the tree style first mentions such predicates.
    ///
    /// Vampire resolves on the atom with the most arguments, and among those, on the predicate that
    /// came last. With those of the trees first, it gets rid of all that is local to a position
    /// before it joins two positions, which is over ten times as fast.
    pub(super) fn rank(self) -> u8 {
        match self {
            Self::Difference => 0,
            Self::CarryIn => 1,
            Self::CarryOut => 2,
            _ => 3,
        }
    }
}
