//! Recognises other formats that are given as SMT-LIB by mistake.

/// What a file that starts with `text` is, if it is plainly something else.
pub(super) fn format_of(text: &str) -> Option<&'static str> {
    let is_comment = |line: &&str| line.starts_with(';') || *line == "c" || line.starts_with("c ");
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let line = lines.find(|line| !is_comment(line))?;
    let words: Vec<&str> = line.split_whitespace().take(2).collect();
    Some(match words[..] {
        ["(benchmark", ..] => "SMT-LIB 1",
        ["p", "cnf"] => "DIMACS",
        ["aag" | "aig", _] => "AIGER",
        ["1", operator] if operator.bytes().all(|byte| byte.is_ascii_lowercase()) => "BTOR",
        _ if ["%", "cnf(", "fof(", "include("].iter().any(|start| line.starts_with(start)) => {
            "TPTP (use `--from tptp`)"
        }
        _ => return None,
    })
}
