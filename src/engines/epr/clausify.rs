//! Universal formulas as clauses.
//!
//! A subformula is written in place the first time, and after that gets a name: a predicate on its
//! variables that implies it. So the clauses are linear in the formula, and most of them keep the
//! premises that make matching selective.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::clause::{Atom, Clause, ClauseSet, Function, FunctionId, SortId, Subterm};
use crate::budget::{Budget, GiveUp};
use crate::ir::{FreeVariables, Node, Op, Quantifier, Sort, Symbol, Term, TermMap, Terms};

/// The most literals that are copied into each clause of a conjunction.
const LONGEST_PREFIX: usize = 12;

/// Lifting `ite` out of an atom can double it.
const MOST_NEW_TERMS: usize = 1 << 22;

/// A formula, and whether it is wanted true.
type Goal = (Term, bool);

/// What a function of the clauses stands for.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    Symbol(Symbol),
    Op(Op),
    Value(Term),
    /// The predicate that makes an atom of a Boolean variable.
    Truth,
}

enum Shape {
    Atom,
    Truth(bool),
    Any(Vec<Goal>),
    /// Several clauses, perhaps with more variables.
    All(Vec<Vec<Goal>>),
}

struct Clausifier<'a> {
    terms: &'a mut Terms,
    set: ClauseSet,
    sorts: IndexSet<Sort, FxBuildHasher>,
    functions: FxHashMap<(Origin, Vec<SortId>, Option<SortId>), FunctionId>,
    written: FxHashSet<Goal>,
    names: FxHashMap<Goal, Term>,
    free: FreeVariables,
    /// Disjunctions that are still to be written.
    pending: Vec<Vec<Goal>>,
}

/// In `formulas`, only conjunctions and disjunctions lie above a quantifier, and each is universal.
pub(super) fn clausify(
    terms: &mut Terms,
    formulas: &[Term],
    budget: &Budget,
) -> Result<ClauseSet, GiveUp> {
    let limit = terms.count() + MOST_NEW_TERMS;
    let mut clausifier = Clausifier {
        terms,
        set: ClauseSet::default(),
        sorts: IndexSet::default(),
        functions: FxHashMap::default(),
        written: FxHashSet::default(),
        names: FxHashMap::default(),
        free: FreeVariables::default(),
        pending: formulas.iter().rev().map(|&formula| vec![(formula, true)]).collect(),
    };
    while let Some(goals) = clausifier.pending.pop() {
        budget.check()?;
        if clausifier.terms.count() > limit {
            return Err(GiveUp::Declined("the clauses would be too large".into()));
        }
        clausifier.write(goals)?;
    }
    let Clausifier { set, sorts, .. } = clausifier;
    let is_exact = sorts.iter().all(|sort| matches!(sort, Sort::Declared(_)));
    Ok(ClauseSet { sorts: sorts.into_iter().collect(), is_exact, ..set })
}

impl Clausifier<'_> {
    fn write(&mut self, mut goals: Vec<Goal>) -> Result<(), GiveUp> {
        let (mut literals, mut conjunctions) = (Vec::new(), Vec::new());
        goals.reverse();
        while let Some(goal) = goals.pop() {
            if let Some([operand]) = self.terms.as_op(Op::Not, goal.0) {
                goals.push((operand, !goal.1));
                continue;
            }
            match self.shape(goal)? {
                Shape::Atom => literals.push(goal),
                Shape::Truth(true) => return Ok(()),
                Shape::Truth(false) => {}
                _ if !self.written.insert(goal) => literals.push(self.name(goal)),
                Shape::Any(parts) => goals.extend(parts.into_iter().rev()),
                Shape::All(clauses) => conjunctions.push((goal, clauses)),
            }
        }
        // Two quantifiers in one clause might bind the same variable, so only one goes in place.
        let is_short = literals.len() + conjunctions.len() <= LONGEST_PREFIX;
        let in_place = conjunctions.pop_if(|_| is_short);
        for (goal, _) in conjunctions {
            literals.push(self.name(goal));
        }
        match in_place {
            Some((_, clauses)) => self.distribute(&literals, clauses),
            None => self.emit(&literals),
        }
        Ok(())
    }

    fn distribute(&mut self, prefix: &[Goal], clauses: Vec<Vec<Goal>>) {
        self.pending.extend(clauses.iter().rev().map(|clause| [prefix, clause].concat()));
    }

    fn name(&mut self, goal: Goal) -> Goal {
        if let Some(&name) = self.names.get(&goal) {
            return (name, true);
        }
        let variables = self.free.of(self.terms, goal.0).to_vec();
        let sorts: Vec<Sort> = variables.iter().map(|&v| self.terms.sort(v)).collect();
        let predicate = self.terms.declare("name", &sorts, Sort::Bool);
        let name = self.terms.application(predicate, &variables);
        self.names.insert(goal, name);
        let clauses = match self.shape(goal) {
            Ok(Shape::Any(parts)) => vec![parts],
            Ok(Shape::All(clauses)) => clauses,
            _ => unreachable!("only what is made of parts gets a name"),
        };
        self.distribute(&[(name, false)], clauses);
        (name, true)
    }

    fn shape(&mut self, (formula, truth): Goal) -> Result<Shape, GiveUp> {
        let terms = &mut *self.terms;
        let choice = |condition, then: Goal, otherwise: Goal| {
            Shape::All(vec![vec![(condition, false), then], vec![(condition, true), otherwise]])
        };
        Ok(match terms.node(formula) {
            Node::Value(value) => Shape::Truth(value.as_bool() == Some(truth)),
            Node::Op(op @ (Op::And | Op::Or), args) => {
                let parts = args.iter().map(|&arg| (arg, truth));
                if (op == Op::Or) == truth {
                    Shape::Any(parts.collect())
                } else {
                    Shape::All(parts.map(|part| vec![part]).collect())
                }
            }
            Node::Op(Op::Ite, &[condition, p, q]) => choice(condition, (p, truth), (q, truth)),
            Node::Op(Op::Eq, &[p, q]) if terms.sort(p) == Sort::Bool => {
                choice(p, (q, truth), (q, !truth))
            }
            Node::Quantified(Quantifier::Forall, _, body) if truth => {
                Shape::All(vec![vec![(body, true)]])
            }
            Node::Quantified(..) => {
                return Err(GiveUp::Declined("an existential quantifier is left".into()));
            }
            _ => match lift_ite(terms, formula) {
                Some([condition, p, q]) => choice(condition, (p, truth), (q, truth)),
                None => Shape::Atom,
            },
        })
    }

    fn emit(&mut self, literals: &[Goal]) {
        let terms = &*self.terms;
        // A Boolean variable is its own argument.
        let args_of =
            |atom| if terms.is_variable(atom) { vec![atom] } else { terms.args(atom).to_vec() };
        let args: Vec<Vec<Term>> = literals.iter().map(|&(atom, _)| args_of(atom)).collect();
        let slots: IndexSet<Term, FxBuildHasher> =
            terms.postorder(&args.concat()).into_iter().collect();
        let slot = |term: &Term| slots.get_index_of(term).expect("all parts are listed");

        let mut clause = Clause::default();
        for &term in &slots {
            let sort = self.sort_of(term);
            if self.terms.is_variable(term) {
                clause.terms.push(Subterm::Variable(sort));
                continue;
            }
            let args = self.terms.args(term).to_vec();
            let function = self.function(term, &args, Some(sort));
            let args: Vec<_> = args.iter().map(slot).collect();
            let is_ground = args.iter().all(|&arg| clause.terms[arg].is_ground());
            clause.makes_terms |= !is_ground;
            clause.terms.push(Subterm::Call { function, args, is_ground });
        }
        for (&(atom, truth), args) in literals.iter().zip(args) {
            let atom = match self.terms.as_op(Op::Eq, atom) {
                Some([left, right]) => Atom::Equal(slot(&left), slot(&right)),
                None => {
                    Atom::Holds(self.function(atom, &args, None), args.iter().map(slot).collect())
                }
            };
            clause.literals.push((atom, truth));
        }
        self.set.clauses.push(clause);
    }

    fn sort_of(&mut self, term: Term) -> SortId {
        SortId(self.sorts.insert_full(self.terms.sort(term)).0)
    }

    fn function(&mut self, term: Term, args: &[Term], result: Option<SortId>) -> FunctionId {
        let parameters: Vec<SortId> = args.iter().map(|&arg| self.sort_of(arg)).collect();
        let origin = match self.terms.node(term) {
            Node::Constant(symbol) | Node::Call(symbol, _) => Origin::Symbol(symbol),
            Node::Op(op, _) => Origin::Op(op),
            Node::Value(_) => Origin::Value(term),
            Node::Variable(_) => Origin::Truth,
            Node::Quantified(..) => unreachable!("no quantifier lies in an atom"),
        };
        let symbol = if let Origin::Symbol(symbol) = origin { Some(symbol) } else { None };
        let functions = &mut self.set.functions;
        *self.functions.entry((origin, parameters.clone(), result)).or_insert_with(|| {
            functions.push(Function { symbol, parameters, result });
            FunctionId(functions.len() - 1)
        })
    }
}

/// The condition of an outermost choice of elements in `atom`, and the atom with each branch.
fn lift_ite(terms: &mut Terms, atom: Term) -> Option<[Term; 3]> {
    let mut found = None;
    let is_call = |terms: &Terms, term| term == atom || matches!(terms.node(term), Node::Call(..));
    terms.postorder_where(&[atom], |term| {
        if matches!(terms.sort(term), Sort::Declared(_)) && found.is_none() {
            found = terms.as_op::<3>(Op::Ite, term).map(|args| (term, args));
        }
        is_call(terms, term)
    });
    let (choice, [condition, then, otherwise]) = found?;
    let [then, otherwise] = [then, otherwise].map(|branch| {
        let mut images: TermMap<Term> = [(choice, branch)].into_iter().collect();
        terms.transform(atom, &mut images, is_call, |_, term| term)
    });
    Some([condition, then, otherwise])
}
