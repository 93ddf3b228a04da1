mod evaluator;
pub(super) mod functions;
mod lift;
pub(super) mod qbf;
mod summary;
mod theories;

use crate::{Formula, Simplify, Target, TranslateError, TranslateOptions};

pub(super) const LEVELS: [Simplify; 3] = [Simplify::None, Simplify::Rewrite, Simplify::Full];

pub(super) fn parse(script: &str) -> Formula {
    let script = format!("(define-sort W () (_ BitVec 2)) {script}");
    Formula::parse("test", script.as_bytes()).unwrap()
}

pub(super) fn at(simplify: Simplify) -> TranslateOptions {
    TranslateOptions { simplify, ..Default::default() }
}

pub(super) fn translate(
    formula: &Formula,
    target: Target,
    options: &TranslateOptions,
) -> Result<String, TranslateError> {
    let mut out = Vec::new();
    formula.translate(target, options, &mut out)?;
    Ok(String::from_utf8(out).unwrap())
}
