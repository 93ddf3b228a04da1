//! The bits of the terms built so far, kept while they have uses to come, since dead diagrams
//! would mislead sifting.
//!
//! The rest of a conjunction matters only where its first operands hold. If those fix some bits,
//! the rest is built in a scope in which these bits are constants, and which is dropped afterwards.

use rustc_hash::FxHashMap;

use super::{Bounds, Outline};
use crate::bdd::Var;
use crate::ir::{Term, TermMap, TermSet, Terms};

/// A scope builds shared terms again, so no more are opened past these limits.
const DEEPEST_SCOPE: usize = 8;
const MOST_BUILDS_PER_TERM: usize = 8;

pub(super) struct Store {
    /// The innermost is last, and only its terms are seen.
    scopes: Vec<Scope>,
    uses_to_come: TermMap<u32>,
    /// The terms that no longer count as uses of their arguments.
    released: TermSet,
    builds_left: usize,
}

#[derive(Default)]
struct Scope {
    fixed: FxHashMap<Var, bool>,
    built: TermMap<Vec<Bounds>>,
}

/// How many scopes are open.
#[derive(Clone, Copy)]
pub(super) struct Depth(usize);

impl Store {
    pub(super) fn new(outline: &Outline) -> Self {
        Self {
            scopes: vec![Scope::default()],
            uses_to_come: outline.uses.clone(),
            released: TermSet::default(),
            builds_left: MOST_BUILDS_PER_TERM * outline.postorder.len(),
        }
    }

    pub(super) fn get(&self, term: Term) -> Option<&[Bounds]> {
        self.innermost().built.get(&term).map(Vec::as_slice)
    }

    pub(super) fn fixed(&self, var: Var) -> Option<bool> {
        self.innermost().fixed.get(&var).copied()
    }

    pub(super) fn insert(&mut self, terms: &Terms, term: Term, bits: Vec<Bounds>) {
        self.scopes.last_mut().expect("the outermost scope stays").built.insert(term, bits);
        self.builds_left = self.builds_left.saturating_sub(1);
        // An argument that was skipped has not released its own arguments yet.
        let mut finished = vec![term];
        while let Some(term) = finished.pop() {
            if !self.released.insert(term) {
                continue;
            }
            for arg in terms.args(term) {
                let uses = self.uses_to_come.get_mut(arg).expect("every argument is counted");
                *uses -= 1;
                if *uses == 0 {
                    self.scopes.iter_mut().for_each(|scope| drop(scope.built.remove(arg)));
                    finished.push(*arg);
                }
            }
        }
    }

    pub(super) fn depth(&self) -> Depth {
        Depth(self.scopes.len())
    }

    pub(super) fn can_open_scope(&self, outer: Depth) -> bool {
        outer.0 < DEEPEST_SCOPE && self.builds_left > 0
    }

    /// Fixes bits in one scope right inside `outer`, unless they are fixed already.
    pub(super) fn assume(&mut self, outer: Depth, values: Vec<(Var, bool)>) {
        if values.iter().any(|&(var, _)| self.fixed(var).is_none()) {
            let mut fixed: FxHashMap<Var, bool> = values.into_iter().collect();
            fixed.extend(&self.innermost().fixed);
            self.return_to(outer);
            self.scopes.push(Scope { fixed, built: TermMap::default() });
        }
    }

    pub(super) fn return_to(&mut self, depth: Depth) {
        self.scopes.truncate(depth.0);
    }

    fn innermost(&self) -> &Scope {
        self.scopes.last().expect("the outermost scope stays")
    }
}
