//! Uninterpreted functions. Each call is a constant to the layers that know no functions, so their
//! models count only once calls with equal arguments are seen to have equal results.

use std::iter::zip;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::budget::GiveUp;
use crate::ir::{CallTable, Evaluator, Model, Sort, Symbol, Term, Terms, Value};

/// A function applied to words.
pub(super) struct Call {
    pub(super) function: Symbol,
    pub(super) args: Vec<Term>,
}

/// By the constant that stands for the result.
pub(super) type Calls = IndexMap<Term, Call, FxBuildHasher>;

/// Values for the constants, and for each function at the points where it matters.
pub(super) struct Witness {
    pub(super) constants: Model,
    points: CallTable,
}

/// Two calls of one function that have equal arguments and different results.
pub(super) type Clash = [Term; 2];

/// What values for the constants make of the functions.
pub(super) enum Reading {
    Consistent(Witness),
    Clashes(Vec<Clash>),
}

impl Reading {
    /// Reads the functions off the calls among `words`.
    pub(super) fn of(
        terms: &Terms,
        constants: Model,
        calls: &Calls,
        words: &[Term],
    ) -> Result<Self, GiveUp> {
        let mut evaluator = Evaluator::new(terms, &constants);
        let mut value = |term| evaluator.value(term).map_err(|_| GiveUp::Memory);
        let (mut points, mut clashes) = (CallTable::default(), Vec::new());
        for (&result, Call { function, args }) in
            words.iter().filter_map(|word| calls.get_key_value(word))
        {
            let argument = |(&sort, &arg)| value(arg).map(|value| with_sort(sort, value));
            let args =
                zip(terms.parameters(*function), args).map(argument).collect::<Result<_, _>>()?;
            let value = with_sort(terms.symbol_sort(*function), value(result)?);
            if let Some(first) = points.enter(result, *function, args, &value) {
                clashes.push([first.call, result]);
            }
        }
        Ok(if clashes.is_empty() {
            Self::Consistent(Witness { constants, points })
        } else {
            Self::Clashes(clashes)
        })
    }

    pub(super) fn witness(self) -> Option<Witness> {
        match self {
            Self::Consistent(witness) => Some(witness),
            Self::Clashes(_) => None,
        }
    }
}

impl Witness {
    /// The model of `assertions`, without the constants that the search made up.
    pub(super) fn into_model(self, terms: &mut Terms, assertions: &[Term]) -> Model {
        let mut model = Model::default();
        for symbol in terms.symbols(assertions) {
            if terms.parameters(symbol).is_empty() {
                model.set(symbol, self.constants.value(symbol, terms.symbol_sort(symbol)));
            }
        }
        model.adopt(terms, self.points);
        model
    }
}

/// Turns a bit that stands for a truth value back into one.
fn with_sort(sort: Sort, value: Value) -> Value {
    match value.as_word() {
        Some(bit) if sort == Sort::Bool => bit.is_one().into(),
        _ => value,
    }
}

/// The formula "if these calls have equal arguments, they have equal results".
pub(super) fn congruence(terms: &mut Terms, calls: &Calls, [x, y]: Clash) -> Term {
    let pairs = zip(&calls[&x].args, &calls[&y].args).map(|(&a, &b)| (a, b));
    terms.congruence(pairs, (x, y))
}
