//! Explanations from a proof forest (Nieuwenhuis and Oliveras, "Proof-Producing Congruence
//! Closure"). Each merge adds an edge, and later merges leave the path between two vertices as it
//! is, so an explanation can wait until it is asked for.

use std::iter::{successors, zip};

use rustc_hash::FxHashSet;

use super::Equality;
use super::graph::{Cause, Id, Merge};
use crate::engines::lazy::theory::Fact;
use crate::ir::Term;

/// An explanation in the making.
#[derive(Default)]
struct Proof {
    facts: Vec<Fact>,
    /// Pairs whose equality is still to be explained.
    goals: Vec<[Id; 2]>,
}

impl Equality {
    /// The facts that give `atom` its truth value.
    pub(crate) fn explain(&self, atom: Term) -> Vec<Fact> {
        let id = self.ids[&atom];
        self.complete(Proof { facts: Vec::new(), goals: vec![[id, self[id].root]] })
    }

    /// The facts that would merge two values.
    pub(super) fn explain_clash(&self, merge: Merge) -> Vec<Fact> {
        let goals = merge.edge.map(|id| [id, self[id].root]).into();
        let mut proof = Proof { facts: Vec::new(), goals };
        self.unfold(merge, &mut proof);
        self.complete(proof)
    }

    /// Makes `from` the root of its tree, and hangs it under `to`.
    pub(super) fn link(&mut self, Merge { edge: [from, to], cause }: Merge) {
        let (mut child, mut edge) = (from, (to, cause));
        while let Some((parent, cause)) = self[child].proof.replace(edge) {
            (child, edge) = (parent, (child, cause));
        }
    }

    /// Later links may have turned the edge around.
    pub(super) fn unlink(&mut self, [a, b]: [Id; 2]) {
        let child = if self.parent(a) == Some(b) { a } else { b };
        self[child].proof = None;
    }

    fn parent(&self, id: Id) -> Option<Id> {
        self[id].proof.map(|(parent, _)| parent)
    }

    fn complete(&self, mut proof: Proof) -> Vec<Fact> {
        let mut unfolded = FxHashSet::default();
        while let Some(goal) = proof.goals.pop() {
            for child in self.edges_between(goal).filter(|&child| unfolded.insert(child)) {
                let (parent, cause) = self[child].proof.expect("an edge starts here");
                self.unfold(Merge { edge: [child, parent], cause }, &mut proof);
            }
        }
        proof.facts.sort_unstable();
        proof.facts.dedup();
        proof.facts
    }

    /// The lower ends of the edges on the path between two vertices of one tree.
    fn edges_between(&self, ends: [Id; 2]) -> impl Iterator<Item = Id> + use<> {
        let ancestors = |id| successors(Some(id), |&id| self.parent(id)).collect::<Vec<_>>();
        let [mut left, mut right] =
            if ends[0] == ends[1] { Default::default() } else { ends.map(ancestors) };
        while !left.is_empty() && left.last() == right.last() {
            left.pop();
            right.pop();
        }
        left.into_iter().chain(right)
    }

    fn unfold(&self, Merge { edge: [a, b], cause }: Merge, proof: &mut Proof) {
        match cause {
            Cause::Axiom => {}
            Cause::Fact(fact) => proof.facts.push(fact),
            Cause::Congruence { crossed } => {
                let mut others = self[b].args.clone();
                if crossed {
                    others.reverse();
                }
                proof.goals.extend(zip(&self[a].args, others).map(|(&x, y)| [x, y]));
            }
            Cause::EqualSides(id) => proof.goals.push([self[id].args[0], self[id].args[1]]),
            Cause::Evaluation(id) => {
                proof.goals.extend(self[id].args.iter().map(|&arg| [arg, self[arg].root]));
            }
        }
    }
}
