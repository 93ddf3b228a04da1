//! Resolution of a premise with a rule. Without function symbols, unification only merges
//! variables and sets them to constants.

use rustc_hash::FxHashMap;

use super::clauses::{Arg, Clause, Literal, Variable};

/// Keeps its tables between calls, to spare allocations.
#[derive(Default)]
pub(super) struct Resolver {
    /// From the rule's variables to arguments of the clause.
    renaming: FxHashMap<Variable, Arg>,
    /// What the clause's own variables must be for the rule to apply.
    bindings: FxHashMap<Variable, Arg>,
}

impl Resolver {
    /// `clause` with the premises of `rule` in place of its premise at `position`. `None` if the
    /// rule does not conclude that premise, or the result is a tautology.
    pub(super) fn resolve(
        &mut self,
        clause: &Clause,
        position: usize,
        rule: &Clause,
    ) -> Option<Clause> {
        self.unify(&clause.premises[position], rule.conclusion.as_ref()?)?;
        let mut unused = clause.variables().max().map_or(0, |Variable(last)| last + 1);
        for variable in rule.variables() {
            self.renaming.entry(variable).or_insert_with(|| {
                unused += 1;
                Arg::Variable(Variable(unused - 1))
            });
        }
        let own = |literal: &Literal| literal.substitute(|v| self.value(Arg::Variable(v)));
        let renamed = |literal: &Literal| literal.substitute(|v| self.value(self.renaming[&v]));
        let kept = clause.premises[..position].iter().chain(&clause.premises[position + 1..]);
        let premises = kept.map(own).chain(rule.premises.iter().map(renamed)).collect();
        Clause::new(clause.conclusion.as_ref().map(own), premises)
    }

    fn unify(&mut self, premise: &Literal, conclusion: &Literal) -> Option<()> {
        let pairs = || premise.args.iter().copied().zip(conclusion.args.iter().copied());
        if pairs().any(|pair| matches!(pair, (Arg::Constant(a), Arg::Constant(b)) if a != b)) {
            return None;
        }
        self.renaming.clear();
        self.bindings.clear();
        for (wanted, offered) in pairs() {
            let offered = offered.substitute(|v| *self.renaming.entry(v).or_insert(wanted));
            match (self.value(wanted), self.value(offered)) {
                (a, b) if a == b => {}
                (Arg::Variable(variable), other) | (other, Arg::Variable(variable)) => {
                    self.bindings.insert(variable, other);
                }
                _ => return None,
            }
        }
        Some(())
    }

    fn value(&self, mut arg: Arg) -> Arg {
        while let Some(&bound) = arg.variable().and_then(|variable| self.bindings.get(&variable)) {
            arg = bound;
        }
        arg
    }
}
