//! The equality layer: congruence closure (Detlefs, Nelson and Saxe, "Simplify: A Theorem Prover
//! for Program Checking"), to which every operator and function is uninterpreted until all its
//! arguments have values.
//!
//! Atoms are nodes too, and a fact merges its atom with `true` or `false`. So a conflict is always
//! a merge of two values, and an atom that joins a value is propagated.

mod proof;
mod valuation;

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use proof::{Cause, Merge};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
pub(super) use valuation::Valuation;

use super::{Fact, Halt, Incremental};
use crate::budget::GiveUp;
use crate::engines::lazy::context::Context;
use crate::engines::lazy::functions::Calls;
use crate::ir::{Node, Op, Symbol, Term, TermMap, Terms, Value};

/// Operators are evaluated only up to results of this many significant bits.
const LONGEST_VALUE: u64 = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Id(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Value,
    Constant,
    Op(Op),
    Function(Symbol),
}

type Args = SmallVec<[Id; 2]>;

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

enum Change {
    Merged { absorbed: Id, edge: [Id; 2] },
    Signed((Head, Args)),
}

#[derive(Default)]
pub(super) struct Equality {
    vertices: Vec<Vertex>,
    ids: TermMap<Id>,
    /// An application for each head and roots of arguments. Entries with former roots do no harm.
    signatures: FxHashMap<(Head, Args), Id>,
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
        let merge = |pair: &[Term; 2]| (pair.map(|word| self.ids[&word]), Cause::Axiom);
        self.pending.extend(axioms.iter().map(merge));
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

    fn close(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(merge) = self.pending.pop_front() {
            cx.step()?;
            self.merge(&mut cx.terms, merge)?;
        }
        Ok(())
    }

    fn merge(&mut self, terms: &mut Terms, (mut edge, cause): Merge) -> Result<(), Halt> {
        let weight = |id| (self[self[id].root].head == Head::Value, self[self[id].root].size);
        edge.sort_by_key(|&id| weight(id));
        let [absorbed, root] = edge.map(|id| self[id].root);
        if absorbed == root {
            return Ok(());
        }
        if self[absorbed].head == Head::Value {
            return Err(Halt::Conflict(self.explain_clash((edge, cause))));
        }
        self.link((edge, cause));
        let members = self.members(absorbed);
        members.iter().for_each(|&member| self[member].root = root);
        self[root].size += self[absorbed].size;
        self.swap_successors(absorbed, root);
        self.changes.push(Change::Merged { absorbed, edge });
        for member in members {
            if self[member].is_atom && self[root].head == Head::Value {
                self.implied
                    .push_back(Fact { atom: self[member].term, truth: root == truth(true) });
            }
            for index in 0..self[member].users.len() {
                self.revisit(terms, self[member].users[index]);
            }
        }
        Ok(())
    }

    /// Finds what an application is equal to, now that the class of an argument has changed.
    fn revisit(&mut self, terms: &mut Terms, id: Id) {
        let head = self[id].head;
        let mut roots: Args = self[id].args.iter().map(|&arg| self[arg].root).collect();
        if let Head::Op(op) = head {
            if matches!(op, Op::Eq | Op::Ult | Op::Slt) && roots[0] == roots[1] {
                return self.pending.push_back(([id, truth(op == Op::Eq)], Cause::EqualSides(id)));
            }
            if let Some(value) = self.evaluate(terms, op, &roots) {
                let value = self.value_vertex(terms, value);
                return self.pending.push_back(([id, value], Cause::Evaluation(id)));
            }
            if op.is_commutative() {
                roots.sort_unstable();
            }
        }
        let twin = match self.signatures.entry((head, roots)) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.changes.push(Change::Signed(entry.key().clone()));
                *entry.insert(id)
            }
        };
        if self[twin].root != self[id].root {
            let crossed = self[self[id].args[0]].root != self[self[twin].args[0]].root;
            self.pending.push_back(([id, twin], Cause::Congruence { crossed }));
        }
    }

    fn evaluate(&self, terms: &Terms, op: Op, roots: &[Id]) -> Option<Value> {
        let values = roots.iter().map(|&root| terms.as_value(self[root].term));
        op.evaluate(&values.collect::<Option<SmallVec<[&Value; 2]>>>()?, LONGEST_VALUE)
    }

    fn members(&self, root: Id) -> SmallVec<[Id; 8]> {
        let next = |&member: &Id| Some(self[member].next).filter(|&next| next != root);
        std::iter::successors(Some(root), next).collect()
    }

    /// Joins two rings, or parts them again.
    fn swap_successors(&mut self, a: Id, b: Id) {
        (self[a].next, self[b].next) = (self[b].next, self[a].next);
    }

    fn undo(&mut self, change: Change) {
        match change {
            Change::Signed(signature) => drop(self.signatures.remove(&signature)),
            Change::Merged { absorbed, edge } => {
                let root = self[absorbed].root;
                self.swap_successors(absorbed, root);
                self[root].size -= self[absorbed].size;
                self.members(absorbed).into_iter().for_each(|member| self[member].root = absorbed);
                self.unlink(edge);
            }
        }
    }
}

impl Incremental for Equality {
    fn depth(&self) -> usize {
        self.marks.len()
    }

    fn push(&mut self, cx: &mut Context, fact: Fact) -> Result<(), Halt> {
        self.marks.push(self.changes.len());
        let atom = self.ids[&fact.atom];
        self.pending.push_back(([atom, truth(fact.truth)], Cause::Fact(fact)));
        if let (Head::Op(Op::Eq), &[x, y], true) =
            (self[atom].head, &self[atom].args[..], fact.truth)
        {
            self.pending.push_back(([x, y], Cause::Fact(fact)));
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
