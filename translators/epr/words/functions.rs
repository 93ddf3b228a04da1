//! Uninterpreted symbols. A function is a predicate on the bits of its arguments and on the index of
//! a bit of its result, so equal arguments give equal results without any axiom.

use std::iter::zip;
use std::ops::Range;

use super::index::{Axis, digits_for};
use super::{Encoder, Word};
use crate::translators::epr::logic::{Arg, Bit, Gate, Predicate, Stem, Variable};

/// A function, or without parameters, a constant.
#[derive(Clone)]
pub(crate) struct Function {
    pub(crate) predicate: Predicate,
    /// The variables for the bits of the arguments, from the lowest bit of the last one.
    parameters: Range<u32>,
    result: Word,
}

impl Encoder {
    /// A function that may have any values.
    pub(crate) fn function(&mut self, parameter_bits: u64, width: u64) -> Function {
        let parameters = self.outer_variables(parameter_bits);
        let index = Axis::Bit.variables(0..digits_for(width));
        let literal = self.clauses.input(index.chain(parameters.clone().map(Variable)));
        Function {
            predicate: literal.predicate,
            parameters,
            result: Word { bit: literal.into(), width },
        }
    }

    /// A word that may have any value for each value of `variables`.
    pub(crate) fn witness(&mut self, width: u64, variables: Vec<Variable>) -> Word {
        let index = Axis::Bit.variables(0..digits_for(width));
        Word { bit: self.clauses.input(index.chain(variables)).into(), width }
    }

    /// A constant or a variable can be an argument as it is. For any other bit, the parameter stays
    /// a variable, and a guard says that it has the value of that bit.
    pub(crate) fn call(&mut self, function: &Function, args: &[Vec<Bit>]) -> Word {
        let Function { parameters, result, .. } = function;
        let bits: Vec<&Bit> = args.iter().rev().flatten().collect();
        let mut guards = Vec::new();
        let mut argument = |(parameter, &bit): (Variable, &&Bit)| match bit {
            &Bit::Constant(truth) => Arg::Constant(truth),
            _ => Arg::Variable(self.as_variable(bit).unwrap_or_else(|| {
                guards.push(self.has_value(parameter, bit));
                parameter
            })),
        };
        let values: Vec<Arg> =
            zip(parameters.clone().map(Variable), &bits).map(&mut argument).collect();
        let instance =
            result.bit.substitute(|variable| match variable.0.checked_sub(parameters.start) {
                Some(position) => values[position as usize],
                None => Arg::Variable(variable),
            });
        if guards.is_empty() {
            return result.with(instance);
        }
        let output = self.fresh(Stem::Plain, 0..result.digits(), &bits);
        self.clauses.define(&output, &Vec::from_iter(&guards), Gate::copy(&instance));
        result.with(output)
    }

    fn has_value(&mut self, parameter: Variable, bit: &Bit) -> Bit {
        let guard =
            Bit::from(self.clauses.defined(Stem::Argument, bit.variables().chain([parameter])));
        let [zero, one] = guard.cofactors(parameter);
        self.clauses.rule(&zero, [&!bit]);
        self.clauses.rule(&one, [bit]);
        guard
    }
}
