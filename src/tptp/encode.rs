//! Clauses over `n` constants as a formula over words of `⌈log2 n⌉` bits, after appendix A of
//! Wintersteiger, Hamadi and de Moura, "Efficiently Solving Quantified Bit-Vector Formulas".
//!
//! Any model shrinks to the elements that constants name. If no literal is an equation, it also
//! grows: a copy of an element falsifies no clause. So each constant can have its own number, and
//! variables can range over all words, those past `n` included.
//!
//! Equations can merge constants and bound the domain, as in `X = a | X = b`. The paper then adds
//! the axioms of equality. Here the domain is the words up to an unknown last one, so equality
//! stays that of words.
//!
//! Predicates are seldom like any template, so instantiation would find a clause's instances one by
//! one. A clause that has few is given as all of them instead.

use std::iter::{repeat_n, zip};

use itertools::Itertools;

use super::parser::Head;
use super::problem::{Arg, Literal, Problem};
use super::scanner::Kind;
use crate::ir::{Formula, Op, Quantifier, Sort, Symbol, Term, Terms, Width, term};

/// How many literals the instances of clauses may have together.
pub(super) const ROOM_FOR_INSTANCES: usize = 1 << 19;

pub(super) fn encode(problem: &Problem, room_for_instances: usize) -> Formula {
    let size = problem.constants.len().max(1);
    let width = Width::of(size.max(2).next_power_of_two().ilog2().into());
    let (sort, mut formula) = (Sort::BitVec(width), Formula::new());
    let is_equation =
        |literal: &Literal| literal.positive && matches!(literal.head, Head::Equality);
    let has_equation = problem.clauses.iter().flatten().any(is_equation);
    let last = has_equation.then(|| formula.terms.fresh_constant("last", sort));

    let constants = declare_constants(problem, &mut formula, width, last);
    let predicates = problem.predicates.iter();
    let predicates =
        predicates.map(|(name, &n)| formula.declare_fun(name, &vec![sort; n], Sort::Bool));
    let predicates = predicates.collect();
    let variables = problem.variables.iter().map(|name| formula.terms.variable(name, sort));
    let variables = variables.collect();
    let Formula { terms, assertions, .. } = &mut formula;
    let elements = (0..size).map(|number| terms.word(width, number)).collect_vec();
    assertions.extend(last.map(|last| term!(terms, (Ule last {elements[size - 1]}))));

    let mut vocabulary = Vocabulary { constants, predicates, variables, elements, last };
    let mut room = Some(room_for_instances);
    for clause in problem.clauses.iter().sorted_by_cached_key(|clause| ground_size(clause, size)) {
        room = room.and_then(|room| room.checked_sub(ground_size(clause, size)));
        match room {
            Some(_) => assertions.extend(vocabulary.instances(terms, clause)),
            None => assertions.push(vocabulary.quantified(terms, clause)),
        }
    }
    formula
}

/// The literals in all instances of `clause` over `size` elements.
fn ground_size(clause: &[Literal], size: usize) -> usize {
    variables_of(clause).iter().fold(clause.len(), |literals, _| literals.saturating_mul(size))
}

fn variables_of(clause: &[Literal]) -> Vec<usize> {
    let variable = |arg: &Arg| match *arg {
        Arg::Constant(_) => None,
        Arg::Variable(number) => Some(number),
    };
    clause.iter().flat_map(|literal| &literal.args).filter_map(variable).unique().collect()
}

/// Declares the constants, and gives the term that stands for each.
fn declare_constants(
    problem: &Problem,
    formula: &mut Formula,
    width: Width,
    last: Option<Term>,
) -> Vec<Term> {
    let (mut constants, mut objects) = (Vec::new(), Vec::new());
    for (number, (name, kind)) in problem.constants.iter().enumerate() {
        let constant = formula.declare_const(name, Sort::BitVec(width));
        let Formula { terms, assertions, .. } = formula;
        let number = terms.word(width, number);
        if let Some(last) = last {
            // Elements can be numbered in the order in which constants first name them.
            assertions.push(term!(terms, (And (Ule constant number) (Ule constant last))));
            objects.extend((*kind == Kind::Object).then_some(constant));
            constants.push(constant);
        } else {
            assertions.push(term!(terms, (Eq constant number)));
            constants.push(number);
        }
    }
    if objects.len() > 1 {
        formula.assertions.push(formula.terms.op(Op::Distinct, &objects));
    }
    constants
}

struct Vocabulary {
    constants: Vec<Term>,
    predicates: Vec<Symbol>,
    /// Each variable, or its value in the instance at hand.
    variables: Vec<Term>,
    /// One word for each constant, which is enough for a model.
    elements: Vec<Term>,
    /// The greatest element, unless all words are elements.
    last: Option<Term>,
}

impl Vocabulary {
    fn quantified(&self, terms: &mut Terms, clause: &[Literal]) -> Term {
        let numbers = variables_of(clause);
        let body = self.disjunction(terms, clause, &numbers);
        let variables = numbers.iter().map(|&number| self.variables[number]).collect_vec();
        terms.quantified(Quantifier::Forall, &variables, body)
    }

    fn instances(&mut self, terms: &mut Terms, clause: &[Literal]) -> Vec<Term> {
        let numbers = variables_of(clause);
        let saved = numbers.iter().map(|&number| self.variables[number]).collect_vec();
        let mut instances = Vec::new();
        for choice in repeat_n(0..self.elements.len(), numbers.len()).multi_cartesian_product() {
            zip(&numbers, choice)
                .for_each(|(&n, element)| self.variables[n] = self.elements[element]);
            instances.push(self.disjunction(terms, clause, &numbers));
        }
        zip(numbers, saved).for_each(|(number, variable)| self.variables[number] = variable);
        instances
    }

    /// The clause holds, or one of its `variables` is no element.
    fn disjunction(&self, terms: &mut Terms, clause: &[Literal], variables: &[usize]) -> Term {
        let mut disjuncts = clause.iter().map(|literal| self.literal(terms, literal)).collect_vec();
        if let Some(last) = self.last {
            disjuncts
                .extend(variables.iter().map(|&n| term!(terms, (Ult last {self.variables[n]}))));
        }
        terms.or(&disjuncts)
    }

    fn literal(&self, terms: &mut Terms, literal: &Literal) -> Term {
        let args = literal.args.iter().map(|&arg| self.arg(arg)).collect_vec();
        let atom = match literal.head {
            Head::Truth(truth) => terms.value(truth),
            Head::Equality => terms.op(Op::Eq, &args),
            Head::Predicate(number) => terms.application(self.predicates[number], &args),
        };
        if literal.positive { atom } else { term!(terms, (Not atom)) }
    }

    fn arg(&self, arg: Arg) -> Term {
        match arg {
            Arg::Constant(number) => self.constants[number],
            Arg::Variable(number) => self.variables[number],
        }
    }
}
