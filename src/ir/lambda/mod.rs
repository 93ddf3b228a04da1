//! Array values that are given by a rule, such as "5 below index 1000, and the index from there on".
//!
//! Unlike an [`Array`], such a value has many forms. It can always be read and written, but a
//! comparison may fail. No `Array` has one among its indices or elements.

mod rule;

use std::fmt;
use std::sync::Arc;

use rpds::RedBlackTreeMapSync;

pub(super) use self::rule::{Rule, Step};
use super::eval::LONGEST_VALUE;
use super::{Array, ArraySort, EvalError, Op, Term, Terms, Value, term};

/// An array that is given by a term over its index. It displays as SMT-LIB, with `lambda`.
///
/// `==` compares forms: two that differ may still be the same array.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lambda {
    sort: ArraySort,
    base: Base,
    /// What has been stored since. No index is a `Lambda`.
    writes: RedBlackTreeMapSync<Value, Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Base {
    Constant(Value),
    Rule(Arc<Rule>),
}

impl Lambda {
    fn new(sort: ArraySort, base: Base) -> Self {
        Self { sort, base, writes: RedBlackTreeMapSync::new_sync() }
    }

    /// Any array in this form.
    fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Lambda(lambda) => Some(Self::clone(lambda)),
            Value::Array(array) => Some(Self {
                sort: array.sort(),
                base: Base::Constant(array.default_element().clone()),
                writes: array.exceptions().map(|(i, e)| (i.clone(), e.clone())).collect(),
            }),
            _ => None,
        }
    }

    /// The sorts of its indices and elements.
    pub fn sort(&self) -> ArraySort {
        self.sort
    }

    /// The element at `index`.
    pub fn select(&self, index: &Value) -> Result<Value, EvalError> {
        if index.sort() != self.sort.index() {
            return Err(EvalError::WrongSort);
        }
        if index.is_lambda() && !self.writes.is_empty() {
            return Err(EvalError::Lambda);
        }
        match (self.writes.get(index), &self.base) {
            (Some(element), _) | (None, Base::Constant(element)) => Ok(element.clone()),
            (None, Base::Rule(rule)) => rule.at(index),
        }
    }

    /// Looks for a difference where either was written, and at one more index.
    fn equals(&self, other: &Self) -> Result<bool, EvalError> {
        let first = self.sort.index().nth_value(0);
        for index in self.writes.keys().chain(other.writes.keys()).chain([&first]) {
            if !are_equal(&self.select(index)?, &other.select(index)?)? {
                return Ok(false);
            }
        }
        if self.base == other.base { Ok(true) } else { Err(EvalError::Lambda) }
    }

    /// As a term, with [`Op::Lambda`] in it.
    pub(super) fn spell(&self, terms: &mut Terms) -> Term {
        let mut array = match &self.base {
            Base::Rule(rule) => rule.spell(terms),
            Base::Constant(element) => {
                let element = terms.spell(element.clone());
                terms.everywhere(self.sort, element)
            }
        };
        for (index, element) in &self.writes {
            let [index, element] = [index, element].map(|value| terms.spell(value.clone()));
            array = term!(terms, (Store array index element));
        }
        array
    }
}

impl Value {
    pub(super) fn is_lambda(&self) -> bool {
        matches!(self, Self::Lambda(_))
    }
}

impl From<Lambda> for Value {
    fn from(lambda: Lambda) -> Self {
        Self::Lambda(Box::new(lambda))
    }
}

/// The result of an operator on any well-sorted values.
pub(super) fn apply(op: Op, args: &[&Value]) -> Result<Value, EvalError> {
    if op == Op::Ite || !args.iter().any(|arg| arg.is_lambda()) {
        return op.evaluate_compactly(args, LONGEST_VALUE).ok_or(EvalError::TooWide);
    }
    let array = |value| Lambda::of(value).expect("the operand is an array");
    match (op, args) {
        (Op::Select, &[a, index]) => array(a).select(index),
        (Op::Store, &[a, index, element]) if !index.is_lambda() => {
            let mut result = array(a);
            result.writes.insert_mut(index.clone(), element.clone());
            Ok(result.into())
        }
        (Op::ConstArray(sort), &[element]) => {
            Ok(Lambda::new(sort, Base::Constant(element.clone())).into())
        }
        (Op::Eq, &[a, b]) => are_equal(a, b).map(Value::Bool),
        (Op::Distinct, &[a, b]) => are_equal(a, b).map(|equal| Value::Bool(!equal)),
        _ => Err(EvalError::Lambda),
    }
}

fn are_equal(a: &Value, b: &Value) -> Result<bool, EvalError> {
    if !a.is_lambda() && !b.is_lambda() {
        return Ok(a == b);
    }
    let [a, b] = [a, b].map(|side| Lambda::of(side).expect("both sides are arrays"));
    a.equals(&b)
}

/// The array with these entries and `default` elsewhere, unless one of them is a `Lambda`.
fn plain_array(sort: ArraySort, default: Value, entries: Vec<(Value, Value)>) -> Option<Array> {
    let is_plain = !default.is_lambda() && !entries.iter().any(|(_, element)| element.is_lambda());
    is_plain.then(|| Array::constant(sort, default).with(entries))
}

impl fmt::Display for Lambda {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&"(store ".repeat(self.writes.size()))?;
        match &self.base {
            Base::Constant(element) => write!(f, "((as const {}) {element})", self.sort)?,
            Base::Rule(rule) => rule.fmt(f)?,
        }
        self.writes.iter().try_for_each(|(index, element)| write!(f, " {index} {element})"))
    }
}
