//! Identities and near misses, at a billion bits.

use super::answer;
use crate::{Engine, Simplify};

const PRELUDE: &str = "
    (define-sort Word () (_ BitVec W))
    (declare-const x Word) (declare-const y Word) (declare-const z Word)
    (define-fun top () Word (bvshl $1 $T))
    (define-fun sign ((a Word)) Word (bvashr a $T))
    (define-fun abs ((a Word)) Word (ite (bvslt a $0) (bvneg a) a))
    (define-fun min ((a Word) (b Word)) Word (ite (bvslt a b) a b))
    (define-fun max ((a Word) (b Word)) Word (ite (bvslt a b) b a))
    (define-fun gray ((a Word)) Word (bvxor a (bvlshr a $1)))
    (define-fun low ((a Word)) (_ BitVec H) ((_ extract H0 0) a))
    (define-fun high ((a Word)) (_ BitVec H) ((_ extract T H) a))";

fn instantiate(text: &str, width: u64) -> String {
    let number = |token: &str| match token {
        "W" => width.to_string(),
        "T" => (width - 1).to_string(),
        "H" => (width / 2).to_string(),
        "H0" => (width / 2 - 1).to_string(),
        _ => token.to_owned(),
    };
    let expand = |token: &str| match token.strip_prefix('$') {
        Some(value) => format!("(_ bv{} {width})", number(value)),
        None => number(token),
    };
    text.replace(')', " )").split_whitespace().map(expand).collect::<Vec<_>>().join(" ")
}

#[test]
fn claims_are_proved_or_refuted() {
    for line in include_str!("claims.txt").lines().filter(|line| !line.starts_with(';')) {
        let [status, name, claim] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!() };
        let text = instantiate(&format!("{PRELUDE} (assert (not {claim}))"), (1 << 30) - 6);
        let expected = if status == "valid" { "unsat" } else { "sat" };
        assert_eq!(answer(&text, Engine::Wide, Simplify::Full).to_string(), expected, "{name}");
    }
}
