//! Spelling: quoting names, keeping them apart, and suggesting the one that was meant.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{is_reserved, is_symbol_char};
use super::z3::Z3Op;
use crate::ir::Op;

/// Words that the standard, Z3, cvc5 or Yices reserve, and that bvx itself takes as names.
const RESERVED_ELSEWHERE: &str = "BINARY DECIMAL HEXADECIMAL NUMERAL STRING assert check-sat
    check-sat-assuming check-sat-assuming-model declare-const declare-datatype declare-datatypes
    declare-fun declare-sort declare-sort-parameter define-const define-fun define-fun-rec
    define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model get-option
    get-proof get-unsat-assumptions get-unsat-core get-unsat-model-interpolant get-value lambda pop push
    reset reset-assertions set-info set-logic set-option block-model block-model-values
    declare-codatatype declare-codatatypes declare-heap declare-pool find-synth get-abduct
    get-difficulty get-interpolant get-learned-literals get-qe get-qe-disjunct get-timeout-core
    get-unsat-core-lemmas include is simplify update";

/// Functions that one of those solvers has in a logic of words, and lets no script declare.
const BUILT_IN_ELSEWHERE: &str =
    "! _ as bit0 bit1 bv2nat bvite bvsltbv bvultbv const eqrange exists
    false forall lambda let match par sbv_to_int true ubv_to_int";

/// A name as a symbol, in bars if it needs them.
pub(crate) fn quote_symbol(name: &str) -> Cow<'_, str> {
    static RESERVED: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| RESERVED_ELSEWHERE.split_whitespace().collect());
    // Z3 reads `-1` as a number.
    let starts_well = name
        .strip_prefix('-')
        .filter(|rest| !rest.is_empty())
        .unwrap_or(name)
        .starts_with(|first: char| !first.is_ascii_digit());
    if starts_well
        && name.chars().all(is_symbol_char)
        && !is_reserved(name)
        && !RESERVED.contains(name)
    {
        name.into()
    } else {
        format!("|{name}|").into()
    }
}

pub(crate) fn quote_string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// "unknown `kind` `name`", with the nearest known name if one is near.
pub(super) fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    const LONGEST_COMPARED: usize = 60;
    let tolerance = (name.len() + 1) / 4 + usize::from(name.len() == 2);
    let nearest = known
        .filter(|other| {
            name.len() <= LONGEST_COMPARED && other.len().abs_diff(name.len()) <= tolerance
        })
        .map(|other| (strsim::osa_distance(name, other), other))
        .min_by_key(|&(distance, _)| distance);
    match nearest {
        Some((distance, other)) if distance <= tolerance => {
            format!("unknown {kind} `{name}`; did you mean `{other}`?")
        }
        _ => format!("unknown {kind} `{name:.LONGEST_COMPARED$}`"),
    }
}

/// Hands out symbols that differ from each other and from the built-in ones.
#[derive(Default)]
pub(super) struct UniqueNames {
    taken: FxHashSet<String>,
    last_suffix: FxHashMap<String, usize>,
}

impl UniqueNames {
    /// `wish` if it is free, and otherwise `wish!1` or the like; quoted as needed.
    pub(super) fn claim(&mut self, wish: &str) -> String {
        // The standard keeps the names that start with `@` or `.` for solvers.
        let lead = if wish.is_empty() || wish.starts_with(['@', '.']) { "_" } else { "" };
        let stem = lead.to_owned() + &wish.replace(['|', '\\'], "_");
        let mut name = stem.clone();
        let is_built_in = |name: &str| {
            Op::from_name(name, &[]).is_some()
                || Z3Op::named(name).is_some()
                || BUILT_IN_ELSEWHERE.split_whitespace().any(|word| word == name)
        };
        while is_built_in(&name) || !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(stem.clone()).or_default();
            *suffix += 1;
            name = format!("{stem}!{suffix}");
        }
        quote_symbol(&name).into_owned()
    }
}
