//! Templates in place of functions: section IV-E of Wintersteiger, Hamadi and de Moura,
//! "Efficiently Solving Quantified Bit-Vector Formulas". What is left to find are the coefficients,
//! which are constants, so the formula fits a linear prefix but may lose all its models.

use std::cmp::Ordering;
use std::iter::zip;

use indexmap::IndexMap;

use crate::ir::{
    Definition, Features, Formula, Model, Node, Op, Sort, Symbol, Term, TermMap, Terms, Width, term,
};

/// The shape that uninterpreted functions are restricted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Template {
    /// A weighted sum of the arguments plus a constant; for a predicate, a bound on such a sum
    Linear,
}

/// The template of each function that was replaced.
#[derive(Default)]
pub(super) struct Binding(IndexMap<Symbol, Affine<Symbol>>);

impl Binding {
    /// Replaces the calls of all [`functions`].
    pub(super) fn apply(template: Option<Template>, formula: &mut Formula) -> Self {
        let Some(Template::Linear) = template else { return Self::default() };
        let functions = functions(formula).into_iter();
        let Formula { terms, assertions, .. } = formula;
        let binding = Self(functions.map(|f| (f, Affine::unknown(terms, f))).collect());
        let has_call = |terms: &Terms, term| terms.has(term, Features::CALL);
        let mut images = TermMap::default();
        for assertion in assertions {
            *assertion = terms.transform(*assertion, &mut images, has_call, |terms, term| {
                binding.expand(terms, term).unwrap_or(term)
            });
        }
        binding
    }

    /// Defines the functions by the values that `model` gives their coefficients.
    pub(super) fn define(&self, terms: &mut Terms, model: &mut Model) {
        for (&function, linear) in &self.0 {
            let parameters = Definition::parameters(terms, function);
            let known = linear.map(|c| terms.value(model.value(c, terms.symbol_sort(c))));
            let body = known.at(terms, &parameters);
            model.define(function, Definition { parameters, body });
        }
    }

    fn expand(&self, terms: &mut Terms, call: Term) -> Option<Term> {
        let Node::Call(function, args) = terms.node(call) else { return None };
        let (linear, args) = (self.0.get(&function)?, args.to_vec());
        Some(linear.map(|coefficient| terms.application(coefficient, &[])).at(terms, &args))
    }
}

/// The functions that a template replaces: those that are called, and know only words and Bools.
pub(super) fn functions(formula: &Formula) -> Vec<Symbol> {
    let terms = &formula.terms;
    let mut symbols = terms.symbols(&formula.assertions);
    symbols.retain(|&symbol| {
        let (parameters, result) = (terms.parameters(symbol), terms.symbol_sort(symbol));
        !parameters.is_empty() && !parameters.iter().chain([&result]).any(|s| s.is_abstract())
    });
    symbols
}

/// `offset + Σ weight·argument`, or for a predicate, that this is at most `bound`. Since sums wrap
/// around, that can be an equation or any interval, signed or not.
struct Affine<Coefficient> {
    offset: Coefficient,
    weights: Vec<Coefficient>,
    bound: Option<Coefficient>,
}

impl Affine<Symbol> {
    fn unknown(terms: &mut Terms, function: Symbol) -> Self {
        let (parameters, result) =
            (terms.parameters(function).to_vec(), terms.symbol_sort(function));
        let widest = parameters.iter().fold(1, |widest, sort| sort.bits().max(widest));
        let sort = Sort::BitVec(result.width().unwrap_or(Width::of(widest)));
        let mut coefficient = || terms.declare("coefficient", &[], sort);
        Self {
            offset: coefficient(),
            weights: parameters.iter().map(|_| coefficient()).collect(),
            bound: (result == Sort::Bool).then(coefficient),
        }
    }

    fn map(&self, mut term: impl FnMut(Symbol) -> Term) -> Affine<Term> {
        Affine {
            offset: term(self.offset),
            weights: self.weights.iter().copied().map(&mut term).collect(),
            bound: self.bound.map(term),
        }
    }
}

impl Affine<Term> {
    fn at(&self, terms: &mut Terms, args: &[Term]) -> Term {
        let width = terms.width(self.offset);
        let sum = zip(&self.weights, args).fold(
            self.offset,
            |sum, (&weight, &arg)| term!(terms, (Add sum (Mul weight {resize(terms, arg, width)}))),
        );
        self.bound.map_or(sum, |bound| term!(terms, (Ule sum bound)))
    }
}

fn resize(terms: &mut Terms, arg: Term, width: Width) -> Term {
    let Some(own) = terms.sort(arg).width() else {
        return term!(terms, (Ite arg {terms.word(width, 1)} {terms.word(width, 0)}));
    };
    match own.cmp(&width) {
        Ordering::Less => terms.op(Op::ZeroExtend(width.bits() - own.bits()), &[arg]),
        Ordering::Equal => arg,
        Ordering::Greater => terms.extract(arg, width.bits() - 1, 0),
    }
}
