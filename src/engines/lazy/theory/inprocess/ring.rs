//! Compares words as polynomials, each modulo 2 to its own width.
//!
//! Substitution puts products under the extracts and concatenations that stand for shifts, where
//! the rewriter's ring identities do not look. The low bits of a word are the same polynomial to a
//! smaller modulus, and padding it on the right is a multiplication.

use std::collections::BTreeMap;

use itertools::{iproduct, merge};
use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::ir::{BitVector, Node, Op, Term, TermMap, Terms};

const WIDEST: u64 = 1 << 10;
const MOST_OPERATORS: usize = 256;
const MOST_MONOMIALS: usize = 64;
const HIGHEST_DEGREE: usize = 64;

/// Sorted factors, with a coefficient.
type Monomial = (Vec<Term>, BigInt);

/// The truth value of an equation whose sides have a product and differ by a constant.
pub(super) fn decide(terms: &Terms, atom: Term) -> Option<bool> {
    let [x, y] = terms.as_op(Op::Eq, atom)?;
    terms.sort(x).width().filter(|width| width.bits() <= WIDEST)?;
    let mut operators = 0;
    let order = terms.postorder_where(&[x, y], |word| {
        operators += 1;
        operators <= MOST_OPERATORS && is_polynomial(terms, word)
    });
    order.iter().find(|&&word| terms.as_op::<2>(Op::Mul, word).is_some())?;
    let mut expansion = Expansion { terms, known: TermMap::default() };
    for word in order {
        let polynomial = expansion.expand(word).and_then(|sum| collect(terms, word, sum));
        expansion.known.extend(polynomial.map(|polynomial| (word, polynomial)));
    }
    match &collect(terms, x, [expansion.of(x), scaled(expansion.of(y), -1)].concat())?[..] {
        [] => Some(true),
        [(factors, _)] if factors.is_empty() => Some(false),
        _ => None,
    }
}

fn is_polynomial(terms: &Terms, word: Term) -> bool {
    match terms.node(word) {
        _ if terms.bits(word) > WIDEST => false,
        Node::Op(Op::Concat, &[_, low]) => terms.as_word(low).is_some_and(BitVector::is_zero),
        Node::Op(op, _) => {
            matches!(
                op,
                Op::Add | Op::Sub | Op::Neg | Op::BvNot | Op::Mul | Op::Extract { low: 0, .. }
            )
        }
        _ => false,
    }
}

struct Expansion<'a> {
    terms: &'a Terms,
    known: TermMap<Vec<Monomial>>,
}

impl Expansion<'_> {
    fn of(&self, word: Term) -> Vec<Monomial> {
        self.known.get(&word).cloned().unwrap_or_else(|| match self.terms.as_word(word) {
            Some(value) => vec![(Vec::new(), value.signed().clone())],
            None => vec![(vec![word], BigInt::one())],
        })
    }

    fn expand(&self, word: Term) -> Option<Vec<Monomial>> {
        let Node::Op(op, args) = self.terms.node(word) else { return None };
        let x = self.of(args[0]);
        Some(match op {
            Op::Extract { .. } => x,
            Op::Concat => scaled(x, BigInt::one() << self.terms.bits(args[1])),
            Op::Neg => scaled(x, -1),
            Op::BvNot => scaled([x, vec![(Vec::new(), BigInt::one())]].concat(), -1),
            Op::Add => [x, self.of(args[1])].concat(),
            Op::Sub => [x, scaled(self.of(args[1]), -1)].concat(),
            Op::Mul => iproduct!(&x, &self.of(args[1]))
                .map(|((left, a), (right, b))| (merge(left, right).copied().collect(), a * b))
                .collect(),
            _ => return None,
        })
    }
}

fn scaled(mut sum: Vec<Monomial>, factor: impl Into<BigInt>) -> Vec<Monomial> {
    let factor = factor.into();
    sum.iter_mut().for_each(|(_, coefficient)| *coefficient *= &factor);
    sum
}

/// Adds like monomials at the width of `word`. `None` if the result is too large to go on with.
fn collect(terms: &Terms, word: Term, sum: Vec<Monomial>) -> Option<Vec<Monomial>> {
    let mut merged: BTreeMap<Vec<Term>, BigInt> = BTreeMap::new();
    for (factors, coefficient) in sum {
        let total = merged.entry(factors).or_default();
        *total = BitVector::new(terms.width(word), coefficient + &*total).signed().clone();
    }
    merged.retain(|_, coefficient| !coefficient.is_zero());
    let is_small = merged.len() <= MOST_MONOMIALS
        && merged.keys().all(|factors| factors.len() <= HIGHEST_DEGREE);
    is_small.then(|| merged.into_iter().collect())
}
