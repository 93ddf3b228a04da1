//! What the text of a term stands for.

use std::rc::Rc;
use std::slice;

use super::integer::Integer;
use crate::ir::{Op, Term, Terms, Type};

/// A term of any sort that a script can use, in terms of the arena.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expr {
    Plain(Term),
    Integer(Rc<Integer>),
    Compound(Rc<Compound>),
}

/// A datatype's value, or an array with such values in it. Outside of arrays the leaves are normal.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Compound {
    ty: Type,
    leaves: Vec<Term>,
}

impl Expr {
    /// `ty` is not that of integers.
    pub(super) fn new(ty: &Type, leaves: Vec<Term>) -> Self {
        debug_assert_eq!(leaves.len(), ty.leaves().len());
        match ty {
            Type::Plain(_) => Self::Plain(leaves[0]),
            _ => Self::Compound(Rc::new(Compound { ty: ty.clone(), leaves })),
        }
    }

    pub(super) fn ty(&self, terms: &Terms) -> Type {
        match self {
            Self::Plain(term) => Type::Plain(terms.sort(*term)),
            Self::Integer(_) => Type::Int,
            Self::Compound(compound) => compound.ty.clone(),
        }
    }

    pub(super) fn leaves(&self) -> &[Term] {
        match self {
            Self::Plain(term) => slice::from_ref(term),
            Self::Integer(integer) => slice::from_ref(&integer.word),
            Self::Compound(compound) => &compound.leaves,
        }
    }

    pub(super) fn as_plain(&self) -> Option<Term> {
        if let Self::Plain(term) = self { Some(*term) } else { None }
    }
}

impl From<Integer> for Expr {
    fn from(integer: Integer) -> Self {
        Self::Integer(Rc::new(integer))
    }
}

/// `ite` and `=` that fold what is plain to see, since most tags and many bounds are constants.
impl Terms {
    pub(super) fn choice(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match self.as_bool(condition) {
            Some(false) => otherwise,
            None if then != otherwise => self.op(Op::Ite, &[condition, then, otherwise]),
            _ => then,
        }
    }

    /// A value goes on the right.
    pub(super) fn equation(&mut self, x: Term, y: Term) -> Term {
        match (self.as_value(x), self.as_value(y)) {
            _ if x == y => self.value(true),
            (Some(_), Some(_)) => self.value(false),
            (Some(_), None) => self.op(Op::Eq, &[y, x]),
            (None, _) => self.op(Op::Eq, &[x, y]),
        }
    }
}
