//! Eliminates the witnesses from some literals, one by one, while a model keeps them all true.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{implicant, inverse};
use crate::budget::GiveUp;
use crate::engines::qi::context::Context;
use crate::engines::qi::invertibility;
use crate::engines::qi::universals::Universal;
use crate::ir::{Evaluator, Model, Node, Op, Sort, Term, TermMap, TermSet, Terms, Value, term};

/// The most literals in which a solution for one witness is tried.
const MOST_ATTEMPTS: u32 = 8;

pub(in crate::engines::qi) struct Instance {
    /// A ground term for each witness.
    pub(in crate::engines::qi) values: Vec<Term>,
    /// What is known of the new constants in `values`. It can be satisfied in any model.
    pub(in crate::engines::qi) definitions: Vec<Term>,
}

impl From<Vec<Term>> for Instance {
    fn from(values: Vec<Term>) -> Self {
        Self { values, definitions: Vec::new() }
    }
}

/// Whether an instance may have a new constant for "some solution, if there is one".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engines::qi) enum Choices {
    Allowed,
    Forbidden,
}

pub(super) struct Projection {
    /// Satisfies `literals`, which imply the goal.
    model: Model,
    literals: Vec<Literal>,
    unsolved: TermSet,
    /// Witnesses under further quantifiers, which must keep their values.
    pinned: TermSet,
    choices: Choices,
    attempts: TermMap<u32>,
    /// Witnesses with their solutions. A solution mentions only witnesses that come later.
    solved: Vec<(Term, Term)>,
    definitions: Vec<Term>,
}

#[derive(Clone)]
struct Literal {
    term: Term,
    witnesses: Vec<Term>,
    /// `None` once it has been tried.
    rank: Option<Rank>,
}

/// Literals of lower rank say more about their witnesses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_no_equation: bool,
    size: usize,
}

impl Projection {
    /// Starts from the literals that make the goal of `universal` true in `model`.
    pub(super) fn new(
        cx: &mut Context,
        universal: &Universal,
        model: Model,
        choices: Choices,
    ) -> Result<Self, GiveUp> {
        let implicant = implicant::of(cx.terms, universal, &model)?;
        let mut projection = Self {
            model,
            literals: Vec::new(),
            unsolved: universal.witnesses.iter().copied().collect(),
            pinned: implicant.pinned,
            choices,
            attempts: TermMap::default(),
            solved: Vec::new(),
            definitions: Vec::new(),
        };
        for literal in implicant.literals {
            projection.add(cx, literal)?;
        }
        Ok(projection)
    }

    fn add(&mut self, cx: &mut Context, literal: Term) -> Result<(), GiveUp> {
        let literal = cx.rewrite(literal)?;
        for term in cx.terms.juncts(Op::And, &[literal]) {
            let mut witnesses = cx.terms.postorder(&[term]);
            let is_no_equation = cx.terms.as_op::<2>(Op::Eq, term).is_none();
            let rank = Some(Rank { is_no_equation, size: witnesses.len() });
            witnesses.retain(|part| self.unsolved.contains(part));
            if !witnesses.is_empty() {
                self.literals.push(Literal { term, witnesses, rank });
            }
        }
        Ok(())
    }

    pub(super) fn solve_literals(&mut self, cx: &mut Context) -> Result<(), GiveUp> {
        while let Some(literal) =
            self.literals.iter_mut().filter(|l| l.rank.is_some()).min_by_key(|l| l.rank)
        {
            cx.budget.check()?;
            literal.rank = None;
            let Literal { term, witnesses, .. } = literal.clone();
            for witness in witnesses {
                if self.choose(cx, term, witness)? || self.solve(cx, term, witness)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Where only `literal` has the witness, its invertibility condition can take its place.
    fn choose(&mut self, cx: &mut Context, literal: Term, witness: Term) -> Result<bool, GiveUp> {
        let users = self.literals.iter().positions(|other| other.witnesses.contains(&witness));
        let Ok(index) = users.exactly_one() else { return Ok(false) };
        if self.choices == Choices::Forbidden || self.pinned.contains(&witness) {
            return Ok(false);
        }
        let Some(condition) = invertibility::condition(cx.terms, literal, witness) else {
            return Ok(false);
        };
        let choice = cx.terms.fresh_constant_like(witness);
        self.definitions.push(term!(cx.terms, (Or (Not condition) literal)));
        self.literals.remove(index);
        self.settle(witness, choice);
        self.add(cx, condition)?;
        Ok(true)
    }

    /// Replaces `witness` by the first solution of `literal` that keeps all literals true.
    fn solve(&mut self, cx: &mut Context, literal: Term, witness: Term) -> Result<bool, GiveUp> {
        if self.attempts.get(&witness) == Some(&MOST_ATTEMPTS) {
            return Ok(false);
        }
        let solutions = inverse::solutions(cx.terms, literal, witness);
        *self.attempts.entry(witness).or_default() += u32::from(!solutions.is_empty());
        let Some(solution) = solutions.into_iter().find(|&s| self.adopt(cx.terms, witness, s))
        else {
            return Ok(false);
        };
        self.settle(witness, solution);
        if self.pinned.contains(&witness) {
            let parts = cx.terms.postorder(&[solution]).into_iter();
            self.pinned.extend(parts.filter(|part| self.unsolved.contains(part)));
        }
        let mut images = TermMap::from_iter([(witness, solution)]);
        for old in self.literals.extract_if(.., |l| l.witnesses.contains(&witness)).collect_vec() {
            let new = cx.terms.replace(old.term, &mut images);
            self.add(cx, new)?;
        }
        Ok(true)
    }

    /// Gives `witness` the value of `solution`, if the literals stay true.
    fn adopt(&mut self, terms: &Terms, witness: Term, solution: Term) -> bool {
        let Node::Constant(symbol) = terms.node(witness) else { return false };
        let Ok(value) = Evaluator::new(terms, &self.model).value(solution) else { return false };
        if value == self.model.value(symbol, terms.sort(witness)) {
            return true;
        }
        let mut evaluator = Evaluator::new(terms, &self.model);
        evaluator.assume(witness, value.clone());
        let mut users = self.literals.iter().filter(|l| l.witnesses.contains(&witness));
        let fits =
            !self.pinned.contains(&witness) && users.all(|l| evaluator.holds(l.term) == Ok(true));
        if fits {
            self.model.set(symbol, value);
        }
        fits
    }

    fn settle(&mut self, witness: Term, solution: Term) {
        self.unsolved.remove(&witness);
        self.solved.push((witness, solution));
    }

    /// Each witness that is left gets the oldest ground term that has its value, or else the value.
    /// One that nothing depends on keeps the value, which makes the smallest instance.
    pub(super) fn name_values(
        &mut self,
        terms: &mut Terms,
        witnesses: &[Term],
        ground: &IndexSet<Term>,
    ) {
        let mut names = FxHashMap::<Value, Term>::default();
        let mut evaluator = Evaluator::new(terms, &self.model);
        for &term in ground.iter().filter(|&&term| terms.sort(term) != Sort::Bool) {
            if let Ok(value) = evaluator.value(term) {
                names.entry(value).and_modify(|name| *name = term.min(*name)).or_insert(term);
            }
        }
        let constrained = self.literals.iter().flat_map(|literal| &literal.witnesses);
        let constrained: TermSet = constrained.chain(&self.pinned).copied().collect();
        for &witness in witnesses.iter().filter(|witness| self.unsolved.contains(witness)) {
            let value = self.model.substitute(terms, witness, &[]);
            let symbol = terms.symbol(witness).expect("a witness is a constant");
            let name = names.get(&self.model.value(symbol, terms.sort(witness)));
            let name = name.filter(|_| constrained.contains(&witness));
            self.solved.push((witness, *name.unwrap_or(&value)));
        }
    }

    pub(super) fn into_instance(
        self,
        cx: &mut Context,
        witnesses: &[Term],
    ) -> Result<Instance, GiveUp> {
        let mut images = TermMap::default();
        for (witness, solution) in self.solved.into_iter().rev() {
            let solution = cx.terms.replace(solution, &mut images);
            images.insert(witness, solution);
        }
        let mut ground = |&term: &Term| {
            let term = cx.terms.replace(term, &mut images);
            cx.rewrite(term)
        };
        let values = witnesses.iter().map(&mut ground).try_collect()?;
        Ok(Instance { values, definitions: self.definitions.iter().map(ground).try_collect()? })
    }
}
