//! The equality layer: congruence closure (Detlefs, Nelson and Saxe, "Simplify: A Theorem Prover
//! for Program Checking"), to which every operator and function is uninterpreted until all its
//! arguments have values.
//!
//! Atoms are nodes too, and a fact merges its atom with `true` or `false`. So a conflict is always
//! a merge of two values, and an atom that joins a value is propagated.

mod closure;
mod graph;
mod proof;
mod valuation;

use std::collections::VecDeque;

use graph::{Args, Cause, Change, Head, Id, Merge, Signature};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
pub(super) use valuation::Valuation;

use super::{Fact, Halt, Layer};
use crate::budget::GiveUp;
use crate::engines::lazy::context::Context;
use crate::engines::lazy::functions::Calls;
use crate::ir::{Node, Op, Term, TermMap, Terms, Value};

/// Operators are evaluated only up to results of this many significant bits.
const LONGEST_VALUE: u64 = 1 << 12;

struct Vertex {
    term: Term,
    head: Head,
    args: Args,
    users: Vec<Id>,
    is_atom: bool,
    /// A value, if the class has one.
    root: Id,
    /// The members of a class form a ring.
    next: Id,
    /// Of the class, at its root.
    size: u32,
    /// The edge towards the root of the proof forest.
    proof: Option<(Id, Cause)>,
}

#[derive(Default)]
pub(super) struct Equality {
    vertices: Vec<Vertex>,
    ids: TermMap<Id>,
    /// An application for each signature. Entries with former roots do no harm.
    signatures: FxHashMap<Signature, Id>,
    pending: VecDeque<Merge>,
    implied: VecDeque<Fact>,
    changes: Vec<Change>,
    /// The number of changes before each fact.
    marks: Vec<usize>,
}

impl std::ops::Index<Id> for Equality {
    type Output = Vertex;

    fn index(&self, id: Id) -> &Vertex {
        &self.vertices[id.0 as usize]
    }
}

impl std::ops::IndexMut<Id> for Equality {
    fn index_mut(&mut self, id: Id) -> &mut Vertex {
        &mut self.vertices[id.0 as usize]
    }
}

/// The vertex of a truth value: `new` makes these first.
fn truth(value: bool) -> Id {
    Id(value.into())
}

/// Terms can be added only while no fact will be taken back.
impl Equality {
    pub(super) fn new(cx: &mut Context) -> Self {
        let mut equality = Self::default();
        for value in [false, true] {
            equality.value_vertex(&mut cx.terms, value.into());
        }
        equality
    }

    /// Calls come inner ones first, so the arguments of each are known before it is.
    pub(super) fn add_calls(&mut self, cx: &mut Context, calls: &Calls) -> Result<(), GiveUp> {
        for (&result, call) in calls {
            self.add_terms(cx, &call.args)?;
            self.add_vertex(&mut cx.terms, result, Head::Function(call.function), &call.args);
        }
        Ok(())
    }

    pub(super) fn add_axioms(
        &mut self,
        cx: &mut Context,
        axioms: &[[Term; 2]],
    ) -> Result<(), GiveUp> {
        self.add_terms(cx, axioms.as_flattened())?;
        for pair in axioms {
            self.equate(pair.map(|word| self.ids[&word]), Cause::Axiom);
        }
        Ok(())
    }

    pub(super) fn add_atoms(&mut self, cx: &mut Context, atoms: &[Term]) -> Result<(), GiveUp> {
        self.add_terms(cx, atoms)?;
        for atom in atoms {
            let id = self.ids[atom];
            self[id].is_atom = true;
        }
        self.close(cx).map_err(|halt| match halt {
            Halt::GiveUp(reason) => reason,
            Halt::Conflict(_) => unreachable!("naming terms contradicts nothing"),
        })
    }

    pub(super) fn pop_implied(&mut self) -> Option<Fact> {
        self.implied.pop_front()
    }

    fn add_terms(&mut self, cx: &mut Context, roots: &[Term]) -> Result<(), GiveUp> {
        for term in cx.terms.postorder_where(roots, |term| !self.ids.contains_key(&term)) {
            cx.step()?;
            let head = match cx.terms.node(term) {
                // Evaluation may have added it meanwhile.
                Node::Value(_) if self.ids.contains_key(&term) => continue,
                Node::Value(_) => Head::Value,
                Node::Op(op, _) => Head::Op(op),
                _ => Head::Constant,
            };
            let args = SmallVec::<[Term; 2]>::from(cx.terms.args(term));
            self.add_vertex(&mut cx.terms, term, head, &args);
        }
        Ok(())
    }

    fn add_vertex(&mut self, terms: &mut Terms, term: Term, head: Head, args: &[Term]) -> Id {
        let id = Id(self.vertices.len() as u32);
        let args: Args = args.iter().map(|arg| self.ids[arg]).collect();
        args.iter().for_each(|&arg| self[arg].users.push(id));
        let (users, is_atom, proof) = Default::default();
        let vertex =
            Vertex { term, head, args, users, is_atom, root: id, next: id, size: 1, proof };
        self.vertices.push(vertex);
        self.ids.insert(term, id);
        if matches!(head, Head::Op(_) | Head::Function(_)) {
            self.revisit(terms, id);
        }
        id
    }

    fn value_vertex(&mut self, terms: &mut Terms, value: Value) -> Id {
        let term = terms.value(value);
        let known = self.ids.get(&term).copied();
        known.unwrap_or_else(|| self.add_vertex(terms, term, Head::Value, &[]))
    }
}

impl Layer for Equality {
    fn depth(&self) -> usize {
        self.marks.len()
    }

    fn push(&mut self, cx: &mut Context, fact: Fact) -> Result<(), Halt> {
        self.marks.push(self.changes.len());
        let atom = self.ids[&fact.atom];
        self.equate([atom, truth(fact.truth)], Cause::Fact(fact));
        if fact.truth && self[atom].head == Head::Op(Op::Eq) {
            self.equate([self[atom].args[0], self[atom].args[1]], Cause::Fact(fact));
        }
        self.close(cx)
    }

    fn truncate(&mut self, depth: usize) {
        let Some(&mark) = self.marks.get(depth) else { return };
        self.marks.truncate(depth);
        self.changes.split_off(mark).into_iter().rev().for_each(|change| self.undo(change));
        self.pending.clear();
        self.implied.clear();
    }
}
