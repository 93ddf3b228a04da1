//! The statements of TPTP CNF. Without function symbols their grammar is flat, and annotations are
//! skipped by counting brackets.

use super::scanner::{Fault, Kind, Scanner, Token};

/// The roles of clauses that are simply taken to be true.
const ASSERTING_ROLES: &[&str] = &[
    "axiom",
    "hypothesis",
    "definition",
    "assumption",
    "lemma",
    "theorem",
    "corollary",
    "negated_conjecture",
    "plain",
];

/// Far more brackets than any tool puts around a clause or into an annotation.
const DEEPEST_NESTING: usize = 10_000;

pub(super) enum Statement<'a> {
    Clause { name: &'a str, literals: Vec<Literal<'a>> },
    Include { file: Token<'a>, names: Option<Vec<Token<'a>>> },
}

pub(super) struct Literal<'a> {
    pub(super) positive: bool,
    pub(super) head: Head<Token<'a>>,
    pub(super) args: Vec<Token<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Head<Predicate> {
    Truth(bool),
    Equality,
    Predicate(Predicate),
}

pub(super) struct Parser<'a>(Scanner<'a>);

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self(Scanner::new(text))
    }

    pub(super) fn statement(&mut self) -> Result<Option<Statement<'a>>, Fault> {
        let keyword = self.0.next()?;
        let contents = match (keyword.kind, keyword.text) {
            (Kind::End, _) => return Ok(None),
            (Kind::Word, "cnf") => Self::clause,
            (Kind::Word, "include") => Self::include,
            (Kind::Word, language @ ("fof" | "tff" | "tcf" | "thf" | "tpi")) => {
                let cause = format!("`{language}` is not read; convert the problem to `cnf` first");
                return Err(keyword.fault(cause));
            }
            _ => return Err(keyword.unexpected("`cnf` or `include`")),
        };
        self.0.expect("(")?;
        let statement = contents(self)?;
        self.0.expect(".")?;
        Ok(Some(statement))
    }

    fn include(&mut self) -> Result<Statement<'a>, Fault> {
        let file = self.0.next()?;
        if file.kind != Kind::Word {
            return Err(file.unexpected("a file name in single quotes"));
        }
        let mut names = None;
        if self.0.eat(",")? {
            self.0.expect("[")?;
            names = Some(self.list(",", Self::name)?);
            self.0.expect("]")?;
        }
        self.0.expect(")")?;
        Ok(Statement::Include { file, names })
    }

    fn clause(&mut self) -> Result<Statement<'a>, Fault> {
        let name = self.name()?.text;
        self.0.expect(",")?;
        self.role()?;
        self.0.expect(",")?;
        let literals = self.disjunction()?;
        match self.0.next()? {
            token if token.is(",") => self.skip_annotations()?,
            token if token.is(")") => {}
            token => return Err(token.unexpected("`|` or the end of the clause")),
        }
        Ok(Statement::Clause { name, literals })
    }

    fn name(&mut self) -> Result<Token<'a>, Fault> {
        let name = self.0.next()?;
        let is_name = matches!(name.kind, Kind::Word | Kind::Number);
        if is_name { Ok(name) } else { Err(name.unexpected("the name of a clause")) }
    }

    fn role(&mut self) -> Result<(), Fault> {
        let role = self.0.next()?;
        match role.text {
            text if ASSERTING_ROLES.contains(&text) => Ok(()),
            "conjecture" => Err(role.fault(
                "a clause set has no conjecture; give its negation as `negated_conjecture`",
            )),
            _ => Err(role.unexpected("a role such as `axiom` or `negated_conjecture`")),
        }
    }

    /// Parentheses may group literals in any way, since that changes nothing.
    fn disjunction(&mut self) -> Result<Vec<Literal<'a>>, Fault> {
        let mut depth = 0;
        let literals = self.list("|", |parser| {
            while parser.0.eat("(")? {
                depth += 1;
                parser.limit(depth)?;
            }
            let literal = parser.literal()?;
            while depth > 0 && parser.0.eat(")")? {
                depth -= 1;
            }
            Ok(literal)
        })?;
        if depth > 0 { Err(self.0.next()?.unexpected("`|` or `)`")) } else { Ok(literals) }
    }

    fn literal(&mut self) -> Result<Literal<'a>, Fault> {
        if !self.0.eat("~")? {
            return self.atom();
        }
        let is_enclosed = self.0.eat("(")?;
        let atom = self.atom()?;
        if is_enclosed {
            self.0.expect(")")?;
        }
        Ok(Literal { positive: !atom.positive, ..atom })
    }

    fn atom(&mut self) -> Result<Literal<'a>, Fault> {
        let first = self.0.next()?;
        if let (Kind::Defined, truth @ ("$true" | "$false")) = (first.kind, first.text) {
            let head = Head::Truth(truth == "$true");
            return Ok(Literal { positive: true, head, args: Vec::new() });
        }
        check_symbol(first, "a literal")?;
        let mut args = Vec::new();
        if first.kind == Kind::Word && self.0.eat("(")? {
            args = self.list(",", Self::term)?;
            self.0.expect(")")?;
        }
        let is_disequation = self.0.eat("!=")?;
        if is_disequation || self.0.eat("=")? {
            if !args.is_empty() {
                return Err(outside_epr(first));
            }
            let args = vec![first, self.term()?];
            return Ok(Literal { positive: !is_disequation, head: Head::Equality, args });
        }
        if first.kind != Kind::Word {
            return Err(self.0.next()?.unexpected("`=` or `!=`"));
        }
        Ok(Literal { positive: true, head: Head::Predicate(first), args })
    }

    fn term(&mut self) -> Result<Token<'a>, Fault> {
        let term = self.0.next()?;
        check_symbol(term, "a constant or a variable")?;
        if self.0.eat("(")? { Err(outside_epr(term)) } else { Ok(term) }
    }

    /// Skips to the end of the statement's own parenthesis.
    fn skip_annotations(&mut self) -> Result<(), Fault> {
        let mut closers = vec![")"];
        while let Some(&closer) = closers.last() {
            self.limit(closers.len())?;
            match self.0.next()? {
                token if token.is("(") => closers.push(")"),
                token if token.is("[") => closers.push("]"),
                token if token.is(closer) => drop(closers.pop()),
                token if token.kind == Kind::End || [")", "]", "."].iter().any(|m| token.is(m)) => {
                    return Err(token.unexpected(&format!("`{closer}`")));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn limit(&mut self, depth: usize) -> Result<(), Fault> {
        if depth > DEEPEST_NESTING {
            return Err(self.0.next()?.fault(format!("over {DEEPEST_NESTING} brackets are open")));
        }
        Ok(())
    }

    fn list<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = vec![item(self)?];
        while self.0.eat(separator)? {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

fn check_symbol(token: Token<'_>, expected: &str) -> Result<(), Fault> {
    match token.kind {
        Kind::Word | Kind::Variable | Kind::Object => Ok(()),
        Kind::Number | Kind::Defined => {
            Err(token
                .fault(format!("`{}` is an interpreted symbol, which is outside EPR", token.text)))
        }
        Kind::Mark | Kind::End => Err(token.unexpected(expected)),
    }
}

fn outside_epr(function: Token<'_>) -> Fault {
    function.fault(format!("`{}` is a function symbol, which is outside EPR", function.text))
}
