//! The operators of SMT-LIB's core, bit-vector and array theories.

use std::fmt;

use super::ArraySort;

/// Declares each operator once, with its SMT-LIB name.
macro_rules! operators {
    (plain { $($plain:ident $name:literal)* } indexed { $($indexed:ident $head:literal)* }) => {
        /// An operator, with the meaning that SMT-LIB gives it. It displays as SMT-LIB.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = concat!("`", $name, "`")] $plain,)*
            $(#[doc = concat!("`(_ ", $head, " n)`")] $indexed(u64),)*
            /// `(_ extract high low)`
            Extract {
                /// The most significant bit taken.
                high: u64,
                /// The least significant bit taken.
                low: u64,
            },
            /// `select`
            Select,
            /// `store`
            Store,
            /// `(as const sort)`
            ConstArray(ArraySort),
            /// `lambda`, over a variable and an element. Only a script can make one.
            Lambda(ArraySort),
        }

        impl Op {
            /// Every operator on truth values and words that takes no index.
            pub const PLAIN: &[Self] = &[$(Self::$plain),*];

            /// The SMT-LIB name, without indices.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$plain => $name,)*
                    $(Self::$indexed(_) => $head,)*
                    Self::Extract { .. } => "extract",
                    Self::Select => "select",
                    Self::Store => "store",
                    Self::ConstArray(_) => "const",
                    Self::Lambda(_) => "lambda",
                }
            }

            /// The operator with this SMT-LIB name and these indices.
            pub(crate) fn from_name(name: &str, indices: &[u64]) -> Option<Self> {
                match (name, indices) {
                    $(($name, []) => Some(Self::$plain),)*
                    $(($head, &[index]) => Some(Self::$indexed(index)),)*
                    ("extract", &[high, low]) => Some(Self::Extract { high, low }),
                    ("select", []) => Some(Self::Select),
                    ("store", []) => Some(Self::Store),
                    _ => None,
                }
            }
        }

        impl fmt::Display for Op {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$indexed(index) => write!(f, "(_ {} {index})", $head),)*
                    Self::Extract { high, low } => write!(f, "(_ extract {high} {low})"),
                    Self::ConstArray(sort) => write!(f, "(as const {sort})"),
                    _ => f.write_str(self.name()),
                }
            }
        }
    };
}

operators! {
    plain {
        Not "not"  And "and"  Or "or"  Xor "xor"  Implies "=>"
        Eq "="  Distinct "distinct"  Ite "ite"
        BvNot "bvnot"  BvAnd "bvand"  BvOr "bvor"  BvXor "bvxor"
        BvNand "bvnand"  BvNor "bvnor"  BvXnor "bvxnor"  Comp "bvcomp"
        Neg "bvneg"  Add "bvadd"  Sub "bvsub"  Mul "bvmul"
        Udiv "bvudiv"  Urem "bvurem"  Sdiv "bvsdiv"  Srem "bvsrem"  Smod "bvsmod"
        Shl "bvshl"  Lshr "bvlshr"  Ashr "bvashr"  Concat "concat"
        Ult "bvult"  Ule "bvule"  Ugt "bvugt"  Uge "bvuge"
        Slt "bvslt"  Sle "bvsle"  Sgt "bvsgt"  Sge "bvsge"
        Nego "bvnego"  Uaddo "bvuaddo"  Saddo "bvsaddo"  Usubo "bvusubo"  Ssubo "bvssubo"
        Umulo "bvumulo"  Smulo "bvsmulo"  Sdivo "bvsdivo"
    }
    indexed {
        ZeroExtend "zero_extend"  SignExtend "sign_extend"  Repeat "repeat"
        RotateLeft "rotate_left"  RotateRight "rotate_right"
    }
}

impl Op {
    pub(crate) fn is_commutative(self) -> bool {
        use Op::*;
        matches!(self, And | Or | Eq | BvAnd | BvOr | BvXor | Add | Mul)
    }
}

/// A binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// `forall`
    Forall,
    /// `exists`
    Exists,
}

impl Quantifier {
    pub(crate) fn dual(self) -> Self {
        match self {
            Self::Forall => Self::Exists,
            Self::Exists => Self::Forall,
        }
    }

    /// The connective that this quantifier generalises, and so distributes over.
    pub(crate) fn junction(self) -> Op {
        match self {
            Self::Forall => Op::And,
            Self::Exists => Op::Or,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Forall => "forall",
            Self::Exists => "exists",
        }
    }
}
