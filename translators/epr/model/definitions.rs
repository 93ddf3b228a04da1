//! A model in the form that all provers' formats share: rules that say where a predicate holds or
//! fails, under conditions on which elements its arguments are.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A name of the model, as a number, since a table repeats a few names very often.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name(u32);

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Element(Name),
    Variable(Name),
}

/// A formula among the [`Definitions`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Condition(usize);

#[derive(Clone, Copy)]
pub(super) enum Connective {
    And,
    Or,
    Iff,
    /// The right side implies the left.
    If,
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    Constant(bool),
    Equal(Operand, Operand),
    Not(Condition),
    Binary(Connective, Condition, Condition),
    Exists(Name, Condition),
}

impl Node {
    pub(super) fn parts(self) -> impl Iterator<Item = Condition> {
        let parts = match self {
            Self::Constant(_) | Self::Equal(..) => [None, None],
            Self::Not(part) | Self::Exists(_, part) => [Some(part), None],
            Self::Binary(_, left, right) => [Some(left), Some(right)],
        };
        parts.into_iter().flatten()
    }
}

/// An atom, and the truth value that it is given.
pub(super) struct Literal<'a> {
    pub(super) predicate: &'a str,
    pub(super) arguments: Vec<Operand>,
    pub(super) truth: bool,
}

/// Which instances of a literal hold.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    All,
    /// These do. The others are left out.
    AtLeast(Condition),
    /// These do, and the others fail.
    Exactly(Condition),
}

pub(super) struct Rule<'a> {
    pub(super) literal: Literal<'a>,
    pub(super) extent: Extent,
}

#[derive(Default)]
pub(super) struct Definitions<'a> {
    names: IndexSet<&'a str, FxBuildHasher>,
    nodes: Vec<Node>,
    rules: FxHashMap<&'a str, Vec<Rule<'a>>>,
    /// The element that a constant denotes, unless that has the constant's own name.
    elements: FxHashMap<Name, Name>,
}

impl<'a> Definitions<'a> {
    pub(super) fn name(&mut self, text: &'a str) -> Name {
        Name(self.names.insert_full(text).0 as u32)
    }

    pub(super) fn condition(&mut self, node: Node) -> Condition {
        self.nodes.push(node);
        Condition(self.nodes.len() - 1)
    }

    pub(super) fn add_rule(&mut self, literal: Literal<'a>, extent: Extent) {
        self.rules.entry(literal.predicate).or_default().push(Rule { literal, extent });
    }

    pub(super) fn add_constant(&mut self, constant: Name, element: Name) {
        self.elements.insert(constant, element);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    pub(super) fn rules(&self, predicate: &str) -> &[Rule<'a>] {
        self.rules.get(predicate).map_or(&[], Vec::as_slice)
    }

    pub(super) fn element(&self, name: Name) -> Name {
        *self.elements.get(&name).unwrap_or(&name)
    }

    /// The elements that `o` and `l` denote, if the model mentions them. They may be the same.
    pub(super) fn digits(&self) -> [Option<Name>; 2] {
        ["o", "l"].map(|digit| Some(self.element(Name(self.names.get_index_of(digit)? as u32))))
    }
}

impl Index<Condition> for Definitions<'_> {
    type Output = Node;

    fn index(&self, condition: Condition) -> &Node {
        &self.nodes[condition.0]
    }
}
