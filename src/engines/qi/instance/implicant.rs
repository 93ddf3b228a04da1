//! The literals that make a goal true in a model, along the branches that the model takes.

use crate::engines::qi::universals::Universal;
use crate::ir::{
    EvalError, Evaluator, Features, Model, Node, Op, Sort, Term, TermMap, TermSet, Terms, term,
};

/// The goal holds for all witnesses that satisfy `literals`, while those in `pinned` and all other
/// symbols keep their values.
pub(super) struct Implicant {
    pub(super) literals: Vec<Term>,
    pub(super) pinned: TermSet,
}

pub(super) fn of(
    terms: &mut Terms,
    universal: &Universal,
    model: &Model,
) -> Result<Implicant, EvalError> {
    let open = terms.dependents(universal.goal, &universal.witnesses);
    let mut walk = Walk {
        open: &open,
        seen: Vec::new(),
        atoms: Vec::new(),
        branches: TermMap::default(),
        opaque: Vec::new(),
    };
    let visit = |evaluator: &mut Evaluator, term| walk.visit(evaluator, term);
    Evaluator::new(terms, model).walk_support(&[universal.goal], &open, visit)?;
    let Walk { seen, atoms, branches, opaque, .. } = walk;
    let pinned = terms.postorder(&opaque).into_iter().filter(|&t| terms.args(t).is_empty());
    let pinned = pinned.filter(|leaf| open.contains(leaf)).collect();

    let mut words: Vec<Term> = seen.into_iter().filter(|&t| terms.sort(t) != Sort::Bool).collect();
    words.sort_unstable();
    let mut images = TermMap::default();
    for word in words {
        let image = match branches.get(&word) {
            Some(branch) => *images.get(branch).unwrap_or(branch),
            None => terms.with_images(word, &images),
        };
        images.insert(word, image);
    }
    let literal = |(atom, truth)| {
        let atom = terms.with_images(atom, &images);
        if truth { atom } else { term!(terms, (Not atom)) }
    };
    Ok(Implicant { literals: atoms.into_iter().map(literal).collect(), pinned })
}

struct Walk<'a> {
    /// The terms that contain a witness.
    open: &'a TermSet,
    /// Terms whose values matter.
    seen: Vec<Term>,
    /// Each with its truth value.
    atoms: Vec<(Term, bool)>,
    /// The branch that each `ite` takes.
    branches: TermMap<Term>,
    /// Quantified formulas, which are true for reasons that the model does not show.
    opaque: Vec<Term>,
}

impl Walk<'_> {
    /// Says whether the value of `term` follows from those of some of its arguments.
    fn visit(&mut self, evaluator: &mut Evaluator, term: Term) -> Result<bool, EvalError> {
        if !self.open.contains(&term) {
            return Ok(false);
        }
        self.seen.push(term);
        let terms = evaluator.terms();
        let is_witness = |side| self.open.contains(&side) && terms.args(side).is_empty();
        match terms.node(term) {
            Node::Op(Op::And, _) => {}
            _ if terms.has(term, Features::QUANTIFIER)
                && evaluator.decisive(term, self.open)?.is_none() =>
            {
                self.opaque.push(term);
                return Ok(false);
            }
            Node::Op(Op::Or | Op::Not, _) => {}
            Node::Op(Op::Ite, &[condition, then, otherwise]) => {
                self.branches
                    .insert(term, if evaluator.holds(condition)? { then } else { otherwise });
            }
            Node::Op(Op::Eq, &[p, q])
                if terms.sort(p) == Sort::Bool && (is_witness(p) || is_witness(q)) =>
            {
                self.atoms.push((term, evaluator.holds(term)?));
                return Ok(false);
            }
            Node::Op(Op::Eq, &[p, _]) if terms.sort(p) == Sort::Bool => {}
            _ if terms.sort(term) == Sort::Bool => self.atoms.push((term, evaluator.holds(term)?)),
            _ => {}
        }
        Ok(true)
    }
}
