//! The names of the theories that bvx does not read, so that an error can say which one a script
//! needs.

const REALS: &str = "reals";
const FLOATS: &str = "floating-point numbers";
const STRINGS: &str = "strings";

pub(super) const UNBOUNDED: &str = "unbounded integers are not supported; an integer must be \
    computed from numerals and words, as with `ubv_to_int`";

pub(super) fn decimal() -> String {
    refusal(REALS)
}

pub(super) fn string() -> String {
    refusal(STRINGS)
}

pub(super) fn sort(name: &str) -> Option<String> {
    Some(refusal(match name {
        "Real" => REALS,
        "String" | "RegLan" | "Unicode" => STRINGS,
        "FloatingPoint" | "RoundingMode" | "Float16" | "Float32" | "Float64" | "Float128" => FLOATS,
        "Seq" => "sequences",
        "Set" => "sets",
        "FiniteField" => "finite fields",
        "->" => "higher-order functions",
        _ => return None,
    }))
}

pub(super) fn function(name: &str) -> Option<String> {
    let family = name.split_once('.').map(|(family, _)| family);
    Some(refusal(match (family, name) {
        (Some("fp"), _) | (_, "fp" | "to_fp" | "to_fp_unsigned" | "NaN") => FLOATS,
        (_, "+zero" | "-zero" | "+oo" | "-oo" | "RNE" | "RNA" | "RTP" | "RTN" | "RTZ") => FLOATS,
        _ if name.starts_with("roundNearestTies") || name.starts_with("roundToward") => FLOATS,
        (Some("str" | "re"), _) | (_, "char") => STRINGS,
        (Some("seq"), _) => "sequences",
        (Some("set"), _) => "sets",
        (_, "/" | "to_real" | "to_int" | "is_int") => REALS,
        _ => return None,
    }))
}

fn refusal(theory: &str) -> String {
    format!("the theory of {theory} is not supported")
}
