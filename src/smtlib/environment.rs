//! The names that a script has introduced, by assertion level.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Levels;
use super::datatypes::Shortcut;
use super::expr::Expr;
use super::generic::{Generic, Instance};
use super::pattern::Pattern;
use super::template::{Source, Use};
use crate::ir::{Definition, Symbol, Term, Type};

type Table<Key, Entry> = IndexMap<Key, Entry, FxBuildHasher>;

/// What a name in a term stands for.
#[derive(Clone, Debug)]
pub(super) enum Binding {
    Term(Expr),
    /// From a `:named` attribute.
    Named(Expr),
    Function(Symbol),
    Macro(Rc<Definition>),
    Generic(Rc<Generic>),
}

#[derive(Clone, Debug)]
pub(super) struct SortAlias {
    pub(super) arity: usize,
    pub(super) body: Pattern,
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
    pub(super) terms: usize,
    pub(super) sorts: usize,
    datatypes: usize,
    instances: usize,
    sources: usize,
    expansions: usize,
    stand_ins: usize,
    shortcuts: usize,
}

/// These names never shadow each other, so going back in time is truncation.
#[derive(Debug, Default)]
pub(super) struct Environment {
    pub(super) terms: Table<Box<str>, Binding>,
    pub(super) sorts: Table<Box<str>, SortAlias>,
    /// By the name of the family, and the arguments.
    pub(super) datatypes: Table<(String, Vec<Type>), Type>,
    /// The leaves of each unspecified function.
    pub(super) instances: Table<Instance, Vec<Symbol>>,
    /// Persistent, so that the parser can read one while it changes the rest.
    pub(super) sources: rpds::Vector<Source>,
    pub(super) expansions: Table<Use, Expr>,
    /// The arguments of trials, by position and type.
    pub(super) stand_ins: Table<(usize, Type), Expr>,
    /// By the equality that each is for.
    pub(super) shortcuts: Table<Term, Shortcut>,
    pub(super) levels: Levels<Mark>,
    pub(super) declarations: Declarations,
    /// How many terms the script has made.
    pub(super) made: usize,
    /// How many of those came from expanding definitions and `distinct`.
    pub(super) expanded: usize,
}

impl Environment {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            terms: self.terms.len(),
            sorts: self.sorts.len(),
            datatypes: self.datatypes.len(),
            instances: self.instances.len(),
            sources: self.sources.len(),
            expansions: self.expansions.len(),
            stand_ins: self.stand_ins.len(),
            shortcuts: self.shortcuts.len(),
        }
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
        self.datatypes.truncate(mark.datatypes);
        self.instances.truncate(mark.instances);
        self.expansions.truncate(mark.expansions);
        self.stand_ins.truncate(mark.stand_ins);
        self.shortcuts.truncate(mark.shortcuts);
        while self.sources.len() > mark.sources {
            self.sources.drop_last_mut();
        }
    }
}
