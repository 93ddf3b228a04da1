//! "So many steps lead from one state to another", by repeated squaring.
//!
//! A state is a variable for each of its bits. A block of `2^(k+1)` steps leads from S to U if blocks
//! of `2^k` lead from S to some T and from there to U. A run is one block for each set bit of its
//! length. Each `k` has predicates of its own: with `k` as an index, the file is shorter, but Vampire
//! takes half as long again.
//!
//! Only the rules for "does not lead" are needed, and they are Horn. So once a prover has grounded
//! them, propagation alone computes every level.

use std::iter::zip;

use itertools::Itertools;

use super::Encoder;
use crate::translators::epr::logic::{Arg, Bit, Gate, Variable};

/// Vampire's model finder grounds an argument that is a constant like a variable. So for this many
/// bits of the middle state, each value gets predicates of its own, which keeps constants out of
/// the clauses that have the most variables.
const EXPANDED_BITS: usize = 4;

/// No prover can ground a larger state, so the bytes for that are saved.
const MOST_GROUNDED_BITS: usize = 7;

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
        let (mut block, mut reached) = (leads.clone(), self.has_values(to, entry));
        for level in 0..=steps.ilog2() {
            if level > 0 {
                block =
                    self.join(&block.renamed(to, &middle), &middle, &block.renamed(from, &middle));
            }
            if steps >> level & 1 == 1 {
                reached = self.join(
                    &reached.renamed(to, &middle),
                    &middle,
                    &block.renamed(from, &middle),
                );
            }
        }
        let is_exit = self.has_values(to, exit);
        let holds = self.clauses.gate(Gate::or(vec![!&is_exit, reached]));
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
        let count = if middle.len() <= MOST_GROUNDED_BITS { EXPANDED_BITS } else { 0 };
        let (expanded, rest) = middle.split_at(count.min(middle.len()));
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
