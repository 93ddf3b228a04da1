//! Axes: where a value lies, where the ticks go, and what they say.

use std::ops::Range;

use itertools::Itertools;

/// Positions are whole numbers, with this many to a unit or to a power of the base.
const RESOLUTION: i64 = 1000;
const MOST_TICKS: i64 = 9;
/// A logarithmic axis needs a least value, and starting a process takes about this long.
const SHORTEST_SECONDS: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::workbench) enum Scale {
    /// Linear, from zero.
    Count,
    /// In powers of two.
    Width,
    /// In powers of ten.
    Bytes,
    /// In powers of ten.
    Seconds,
}

impl Scale {
    pub(super) fn position(self, value: f64) -> i64 {
        let units = match self {
            Self::Count => value,
            Self::Width => value.max(1.0).log2(),
            Self::Bytes => value.max(1.0).log10(),
            Self::Seconds => value.max(SHORTEST_SECONDS).log10(),
        };
        (units * RESOLUTION as f64).round() as i64
    }

    /// A range that holds all values, and its ticks.
    pub(super) fn axis(self, values: impl Iterator<Item = f64>) -> (Range<i64>, Vec<i64>) {
        let positions = values.map(|value| self.position(value));
        let (least, most) = positions.minmax().into_option().unwrap_or_default();
        let low = if self == Self::Count { 0 } else { least.div_euclid(RESOLUTION) };
        let high = (most + RESOLUTION - 1).div_euclid(RESOLUTION).max(low + 1);
        let steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
        let step = steps.into_iter().find(|step| (high - low) / step <= MOST_TICKS).unwrap_or(1);
        let ticks = (low..=high).filter(|unit| unit % step == 0).map(|unit| unit * RESOLUTION);
        let margin = (high - low) * RESOLUTION / 40;
        let start = if self == Self::Count { 0 } else { low * RESOLUTION - margin };
        (start..high * RESOLUTION + margin, ticks.collect())
    }

    pub(super) fn label(self, tick: i64) -> String {
        let unit = tick / RESOLUTION;
        let digits = 10_i64.pow(unit.rem_euclid(3) as u32);
        match self {
            Self::Count => unit.to_string(),
            Self::Width => format!("2{}", superscript(unit)),
            Self::Bytes => match ["B", "kB", "MB", "GB", "TB"].get(unit as usize / 3) {
                Some(name) => format!("{digits} {name}"),
                None => format!("10{} B", superscript(unit)),
            },
            Self::Seconds if unit < 0 => format!("{digits} ms"),
            Self::Seconds => format!("{} s", 10_f64.powi(unit as i32)),
        }
    }
}

fn superscript(number: i64) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    number.to_string().chars().filter_map(raised).collect()
}

#[test]
fn ticks_are_round_and_cover_the_values() {
    let labels = |scale: Scale, values: [f64; 2]| {
        scale.axis(values.into_iter()).1.into_iter().map(|tick| scale.label(tick)).join(", ")
    };
    assert_eq!(labels(Scale::Bytes, [149.0, 2e4]), "100 B, 1 kB, 10 kB, 100 kB");
    assert_eq!(labels(Scale::Seconds, [0.0, 3.0]), "1 ms, 10 ms, 100 ms, 1 s, 10 s");
    assert_eq!(labels(Scale::Width, [600.0, 2048.0]), "2⁹, 2¹⁰, 2¹¹");
    assert_eq!(labels(Scale::Count, [7.0, 21.0]), "0, 5, 10, 15, 20");
}
