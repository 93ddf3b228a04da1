//! A set of atoms as the word, or the function, that has just those bits set.
//!
//! The set is a decision diagram that tests the bits of the parameters, and then the digits of the
//! index from the highest. A test of a parameter's bit is an `ite`. A test of a digit puts two
//! halves side by side, and a digit that is not tested repeats a block. So the work follows the
//! size of the diagram, and not the width.

use std::iter::zip;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Branch};
use crate::ir::{BitVector, Op, Run, Sort, Symbol, Term, Terms, Value, term};

/// A longer number would take too long to print.
const LONGEST_NUMBER: u64 = 1 << 20;

/// The most bits that the blocks of one symbol may take in memory.
const MOST_STORED_BITS: u64 = 1 << 26;

/// Engines expand every literal, so a longer value reaches them as `concat` and `repeat`.
const LONGEST_LITERAL: u64 = 1 << 10;

/// What the arguments of a symbol's predicate stand for.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    parameter_bits: usize,
    result: Sort,
}

impl Arguments {
    pub(super) fn of(terms: &Terms, symbol: Symbol) -> Self {
        let parameter_bits = terms.parameters(symbol).iter().map(|sort| sort.bits() as usize).sum();
        Self { parameter_bits, result: terms.symbol_sort(symbol) }
    }

    pub(super) fn arity(self) -> usize {
        self.parameter_bits + self.result.bits().next_power_of_two().ilog2() as usize
    }
}

pub(super) struct Words<'a> {
    layout: Arguments,
    parameters: &'a [Term],
    /// For each diagram on the index alone, the bits that its first digit and those below address.
    blocks: FxHashMap<Bdd, Value>,
    stored_bits: u64,
}

impl<'a> Words<'a> {
    pub(super) fn new(layout: Arguments, parameters: &'a [Term]) -> Self {
        Self { layout, parameters, blocks: FxHashMap::default(), stored_bits: 0 }
    }

    /// A term over the parameters. `None` if a word is both very wide and irregular.
    pub(super) fn term(&mut self, terms: &mut Terms, atoms: &Bdd) -> Option<Term> {
        let (mut stack, mut done) = (vec![atoms.clone()], FxHashMap::<Bdd, Term>::default());
        while let Some(node) = stack.pop() {
            let on_parameter = |branch: &Branch| branch.var.index() < self.layout.parameter_bits;
            let term = match node.branch().filter(on_parameter) {
                None => self.result(terms, &node)?,
                Some(Branch { var, low, high }) => {
                    if let Some(part) = [&low, &high].into_iter().find(|p| !done.contains_key(p)) {
                        stack.extend([node, part.clone()]);
                        continue;
                    }
                    let test = self.parameter_bit(terms, var.index() as u64);
                    term!(terms, (Ite test {done[&high]} {done[&low]}))
                }
            };
            done.insert(node, term);
        }
        Some(done[atoms])
    }

    /// The formula "argument `position` of the predicate is `l`".
    fn parameter_bit(&self, terms: &mut Terms, position: u64) -> Term {
        let ends = self.parameters.iter().scan(0, |end, &parameter| {
            *end += terms.bits(parameter);
            Some(*end)
        });
        let (&parameter, end) = (zip(self.parameters, ends).find(|&(_, end)| position < end))
            .expect("the position is that of a parameter");
        match terms.sort(parameter) {
            Sort::Bool => parameter,
            _ => terms.bit_is_set(parameter, end - 1 - position),
        }
    }

    fn result(&mut self, terms: &mut Terms, atoms: &Bdd) -> Option<Term> {
        let Sort::BitVec(width) = self.layout.result else {
            return Some(terms.value(atoms.is_true()));
        };
        let padded = self.bits(atoms, self.layout.parameter_bits)?;
        let word = evaluate(Op::Extract { high: width.bits() - 1, low: 0 }, &[&padded])?;
        Some(spell(terms, word.as_word()?))
    }

    /// The bits that the arguments from `position` on address. It recurses once for each digit.
    fn bits(&mut self, atoms: &Bdd, position: usize) -> Option<Value> {
        let (block, first_tested) = match atoms.branch() {
            None => (BitVector::from_bits([atoms.is_true()]).into(), self.layout.arity()),
            Some(branch) => (self.block(atoms, &branch)?, branch.var.index()),
        };
        match first_tested - position {
            0 => Some(block),
            untested => evaluate(Op::Repeat(1 << untested), &[&block]),
        }
    }

    fn block(&mut self, atoms: &Bdd, Branch { var, low, high }: &Branch) -> Option<Value> {
        if let Some(block) = self.blocks.get(atoms) {
            return Some(block.clone());
        }
        let (high, low) = (self.bits(high, var.index() + 1)?, self.bits(low, var.index() + 1)?);
        let block = evaluate(Op::Concat, &[&high, &low])?;
        self.stored_bits += block.as_word()?.runs().iter().map(Run::period).sum::<u64>();
        self.blocks.insert(atoms.clone(), block.clone());
        (self.stored_bits <= MOST_STORED_BITS).then_some(block)
    }
}

fn evaluate(op: Op, args: &[&Value]) -> Option<Value> {
    op.evaluate_compactly(args, LONGEST_NUMBER)
}

fn spell(terms: &mut Terms, word: &BitVector) -> Term {
    if word.significant_bits() <= LONGEST_LITERAL {
        return terms.value(word.clone());
    }
    let spell_run = |run: &Run| {
        let block = terms.value(BitVector::from_bits((0..run.period()).map(|i| run.bit(i))));
        let repeated = terms.op(Op::Repeat(run.length().div_ceil(run.period())), &[block]);
        terms.extract(repeated, run.length() - 1, 0)
    };
    let parts = word.runs().iter().map(spell_run).collect_vec();
    let join = |low, high| term!(terms, (Concat high low));
    parts.into_iter().tree_reduce(join).expect("a word has a run")
}
