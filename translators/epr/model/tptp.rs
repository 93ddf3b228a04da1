//! Models in TPTP. Vampire lists atoms, and comments out those that it leaves open. iProver defines
//! a predicate or its negation by a formula of equalities.
//!
//! ```text
//! tff(predicate_x0,axiom, x0(o,o) & ~x0(o,l) & ...).
//! fof(lit_def,axiom, ! [X0,X1] : (~x0(X0,X1) <=> (X0=o & X1!=l))).
//! ```

use std::ops::Range;

use super::ModelError;
use super::definitions::{
    Condition, Connective, Definitions, Extent, Literal, Name, Node, Operand,
};
use super::tokens::{Syntax, Token, Tokens};

const SYNTAX: Syntax = Syntax { comment: '%', quote: '\'' };

pub(super) fn read(answer: &str, model: Range<usize>) -> Result<Definitions<'_>, ModelError> {
    let mut reader =
        Reader { tokens: Tokens::new(answer, model, SYNTAX), definitions: Definitions::default() };
    while !reader.tokens.is_at_end() {
        reader.statement()?;
    }
    Ok(reader.definitions)
}

/// What a part of a statement has turned out to be.
enum Part<'a> {
    /// It has no predicate.
    Condition(Condition),
    Literal(Literal<'a>),
    /// It is among the definitions by now.
    Rules,
}

/// What waits for the part that is being read.
enum Pending<'a> {
    Bracket,
    Not,
    Forall(Vec<Name>),
    Exists(Vec<Name>),
    Binary(Connective, Part<'a>),
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    definitions: Definitions<'a>,
}

impl<'a> Reader<'a> {
    fn statement(&mut self) -> Result<(), ModelError> {
        if !matches!(self.tokens.word()?, "tff" | "fof" | "cnf") {
            return Err(self.tokens.fault("expected `tff`, `fof` or `cnf`"));
        }
        self.tokens.expect("(")?;
        self.tokens.word()?;
        self.tokens.expect(",")?;
        if self.tokens.word()? == "type" {
            self.tokens.close()?;
        } else {
            self.tokens.expect(",")?;
            let formula = self.bracketed()?;
            self.assert(formula);
        }
        self.tokens.expect(".")
    }

    /// The formula up to the `)` that closes the open bracket.
    fn bracketed(&mut self) -> Result<Part<'a>, ModelError> {
        let (mut stack, mut finished) = (vec![Pending::Bracket], None);
        loop {
            let Some(part) = finished.take() else {
                finished = self.start(&mut stack)?;
                continue;
            };
            match stack.pop() {
                None => return Ok(part),
                Some(Pending::Bracket) if self.tokens.eat(")") => finished = Some(part),
                Some(Pending::Bracket) => {
                    stack.extend([Pending::Bracket, Pending::Binary(self.connective()?, part)]);
                }
                Some(pending) => finished = Some(self.apply(pending, part)?),
            }
        }
    }

    /// Reads an atom, or else puts what opens a formula on the stack.
    fn start(&mut self, stack: &mut Vec<Pending<'a>>) -> Result<Option<Part<'a>>, ModelError> {
        // Both provers write an empty conjunction as nothing at all.
        if matches!(stack.last(), Some(Pending::Bracket)) && self.tokens.eat(")") {
            stack.pop();
            return Ok(Some(self.condition(Node::Constant(true))));
        }
        stack.push(match self.tokens.next()? {
            Token::Word(word) => return self.atom(word).map(Some),
            Token::Mark("(") => Pending::Bracket,
            Token::Mark("~") => Pending::Not,
            Token::Mark("!") => Pending::Forall(self.variables()?),
            Token::Mark("?") => Pending::Exists(self.variables()?),
            Token::Mark(_) => return Err(self.tokens.fault("expected a formula")),
        });
        Ok(None)
    }

    fn connective(&mut self) -> Result<Connective, ModelError> {
        match self.tokens.next()? {
            Token::Mark("&") => Ok(Connective::And),
            Token::Mark("|") => Ok(Connective::Or),
            Token::Mark("<=>") => Ok(Connective::Iff),
            Token::Mark("<=") => Ok(Connective::If),
            _ => Err(self.tokens.fault("expected `)`, `&`, `|`, `<=>` or `<=`")),
        }
    }

    fn atom(&mut self, word: &'a str) -> Result<Part<'a>, ModelError> {
        if let "$true" | "$false" = word {
            return Ok(self.condition(Node::Constant(word == "$true")));
        }
        let differs = self.tokens.eat("!=");
        if differs || self.tokens.eat("=") {
            let other = self.tokens.word()?;
            let equal = Node::Equal(self.operand(word), self.operand(other));
            let equal = self.condition(equal);
            return if differs { self.apply(Pending::Not, equal) } else { Ok(equal) };
        }
        let mut arguments = Vec::new();
        if self.tokens.eat("(") {
            while arguments.is_empty() || self.tokens.eat(",") {
                let argument = self.tokens.word()?;
                arguments.push(self.operand(argument));
            }
            self.tokens.expect(")")?;
        }
        Ok(Part::Literal(Literal { predicate: word, arguments, truth: true }))
    }

    fn variables(&mut self) -> Result<Vec<Name>, ModelError> {
        self.tokens.expect("[")?;
        let mut variables = Vec::new();
        while variables.is_empty() || self.tokens.eat(",") {
            variables.push(self.definitions.name(self.tokens.word()?));
            if self.tokens.eat(":") {
                self.tokens.word()?;
            }
        }
        self.tokens.expect("]")?;
        self.tokens.expect(":")?;
        Ok(variables)
    }

    fn apply(&mut self, pending: Pending<'a>, part: Part<'a>) -> Result<Part<'a>, ModelError> {
        use Connective::{And, If, Iff};
        Ok(match (pending, part) {
            (Pending::Not, Part::Condition(part)) => self.condition(Node::Not(part)),
            (Pending::Not, Part::Literal(literal)) => {
                Part::Literal(Literal { truth: !literal.truth, ..literal })
            }
            (Pending::Exists(variables), Part::Condition(body)) => {
                Part::Condition(self.exists(variables, body))
            }
            (Pending::Forall(variables), Part::Condition(body)) => {
                let failure = self.definitions.condition(Node::Not(body));
                let counterexample = self.exists(variables, failure);
                self.condition(Node::Not(counterexample))
            }
            (Pending::Forall(_), rules) => self.assert(rules),
            (Pending::Binary(connective, Part::Condition(left)), Part::Condition(right)) => {
                self.condition(Node::Binary(connective, left, right))
            }
            (Pending::Binary(And, left), right) => {
                self.assert(left);
                self.assert(right)
            }
            (Pending::Binary(Iff, Part::Literal(literal)), Part::Condition(condition)) => {
                self.rule(literal, Extent::Exactly(condition))
            }
            (Pending::Binary(If, Part::Literal(literal)), Part::Condition(condition)) => {
                self.rule(literal, Extent::AtLeast(condition))
            }
            _ => return Err(self.tokens.fault("the formula that ends here is no definition")),
        })
    }

    /// Of what is said about the domain, only the values of constants matter.
    fn assert(&mut self, part: Part<'a>) -> Part<'a> {
        match part {
            Part::Literal(literal) => self.definitions.add_rule(literal, Extent::All),
            Part::Condition(condition) => {
                if let Node::Equal(Operand::Element(constant), Operand::Element(element)) =
                    self.definitions[condition]
                {
                    self.definitions.add_constant(constant, element);
                }
            }
            Part::Rules => {}
        }
        Part::Rules
    }

    fn rule(&mut self, literal: Literal<'a>, extent: Extent) -> Part<'a> {
        self.definitions.add_rule(literal, extent);
        Part::Rules
    }

    fn exists(&mut self, variables: Vec<Name>, body: Condition) -> Condition {
        let bind = |body, variable| self.definitions.condition(Node::Exists(variable, body));
        variables.into_iter().fold(body, bind)
    }

    fn condition(&mut self, node: Node) -> Part<'a> {
        Part::Condition(self.definitions.condition(node))
    }

    fn operand(&mut self, word: &'a str) -> Operand {
        let is_variable = word.starts_with(|first: char| first.is_ascii_uppercase());
        let name = self.definitions.name(word);
        if is_variable { Operand::Variable(name) } else { Operand::Element(name) }
    }
}
