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

use itertools::Itertools;

use super::parser::Head;
use super::problem::{Arg, Literal, Problem};
use super::scanner::Kind;
use crate::ir::{Formula, Node, Op, Quantifier, Sort, Symbol, Term, Terms, Width, term};

pub(super) fn encode(problem: &Problem) -> Formula {
    let count = problem.constants.len().max(2);
    let width = Width::of(count.next_power_of_two().ilog2().into());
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
    let vocabulary = Vocabulary { constants, predicates, variables: variables.collect(), last };
    for clause in &problem.clauses {
        formula.assertions.push(vocabulary.clause(&mut formula.terms, clause));
    }
    formula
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
    variables: Vec<Term>,
    /// The greatest element, unless all words are elements.
    last: Option<Term>,
}

impl Vocabulary {
    fn clause(&self, terms: &mut Terms, clause: &[Literal]) -> Term {
        let args = clause.iter().flat_map(|literal| &literal.args).map(|&arg| self.arg(arg));
        let is_variable = |&arg: &Term| matches!(terms.node(arg), Node::Variable(_));
        let variables = args.filter(is_variable).unique().collect_vec();
        let mut disjuncts = clause.iter().map(|literal| self.literal(terms, literal)).collect_vec();
        if let Some(last) = self.last {
            disjuncts.extend(variables.iter().map(|&variable| term!(terms, (Ult last variable))));
        }
        let body = terms.or(&disjuncts);
        terms.quantified(Quantifier::Forall, &variables, body)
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
