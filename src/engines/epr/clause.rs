//! Many-sorted clauses with equality.

use crate::ir::{Sort, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SortId(pub(super) usize);

/// A function, a constant or a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FunctionId(pub(super) usize);

/// A position in the terms of one clause.
pub(super) type Slot = usize;

#[derive(Default)]
pub(super) struct ClauseSet {
    pub(super) sorts: Vec<Sort>,
    pub(super) functions: Vec<Function>,
    pub(super) clauses: Vec<Clause>,
    /// Whether all sorts are declared. Words are read as elements and their operators as free
    /// functions, so with those the clauses may have a model although the formula has none.
    pub(super) is_exact: bool,
}

pub(super) struct Function {
    /// The symbol of the formula, unless it names a subformula or an operator.
    pub(super) symbol: Option<Symbol>,
    pub(super) parameters: Vec<SortId>,
    /// A predicate has none.
    pub(super) result: Option<SortId>,
}

#[derive(Default)]
pub(super) struct Clause {
    /// Each once, after its arguments.
    pub(super) terms: Vec<Subterm>,
    pub(super) literals: Vec<(Atom<Slot>, bool)>,
    /// Whether a function has a variable in its arguments.
    pub(super) makes_terms: bool,
}

pub(super) enum Subterm {
    Variable(SortId),
    Call { function: FunctionId, args: Vec<Slot>, is_ground: bool },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom<T> {
    Holds(FunctionId, Vec<T>),
    Equal(T, T),
}

impl Subterm {
    pub(super) fn is_ground(&self) -> bool {
        matches!(self, Self::Call { is_ground: true, .. })
    }
}

impl Clause {
    /// Its functions and predicates, some more than once.
    pub(super) fn functions(&self) -> impl Iterator<Item = FunctionId> {
        let called = self.terms.iter().filter_map(|term| match term {
            Subterm::Call { function, .. } => Some(*function),
            Subterm::Variable(_) => None,
        });
        called.chain(self.literals.iter().filter_map(|(atom, _)| match atom {
            Atom::Holds(predicate, _) => Some(*predicate),
            Atom::Equal(..) => None,
        }))
    }
}
