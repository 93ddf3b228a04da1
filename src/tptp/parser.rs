//! The statements of TPTP. Annotations are skipped by counting brackets.

use super::formula::FormulaParser;
use super::scanner::{Fault, Kind, Scanner};
use super::syntax::{Annotated, Dialect, Role, Statement};

/// The roles of formulas that are simply taken to be true.
const PREMISES: &[&str] = &[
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

const NAMES: &[Kind] = &[Kind::Word, Kind::Number];

pub(super) struct Parser<'a>(Scanner<'a>);

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self(Scanner::new(text))
    }

    pub(super) fn statement(&mut self) -> Result<Option<Statement<'a>>, Fault> {
        let keyword = self.0.next()?;
        let statement = match (keyword.kind, keyword.text) {
            (Kind::End, _) => return Ok(None),
            (Kind::Word, "cnf") => self.annotated(Dialect::Cnf)?,
            (Kind::Word, "fof") => self.annotated(Dialect::Fof)?,
            (Kind::Word, "include") => self.include()?,
            (Kind::Word, language @ ("tff" | "tcf" | "thf" | "tpi")) => {
                let cause = format!("`{language}` is not read; only `cnf` and `fof` are");
                return Err(keyword.fault(cause));
            }
            _ => return Err(keyword.unexpected("`cnf`, `fof` or `include`")),
        };
        self.0.expect(".")?;
        Ok(Some(statement))
    }

    fn include(&mut self) -> Result<Statement<'a>, Fault> {
        self.0.expect("(")?;
        let file = self.0.take(&[Kind::Word], "a file name in single quotes")?;
        let mut names = None;
        if self.0.eat(",")? {
            self.0.expect("[")?;
            names = Some(self.0.list(NAMES, "the name of a formula")?);
            self.0.expect("]")?;
        }
        self.0.expect(")")?;
        Ok(Statement::Include { file, names })
    }

    fn annotated(&mut self, dialect: Dialect) -> Result<Statement<'a>, Fault> {
        self.0.expect("(")?;
        let name = self.0.take(NAMES, "the name of a formula")?.text;
        self.0.expect(",")?;
        let role = self.role(dialect)?;
        if self.0.eat("-")? {
            // A subrole says more of the formula's origin, and nothing of its meaning.
            self.skip_through(",")?;
        } else {
            self.0.expect(",")?;
        }
        let (tree, root) = FormulaParser::new(&mut self.0, dialect).formula()?;
        if self.0.eat(",")? {
            self.skip_through(")")?;
        } else if !self.0.eat(")")? {
            let expected = format!("{} or the end of the formula", dialect.joints());
            return Err(self.0.next()?.unexpected(&expected));
        }
        Ok(Statement::Formula(Annotated { name, dialect, role, tree, root }))
    }

    fn role(&mut self, dialect: Dialect) -> Result<Role, Fault> {
        let role = self.0.next()?;
        match (role.text, dialect) {
            (text, _) if PREMISES.contains(&text) => Ok(Role::Premise),
            ("conjecture", Dialect::Fof) => Ok(Role::Conjecture),
            ("conjecture", Dialect::Cnf) => Err(role.fault(
                "a clause is no conjecture; use `fof`, or give its negation as `negated_conjecture`",
            )),
            _ => Err(role.unexpected("a role such as `axiom` or `negated_conjecture`")),
        }
    }

    /// Skips past the next `end` that lies in no further brackets.
    fn skip_through(&mut self, end: &'static str) -> Result<(), Fault> {
        let mut closers = vec![end];
        while let Some(&closer) = closers.last() {
            self.0.limit_nesting(closers.len())?;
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
}
