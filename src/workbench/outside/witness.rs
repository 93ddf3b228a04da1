//! An outside solver's assignment or model as a model of the original words.

use std::borrow::Cow;
use std::fmt;

use super::Reply;
use crate::smtlib::{model_text, whole_bytes, whole_text};
use crate::translators::lift::{
    Interpretation, LiftError, Lifted, check_header, is_epr, lift, lift_interpretation,
};
use crate::workbench::{Error, Limits, Status};
use crate::{Formula, Model};

/// For a first-order prover that says `Satisfiable`, and does not show how.
pub(super) const NO_MODEL: &str = "the prover printed at most a saturated set; models come from \
    `vampire -sa fmb`, `cvc5 --lang tptp --finite-model-find --dump-models` and \
    `iproveropt --schedule none --resolution_flag false`";

/// A model that an outside solver found. It displays as the response to `get-model`.
#[derive(Clone, Debug)]
pub struct Witness {
    formula: Formula,
    model: Model,
    is_confirmed: bool,
}

impl Witness {
    /// Reads the assignment or model in `answer`, a solver's output on `encoded`, and checks it.
    /// Fails unless `encoded` is this formula's translation to EPR, DIMACS or QDIMACS, by any
    /// release of bvx. The models of EPR may be those of Vampire, cvc5 or iProver.
    ///
    /// `limits` bound the search that confirms universal quantifiers, and that finds what the
    /// answer does not show, such as arrays and eliminated predicates.
    ///
    /// ```
    /// use bvx::workbench::{Limits, Witness};
    /// use bvx::{Formula, Target, TranslateOptions};
    ///
    /// let text = "(declare-const x (_ BitVec 2)) (assert (= x #b10))";
    /// let formula = Formula::parse("example", text.as_bytes())?;
    /// let mut cnf = Vec::new();
    /// formula.translate(Target::Dimacs, &TranslateOptions::default(), &mut cnf)?;
    ///
    /// let answer = b"s SATISFIABLE\nv -1 2 0\n";
    /// let witness = Witness::lift(&formula, &cnf, answer, Limits::default())?;
    /// assert!(witness.to_string().contains("(define-fun x () (_ BitVec 2) #b10)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lift(
        formula: &Formula,
        encoded: &[u8],
        answer: &[u8],
        limits: Limits,
    ) -> Result<Self, Error> {
        let refusal = |cause| Error::Invalid(format!("the solver's answer has no model: {cause}"));
        let answer = &whole_text(answer).map_err(|error| refusal(error.to_string()))?;
        let answer = &answer.replace("\r\n", "\n").replace('\r', "\n");
        match Reply::of_text(answer) {
            None if answer.trim().is_empty() => return Err(refusal("it is empty".into())),
            None | Some(Reply::Decided(Status::Sat)) => {}
            Some(Reply::Decided(Status::Unsat)) => return Err(refusal("it is unsat".into())),
            Some(Reply::Unknown(reason)) => return Err(refusal(reason.to_string())),
            Some(Reply::Failed(cause)) => return Err(refusal(cause)),
        }
        let encoded = &plain(encoded)?;
        let invalid = |error: LiftError| Error::Invalid(error.to_string());
        if is_epr(encoded) {
            let witness = Self::of_model(formula, encoded, answer, limits).map_err(invalid)?;
            return witness.ok_or_else(|| refusal(NO_MODEL.into()));
        }
        check_header(encoded).map_err(invalid)?;
        let literals = assignment(answer).map_err(refusal)?;
        let literals = literals.ok_or_else(|| refusal("it has no `v` or `V` line".into()))?;
        Self::of_assignment(formula, encoded, &literals, limits).map_err(invalid)
    }

    pub(super) fn of_assignment(
        formula: &Formula,
        encoded: &[u8],
        literals: &[i32],
        limits: Limits,
    ) -> Result<Self, LiftError> {
        lift(formula, encoded, literals, &limits.solve_options()).map(Self::new)
    }

    /// `None` if the first-order prover printed no model.
    pub(super) fn of_model(
        formula: &Formula,
        encoded: &[u8],
        answer: &str,
        limits: Limits,
    ) -> Result<Option<Self>, LiftError> {
        let Some(mut model) = Interpretation::read(answer, limits.budget())? else {
            return Ok(None);
        };
        let lifted = lift_interpretation(formula, encoded, &mut model, &limits.solve_options())?;
        Ok(Some(Self::new(lifted)))
    }

    fn new(Lifted { formula, model, is_confirmed }: Lifted) -> Self {
        Self { formula, model, is_confirmed }
    }

    /// A copy of the formula, whose arena also holds the model's functions.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The model, to evaluate [`formula`](Self::formula)'s terms with.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// False if the universal quantifiers rest on the outside solver's word alone.
    pub fn is_confirmed(&self) -> bool {
        self.is_confirmed
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&model_text(&self.formula, &self.model))
    }
}

/// A file that starts as bvx wrote it is not copied, since it may have gigabytes.
fn plain(encoded: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    if encoded.starts_with(b"c ") || encoded.starts_with(b"%") {
        return Ok(encoded.into());
    }
    let unreadable = |error| Error::Invalid(format!("cannot read the encoded file: {error}"));
    whole_bytes(encoded).map(Cow::from).map_err(unreadable)
}

/// The literals of the `v` or `V` lines, or of MiniSat's bare line; `None` if there is no such line.
pub(super) fn assignment(answer: &str) -> Result<Option<Vec<i32>>, String> {
    let (mut literals, mut follows_sat) = (None::<Vec<i32>>, false);
    for (line, number) in answer.lines().map(str::trim).zip(1..) {
        let mut words = line.split_whitespace().peekable();
        let is_bare = follows_sat && words.peek().is_some_and(|word| word.parse::<i32>().is_ok());
        if is_bare || words.next_if(|&word| word == "v" || word == "V").is_some() {
            let literals = literals.get_or_insert_default();
            for word in words.filter(|&word| word != "0") {
                literals
                    .push(word.parse().map_err(|_| format!("line {number} has a bad literal"))?);
            }
        } else if line.starts_with("s cnf 1") {
            // A QBF solver lists only the variables that matter, which may be none.
            literals.get_or_insert_default();
        }
        follows_sat = line.eq_ignore_ascii_case("sat");
    }
    Ok(literals)
}

#[test]
fn each_style_of_assignment_is_read() {
    for answer in [
        "c v 9\ns SATISFIABLE\nv 1 -2\r\nv 3 0",
        "V 1 0\nV -2 0\nV 3 0",
        "SAT\n1 -2 3 0",
        "sat\n1 -2 3 0",
    ] {
        assert_eq!(assignment(answer), Ok(Some(vec![1, -2, 3])), "{answer}");
    }
    assert_eq!(assignment("s cnf 1 0 0"), Ok(Some(vec![])));
    assert_eq!(assignment("SAT\n"), Ok(None));
    assert_eq!(assignment("\nv 99999999999"), Err("line 2 has a bad literal".into()));
}
