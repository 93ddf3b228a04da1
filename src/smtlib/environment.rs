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

/// A sort that may have parameters, as its parts in postfix order.
pub(super) type SortPattern = Vec<SortPart>;

#[derive(Clone, Copy, Debug)]
pub(super) enum SortPart {
    /// Not an array.
    Fixed(Sort),
    Parameter(usize),
    /// Of the index and the element before it.
    Array,
}

#[derive(Clone, Debug)]
pub(super) struct SortAlias {
    pub(super) arity: usize,
    pub(super) body: SortPattern,
}

/// Whether names end with their assertion level. `:global-declarations` chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Declarations {
    #[default]
    Scoped,
    Global,
}

/// How many names there were at some time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    terms: usize,
    sorts: usize,
}

/// These names never shadow each other, so going back in time is truncation.
#[derive(Debug, Default)]
pub(super) struct Environment {
    pub(super) terms: IndexMap<Box<str>, Binding, FxBuildHasher>,
    pub(super) sorts: IndexMap<Box<str>, SortAlias, FxBuildHasher>,
    pub(super) levels: Levels<Mark>,
    pub(super) declarations: Declarations,
    /// How many terms the script has made.
    pub(super) made: usize,
    /// How many of those came from expanding definitions and `distinct`.
    pub(super) expanded: usize,
}

impl Environment {
    pub(super) fn mark(&self) -> Mark {
        Mark { terms: self.terms.len(), sorts: self.sorts.len() }
    }

    /// Terms that the arena has freed count against no limit.
    pub(super) fn note_term_count(&mut self, count: usize) {
        if count < self.made {
            self.made = count;
            self.expanded = self.expanded.min(count);
        }
    }

    pub(super) fn forget_since(&mut self, mark: Mark) {
        self.terms.truncate(mark.terms);
        self.sorts.truncate(mark.sorts);
    }
}
