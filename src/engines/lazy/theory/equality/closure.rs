//! Merges classes, finds the applications that become equal by that, and takes it all back.

use std::collections::hash_map::Entry;

use smallvec::SmallVec;

use super::graph::{Cause, Change, Merge};
use super::{Args, Equality, Head, Id, LONGEST_VALUE, truth};
use crate::engines::lazy::context::Context;
use crate::engines::lazy::theory::{Fact, Halt};
use crate::ir::{Op, Terms, Value};

impl Equality {
    /// Notes a merge for the next call of `close`.
    pub(super) fn equate(&mut self, edge: [Id; 2], cause: Cause) {
        self.pending.push_back(Merge { edge, cause });
    }

    /// Carries out the pending merges, and those that follow from them.
    pub(super) fn close(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(merge) = self.pending.pop_front() {
            cx.step()?;
            self.merge(&mut cx.terms, merge)?;
        }
        Ok(())
    }

    fn merge(&mut self, terms: &mut Terms, Merge { mut edge, cause }: Merge) -> Result<(), Halt> {
        // A value stays the root of its class; otherwise the larger class absorbs the smaller.
        let weight = |id| (self[self[id].root].head == Head::Value, self[self[id].root].size);
        edge.sort_by_key(|&id| weight(id));
        let [absorbed, root] = edge.map(|id| self[id].root);
        if absorbed == root {
            return Ok(());
        }
        if self[absorbed].head == Head::Value {
            return Err(Halt::Conflict(self.explain_clash(Merge { edge, cause })));
        }
        self.link(Merge { edge, cause });
        let members = self.members(absorbed);
        members.iter().for_each(|&member| self[member].root = root);
        self[root].size += self[absorbed].size;
        self.swap_successors(absorbed, root);
        self.changes.push(Change::Merged { absorbed, edge });
        for member in members {
            if self[member].is_atom && self[root].head == Head::Value {
                let fact = Fact { atom: self[member].term, truth: root == truth(true) };
                self.implied.push_back(fact);
            }
            for index in 0..self[member].users.len() {
                self.revisit(terms, self[member].users[index]);
            }
        }
        Ok(())
    }

    /// Finds what an application is equal to, now that the class of an argument has changed.
    pub(super) fn revisit(&mut self, terms: &mut Terms, id: Id) {
        let head = self[id].head;
        let mut roots: Args = self[id].args.iter().map(|&arg| self[arg].root).collect();
        if let Head::Op(op) = head {
            if matches!(op, Op::Eq | Op::Ult | Op::Slt) && roots[0] == roots[1] {
                return self.equate([id, truth(op == Op::Eq)], Cause::EqualSides(id));
            }
            if let Some(value) = self.evaluate(terms, op, &roots) {
                let value = self.value_vertex(terms, value);
                return self.equate([id, value], Cause::Evaluation(id));
            }
            if op.is_commutative() {
                roots.sort_unstable();
            }
        }
        let twin = match self.signatures.entry((head, roots)) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.changes.push(Change::Entered(entry.key().clone()));
                *entry.insert(id)
            }
        };
        if self[twin].root != self[id].root {
            let crossed = self[self[id].args[0]].root != self[self[twin].args[0]].root;
            self.equate([id, twin], Cause::Congruence { crossed });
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

    pub(super) fn undo(&mut self, change: Change) {
        match change {
            Change::Entered(signature) => drop(self.signatures.remove(&signature)),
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
