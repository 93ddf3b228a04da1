//! Words as polynomials, each modulo 2 to its own width. Multiplying out proves the ring identities,
//! such as associativity and distributivity, on which SAT solvers stall at about a dozen bits.
//!
//! The low bits of a word are the same polynomial to a smaller modulus, and padding it on the right
//! is a multiplication, so this also sees through the rewriter's form of a shift.

use std::collections::BTreeMap;

use itertools::{iproduct, merge};
use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::LONGEST_FOLD;
use crate::ir::{BitVector, Node, Op, Term, TermMap, Terms};

const MOST_OPERATORS: usize = 128;
const MOST_MONOMIALS: usize = 128;
const HIGHEST_DEGREE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Word(Term),
    /// `1 << word`
    PowerOfTwo(Term),
}

/// Sorted factors, with a coefficient.
type Monomial = (Vec<Factor>, BigInt);

/// Whether `x = y`, if a product occurs in them and multiplying out leaves a constant difference.
pub(super) fn are_equal_as_polynomials(terms: &Terms, x: Term, y: Term) -> Option<bool> {
    terms.sort(x).width()?;
    let mut operators = 0;
    let order = terms.postorder_where(&[x, y], |word| {
        let is_operator = is_polynomial(terms, word);
        operators += usize::from(is_operator);
        is_operator && operators <= MOST_OPERATORS
    });
    order.iter().find(|&&word| matches!(terms.node(word), Node::Op(Op::Mul | Op::Shl, _)))?;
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
    use Op::*;
    match terms.node(word) {
        Node::Op(Concat, &[_, low]) => {
            terms.bits(low) <= LONGEST_FOLD && terms.as_word(low).is_some_and(BitVector::is_zero)
        }
        Node::Op(op, _) => {
            matches!(op, Add | Sub | Neg | BvNot | Mul | Shl | Extract { low: 0, .. })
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
            None => vec![(vec![Factor::Word(word)], BigInt::one())],
        })
    }

    /// `None` leaves the word as a factor of its own.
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
            Op::Mul => product(&x, &self.of(args[1]))?,
            Op::Shl => product(&x, &[(vec![Factor::PowerOfTwo(args[1])], BigInt::one())])?,
            _ => return None,
        })
    }
}

fn scaled(mut sum: Vec<Monomial>, factor: impl Into<BigInt>) -> Vec<Monomial> {
    let factor = factor.into();
    sum.iter_mut().for_each(|(_, coefficient)| *coefficient *= &factor);
    sum
}

fn product(x: &[Monomial], y: &[Monomial]) -> Option<Vec<Monomial>> {
    let monomials = iproduct!(x, y)
        .map(|((left, a), (right, b))| (merge(left, right).copied().collect(), a * b));
    (x.len() * y.len() <= 4 * MOST_MONOMIALS).then(|| monomials.collect())
}

/// Adds like monomials at the width of `word`. `None` if the result is too large to go on with.
fn collect(terms: &Terms, word: Term, sum: Vec<Monomial>) -> Option<Vec<Monomial>> {
    let mut merged: BTreeMap<Vec<Factor>, BigInt> = BTreeMap::new();
    for (factors, coefficient) in sum {
        let total = merged.entry(factors).or_default();
        *total = BitVector::new(terms.width(word), coefficient + &*total).signed().clone();
    }
    merged.retain(|_, coefficient| !coefficient.is_zero());
    let is_small = |(factors, k): (&Vec<Factor>, &BigInt)| {
        factors.len() <= HIGHEST_DEGREE && k.bits() <= LONGEST_FOLD
    };
    (merged.len() <= MOST_MONOMIALS && merged.iter().all(is_small))
        .then(|| merged.into_iter().collect())
}
