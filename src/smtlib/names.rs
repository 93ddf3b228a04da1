//! Spelling: quoting names, keeping them apart, and suggesting the one that was meant.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{is_reserved, is_symbol_char};
use super::reserved::{self, Theories};

/// A name as a symbol, in bars if it needs them.
pub(crate) fn quote_symbol(name: &str) -> Cow<'_, str> {
    // Z3 reads `-1` as a number.
    let starts_well = name
        .strip_prefix('-')
        .filter(|rest| !rest.is_empty())
        .unwrap_or(name)
        .starts_with(|first: char| !first.is_ascii_digit());
    if starts_well
        && name.chars().all(is_symbol_char)
        && !is_reserved(name)
        && !reserved::needs_bars(name)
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
    pub(super) theories: Theories,
    taken: FxHashSet<String>,
    last_suffix: FxHashMap<String, usize>,
}

impl UniqueNames {
    pub(super) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.into());
    }

    /// `wish` if it is free, and otherwise `wish!1` or the like; quoted as needed.
    pub(super) fn claim(&mut self, wish: &str) -> String {
        let lead = if reserved::is_for_solvers(wish) { "_" } else { "" };
        let stem = lead.to_owned() + &wish.replace(['|', '\\'], "_");
        let mut name = stem.clone();
        while reserved::is_function(&name, self.theories) || !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(stem.clone()).or_default();
            *suffix += 1;
            name = format!("{stem}!{suffix}");
        }
        quote_symbol(&name).into_owned()
    }
}
