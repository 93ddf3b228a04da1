//! Unconstrained terms. If `x` occurs only in `x + t`, the sum can be steered to any value and may
//! as well be a new unknown.
//!
//! Whoever chooses `x` must know `t`, so `t` may not contain a variable that is bound further in.
//! See Jonáš and Strejček, "On Simplification of Formulas with Unconstrained Variables and
//! Quantifiers".

use smallvec::SmallVec;

use super::LONGEST_FOLD;
use crate::ir::{
    Features, FreeVariables, Node, Op, Quantifier, Sort, Term, TermMap, TermSet, Terms, term,
};

/// Which unknowns may be steered.
#[derive(Clone, Copy)]
pub(super) enum Scope<'a> {
    Constants,
    /// The variables of the quantifier right above the roots.
    Block(&'a [Term]),
}

#[derive(Default)]
pub(super) struct Outcome {
    pub(super) new_unknowns: Vec<Term>,
    /// How each old unknown must be set, in the order of elimination.
    pub(super) definitions: Vec<(Term, Term)>,
}

/// Replaces the terms under `roots` that unknowns with a single use can steer.
pub(super) fn replace(
    terms: &mut Terms,
    roots: &mut [Term],
    scope: Scope<'_>,
    free: &mut FreeVariables,
) -> Outcome {
    // A steered term may depend only on the `visible` variables, which are not bound further in.
    let (order, block, visible): (_, TermSet, TermSet) = match scope {
        Scope::Constants => (terms.postorder(roots), TermSet::default(), TermSet::default()),
        Scope::Block(variables) => (
            terms.postorder_where(roots, |term| terms.has(term, Features::VARIABLE)),
            variables.iter().copied().collect(),
            roots.iter().flat_map(|&root| free.of(terms, root).to_vec()).collect(),
        ),
    };
    let mut uses: TermMap<u32> = TermMap::default();
    for &term in order.iter().flat_map(|&term| terms.args(term)).chain(roots.iter()) {
        *uses.entry(term).or_default() += 1;
    }
    let mut pass =
        Pass { terms, scope, steerable: TermSet::default(), outcome: Outcome::default() };
    let mut images = TermMap::default();
    for term in order {
        let mut image = pass.terms.with_images(term, &images);
        let mut is_unknown = match scope {
            Scope::Constants => pass.terms.is_constant(term),
            Scope::Block(_) => block.contains(&term),
        };
        if pass.terms.args(image).iter().any(|arg| pass.steerable.contains(arg))
            && !pass.terms.has(term, Features::QUANTIFIER)
            && free.of(pass.terms, term).iter().all(|variable| visible.contains(variable))
            && let Some(replacement) = pass.replacement(image)
        {
            image = replacement;
            is_unknown = pass.outcome.new_unknowns.last() == Some(&replacement);
        }
        if is_unknown && uses[&term] == 1 {
            pass.steerable.insert(image);
        }
        if image != term {
            images.insert(term, image);
        }
    }
    roots.iter_mut().for_each(|root| *root = *images.get(root).unwrap_or(root));
    pass.outcome
}

/// An equivalent of an existential formula, with new variables for the terms that its own can steer.
/// They can steer in more ways than constants, which need values afterwards.
pub(super) fn steer_existential(terms: &mut Terms, formula: Term) -> Term {
    let mut variables = terms.args(formula).to_vec();
    let mut body = variables.split_off(variables.len() - 1);
    let steered =
        replace(terms, &mut body, Scope::Block(&variables), &mut FreeVariables::default());
    variables.extend(steered.new_unknowns);
    terms.quantified(Quantifier::Exists, &variables, body[0])
}

struct Pass<'a> {
    terms: &'a mut Terms,
    scope: Scope<'a>,
    /// Unknowns with a single use.
    steerable: TermSet,
    outcome: Outcome,
}

impl Pass<'_> {
    /// A term over a new unknown that takes exactly the values that `term` can be steered to.
    fn replacement(&mut self, term: Term) -> Option<Term> {
        let Node::Op(op, args) = self.terms.node(term) else { return None };
        let args = SmallVec::<[Term; 3]>::from(args);
        let is_free: SmallVec<[bool; 3]> =
            args.iter().map(|a| self.steerable.contains(a)).collect();
        let sort = self.terms.sort(term);
        match (op, &args[..], &is_free[..]) {
            (Op::Ite, &[_, x, y], [_, true, true]) => self.steer(sort, |_, v| vec![(x, v), (y, v)]),
            (Op::Ite, &[c, x, y], &[true, then, otherwise]) if then || otherwise => {
                let branch = if then { x } else { y };
                self.steer(sort, |terms, v| vec![(c, terms.value(then)), (branch, v)])
            }
            (Op::Ite, ..) => None,
            _ if args.iter().any(|&arg| self.terms.sort(arg).is_abstract()) => None,
            (Op::Add | Op::Sub | Op::BvXor | Op::Eq, &[x, y], _) => {
                self.steer(sort, |terms, v| vec![invert(terms, op, [x, y], is_free[0], v)])
            }
            (Op::Ult | Op::Slt, &[x, y], _) => self.comparison(op, [x, y], &is_free),
            _ if is_free.iter().all(|&free| free) => self.all_arguments_free(op, &args, sort),
            (_, &[x, t], [true, _]) => self.first_argument_free(op, x, t),
            (Op::Mul, &[t, x], _) => self.first_argument_free(op, x, t),
            _ => None,
        }
    }

    fn all_arguments_free(&mut self, op: Op, args: &[Term], sort: Sort) -> Option<Term> {
        match (op, args) {
            (Op::Not | Op::BvNot | Op::Neg, &[x]) => {
                self.steer(sort, |t, v| vec![(x, t.op(op, &[v]))])
            }
            (Op::And | Op::Or | Op::BvAnd | Op::BvOr, _) => {
                self.steer(sort, |_, v| args.iter().map(|&x| (x, v)).collect())
            }
            (Op::Mul | Op::Udiv | Op::Urem | Op::Shl | Op::Lshr | Op::Ashr, &[x, y]) => {
                let neutral =
                    self.terms.word(sort.width()?, u8::from(matches!(op, Op::Mul | Op::Udiv)));
                self.steer(sort, |_, v| vec![(x, v), (y, neutral)])
            }
            (Op::Concat, &[x, y]) => self.steer(sort, |terms, v| {
                let cut = terms.bits(y);
                vec![(x, terms.extract(v, sort.bits() - 1, cut)), (y, terms.extract(v, cut - 1, 0))]
            }),
            (Op::Extract { low, .. }, &[x]) => self.steer(sort, |terms, v| {
                let extended = terms.op(Op::SignExtend(terms.bits(x) - sort.bits()), &[v]);
                vec![(x, term!(terms, (Shl extended {terms.word(terms.width(x), low)})))]
            }),
            _ => None,
        }
    }

    fn first_argument_free(&mut self, op: Op, x: Term, t: Term) -> Option<Term> {
        let sort = self.terms.sort(x);
        let is_short = sort.bits() <= LONGEST_FOLD;
        let inverse = self.terms.as_word(t).filter(|_| is_short).and_then(|value| value.inverse());
        match (op, inverse, self.scope) {
            (Op::Mul, Some(inverse), _) => {
                self.steer(sort, |terms, v| vec![(x, term!(terms, (Mul v {terms.value(inverse)})))])
            }
            // The multiples of t are the words with as many trailing zeros. No term says which x
            // gives which, so this is only for variables, which need no value.
            (Op::Mul, None, Scope::Block(_)) => {
                let v = self.steer(sort, |_, _| Vec::new())?;
                Some(term!(self.terms, (BvAnd v (BvOr t (Neg t)))))
            }
            (Op::Shl | Op::Lshr, ..) if self.terms.as_value(t).is_none() => {
                let back = if op == Op::Shl { Op::Lshr } else { Op::Shl };
                let v = self.steer(sort, |terms, v| vec![(x, terms.op(back, &[v, t]))])?;
                let ones = self.terms.word(self.terms.width(x), -1);
                Some(term!(self.terms, (BvAnd v {self.terms.op(op, &[ones, t])})))
            }
            (Op::Urem, ..) => {
                let v = self.steer(sort, |_, _| Vec::new())?;
                let [zero, ones] = [0, -1].map(|k| self.terms.word(self.terms.width(x), k));
                let remainder = term!(self.terms, (Ite (Ult (Add t ones) v) zero v));
                self.outcome.definitions.push((x, remainder));
                Some(remainder)
            }
            _ => None,
        }
    }

    /// `x < y` can always be made false, and true unless the fixed side is at its extreme.
    fn comparison(&mut self, op: Op, [x, y]: [Term; 2], is_free: &[bool]) -> Option<Term> {
        let width = self.terms.width(x);
        let [one, top] = [1, width.bits() - 1].map(|k| self.terms.word(width, k));
        let least = match op {
            Op::Ult => self.terms.word(width, 0),
            _ => term!(self.terms, (Shl one top)),
        };
        let (steered, fixed) = if is_free[0] { (x, y) } else { (y, x) };
        let extreme = if is_free[0] { least } else { term!(self.terms, (BvNot least)) };
        let v = self
            .steer(Sort::Bool, |terms, v| vec![(steered, term!(terms, (Ite v extreme fixed)))])?;
        Some(term!(self.terms, (And v (Not (Eq fixed extreme)))))
    }

    /// Makes a new unknown, and records how old ones are set to reach its value. It is always
    /// `Some`, since it ends most rules.
    fn steer(
        &mut self,
        sort: Sort,
        definitions: impl FnOnce(&mut Terms, Term) -> Vec<(Term, Term)>,
    ) -> Option<Term> {
        let unknown = match self.scope {
            Scope::Constants => self.terms.fresh_constant("free", sort),
            Scope::Block(_) => self.terms.variable("free", sort),
        };
        self.outcome.new_unknowns.push(unknown);
        self.outcome.definitions.extend(definitions(self.terms, unknown));
        Some(unknown)
    }
}

/// The first or else the second argument, with the value that makes `op` give `result`.
fn invert(terms: &mut Terms, op: Op, [x, y]: [Term; 2], first: bool, result: Term) -> (Term, Term) {
    let (steered, other) = if first { (x, y) } else { (y, x) };
    let value = match op {
        Op::Add => term!(terms, (Sub result other)),
        Op::Sub if first => term!(terms, (Add result other)),
        Op::Sub => term!(terms, (Sub other result)),
        Op::BvXor => term!(terms, (BvXor result other)),
        _ if terms.sort(x) == Sort::Bool => term!(terms, (Eq result other)),
        _ => term!(terms, (Ite result other (BvNot other))),
    };
    (steered, value)
}
