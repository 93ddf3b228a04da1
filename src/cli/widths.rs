//! Widths as people write them: `64`, `2^20`, `2^10-1`, `4..8`, `2^5..2^12`, and lists of these.

use std::iter::successors;
use std::str::FromStr;

use bvx::Width;
use itertools::Itertools;

const LONGEST_RANGE: usize = 10_000;

/// Distinct, and in the order given.
#[derive(Clone)]
pub(super) struct Widths(pub(super) Vec<Width>);

impl FromStr for Widths {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let ranges: Vec<_> = list.split(',').map(range).try_collect()?;
        Ok(Self(ranges.into_iter().flatten().unique().filter_map(Width::new).collect()))
    }
}

/// Both ends count. A range doubles if they are written as powers, and otherwise goes up by one.
fn range(text: &str) -> Result<Vec<u64>, String> {
    let ends = <[&str; 2]>::from(text.split_once("..").unwrap_or((text, text))).map(str::trim);
    let (first, last) = (width(ends[0])?, width(ends[1])?);
    let doubles = ends.iter().all(|end| end.starts_with("2^") && !end.contains(['+', '-']));
    let widths = successors(Some(first), |width| Some(width + if doubles { *width } else { 1 }));
    let widths = widths.take_while(|&width| width <= last).take(LONGEST_RANGE + 1).collect_vec();
    match widths.len() {
        0 => Err(format!("the range `{text}` is empty")),
        1..=LONGEST_RANGE => Ok(widths),
        _ => {
            Err(format!("`{text}` has over {LONGEST_RANGE} widths; a range like 2^5..2^20 doubles"))
        }
    }
}

fn width(text: &str) -> Result<u64, String> {
    let power = |rest: &str| {
        let (exponent, offset) = rest.find(['+', '-']).map_or((rest, "0"), |at| rest.split_at(at));
        2_u64.checked_pow(exponent.parse().ok()?)?.checked_add_signed(offset.parse().ok()?)
    };
    let bits = text.strip_prefix("2^").map_or_else(|| text.parse().ok(), power);
    let most = Width::MAX.bits().ilog2();
    (bits.and_then(Width::new).map(Width::bits))
        .ok_or_else(|| format!("`{text}` is not a width from 1 to 2^{most}"))
}

#[test]
fn ranges_count_or_double() {
    let parse = |text: &str| text.parse().map(|Widths(all)| all.iter().map(|w| w.bits()).join(" "));
    assert_eq!(parse("3..5, 2^2..2^4,2^10-1").unwrap(), "3 4 5 8 16 1023");
    for bad in ["", "0", "8..4", "2^64", "2^49", "1..2^40", "2^3-8", "3^2"] {
        assert!(parse(bad).is_err(), "{bad}");
    }
}
