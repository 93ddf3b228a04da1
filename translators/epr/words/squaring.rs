//! "So many steps lead from one state to another", by repeated squaring.
//!
//! A state is a variable for each of its bits, and the index names a level `k`. A block of
//! `2^(k+1)` steps leads from S to U if blocks of `2^k` lead from S to some T and from there to U.
//! A run is one block for each set bit of its length.
//!
//! Only the rules for "does not lead" are needed, and they are Horn. So once a prover has grounded
//! them, propagation alone computes every level.

use std::iter::zip;

use itertools::Itertools;

use super::index::{Axis, digits_for};
use super::thread::Direction;
use super::{Encoder, Word};
use crate::ir::{BitVector, Width};
use crate::translators::epr::logic::{Arg, Bit, Gate, Stem, Variable};

/// Vampire's model finder grounds an argument that is a constant like a variable. So for this many
/// bits of the middle state, each value gets predicates of its own, which keeps constants out of
/// the clauses that have the most variables.
const EXPANDED_BITS: usize = 4;

/// One step of a machine.
pub(crate) struct Transition {
    pub(crate) from: Vec<Variable>,
    pub(crate) to: Vec<Variable>,
    /// Whether it can lead from the one state to the other.
    pub(crate) leads: Bit,
}

impl Encoder {
    /// Requires that exactly `steps` steps can lead from `entry` to `exit`.
    pub(crate) fn assert_run(
        &mut self,
        step: &Transition,
        steps: u64,
        entry: &[Bit],
        exit: &[Bit],
    ) {
        let Transition { from, to, leads } = step;
        let middle = self.outer_variables(to.len() as u64).map(Variable).collect_vec();
        let length = self.constant(&BitVector::new(Width::of(u64::from(steps.ilog2()) + 1), steps));
        let digits = digits_for(length.width);
        let mut by_level = |states: &[&[Variable]]| {
            let variables = Axis::Bit.variables(0..digits).chain(states.concat());
            Bit::from(self.clauses.defined(Stem::Block, variables))
        };
        // What the blocks of all lower levels reach.
        let (block, reached) = (by_level(&[from, to]), by_level(&[to]));

        let second_half = block.renamed(from, &middle);
        let doubled = self.join(&block.renamed(to, &middle), &middle, &second_half);
        self.thread(&block, &doubled, leads, 0..digits, Direction::Up);

        let further = self.join(&reached.renamed(to, &middle), &middle, &second_half);
        let after = self.clauses.gate(Gate::ite(&length.bit, &further, &reached));
        let is_entry = self.has_values(to, entry);
        self.thread(&reached, &after, &is_entry, 0..digits, Direction::Up);

        let (is_exit, is_reached) = (self.has_values(to, exit), Word::sign(&length.with(after)));
        let holds = self.clauses.gate(Gate::or(vec![!&is_exit, is_reached]));
        self.clauses.assert(&holds);
    }

    /// Whether `variables` are equal to `bits`.
    pub(crate) fn has_values(&mut self, variables: &[Variable], bits: &[Bit]) -> Bit {
        let agree = |(&variable, bit)| {
            let is_one = self.is_one(variable);
            !&self.clauses.gate(Gate::xor(&is_one, bit))
        };
        let agreements = zip(variables, bits).map(agree).collect();
        self.clauses.gate(Gate::and(agreements))
    }

    /// Whether both `first` and `second` hold for some values of `middle`.
    fn join(&mut self, first: &Bit, middle: &[Variable], second: &Bit) -> Bit {
        let (expanded, rest) = middle.split_at(middle.len().min(EXPANDED_BITS));
        let mut cases = vec![[first.clone(), second.clone()]];
        for &variable in expanded {
            let mut split =
                |bit: &Bit| bit.cofactors(variable).map(|part| self.clauses.named(&part));
            let split_both =
                |[first, second]: &[Bit; 2]| zip(split(first), split(second)).map(<[Bit; 2]>::from);
            cases = cases.iter().flat_map(split_both).collect();
        }
        let groups =
            cases.chunks(2).map(|group| self.clauses.gate(Gate::any_pair(group))).collect();
        let any = self.clauses.gate(Gate::or(groups));
        self.exists(rest, any, true)
    }
}

impl Bit {
    fn renamed(&self, old: &[Variable], new: &[Variable]) -> Self {
        let position = |variable| old.binary_search(&variable).ok();
        self.substitute(|variable| Arg::Variable(position(variable).map_or(variable, |at| new[at])))
    }
}
