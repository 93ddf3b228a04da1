//! Words as polynomials modulo 2^width. Multiplying out proves the ring identities, such as
//! associativity and distributivity, on which SAT solvers stall at about a dozen bits.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::LONGEST_FOLD;
use super::linear::one_level;
use crate::ir::{BitVector, Node, Op, Term, TermMap, Terms};

const MOST_OPERATORS: usize = 96;
const MOST_MONOMIALS: usize = 256;
const HIGHEST_DEGREE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Word(Term),
    /// `1 << word`
    PowerOfTwo(Term),
}

/// Sorted factors, each list with a coefficient that is not zero.
#[derive(Clone, Default)]
struct Polynomial(BTreeMap<Vec<Factor>, BitVector>);

/// The value of `x - y`, if a product occurs in it and multiplying out leaves a constant.
pub(super) fn constant_difference(terms: &Terms, x: Term, y: Term) -> Option<BitVector> {
    let mut operators = 0;
    let order = terms.postorder_where(&[x, y], |word| {
        let is_operator = is_product(terms, word) || one_level(terms, word).is_some();
        operators += usize::from(is_operator);
        is_operator && operators <= MOST_OPERATORS
    });
    if !order.iter().any(|&word| is_product(terms, word)) {
        return None;
    }
    let one = BitVector::new(terms.width(x), 1);
    let mut expansion = Expansion { terms, one, known: TermMap::default() };
    for word in order {
        if let Some(polynomial) = expansion.expand(word) {
            expansion.known.insert(word, polynomial);
        }
    }
    let mut difference = expansion.of(x);
    difference.add_multiple(&expansion.of(y), &(-1).into());
    let constant = difference.0.remove(&Vec::new()).unwrap_or(expansion.one.with(0));
    difference.0.is_empty().then_some(constant)
}

fn is_product(terms: &Terms, word: Term) -> bool {
    matches!(terms.node(word), Node::Op(Op::Mul | Op::Shl, &[_, y]) if terms.as_value(y).is_none())
}

struct Expansion<'a> {
    terms: &'a Terms,
    one: BitVector,
    known: TermMap<Polynomial>,
}

impl Expansion<'_> {
    fn of(&self, word: Term) -> Polynomial {
        self.known.get(&word).cloned().unwrap_or_else(|| match self.terms.as_word(word) {
            Some(value) => Polynomial::monomial(Vec::new(), value.clone()),
            None => Polynomial::monomial(vec![Factor::Word(word)], self.one.clone()),
        })
    }

    /// `None` leaves the word as a factor of its own.
    fn expand(&self, word: Term) -> Option<Polynomial> {
        let polynomial = match self.terms.node(word) {
            Node::Op(Op::Mul, &[x, y]) => self.of(x).times(&self.of(y))?,
            Node::Op(Op::Shl, &[x, y]) => self
                .of(x)
                .times(&Polynomial::monomial(vec![Factor::PowerOfTwo(y)], self.one.clone()))?,
            _ => {
                let (offset, factors) = one_level(self.terms, word)?;
                let mut sum = Polynomial::monomial(Vec::new(), self.one.with(offset));
                for (argument, factor) in factors {
                    sum.add_multiple(&self.of(argument), &factor);
                }
                sum
            }
        };
        let is_small = |(factors, coefficient): (&Vec<Factor>, &BitVector)| {
            factors.len() <= HIGHEST_DEGREE && coefficient.significant_bits() <= LONGEST_FOLD
        };
        (polynomial.0.len() <= MOST_MONOMIALS && polynomial.0.iter().all(is_small))
            .then_some(polynomial)
    }
}

impl Polynomial {
    fn monomial(factors: Vec<Factor>, coefficient: BitVector) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_monomial(factors, coefficient);
        polynomial
    }

    fn add_monomial(&mut self, factors: Vec<Factor>, mut coefficient: BitVector) {
        if let Some(old) = self.0.remove(&factors) {
            coefficient = old.with(old.signed() + coefficient.signed());
        }
        if !coefficient.is_zero() {
            self.0.insert(factors, coefficient);
        }
    }

    fn add_multiple(&mut self, other: &Self, factor: &BigInt) {
        for (factors, k) in &other.0 {
            self.add_monomial(factors.clone(), k.with(k.signed() * factor));
        }
    }

    fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > MOST_MONOMIALS {
            return None;
        }
        let mut product = Self::default();
        for ((left, a), (right, b)) in itertools::iproduct!(&self.0, &other.0) {
            let factors = itertools::merge(left, right).copied().collect();
            product.add_monomial(factors, a.with(a.signed() * b.signed()));
        }
        Some(product)
    }
}
