//! The names that a script for Z3, cvc5 or Yices must put in bars, or cannot declare at all.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::outside;
use super::z3::{Z3Op, standard_name};
use crate::ir::Op;

/// The theories whose names a script's logic brings with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Theories {
    /// At most words, arrays and functions.
    #[default]
    Words,
    All,
}

type Names = LazyLock<FxHashSet<&'static str>>;

/// Words that the standard, Z3, cvc5 or Yices reserve, and that bvx itself takes as names.
static KEYWORDS: Names = Names::new(|| {
    "BINARY DECIMAL HEXADECIMAL NUMERAL STRING assert check-sat
    check-sat-assuming check-sat-assuming-model declare-const declare-datatype declare-datatypes
    declare-fun declare-sort declare-sort-parameter define-const define-fun define-fun-rec
    define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model get-option
    get-proof get-unsat-assumptions get-unsat-core get-unsat-model-interpolant get-value lambda pop push
    reset reset-assertions set-info set-logic set-option block-model block-model-values
    declare-codatatype declare-codatatypes declare-heap declare-pool find-synth get-abduct
    get-difficulty get-interpolant get-learned-literals get-qe get-qe-disjunct get-timeout-core
    get-unsat-core-lemmas include is simplify update".split_whitespace().collect()
});

static FUNCTIONS: Names = Names::new(|| {
    "! _ as bit0 bit1 bvite bvsltbv bvultbv case-def choice const eqrange
    exists false forall lambda let match par root-obj sbv_to_int true ubv_to_int"
        .split_whitespace()
        .collect()
});

/// Beyond those that [`outside`] knows.
static MORE_FUNCTIONS: Names = Names::new(|| {
    "* + - < <= > >= ^ abs arccos arccot arccsc arcsec arcsin arctan bag bv2int
    bv2nat bvsdiv0 bvsmod0 bvsrem0 bvudiv0 bvurem0 cos cot csc div div0 exp mod mod0 pto rem sec sep sin
    sqrt tan tuple wand".split_whitespace().collect()
});

/// Each of these, with a dot, starts the names of a theory.
static FAMILIES: Names = Names::new(|| {
    "bag char dt ff int nullable real rel sep table tuple".split_whitespace().collect()
});

static SORTS: Names =
    Names::new(|| "Array BitVec Bool Relation Table ->".split_whitespace().collect());

static MORE_SORTS: Names = Names::new(|| {
    "Bag Complex FiniteSet Int List Nullable RegEx StringSequence Tuple UnitTuple bv"
        .split_whitespace()
        .collect()
});

pub(super) fn needs_bars(name: &str) -> bool {
    KEYWORDS.contains(name)
}

/// The standard keeps the names that start with `@` or `.` for solvers, and Yices has no empty one.
pub(super) fn is_for_solvers(name: &str) -> bool {
    name.is_empty() || name.starts_with(['@', '.'])
}

pub(super) fn is_function(name: &str, theories: Theories) -> bool {
    let is_of_another_theory = || {
        MORE_FUNCTIONS.contains(name)
            || outside::function(name).is_some()
            || name.split_once('.').is_some_and(|(family, _)| FAMILIES.contains(family))
    };
    Op::from_name(standard_name(name), &[]).is_some()
        || Z3Op::named(name).is_some()
        || FUNCTIONS.contains(name)
        // A `!` makes a name unique, also in a family.
        || theories == Theories::All && !name.contains('!') && is_of_another_theory()
}

/// cvc5 keeps sorts and functions in one table.
pub(super) fn is_sort(name: &str, theories: Theories) -> bool {
    SORTS.contains(name)
        || is_function(name, theories)
        || theories == Theories::All && (MORE_SORTS.contains(name) || outside::sort(name).is_some())
}
