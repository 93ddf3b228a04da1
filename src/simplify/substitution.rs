//! Substitutes many unknowns at once, where their definitions mention each other.
//!
//! One depth-first search runs over the term graph, in which an unknown leads to its definition.
//! Meeting a term that is still open closes a cycle; then the innermost open unknown gives up its
//! definition and tries its next.

use crate::ir::{Term, TermMap, TermSet, Terms};

/// A term that an unknown may be replaced by, and the literal that says so.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) value: Term,
    pub(super) literal: Term,
}

/// An unknown that was replaced.
pub(super) struct Solved {
    pub(super) unknown: Term,
    pub(super) candidate: Candidate,
    /// The candidate's value, with no such unknown left in it.
    pub(super) value: Term,
}

pub(super) struct Substitution {
    /// For each unknown, the definitions still possible; the last one is being tried.
    candidates: TermMap<Vec<Candidate>>,
    images: TermMap<Term>,
    pub(super) solved: Vec<Solved>,
}

impl Substitution {
    /// Each list has its best candidate last.
    pub(super) fn new(candidates: TermMap<Vec<Candidate>>) -> Self {
        Self { candidates, images: TermMap::default(), solved: Vec::new() }
    }

    pub(super) fn apply(&mut self, terms: &mut Terms, root: Term) -> Term {
        let mut open = TermSet::from_iter([root]);
        let mut path = vec![(root, 0)];
        while !self.images.contains_key(&root) {
            let (term, next) = path.last_mut().expect("the root is open");
            let term = *term;
            let successor = match self.candidate(term) {
                Some(candidate) => (*next == 0).then_some(candidate.value),
                None => terms.args(term).get(*next).copied(),
            };
            *next += 1;
            match successor {
                None => {
                    self.finish(terms, term);
                    open.remove(&term);
                    path.pop();
                }
                Some(done) if self.images.contains_key(&done) => {}
                Some(new) if open.insert(new) => path.push((new, 0)),
                Some(_) => self.break_cycle(&mut path, &mut open),
            }
        }
        self.images[&root]
    }

    fn candidate(&self, term: Term) -> Option<Candidate> {
        self.candidates.get(&term)?.last().copied()
    }

    fn finish(&mut self, terms: &mut Terms, term: Term) {
        let image = match self.candidate(term) {
            Some(candidate) => {
                let value = self.images[&candidate.value];
                self.solved.push(Solved { unknown: term, candidate, value });
                value
            }
            None => terms.with_images(term, &self.images),
        };
        self.images.insert(term, image);
    }

    fn break_cycle(&mut self, path: &mut Vec<(Term, usize)>, open: &mut TermSet) {
        loop {
            let (term, _) = path.pop().expect("a cycle passes through a definition");
            if self.candidates.get_mut(&term).and_then(Vec::pop).is_some() {
                return path.push((term, 0));
            }
            open.remove(&term);
        }
    }
}
