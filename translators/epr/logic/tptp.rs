//! Clauses as TPTP CNF, in few bytes.
//!
//! Every clause is an axiom, so provers report plain satisfiability. The constants are letters,
//! since provers read `0` and `1` as numbers. So the names of clauses start with one too: cvc5 would
//! make each number an element of its models.

use std::fmt;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::clauses::{Arg, Clause, ClauseSet, Literal, Predicate, Variable};

/// Puts both constants in every file, and keeps them apart in every model.
const CONSTANTS: &str = "cnf(o,axiom,~one(o)).\ncnf(l,axiom,one(l)).\n";

/// Stands for the empty clause, which TPTP has no plain way to write.
const CONTRADICTION: &[u8] = b"one(o)";

/// A predicate's stem, and its rank among the predicates with that stem.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    stem: u8,
    rank: u32,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", char::from(self.stem), self.rank)
    }
}

/// Names predicates and variables as they first appear.
pub(crate) struct TptpWriter<'a> {
    set: &'a ClauseSet,
    names: Vec<Option<Name>>,
    named_by_stem: FxHashMap<u8, u32>,
    variables: FxHashMap<Variable, usize>,
    line: Vec<u8>,
}

impl<'a> TptpWriter<'a> {
    pub(crate) fn new(set: &'a ClauseSet) -> Self {
        Self {
            set,
            names: vec![None; set.stems.len()],
            named_by_stem: FxHashMap::default(),
            variables: FxHashMap::default(),
            line: Vec::new(),
        }
    }

    pub(crate) fn name(&mut self, predicate: Predicate) -> Name {
        *self.names[predicate.index()].get_or_insert_with(|| {
            let stem = self.set.stems[predicate.index()].letter();
            let named = self.named_by_stem.entry(stem).or_default();
            *named += 1;
            Name { stem, rank: *named - 1 }
        })
    }

    pub(crate) fn write(mut self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(CONSTANTS.as_bytes())?;
        for (number, clause) in self.set.clauses().iter().enumerate() {
            self.line.clear();
            self.line.extend(b"cnf(c");
            self.number(number + 1);
            self.line.extend(b",axiom,");
            self.disjunction(clause);
            self.line.extend(b").\n");
            out.write_all(&self.line)?;
        }
        Ok(())
    }

    fn disjunction(&mut self, clause: &Clause) {
        self.variables.clear();
        let conclusion = clause.conclusion.iter().map(|literal| (literal, literal.positive));
        let premises = clause.premises.iter().map(|literal| (literal, !literal.positive));
        for (position, (atom, positive)) in conclusion.chain(premises).enumerate() {
            self.line.extend((position > 0).then_some(b'|'));
            self.line.extend((!positive).then_some(b'~'));
            self.atom(atom);
        }
        if clause.literals().next().is_none() {
            self.line.extend(CONTRADICTION);
        }
    }

    fn atom(&mut self, atom: &Literal) {
        let Name { stem, rank } = self.name(atom.predicate);
        self.line.push(stem);
        self.number(rank);
        for (position, &arg) in atom.args.iter().enumerate() {
            self.line.push(if position == 0 { b'(' } else { b',' });
            match arg {
                Arg::Constant(digit) => self.line.push(if digit { b'l' } else { b'o' }),
                Arg::Variable(variable) => self.variable(variable),
            }
        }
        self.line.extend((!atom.args.is_empty()).then_some(b')'));
    }

    /// `A` to `Z`, then `A1` to `Z1`, and so on.
    fn variable(&mut self, variable: Variable) {
        let next = self.variables.len();
        let rank = *self.variables.entry(variable).or_insert(next);
        self.line.push(b'A' + (rank % 26) as u8);
        if rank >= 26 {
            self.number(rank / 26);
        }
    }

    fn number(&mut self, number: impl itoa::Integer) {
        self.line.extend(itoa::Buffer::new().format(number).as_bytes());
    }
}
