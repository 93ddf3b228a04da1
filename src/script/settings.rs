//! The options that a script can set. None of them can name a file.

use indexmap::IndexMap;

use crate::smtlib::GLOBAL_DECLARATIONS;

pub(super) const PRINT_SUCCESS: &str = ":print-success";
pub(super) const PRODUCE_ASSERTIONS: &str = ":produce-assertions";
/// The old name of that option.
pub(super) const INTERACTIVE_MODE: &str = ":interactive-mode";

#[derive(Clone, Copy)]
enum Kind {
    Flag,
    Numeral,
    /// One of these values; bvx cannot do what another would ask.
    OneOf(&'static [&'static str]),
}

#[derive(Clone, Copy)]
struct Setting {
    keyword: &'static str,
    kind: Kind,
    default: &'static str,
}

impl Setting {
    const fn new(keyword: &'static str, kind: Kind, default: &'static str) -> Self {
        Self { keyword, kind, default }
    }

    fn named(keyword: &str) -> Option<Self> {
        let keyword = if keyword == INTERACTIVE_MODE { PRODUCE_ASSERTIONS } else { keyword };
        SETTINGS.iter().copied().find(|setting| setting.keyword == keyword)
    }
}

/// Models, assignments and cores are there for the asking, and nothing is verbose, so
/// most of these are only remembered.
const SETTINGS: &[Setting] = &[
    Setting::new(PRINT_SUCCESS, Kind::Flag, "false"),
    Setting::new(PRODUCE_ASSERTIONS, Kind::Flag, "false"),
    Setting::new(GLOBAL_DECLARATIONS, Kind::Flag, "false"),
    Setting::new(":produce-models", Kind::Flag, "false"),
    Setting::new(":produce-assignments", Kind::Flag, "false"),
    Setting::new(":produce-unsat-cores", Kind::Flag, "false"),
    Setting::new(":produce-unsat-assumptions", Kind::Flag, "false"),
    Setting::new(":produce-proofs", Kind::OneOf(&["false"]), "false"),
    Setting::new(":reproducible-resource-limit", Kind::OneOf(&["0"]), "0"),
    Setting::new(":random-seed", Kind::Numeral, "0"),
    Setting::new(":verbosity", Kind::Numeral, "0"),
    Setting::new(":regular-output-channel", Kind::OneOf(&["\"stdout\""]), "\"stdout\""),
    Setting::new(
        ":diagnostic-output-channel",
        Kind::OneOf(&["\"stdout\"", "\"stderr\""]),
        "\"stderr\"",
    ),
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
        let Setting { keyword, kind, .. } = Setting::named(keyword).ok_or(Refusal::Unsupported)?;
        match kind {
            Kind::Flag if value.parse::<bool>().is_err() => {
                Err(Refusal::BadValue("`true` or `false`"))
            }
            Kind::Numeral if value.parse::<u64>().is_err() => Err(Refusal::BadValue("a numeral")),
            Kind::OneOf(values) if !values.contains(&value) => Err(Refusal::Unsupported),
            _ => {
                self.changed.insert(keyword, value.into());
                Ok(())
            }
        }
    }

    pub(super) fn get(&self, keyword: &str) -> Option<&str> {
        let Setting { keyword, default, .. } = Setting::named(keyword)?;
        Some(self.changed.get(keyword).map_or(default, String::as_str))
    }

    pub(super) fn is_on(&self, keyword: &str) -> bool {
        self.changed.get(keyword).is_some_and(|value| value == "true")
    }
}
