//! The rules of a predicate as two decision diagrams: where it holds, and where it fails.
//!
//! Diagram variable `i` is argument `i`, and is true for `l`. A rule with variables then costs no
//! more than its text suggests, however many atoms it covers.

use rustc_hash::FxHashMap;

use super::ModelError;
use super::definitions::{Condition, Connective, Definitions, Extent, Name, Node, Operand, Rule};
use crate::bdd::{Bdd, Limits, Manager, Var};
use crate::budget::{Budget, GiveUp};

/// A few lines can describe a relation whose diagram fits in no memory.
const MOST_NODES: usize = 1 << 22;

/// The atoms of one predicate. The diagrams test its arguments in order, and share no atom.
pub(crate) struct Relation {
    pub(crate) holds: Bdd,
    pub(crate) fails: Bdd,
}

impl Relation {
    /// The truth of the atom with these arguments, `true` standing for `l`. `None` if the model
    /// leaves it out, which does not mean that either value would do.
    pub(crate) fn truth(&self, arguments: &[bool]) -> Option<bool> {
        let covers = |diagram: &Bdd| diagram.evaluate(|var| arguments[var.index()]);
        if covers(&self.holds) { Some(true) } else { covers(&self.fails).then_some(false) }
    }

    /// The atoms that the model leaves out.
    pub(crate) fn left_out(&self) -> Result<Bdd, GiveUp> {
        Ok(!self.holds.or(&self.fails)?)
    }
}

pub(super) struct Diagrams {
    manager: Manager,
    vars: Vec<Var>,
}

impl Diagrams {
    pub(super) fn new(budget: Budget) -> Self {
        let manager = Manager::new(budget, Limits { nodes: MOST_NODES, ..Limits::default() });
        manager.set_automatic_reordering(false);
        Self { manager, vars: Vec::new() }
    }

    pub(super) fn relation(
        &mut self,
        definitions: &Definitions,
        predicate: &str,
        arity: usize,
    ) -> Result<Relation, ModelError> {
        let (mut holds, mut fails) = (self.manager.constant(false), self.manager.constant(false));
        let digits = definitions.digits();
        for rule in definitions.rules(predicate) {
            let found = rule.literal.arguments.len();
            if found != arity {
                return Err(ModelError::Arity {
                    predicate: predicate.into(),
                    found,
                    expected: arity,
                });
            }
            let positions = FxHashMap::default();
            let part =
                Scope { diagrams: self, definitions, digits, arity, positions }.rule(rule)?;
            (holds, fails) = (holds.or(&part.holds)?, fails.or(&part.fails)?);
        }
        for diagram in [&holds, &fails] {
            if diagram.support()?.last().is_some_and(|var| var.index() >= arity) {
                return Err(ModelError::Unbound(predicate.into()));
            }
        }
        if !holds.and(&fails)?.is_false() {
            return Err(ModelError::Contradictory(predicate.into()));
        }
        Ok(Relation { holds, fails })
    }

    fn var(&mut self, position: usize) -> Var {
        while self.vars.len() <= position {
            self.vars.push(self.manager.new_var());
        }
        self.vars[position]
    }
}

/// An operand whose name has been looked up.
#[derive(Clone, Copy)]
enum Object {
    Element(Name),
    Digit(Var),
}

/// The variables of one rule.
struct Scope<'a> {
    diagrams: &'a mut Diagrams,
    definitions: &'a Definitions<'a>,
    digits: [Option<Name>; 2],
    arity: usize,
    /// Those that are no arguments come after all that are.
    positions: FxHashMap<Name, usize>,
}

impl Scope<'_> {
    fn rule(&mut self, Rule { literal, extent }: &Rule) -> Result<Relation, GiveUp> {
        let mut instances = self.constant(true);
        // From the last argument up, each step adds one node.
        for (position, &argument) in literal.arguments.iter().enumerate().rev() {
            if let Operand::Variable(name) = argument {
                self.positions.entry(name).or_insert(position);
            }
            let (digit, argument) = (self.diagrams.var(position), self.object(argument));
            instances = self.equal(Object::Digit(digit), argument)?.and(&instances)?;
        }
        let (holds, fails) = match *extent {
            Extent::All => (instances, self.constant(false)),
            Extent::AtLeast(root) => (instances.and(&self.condition(root)?)?, self.constant(false)),
            Extent::Exactly(root) => {
                let condition = self.condition(root)?;
                (instances.and(&condition)?, instances.and(&!condition)?)
            }
        };
        let (holds, fails) = if literal.truth { (holds, fails) } else { (fails, holds) };
        Ok(Relation { holds, fails })
    }

    fn condition(&mut self, root: Condition) -> Result<Bdd, GiveUp> {
        let (mut stack, mut done) = (vec![root], FxHashMap::<Condition, Bdd>::default());
        while let Some(condition) = stack.pop() {
            let node = self.definitions[condition];
            if let Some(part) = node.parts().find(|part| !done.contains_key(part)) {
                stack.extend([condition, part]);
                continue;
            }
            let diagram = match node {
                Node::Constant(truth) => self.constant(truth),
                Node::Equal(x, y) => {
                    let (x, y) = (self.object(x), self.object(y));
                    self.equal(x, y)?
                }
                Node::Not(x) => !&done[&x],
                Node::Binary(Connective::And, x, y) => done[&x].and(&done[&y])?,
                Node::Binary(Connective::Or, x, y) => done[&x].or(&done[&y])?,
                Node::Binary(Connective::Iff, x, y) => done[&x].iff(&done[&y])?,
                Node::Binary(Connective::If, x, y) => done[&x].or(&!&done[&y])?,
                Node::Exists(variable, body) => {
                    done[&body].and_exists(&self.constant(true), &[self.variable(variable)])?
                }
            };
            done.insert(condition, diagram);
        }
        Ok(done[&root].clone())
    }

    fn equal(&self, x: Object, y: Object) -> Result<Bdd, GiveUp> {
        let ([zero, one], manager) = (self.digits, &self.diagrams.manager);
        match (x, y) {
            (Object::Element(x), Object::Element(y)) => Ok(self.constant(x == y)),
            (Object::Digit(_), Object::Digit(_)) if zero.is_some() && zero == one => {
                Ok(self.constant(true))
            }
            (Object::Digit(x), Object::Digit(y)) => manager.literal(x)?.iff(&manager.literal(y)?),
            (Object::Digit(digit), Object::Element(element))
            | (Object::Element(element), Object::Digit(digit)) => {
                let is_element = |denoted| self.constant(denoted == Some(element));
                manager.literal(digit)?.ite(&is_element(one), &is_element(zero))
            }
        }
    }

    fn object(&mut self, operand: Operand) -> Object {
        match operand {
            Operand::Element(name) => Object::Element(self.definitions.element(name)),
            Operand::Variable(name) => Object::Digit(self.variable(name)),
        }
    }

    fn variable(&mut self, name: Name) -> Var {
        let unused = self.arity + self.positions.len();
        self.diagrams.var(*self.positions.entry(name).or_insert(unused))
    }

    fn constant(&self, truth: bool) -> Bdd {
        self.diagrams.manager.constant(truth)
    }
}
