//! From terms to a network. This is what defines the fragment.

use std::fmt::Display;
use std::iter::zip;

use super::Refusal;
use super::network::Network;
use super::wire::Wire;
use crate::budget::Budget;
use crate::ir::{
    BitVector, Core, Evaluator, Features, Model, Node, Op, Run, SignedDigit, Term, TermMap,
    TermSet, Terms, Value,
};

/// A constant factor is small if it is a sum or difference of this many powers of two.
const MOST_FACTOR_DIGITS: usize = 32;

/// Each such bit of a constant becomes a piece of a wire, and then a gate in a seam.
const MOST_IRREGULAR_BITS: u64 = 1 << 19;

pub(super) fn translate(
    terms: &Terms,
    assertions: &[Term],
    budget: &Budget,
) -> Result<Network, Refusal> {
    let no_model = Model::default();
    let mut translator = Translator::new(terms, &no_model);
    for conjunct in terms.juncts(Op::And, assertions) {
        translator.require(conjunct, budget)?;
    }
    Ok(translator.network)
}

/// The first thing in `assertions` that is outside the fragment. They need not be lowered, and an
/// operator is named as they have it.
pub(crate) fn first_outside(terms: &mut Terms, assertions: &[Term]) -> Option<String> {
    let (parts, mut images) = (terms.postorder(assertions), TermMap::default());
    let lowered: Vec<Term> = parts.iter().map(|&part| terms.lower(part, &mut images)).collect();
    let no_model = Model::default();
    let mut translator = Translator::new(terms, &no_model);
    zip(parts, lowered).find_map(|(part, lowered)| {
        let Err(Refusal::Outside(what)) = translator.wire(lowered, &Budget::unlimited()) else {
            return None;
        };
        Some(match terms.node(part) {
            Node::Op(op, _) if !op.is_core() => describe(op),
            _ => what,
        })
    })
}

/// What puts an application of `op` outside the fragment.
fn describe(op: Op) -> String {
    match op {
        Op::Shl | Op::Lshr | Op::Ashr => format!("`{op}` by an unknown distance"),
        Op::Mul | Op::Umulo | Op::Smulo => format!("`{op}` without a small constant factor"),
        _ => format!("`{op}`"),
    }
}

fn outside(what: impl Display) -> Refusal {
    Refusal::Outside(what.to_string())
}

struct Translator<'a> {
    terms: &'a Terms,
    network: Network,
    wires: TermMap<Wire>,
    /// Terms without unknowns, which may serve as distances and factors.
    closed: TermSet,
    evaluator: Evaluator<'a>,
}

impl<'a> Translator<'a> {
    fn new(terms: &'a Terms, no_model: &'a Model) -> Self {
        Self {
            terms,
            network: Network::default(),
            wires: TermMap::default(),
            closed: TermSet::default(),
            evaluator: Evaluator::new(terms, no_model),
        }
    }

    fn require(&mut self, formula: Term, budget: &Budget) -> Result<(), Refusal> {
        // An asserted equation constrains each bit on the spot, and needs no flag in the state.
        let holds = if let Some([x, y]) = self.terms.as_op(Op::Eq, formula) {
            let (x, y) = (self.wire(x, budget)?, self.wire(y, budget)?);
            !&self.network.xor(&x, &y)
        } else {
            self.wire(formula, budget)?
        };
        self.network.require(&holds);
        Ok(())
    }

    fn wire(&mut self, root: Term, budget: &Budget) -> Result<Wire, Refusal> {
        if self.terms.has(root, Features::QUANTIFIER | Features::VARIABLE) {
            return Err(outside("`forall` and `exists`"));
        }
        for term in self.terms.postorder_where(&[root], |term| !self.wires.contains_key(&term)) {
            budget.check()?;
            let wire = self.node(term)?;
            self.wires.insert(term, self.network.bundle(wire));
        }
        Ok(self.wires[&root].clone())
    }

    fn node(&mut self, term: Term) -> Result<Wire, Refusal> {
        let sort = self.terms.sort(term);
        match self.terms.node(term) {
            _ if sort.is_abstract() => Err(outside(format_args!("the sort {sort}"))),
            Node::Constant(symbol) => Ok(self.network.input(symbol, sort.bits())),
            Node::Value(value) => {
                self.closed.insert(term);
                self.constant(value)
            }
            Node::Op(op, args) => {
                if args.iter().all(|arg| self.closed.contains(arg)) {
                    self.closed.insert(term);
                }
                if let Some(wire) = self.operator(op, args, sort.bits()) {
                    return Ok(wire);
                }
                let word = self.known_word(term).ok_or_else(|| outside(describe(op)))?;
                self.constant(&word.into())
            }
            _ => Err(outside("uninterpreted functions")),
        }
    }

    fn constant(&mut self, value: &Value) -> Result<Wire, Refusal> {
        let Some(word) = value.as_word() else { return Ok(Wire::fill(*value == true.into(), 1)) };
        let runs = word.runs();
        if runs.iter().map(Run::period).sum::<u64>() > MOST_IRREGULAR_BITS {
            return Err(outside(format_args!(
                "a constant with over {MOST_IRREGULAR_BITS} irregular bits"
            )));
        }
        Ok(runs.iter().fold(Wire::default(), |low, run| {
            let bits = (0..run.period()).map(|index| Wire::fill(run.bit(index), 1));
            let block = bits.fold(Wire::default(), |low, bit| low.then(&bit));
            low.then(&self.network.repeat(&block, run.length()))
        }))
    }

    fn known_word(&mut self, term: Term) -> Option<BitVector> {
        let value = self.closed.contains(&term).then(|| self.evaluator.value(term))?;
        value.ok()?.as_word().cloned()
    }

    fn operator(&mut self, op: Op, args: &[Term], width: u64) -> Option<Wire> {
        let wires: Vec<Wire> = args.iter().map(|arg| self.wires[arg].clone()).collect();
        let network = &mut self.network;
        Some(match op.as_core(&wires)? {
            Core::Not(x) | Core::BvNot(x) => !x,
            Core::And(_) | Core::BvAnd(..) => {
                wires.iter().cloned().reduce(|x, y| network.and(&x, &y))?
            }
            Core::Or(_) | Core::BvOr(..) => {
                wires.iter().cloned().reduce(|x, y| network.or(&x, &y))?
            }
            Core::BvXor(x, y) => network.xor(x, y),
            Core::Ite(condition, x, y) => network.mux(&condition.signs(width), x, y),
            Core::Eq(x, y) => network.equal(x, y),
            Core::Ult(x, y) => network.less(x, y),
            Core::Slt(x, y) => network.signed_less(x, y),
            Core::Neg(x) => network.subtract(&Wire::fill(false, width), x),
            Core::Add(x, y) => network.add(x, y),
            Core::Sub(x, y) => network.subtract(x, y),
            Core::Concat { high, low } => low.clone().then(high),
            Core::Extract { word, high, low } => word.slice(low..high + 1),
            Core::ZeroExtend(x, extra) => x.clone().then(&Wire::fill(false, extra)),
            Core::SignExtend(x, extra) => x.clone().then(&x.signs(extra)),
            Core::Repeat(x, _) => network.repeat(x, width),
            Core::Shl(x, _) | Core::Lshr(x, _) | Core::Ashr(x, _) => self.shift(op, x, args[1])?,
            Core::Mul(x, y) => self.multiple(x, args[1]).or_else(|| self.multiple(y, args[0]))?,
            Core::Udiv(..) | Core::Urem(..) => return None,
        })
    }

    fn shift(&mut self, op: Op, x: &Wire, distance: Term) -> Option<Wire> {
        let distance = self.known_word(distance)?.shift_distance();
        let (zeros, kept) = (Wire::fill(false, distance), x.slice(distance..x.width()));
        Some(match op {
            Op::Shl => x.shifted_in(zeros),
            Op::Lshr => kept.then(&zeros),
            _ => kept.then(&x.signs(distance)),
        })
    }

    fn multiple(&mut self, x: &Wire, factor: Term) -> Option<Wire> {
        let digits = self.known_word(factor)?.runs().signed_digits(MOST_FACTOR_DIGITS)?;
        let mut sum = Wire::fill(false, x.width());
        for SignedDigit { exponent, is_subtracted } in digits {
            let shifted = x.shifted_in(Wire::fill(false, exponent));
            sum = match is_subtracted {
                true => self.network.subtract(&sum, &shifted),
                false if sum.as_fill() == Some(false) => shifted,
                false => self.network.add(&sum, &shifted),
            };
        }
        Some(sum)
    }
}
