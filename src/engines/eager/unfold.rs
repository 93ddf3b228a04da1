//! Reads through short chains of stores, as multiplexers.
//!
//! A lemma says what a read gives along one path, so an unrolled memory needs one for each pair of a
//! read and a write, and the SAT solver must join them itself. As a circuit, each step shares the
//! steps before it. That is quadratic, so long chains are left to lemmas.

use rustc_hash::FxHashMap;

use crate::ir::{Features, Node, Op, Term, TermMap, Terms, term};

/// In stores and choices.
const LONGEST_CHAIN: u32 = 128;
const MOST_GATES: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct Unfolder {
    images: TermMap<Term>,
    /// For each array, how many stores and choices lie in a row under it.
    lengths: TermMap<u32>,
    /// By array and index.
    reads: FxHashMap<[Term; 2], Term>,
    gates: u64,
}

impl Unfolder {
    pub(super) fn unfold(&mut self, terms: &mut Terms, formula: Term) -> Term {
        let is_new = |term| terms.has(term, Features::ABSTRACT) && !self.images.contains_key(&term);
        for term in terms.postorder_where(&[formula], is_new) {
            let mut image = terms.with_images(term, &self.images);
            if let Some(length) = below(terms, image).iter().map(|&array| self.length(array)).max()
            {
                self.lengths.insert(image, length + 1);
            } else if let Some([array, index]) = terms.as_op(Op::Select, image)
                && let Some(bits) = terms.sort(image).bit_count()
                && self.length(array) <= LONGEST_CHAIN
                && self.gates + bits <= MOST_GATES
            {
                image = self.read(terms, array, index, bits);
            }
            self.images.insert(term, image);
        }
        *self.images.get(&formula).unwrap_or(&formula)
    }

    fn length(&self, array: Term) -> u32 {
        self.lengths.get(&array).copied().unwrap_or(0)
    }

    /// The recursion is no deeper than the longest chain.
    fn read(&mut self, terms: &mut Terms, array: Term, index: Term, bits: u64) -> Term {
        if let Some(&known) = self.reads.get(&[array, index]) {
            return known;
        }
        self.gates += bits + 2 * terms.sort(index).bit_count().unwrap_or(bits);
        let element = match terms.node(array) {
            Node::Op(Op::ConstArray(_), &[element]) => element,
            Node::Op(Op::Store, &[older, written, element]) => {
                let is_hit = term!(terms, (Eq {index.min(written)} {index.max(written)}));
                term!(terms, (Ite is_hit element {self.read(terms, older, index, bits)}))
            }
            Node::Op(Op::Ite, &[condition, a, b]) => {
                let [x, y] = [a, b].map(|branch| self.read(terms, branch, index, bits));
                term!(terms, (Ite condition x y))
            }
            _ => term!(terms, (Select array index)),
        };
        self.reads.insert([array, index], element);
        element
    }
}

/// The arrays that a read of `array` may go on to.
fn below(terms: &Terms, array: Term) -> &[Term] {
    match terms.node(array) {
        Node::Op(Op::Store, args) => &args[..1],
        Node::Op(Op::Ite, args) if terms.sort(array).as_array().is_some() => &args[1..],
        _ => &[],
    }
}
