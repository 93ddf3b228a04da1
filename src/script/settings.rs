//! The options that a script can set. None of them can name a file.

use indexmap::IndexMap;

pub(super) const PRINT_SUCCESS: &str = ":print-success";
pub(super) const PRODUCE_ASSERTIONS: &str = ":produce-assertions";
pub(super) const GLOBAL_DECLARATIONS: &str = ":global-declarations";

#[derive(Clone, Copy)]
enum Kind {
    Flag,
    Numeral,
    /// One of these standard streams.
    Channel(&'static [&'static str]),
}

/// Each option with its kind and default. Models, assignments and cores are there for the asking,
/// and nothing is random or verbose, so most of these are only remembered.
const OPTIONS: &[(&str, Kind, &str)] = &[
    (PRINT_SUCCESS, Kind::Flag, "false"),
    (PRODUCE_ASSERTIONS, Kind::Flag, "false"),
    (GLOBAL_DECLARATIONS, Kind::Flag, "false"),
    (":produce-models", Kind::Flag, "false"),
    (":produce-assignments", Kind::Flag, "false"),
    (":produce-unsat-cores", Kind::Flag, "false"),
    (":produce-unsat-assumptions", Kind::Flag, "false"),
    (":random-seed", Kind::Numeral, "0"),
    (":verbosity", Kind::Numeral, "0"),
    (":regular-output-channel", Kind::Channel(&["\"stdout\""]), "\"stdout\""),
    (":diagnostic-output-channel", Kind::Channel(&["\"stdout\"", "\"stderr\""]), "\"stderr\""),
];

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Unsupported,
    /// With what the option takes.
    BadValue(&'static str),
}

#[derive(Debug, Default)]
pub(super) struct Settings {
    changed: IndexMap<&'static str, String>,
}

impl Settings {
    pub(super) fn set(&mut self, keyword: &str, value: &str) -> Result<(), Refusal> {
        let &(keyword, kind, _) =
            OPTIONS.iter().find(|o| o.0 == keyword).ok_or(Refusal::Unsupported)?;
        match kind {
            Kind::Flag if value.parse::<bool>().is_err() => {
                Err(Refusal::BadValue("`true` or `false`"))
            }
            Kind::Numeral if value.parse::<u64>().is_err() => Err(Refusal::BadValue("a numeral")),
            Kind::Channel(streams) if !streams.contains(&value) => Err(Refusal::Unsupported),
            _ => {
                self.changed.insert(keyword, value.into());
                Ok(())
            }
        }
    }

    pub(super) fn get(&self, keyword: &str) -> Option<&str> {
        let default = || OPTIONS.iter().find(|option| option.0 == keyword).map(|option| option.2);
        self.changed.get(keyword).map(String::as_str).or_else(default)
    }

    pub(super) fn is_on(&self, keyword: &str) -> bool {
        self.changed.get(keyword).is_some_and(|value| value == "true")
    }
}
