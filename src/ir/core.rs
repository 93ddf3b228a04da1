//! The operators on truth values and words that engines and encodings know. Each of those matches on
//! [`Core`] without a wildcard, so that none can forget an operator.

use super::Op;

/// A core operator with its operands, in whatever form the caller has them.
#[derive(Debug)]
pub(crate) enum Core<'a, A> {
    Not(&'a A),
    And(&'a [A]),
    Or(&'a [A]),
    Eq(&'a A, &'a A),
    Ite(&'a A, &'a A, &'a A),
    Ult(&'a A, &'a A),
    Slt(&'a A, &'a A),
    BvNot(&'a A),
    BvAnd(&'a A, &'a A),
    BvOr(&'a A, &'a A),
    BvXor(&'a A, &'a A),
    Shl(&'a A, &'a A),
    Lshr(&'a A, &'a A),
    Ashr(&'a A, &'a A),
    Neg(&'a A),
    Add(&'a A, &'a A),
    Sub(&'a A, &'a A),
    Mul(&'a A, &'a A),
    Udiv(&'a A, &'a A),
    Urem(&'a A, &'a A),
    Concat { high: &'a A, low: &'a A },
    Extract { word: &'a A, high: u64, low: u64 },
    ZeroExtend(&'a A, u64),
    SignExtend(&'a A, u64),
    Repeat(&'a A, u64),
}

impl Op {
    /// Whether lowering leaves this operator as it is.
    pub(crate) fn is_core(self) -> bool {
        matches!(self, Self::Select | Self::Store | Self::ConstArray(_) | Self::Lambda(_))
            || self.as_core(&[(); 3]).is_some()
    }

    /// For an operator of a lowered term without arrays.
    pub(crate) fn core<A>(self, args: &[A]) -> Core<'_, A> {
        self.as_core(args).expect("the term is lowered, and has no arrays")
    }

    pub(crate) fn as_core<A>(self, args: &[A]) -> Option<Core<'_, A>> {
        let first = &args[0];
        Some(match self {
            Self::Not => Core::Not(first),
            Self::And => Core::And(args),
            Self::Or => Core::Or(args),
            Self::Eq => Core::Eq(first, &args[1]),
            Self::Ite => Core::Ite(first, &args[1], &args[2]),
            Self::Ult => Core::Ult(first, &args[1]),
            Self::Slt => Core::Slt(first, &args[1]),
            Self::BvNot => Core::BvNot(first),
            Self::BvAnd => Core::BvAnd(first, &args[1]),
            Self::BvOr => Core::BvOr(first, &args[1]),
            Self::BvXor => Core::BvXor(first, &args[1]),
            Self::Shl => Core::Shl(first, &args[1]),
            Self::Lshr => Core::Lshr(first, &args[1]),
            Self::Ashr => Core::Ashr(first, &args[1]),
            Self::Neg => Core::Neg(first),
            Self::Add => Core::Add(first, &args[1]),
            Self::Sub => Core::Sub(first, &args[1]),
            Self::Mul => Core::Mul(first, &args[1]),
            Self::Udiv => Core::Udiv(first, &args[1]),
            Self::Urem => Core::Urem(first, &args[1]),
            Self::Concat => Core::Concat { high: first, low: &args[1] },
            Self::Extract { high, low } => Core::Extract { word: first, high, low },
            Self::ZeroExtend(extra) => Core::ZeroExtend(first, extra),
            Self::SignExtend(extra) => Core::SignExtend(first, extra),
            Self::Repeat(count) => Core::Repeat(first, count),
            _ => return None,
        })
    }
}
