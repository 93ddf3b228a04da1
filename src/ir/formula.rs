//! A satisfiability question.

use super::{
    EvalError, Evaluator, Features, Model, Op, Sort, SortError, Symbol, Term, Terms, Value,
};

/// Declared symbols and assertions about them, with the arena that holds their terms.
///
/// ```
/// use bvx::{Answer, Formula, Op, SolveOptions, Sort, Width};
///
/// let word = Sort::BitVec(Width::new(32).unwrap());
/// let mut formula = Formula::new();
/// let x = formula.declare_const("x", word);
/// let f = formula.declare_fun("f", &[word], word);
///
/// let terms = formula.terms_mut();
/// let once = terms.call(f, &[x])?;
/// let twice = terms.call(f, &[once])?;
/// let is_fixed = terms.apply(Op::Eq, &[once, x])?;
/// let moves_later = terms.apply(Op::Distinct, &[twice, x])?;
///
/// formula.assert(is_fixed)?;
/// assert!(matches!(formula.solve(&SolveOptions::default()).answer, Answer::Sat(_)));
/// formula.assert(moves_later)?;
/// assert!(matches!(formula.solve(&SolveOptions::default()).answer, Answer::Unsat));
/// # Ok::<(), bvx::SortError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub(crate) terms: Terms,
    pub(crate) declared: Vec<Symbol>,
    /// Closed terms of sort Bool.
    pub(crate) assertions: Vec<Term>,
}

impl Formula {
    /// The formula with no assertions, which is true.
    pub fn new() -> Self {
        Self::default()
    }

    /// The arena, to ask for the sorts of terms and the names of symbols.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The arena, to build terms in.
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    /// The constants and functions, in the order of their declaration.
    pub fn declared(&self) -> &[Symbol] {
        &self.declared
    }

    /// The assertions, in order.
    pub fn assertions(&self) -> &[Term] {
        &self.assertions
    }

    /// Declares a constant, and returns its term. Its symbol comes last in [`Formula::declared`].
    pub fn declare_const(&mut self, name: &str, sort: Sort) -> Term {
        let symbol = self.declare_fun(name, &[], sort);
        self.terms.application(symbol, &[])
    }

    /// Declares an uninterpreted function, for [`Terms::call`].
    pub fn declare_fun(&mut self, name: &str, parameters: &[Sort], result: Sort) -> Symbol {
        let symbol = self.terms.declare(name, parameters, result);
        self.declared.push(symbol);
        symbol
    }

    /// Adds an assertion, which must have sort Bool and no free variable.
    pub fn assert(&mut self, assertion: Term) -> Result<(), SortError> {
        self.terms.check_assertion(assertion)?;
        self.assertions.push(assertion);
        Ok(())
    }

    /// The value of a term without free variables under a model. A quantifier is decided by trying
    /// every value, so it must bind only a few bits.
    pub fn evaluate(&self, model: &Model, term: Term) -> Result<Value, EvalError> {
        Evaluator::new(&self.terms, model).value(term)
    }

    /// Whether every assertion is true under a model, within the limits of [`Formula::evaluate`].
    pub fn holds(&self, model: &Model) -> Result<bool, EvalError> {
        self.all_hold(&self.assertions, model)
    }

    /// Whether every conjunct without a quantifier is true under a model.
    pub(crate) fn ground_part_holds(&self, model: &Model) -> Result<bool, EvalError> {
        let mut conjuncts = self.terms.juncts(Op::And, &self.assertions);
        conjuncts.retain(|&conjunct| !self.terms.has(conjunct, Features::QUANTIFIER));
        self.all_hold(&conjuncts, model)
    }

    fn all_hold(&self, formulas: &[Term], model: &Model) -> Result<bool, EvalError> {
        let mut evaluator = Evaluator::new(&self.terms, model);
        for &formula in formulas {
            if !evaluator.holds(formula)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether any of `features` occurs in an assertion.
    pub(crate) fn has(&self, features: Features) -> bool {
        self.terms.any_has(&self.assertions, features)
    }

    /// Leaves only core operators in the assertions.
    pub(crate) fn lower(&mut self) {
        self.terms.lower_all(&mut self.assertions);
    }
}
