//! The Boolean structure of a purified formula, as clauses after Tseitin. Every gate is defined in
//! both directions, so its value says what must be justified below it.

use super::assignment::{signed, variable};
use super::context::{Context, PerTerm};
use super::theory::Fact;
use crate::blast::Literal;
use crate::budget::GiveUp;
use crate::ir::{Core, Node, Op, Sort, Term, Terms};

#[derive(Default)]
pub(super) struct Skeleton {
    literals: PerTerm<Option<Literal>>,
    /// By variable, from 1.
    formulas: Vec<Term>,
    /// By variable, from 1: the gates that read it.
    users: Vec<Vec<Term>>,
    /// Those that the SAT solver has not been given yet.
    pub(super) clauses: Vec<Vec<Literal>>,
}

impl Skeleton {
    /// Adds clauses that make `formulas` true, and returns the atoms that are new.
    pub(super) fn assert(
        &mut self,
        cx: &mut Context,
        formulas: &[Term],
    ) -> Result<Vec<Term>, GiveUp> {
        let is_new = |term| cx.terms.sort(term) == Sort::Bool && self.literals[term].is_none();
        let mut new = cx.terms.postorder_where(formulas, is_new);
        for &formula in &new {
            cx.step()?;
            self.literals[formula] = Some(match cx.terms.as_op(Op::Not, formula) {
                Some([inner]) => !self.literal(inner),
                None => self.define(&cx.terms, formula),
            });
        }
        for &formula in formulas {
            self.clauses.push(vec![self.literal(formula)]);
        }
        new.retain(|&formula| cx.terms.is_comparison(formula));
        Ok(new)
    }

    /// The formula of each variable.
    pub(super) fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    pub(super) fn literal(&self, formula: Term) -> Literal {
        self.literals[formula].expect("the formula is part of the skeleton")
    }

    pub(super) fn literal_of(&self, fact: Fact) -> Literal {
        signed(self.literal(fact.atom), fact.truth)
    }

    /// The formula that has the variable of `literal`.
    pub(super) fn formula(&self, literal: Literal) -> Term {
        self.formulas[variable(literal) - 1]
    }

    pub(super) fn users(&self, literal: Literal) -> &[Term] {
        &self.users[variable(literal) - 1]
    }

    fn define(&mut self, terms: &Terms, formula: Term) -> Literal {
        self.formulas.push(formula);
        self.users.push(Vec::new());
        let gate = Literal::new(self.formulas.len().try_into().expect("memory runs out first"));
        match terms.node(formula) {
            Node::Op(op, args) if !terms.is_comparison(formula) => {
                let inputs: Vec<Literal> = args.iter().map(|&arg| self.literal(arg)).collect();
                inputs.iter().for_each(|&input| self.users[variable(input) - 1].push(formula));
                self.connect(op, gate, &inputs);
            }
            _ => self.clauses.extend(terms.as_bool(formula).map(|truth| vec![signed(gate, truth)])),
        }
        gate
    }

    fn connect(&mut self, op: Op, gate: Literal, inputs: &[Literal]) {
        use Core::*;
        match op.core(inputs) {
            Not(&input) => self.conjunction(gate, [!input].into_iter()),
            And(_) => self.conjunction(gate, inputs.iter().copied()),
            Or(_) => self.conjunction(!gate, inputs.iter().map(|&input| !input)),
            Eq(&a, &b) => self.choice(gate, a, b, !b),
            Ite(&condition, &a, &b) => self.choice(gate, condition, a, b),
            // Atoms and words are left to the theory.
            Ult(..) | Slt(..) | BvNot(_) | BvAnd(..) | BvOr(..) | BvXor(..) => {}
            Neg(_) | Add(..) | Sub(..) | Mul(..) | Udiv(..) | Urem(..) | Shl(..) | Lshr(..)
            | Ashr(..) => {}
            Concat { .. } | Extract { .. } | ZeroExtend(..) | SignExtend(..) | Repeat(..) => {}
        }
    }

    fn conjunction(&mut self, gate: Literal, inputs: impl Iterator<Item = Literal> + Clone) {
        self.clauses.extend(inputs.clone().map(|input| vec![!gate, input]));
        self.clauses.push(inputs.map(|input| !input).chain([gate]).collect());
    }

    fn choice(&mut self, gate: Literal, condition: Literal, a: Literal, b: Literal) {
        for (other_case, branch) in [(!condition, a), (condition, b)] {
            self.clauses.extend([vec![other_case, !gate, branch], vec![other_case, gate, !branch]]);
        }
    }
}
