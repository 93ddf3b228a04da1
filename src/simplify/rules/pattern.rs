//! Shapes of terms that several rules look for.

use crate::ir::{BitVector, Node, Op, Term, Terms};

impl Terms {
    pub(super) fn is(&self, word: Term, test: fn(&BitVector) -> bool) -> bool {
        self.as_word(word).is_some_and(test)
    }

    pub(super) fn is_value(&self, term: Term) -> bool {
        self.as_value(term).is_some()
    }

    /// All zeros or all ones.
    pub(super) fn is_uniform(&self, word: Term) -> bool {
        self.is(word, |value| value.significant_bits() == 0)
    }

    /// A word as wide as `like`.
    pub(super) fn word_like(&mut self, like: Term, value: i8) -> Term {
        self.word(self.width(like), value)
    }

    /// Whether one is the `not` or `bvnot` of the other.
    pub(super) fn are_complements(&self, x: Term, y: Term) -> bool {
        let negates = |x, y| matches!(self.node(x), Node::Op(Op::Not | Op::BvNot, &[z]) if z == y);
        negates(x, y) || negates(y, x)
    }

    /// The parts of an `ite` between two values.
    pub(super) fn as_choice_of_values(&self, term: Term) -> Option<[Term; 3]> {
        self.as_op(Op::Ite, term).filter(|&[_, x, y]| self.is_value(x) && self.is_value(y))
    }

    pub(super) fn as_sign_extension(&self, word: Term) -> Option<Term> {
        match self.node(word) {
            Node::Op(Op::SignExtend(_), &[inner]) => Some(inner),
            _ => None,
        }
    }

    /// How many top bits are plainly zero.
    pub(super) fn leading_zeros(&self, word: Term) -> u64 {
        let top = self.as_op(Op::Concat, word).map_or(word, |[high, _]| high);
        let value = self.as_word(top).filter(|value| !value.is_negative());
        value.map_or(0, |value| value.width().bits() - value.significant_bits())
    }

    /// The fewest low bits from which `word` plainly follows by sign extension.
    pub(super) fn signed_length(&self, word: Term) -> u64 {
        match self.as_word(word) {
            Some(value) => value.significant_bits() + 1,
            None => self.bits(self.as_sign_extension(word).unwrap_or(word)),
        }
    }

    /// The bits from `cut` up, and the bits below.
    pub(super) fn split(&mut self, word: Term, cut: u64) -> [Term; 2] {
        [self.extract(word, self.bits(word) - 1, cut), self.extract(word, cut - 1, 0)]
    }
}
