//! Models in SMT-LIB, which cvc5 prints also for TPTP input.
//!
//! ```text
//! (define-fun o () $$unsorted (as @$$unsorted_0 $$unsorted))
//! (define-fun x0 (($x1 $$unsorted)) Bool (= (as @$$unsorted_0 $$unsorted) $x1))
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ModelError;
use super::definitions::{Condition, Connective, Definitions, Extent, Literal, Node, Operand};
use super::tokens::{Syntax, Token, Tokens};

const SYNTAX: Syntax = Syntax { comment: ';', quote: '|' };

/// Whether `text`, which follows a `sat`, starts with a model.
pub(super) fn opens_model(text: &str) -> bool {
    let mut tokens = Tokens::new(text, 0..text.len(), SYNTAX);
    tokens.eat("(") && tokens.next() != Ok(Token::Word("error"))
}

pub(super) fn read(answer: &str, model: Range<usize>) -> Result<Definitions<'_>, ModelError> {
    let tokens = Tokens::new(answer, model, SYNTAX);
    let mut reader =
        Reader { tokens, definitions: Definitions::default(), scope: FxHashMap::default() };
    reader.tokens.expect("(")?;
    while !reader.tokens.eat(")") {
        reader.tokens.expect("(")?;
        match reader.tokens.word()? {
            "define-fun" => reader.definition()?,
            "declare-fun" | "declare-sort" => reader.tokens.close()?,
            _ => return Err(reader.tokens.fault("expected `define-fun`")),
        }
    }
    Ok(reader.definitions)
}

#[derive(Clone, Copy)]
enum Expression {
    Operand(Operand),
    Condition(Condition),
}

/// What waits for the expression that is being read.
enum Pending<'a> {
    Application(&'a str, Vec<Expression>),
    Binding(&'a str),
    LetBody,
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    definitions: Definitions<'a>,
    /// The parameters and `let` names of one definition, in which cvc5 binds no name twice.
    scope: FxHashMap<&'a str, Expression>,
}

impl<'a> Reader<'a> {
    fn definition(&mut self) -> Result<(), ModelError> {
        let (name, arguments) = (self.tokens.word()?, self.parameters()?);
        let is_predicate = self.tokens.word()? == "Bool";
        // cvc5 adds functions of its own, between the domain and the numbers that name clauses.
        if !is_predicate && !arguments.is_empty() {
            return self.tokens.close();
        }
        match self.expression()? {
            Expression::Condition(condition) if is_predicate => {
                let literal = Literal { predicate: name, arguments, truth: true };
                self.definitions.add_rule(literal, Extent::Exactly(condition));
            }
            Expression::Operand(Operand::Element(element)) if !is_predicate => {
                let constant = self.definitions.name(name);
                self.definitions.add_constant(constant, element);
            }
            _ => return Err(self.tokens.fault("this value is not of the declared sort")),
        }
        self.tokens.expect(")")
    }

    fn parameters(&mut self) -> Result<Vec<Operand>, ModelError> {
        self.scope.clear();
        self.tokens.expect("(")?;
        let mut parameters = Vec::new();
        while !self.tokens.eat(")") {
            self.tokens.expect("(")?;
            let name = self.tokens.word()?;
            self.tokens.close()?;
            let parameter = Operand::Variable(self.definitions.name(name));
            self.scope.insert(name, Expression::Operand(parameter));
            parameters.push(parameter);
        }
        Ok(parameters)
    }

    fn expression(&mut self) -> Result<Expression, ModelError> {
        let (mut stack, mut finished) = (Vec::new(), None);
        loop {
            let Some(expression) = finished.take() else {
                finished = self.start(&mut stack)?;
                continue;
            };
            match stack.pop() {
                None => return Ok(expression),
                Some(Pending::Application(operator, mut args)) => {
                    args.push(expression);
                    if self.tokens.eat(")") {
                        finished = Some(Expression::Condition(self.apply(operator, &args)?));
                    } else {
                        stack.push(Pending::Application(operator, args));
                    }
                }
                Some(Pending::Binding(name)) => {
                    self.tokens.expect(")")?;
                    self.scope.insert(name, expression);
                    stack.push(self.next_binding()?);
                }
                Some(Pending::LetBody) => {
                    self.tokens.expect(")")?;
                    finished = Some(expression);
                }
            }
        }
    }

    /// Reads a leaf, or else puts what opens an expression on the stack.
    fn start(&mut self, stack: &mut Vec<Pending<'a>>) -> Result<Option<Expression>, ModelError> {
        if !self.tokens.eat("(") {
            return self.leaf().map(Some);
        }
        match self.tokens.next()? {
            Token::Word("as") => {
                let element = self.leaf()?;
                self.tokens.close()?;
                return Ok(Some(element));
            }
            Token::Word("let") => {
                self.tokens.expect("(")?;
                stack.push(self.next_binding()?);
            }
            Token::Word(operator @ ("not" | "and" | "or" | "ite"))
            | Token::Mark(operator @ "=") => stack.push(Pending::Application(operator, Vec::new())),
            _ => return Err(self.tokens.fault("expected `=`, `not`, `and`, `or`, `ite` or `let`")),
        }
        Ok(None)
    }

    fn next_binding(&mut self) -> Result<Pending<'a>, ModelError> {
        if self.tokens.eat(")") {
            return Ok(Pending::LetBody);
        }
        self.tokens.expect("(")?;
        Ok(Pending::Binding(self.tokens.word()?))
    }

    fn leaf(&mut self) -> Result<Expression, ModelError> {
        let word = self.tokens.word()?;
        Ok(match (self.scope.get(word), word.parse()) {
            (Some(&bound), _) => bound,
            (None, Ok(truth)) => {
                Expression::Condition(self.definitions.condition(Node::Constant(truth)))
            }
            (None, Err(_)) => Expression::Operand(Operand::Element(self.definitions.name(word))),
        })
    }

    fn apply(&mut self, operator: &str, args: &[Expression]) -> Result<Condition, ModelError> {
        use Connective::{And, If, Iff, Or};
        let mut make = |node| self.definitions.condition(node);
        if let ("=", &[Expression::Operand(x), Expression::Operand(y)]) = (operator, args) {
            return Ok(make(Node::Equal(x, y)));
        }
        let condition = |arg: &Expression| match *arg {
            Expression::Condition(condition) => Some(condition),
            Expression::Operand(_) => None,
        };
        let conditions: Option<Vec<_>> = args.iter().map(condition).collect();
        Ok(match (operator, conditions.as_deref()) {
            ("not", Some(&[x])) => make(Node::Not(x)),
            ("=", Some(&[x, y])) => make(Node::Binary(Iff, x, y)),
            ("and" | "or", Some(&[first, ref others @ ..])) => {
                let connective = if operator == "and" { And } else { Or };
                others.iter().fold(first, |all, &next| make(Node::Binary(connective, all, next)))
            }
            ("ite", Some(&[test, then, otherwise])) => {
                let then = make(Node::Binary(If, then, test));
                let otherwise = make(Node::Binary(Or, otherwise, test));
                make(Node::Binary(And, then, otherwise))
            }
            _ => return Err(self.tokens.fault(format!("`{operator}` has the wrong arguments"))),
        })
    }
}
