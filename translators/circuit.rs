//! The way from a formula to one circuit under a prefix, which all bit-level formats share.

use rustc_hash::FxHashMap;

use super::prenex::{Level, Prenex};
use super::{Target, TranslateError};
use crate::blast::{Basis, Edge, Netlist};
use crate::budget::Budget;
use crate::ir::{Features, Formula, Term, TermMap};
use crate::lower::{ReduceError, Room, reduce_arrays_under_universals, reduce_to_words};
use crate::simplify::functions::as_existentials;

const ROOM: Room = Room::Bits(Netlist::MAX_GATES);

pub(super) struct Circuit {
    /// The formula of the netlist: words only, and no quantifiers, but free variables.
    pub(super) matrix: Formula,
    pub(super) netlist: Netlist,
    /// The level of each variable of the matrix.
    levels: TermMap<Level>,
    /// Each call with the constant that stands for it. `None` if the constants do not tell what the
    /// functions, arrays and declared sorts are.
    pub(super) calls: Option<Vec<(Term, Term)>>,
}

impl Circuit {
    /// `formula` must be lowered.
    pub(super) fn new(
        mut formula: Formula,
        target: Target,
        budget: &Budget,
    ) -> Result<Self, TranslateError> {
        let is_qbf = target.is_qbf();
        let was_abstract = formula.has(Features::ABSTRACT);
        reduce_arrays_under_universals(&mut formula, budget)?;
        let is_abstract = formula.has(Features::ABSTRACT);
        let has_lost_functions =
            is_qbf && !is_abstract && make_functions_existential(&mut formula)?;
        let is_opaque = was_abstract || has_lost_functions;
        let levels = remove_quantifiers(&mut formula, budget)?;
        if !levels.is_empty() && is_abstract {
            return Err(ReduceError::Quantified.into());
        }
        let calls = Some(reduce_to_words(&mut formula, ROOM)?).filter(|_| !is_opaque);
        refuse_what_is_left(&formula, is_qbf, was_abstract)?;
        let is_clausal = matches!(target, Target::Dimacs | Target::Qdimacs);
        let basis = if is_clausal { Basis::Rich } else { Basis::And };
        let netlist = Netlist::new(&formula, basis, budget)?;
        Ok(Self { matrix: formula, netlist, levels, calls })
    }

    /// Each input with its level, in the order of the netlist.
    pub(super) fn inputs(&self) -> impl Iterator<Item = (Edge, Level)> {
        let symbol = |(&variable, &level)| Some((self.matrix.terms.symbol(variable)?, level));
        let levels: FxHashMap<_, _> = self.levels.iter().filter_map(symbol).collect();
        self.netlist.symbols().flat_map(move |(symbol, bits)| {
            let level = levels.get(&symbol).copied().unwrap_or(Level::CONSTANTS);
            bits.iter().map(move |&bit| (bit, level))
        })
    }
}

/// Removes all functions if each has only ground calls or is a Skolem function, and at least one is
/// the latter. Says whether it did.
fn make_functions_existential(formula: &mut Formula) -> Result<bool, ReduceError> {
    if !(formula.has(Features::CALL) && formula.has(Features::QUANTIFIER)) {
        return Ok(false);
    }
    let mut reduced = formula.clone();
    reduce_to_words(&mut reduced, ROOM)?;
    if reduced.has(Features::CALL)
        && let Some(assertions) = as_existentials(&mut reduced.terms, &reduced.assertions)
    {
        *formula = Formula { assertions, ..reduced };
        return Ok(true);
    }
    Ok(false)
}

fn remove_quantifiers(
    formula: &mut Formula,
    budget: &Budget,
) -> Result<TermMap<Level>, TranslateError> {
    if !formula.has(Features::QUANTIFIER) {
        return Ok(TermMap::default());
    }
    let Prenex { matrix, levels } = Prenex::new(&mut formula.terms, &formula.assertions, budget)?;
    formula.assertions = vec![matrix];
    Ok(levels)
}

fn refuse_what_is_left(
    matrix: &Formula,
    is_qbf: bool,
    had_arrays: bool,
) -> Result<(), TranslateError> {
    let refusal = match (matrix.has(Features::CALL), is_qbf) {
        // Templates are only for declared functions.
        (true, _) if had_arrays => {
            "the formula reads an array or applies a function at quantified variables, which this \
             format cannot express; use `--to epr`"
        }
        (true, true) => {
            "the formula applies a function to quantified variables in a way that no quantifier \
             prefix can express; use `--to epr`, or `--template linear` to look for linear functions"
        }
        (true, false) => {
            "the formula applies a function under a universal quantifier, which this format cannot \
             express; use `--to epr`, or `--to qdimacs --template linear`"
        }
        (false, false) if matrix.has(Features::VARIABLE) => {
            "the formula has a universal quantifier, which this format cannot express; \
             use `--to qdimacs`, `--to qcir` or `--to epr`"
        }
        (false, _) => return Ok(()),
    };
    Err(TranslateError::Unsupported(refusal.into()))
}
