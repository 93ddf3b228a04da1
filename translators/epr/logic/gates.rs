//! Definitions by Boolean gates. A gate's inputs have variables, so one gate stands for as many
//! copies as they have values.

use std::ops::Not;

use itertools::Itertools;
use smallvec::SmallVec;

use super::clauses::{Arg, ClauseSet, Cube, Literal, Variable, conjunction};
use super::stem::Stem;

/// A truth value that may depend on variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bit {
    Constant(bool),
    Literal(Literal),
}

impl Bit {
    pub(crate) const FALSE: Self = Self::Constant(false);
    pub(crate) const TRUE: Self = Self::Constant(true);

    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> {
        self.literal().into_iter().flat_map(Literal::variables)
    }

    pub(crate) fn substitute(&self, image: impl FnMut(Variable) -> Arg) -> Self {
        self.literal().map_or_else(|| self.clone(), |literal| literal.substitute(image).into())
    }

    pub(crate) fn literal(&self) -> Option<&Literal> {
        match self {
            Self::Constant(_) => None,
            Self::Literal(literal) => Some(literal),
        }
    }
}

impl From<Literal> for Bit {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

impl Not for &Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        match self {
            Bit::Constant(truth) => Bit::Constant(!truth),
            Bit::Literal(literal) => Bit::Literal(!literal.clone()),
        }
    }
}

/// The literals of a conjunction, or `None` if it is plainly false.
fn cube<'a>(bits: impl IntoIterator<Item = &'a Bit>) -> Option<Cube> {
    let bits = bits.into_iter().filter(|&bit| *bit != Bit::TRUE);
    conjunction(bits.map(|bit| bit.literal().cloned()).collect::<Option<_>>()?)
}

/// A function, as the cubes that make it true and the cubes that make it false.
pub(crate) struct Gate {
    on: SmallVec<[Cube; 3]>,
    off: SmallVec<[Cube; 3]>,
}

impl Gate {
    pub(crate) fn copy(a: &Bit) -> Self {
        Self::new(&[&[a]], &[&[&!a]])
    }

    pub(crate) fn and(inputs: Vec<Bit>) -> Self {
        let off = inputs.iter().filter_map(|input| cube([&!input])).collect();
        Self { on: cube(&inputs).into_iter().collect(), off }
    }

    pub(crate) fn or(inputs: Vec<Bit>) -> Self {
        let Self { on, off } = Self::and(inputs.iter().map(Not::not).collect());
        Self { on: off, off: on }
    }

    pub(crate) fn xor(a: &Bit, b: &Bit) -> Self {
        Self::ite(a, &!b, b)
    }

    pub(crate) fn ite(condition: &Bit, a: &Bit, b: &Bit) -> Self {
        let otherwise = &!condition;
        Self::new(&[&[condition, a], &[otherwise, b]], &[&[condition, &!a], &[otherwise, &!b]])
    }

    pub(crate) fn majority(a: &Bit, b: &Bit, c: &Bit) -> Self {
        let [not_a, not_b, not_c] = &[!a, !b, !c];
        Self::new(
            &[&[a, b], &[a, c], &[b, c]],
            &[&[not_a, not_b], &[not_a, not_c], &[not_b, not_c]],
        )
    }

    /// The low bit of the sum of three, given their `majority`. That makes the clauses shorter than
    /// those of an exclusive or.
    pub(crate) fn sum([a, b, c]: [&Bit; 3], majority: &Bit) -> Self {
        let [not_a, not_b, not_c, minority] = &[!a, !b, !c, !majority];
        Self::new(
            &[&[a, minority], &[b, minority], &[c, minority], &[a, b, c]],
            &[&[not_a, majority], &[not_b, majority], &[not_c, majority], &[not_a, not_b, not_c]],
        )
    }

    /// Whether both bits of some pair hold. It takes exponentially many cubes to deny that.
    pub(crate) fn any_pair(pairs: &[[Bit; 2]]) -> Self {
        let denials = pairs.iter().map(|pair| pair.each_ref().map(Not::not));
        Self {
            on: pairs.iter().filter_map(cube).collect(),
            off: denials.multi_cartesian_product().filter_map(|bits| cube(&bits)).collect(),
        }
    }

    /// Constant or equal inputs make some cubes imply others, and those are left out.
    fn new(on: &[&[&Bit]], off: &[&[&Bit]]) -> Self {
        let weakest = |given: &[&[&Bit]]| {
            let mut cubes: SmallVec<[Cube; 3]> = SmallVec::new();
            let given = given.iter().filter_map(|bits| cube(bits.iter().copied()));
            for cube in given.sorted_by_key(Cube::len) {
                if !cubes.iter().any(|kept| kept.iter().all(|literal| cube.contains(literal))) {
                    cubes.push(cube);
                }
            }
            cubes
        };
        Self { on: weakest(on), off: weakest(off) }
    }

    /// The constant or the input that this gate equals, if that is plain to see.
    fn folded(&self) -> Option<Bit> {
        let fold = |cubes: &[Cube]| match cubes {
            [] => Some(Bit::FALSE),
            [only] if only.len() == 1 => Some(only[0].clone().into()),
            _ => cubes.iter().any(Cube::is_empty).then_some(Bit::TRUE),
        };
        fold(&self.on).or_else(|| Some(!&fold(&self.off)?))
    }
}

impl ClauseSet {
    /// The output of `gate`: a predicate on the variables of its inputs.
    pub(crate) fn gate(&mut self, gate: Gate) -> Bit {
        self.gate_as(Stem::Plain, gate)
    }

    pub(crate) fn gate_as(&mut self, stem: Stem, gate: Gate) -> Bit {
        gate.folded().unwrap_or_else(|| self.output(stem, gate))
    }

    /// A copy of `bit` whose arguments are just its variables.
    pub(crate) fn named(&mut self, bit: &Bit) -> Bit {
        self.output(Stem::Plain, Gate::copy(bit))
    }

    fn output(&mut self, stem: Stem, gate: Gate) -> Bit {
        let inputs = gate.on.iter().chain(&gate.off).flatten();
        let output = self.defined(stem, inputs.flat_map(Literal::variables)).into();
        self.define(&output, &[], gate);
        output
    }

    /// Makes `output`, an instance of a defined predicate, equal `gate` wherever `guards` hold.
    pub(crate) fn define(&mut self, output: &Bit, guards: &[&Bit], gate: Gate) {
        let Some(guards) = cube(guards.iter().copied()) else { return };
        for (conclusion, cubes) in [(output.clone(), gate.on), (!output, gate.off)] {
            for mut premises in cubes {
                premises.extend(guards.iter().cloned());
                self.add(conclusion.literal().cloned(), premises);
            }
        }
    }

    /// Adds one rule for `conclusion`, an instance of a defined predicate or its negation.
    pub(crate) fn rule<'a>(
        &mut self,
        conclusion: &Bit,
        premises: impl IntoIterator<Item = &'a Bit>,
    ) {
        if let Some(premises) = cube(premises) {
            self.add(conclusion.literal().cloned(), premises);
        }
    }

    /// Requires `bit` for all values of its variables.
    pub(crate) fn assert(&mut self, bit: &Bit) {
        if let Some(premises) = cube([&!bit]) {
            self.add(None, premises);
        }
    }
}
