//! The names that a script has introduced, by assertion level.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Levels;
use crate::ir::{Definition, Sort, Symbol, Term};

/// What a name in a term stands for.
#[derive(Clone, Debug)]
pub(super) enum Binding {
    Term(Term),
    /// From a `:named` attribute.
    Named(Term),
    Function(Symbol),
    Macro(Rc<Definition>),
}

/// A sort in the body of `define-sort`.
#[derive(Clone, Copy, Debug)]
pub(super) enum SortPattern {
    Plain(Leaf),
    /// Index and element.
    Array(Leaf, Leaf),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Leaf {
    /// Not an array.
    Fixed(Sort),
    Parameter(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SortAlias {
    pub(super) arity: usize,
    pub(super) body: SortPattern,
}

/// How many names there were at some time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    terms: usize,
    sorts: usize,
}

/// Global names never shadow each other, so going back in time is truncation.
#[derive(Debug, Default)]
pub(super) struct Environment {
    pub(super) terms: IndexMap<Box<str>, Binding, FxBuildHasher>,
    pub(super) sorts: IndexMap<Box<str>, SortAlias, FxBuildHasher>,
    pub(super) levels: Levels<Mark>,
    /// Whether names outlive `pop`, as `:global-declarations` asks.
    pub(super) is_global: bool,
    /// How many terms the script has made, and how many of them by expansion.
    pub(super) made: usize,
    pub(super) expanded: usize,
}

impl Environment {
    pub(super) fn mark(&self) -> Mark {
        Mark { terms: self.terms.len(), sorts: self.sorts.len() }
    }

    pub(super) fn forget_since(&mut self, mark: Mark) {
        self.terms.truncate(mark.terms);
        self.sorts.truncate(mark.sorts);
    }
}
