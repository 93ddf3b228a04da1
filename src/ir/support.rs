//! The parts of a formula that account for its value under a model.

use super::{EvalError, Evaluator, Features, Node, Op, Term, TermSet};

impl Evaluator<'_> {
    /// Visits `roots` and each term that their values rest on, once. That leaves out the idle branch
    /// of an `ite`, and the rest of a junction that one operand decides; such an operand is `costly`
    /// only if all are. `visit` says whether to look under a term.
    ///
    /// No quantifier is evaluated or entered. A formula with one must be in negation normal form.
    pub(crate) fn walk_support(
        &mut self,
        roots: &[Term],
        costly: &TermSet,
        mut visit: impl FnMut(&mut Self, Term) -> Result<bool, EvalError>,
    ) -> Result<(), EvalError> {
        let (mut seen, mut pending) = (TermSet::default(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if !seen.insert(term) || !visit(self, term)? {
                continue;
            }
            match self.terms().node(term) {
                Node::Op(Op::Ite, &[condition, x, y]) => {
                    pending.extend([condition, if self.holds(condition)? { x } else { y }]);
                }
                Node::Op(_, args) | Node::Call(_, args) => match self.decisive(term, costly)? {
                    Some(operand) => pending.push(operand),
                    None => pending.extend(args),
                },
                _ => {}
            }
        }
        Ok(())
    }

    /// A false operand of a conjunction or a true one of a disjunction, with no quantifier in it.
    pub(crate) fn decisive(
        &mut self,
        term: Term,
        costly: &TermSet,
    ) -> Result<Option<Term>, EvalError> {
        let terms = self.terms();
        let Node::Op(op @ (Op::And | Op::Or), args) = terms.node(term) else { return Ok(None) };
        let mut fallback = None;
        for &arg in args.iter().filter(|&&arg| !terms.has(arg, Features::QUANTIFIER)) {
            if self.holds(arg)? == (op == Op::Or) {
                if !costly.contains(&arg) {
                    return Ok(Some(arg));
                }
                fallback.get_or_insert(arg);
            }
        }
        Ok(fallback)
    }
}
