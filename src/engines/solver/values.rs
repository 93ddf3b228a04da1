//! The truth of quantified formulas under a model. Each is a query of its own, in a fresh context.

use super::context::Context;
use crate::budget::{Budget, GiveUp};
use crate::engines::procedure::Decision;
use crate::engines::{Engine, SolveOptions, Stats};
use crate::ir::{
    EvalError, Evaluator, Features, Model, Node, Op, Sort, Term, TermMap, Terms, Value, term,
};
use crate::lower::arrays_to_functions;
use crate::lower::sorts::{self, Encoding};
use crate::simplify::Simplify;

pub(super) struct Judge<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) model: &'a Model,
    pub(super) options: &'a SolveOptions,
    pub(super) budget: &'a Budget,
}

impl Judge<'_> {
    /// The values of closed terms.
    pub(super) fn values(&mut self, roots: &[Term]) -> Result<Vec<Value>, GiveUp> {
        let mut truths = TermMap::default();
        for sentence in outermost_quantifiers(self.terms, roots) {
            let truth = self.holds(sentence)?;
            truths.insert(sentence, self.terms.value(truth));
        }
        let has_quantifier = |terms: &Terms, term| terms.has(term, Features::QUANTIFIER);
        let decided =
            |&root: &Term| self.terms.transform(root, &mut truths, has_quantifier, |_, term| term);
        let roots: Vec<Term> = roots.iter().map(decided).collect();
        self.evaluate(&roots)
    }

    /// A formula that compares arrays given by rules may take a query too.
    fn evaluate(&mut self, roots: &[Term]) -> Result<Vec<Value>, GiveUp> {
        let mut evaluator = Evaluator::new(self.terms, self.model);
        let outcomes: Vec<_> = roots.iter().map(|&root| evaluator.value(root)).collect();
        let settle = |(&root, outcome)| match outcome {
            Err(EvalError::Lambda) if self.terms.sort(root) == Sort::Bool => {
                self.holds(root).map(Value::Bool)
            }
            outcome => Ok(outcome?),
        };
        roots.iter().zip(outcomes).map(settle).collect()
    }

    /// Evaluates each conjunct of `formulas` that has no quantifier. The others rest on the engine's
    /// own proof, unless the options ask for a check.
    pub(super) fn confirm(&mut self, formulas: &[Term]) -> Result<(), GiveUp> {
        let conjuncts = self.terms.juncts(Op::And, formulas).into_iter();
        let (quantified, ground): (Vec<_>, Vec<_>) =
            conjuncts.partition(|&c| self.terms.has(c, Features::QUANTIFIER));
        let unconfirmed =
            |cause| GiveUp::Declined(format!("a model was found but not confirmed: {cause}"));
        let truths = self.evaluate(&ground).map_err(|reason| unconfirmed(reason.to_string()))?;
        let mut is_true = truths.iter().all(|truth| *truth == Value::Bool(true));
        if self.options.check {
            for conjunct in quantified {
                is_true &=
                    self.holds(conjunct).map_err(|reason| unconfirmed(reason.to_string()))?;
            }
        }
        is_true
            .then_some(())
            .ok_or_else(|| unconfirmed("it falsifies an assertion, which is a bug in bvx".into()))
    }

    /// Whether the negation of `sentence` is unsatisfiable with the model's meanings put in.
    fn holds(&mut self, sentence: Term) -> Result<bool, GiveUp> {
        let closed = self.model.substitute(self.terms, sentence, &[]);
        let closed = (self.terms.apply_lambdas(closed))
            .map_err(|error| GiveUp::Declined(error.to_string()))?;
        let mut negation = [term!(self.terms, (Not closed))];
        if sorts::hide_in_arrays(self.terms, &negation) {
            arrays_to_functions(self.terms, &mut negation, self.budget)?;
        }
        if sorts::applies(self.terms, &negation)? {
            negation = [Encoding::at_sizes_of(self.terms, self.model, negation[0], self.budget)?];
        }
        if self.terms.has_abstract_value(negation[0]) {
            return Err(GiveUp::Declined("a quantifier involves a declared sort".into()));
        }
        let options = SolveOptions {
            defers_model: true,
            engine: Engine::Auto,
            simplify: Simplify::Full,
            ..self.options.clone()
        };
        let mut context = Context::default();
        context.stack.add(negation[0], false);
        let decision =
            context.decide(self.terms, &[], &options, self.budget, &mut Stats::default())?;
        Ok(matches!(decision, Decision::Unsat(_)))
    }
}

fn outermost_quantifiers(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    terms.postorder_where(roots, |term| {
        if matches!(terms.node(term), Node::Quantified(..)) {
            found.push(term);
            return false;
        }
        terms.has(term, Features::QUANTIFIER) && terms.bound_by(term).is_empty()
    });
    found
}
