//! The scripts that bvx writes are valid for other solvers, whatever the names in them.

use bvx::{Formula, Simplify, Target, TranslateOptions};
use fastrand::Rng;

use crate::optional::is_installed;
use crate::support::run_on;

const AWKWARD: &str = "reset push pop assert exit echo check-sat let par as _ ! forall lambda match
    NUMERAL -1 -1.5 - 1 0x #b0 @a .a a;b :a a\"b mod div abs exp sin pi + * < to_real Int Real String
    Set Seq List Array BitVec Bool RoundingMode Tuple RNE select store const map bv2nat int2bv bv0 bv12
    bvredor implies iff if bit0 mkbv at-most pble rotate_left extract concat is update simplify
    include nil insert head union subset str.len re.all set.empty fp sep pto divisible true ite é";

/// A satisfiable script with random names for its sort, constants and function. `theories` has a bit
/// for each of functions, arrays, constant arrays, a declared sort, a quantifier and a datatype.
fn script(rng: &mut Rng, theories: u8) -> String {
    let mut names: Vec<&str> = AWKWARD.split_whitespace().chain(["", "a b"]).collect();
    rng.shuffle(&mut names);
    let [x, y, f, a, s, t, u, d, c, e] = std::array::from_fn(|at| format!("|{}|", names[at]));
    let (byte, memory) = ("(_ BitVec 8)", "(Array (_ BitVec 8) (_ BitVec 8))");
    let parts = [
        format!("(declare-fun {f} ({byte}) {byte}) (assert (= ({f} {x}) {x}))"),
        format!("(declare-const {a} {memory}) (assert (= (select {a} {x}) {x}))"),
        format!("(declare-const m {memory}) (assert (= m ((as const {memory}) #x00)))"),
        format!(
            "(declare-sort {s} 0) (declare-const {t} {s}) (declare-const n {s}) (assert (distinct {t} n))"
        ),
        format!("(assert (exists (({u} {byte})) (bvult {u} {x})))"),
        format!(
            "(declare-datatype {d} (({c} ({e} {byte})))) (declare-const r {d}) (assert (= r ({c} {x})))"
        ),
    ];
    let chosen = parts.iter().enumerate().filter(|(at, _)| theories >> at & 1 == 1);
    let chosen: String = chosen.map(|(_, part)| &**part).collect();
    format!("(declare-const {x} {byte}) (declare-const {y} Bool) (assert {y}) {chosen}")
}

fn reads_every_name(solver: &str, kinds: &[u8]) {
    let mut rng = Rng::with_seed(1);
    let mut options = TranslateOptions::default();
    options.simplify = Simplify::None;
    let mut count = 0;
    for &theories in kinds.iter().cycle().take(600) {
        // bvx itself refuses some of these names, and others hide an operator that the script uses.
        let Ok(formula) = Formula::parse("names", script(&mut rng, theories).as_bytes()) else {
            continue;
        };
        let mut text = Vec::new();
        formula.translate(Target::Smt2, &options, &mut text).unwrap();
        let output = run_on(&[solver, "{}"], "smt2", &text);
        assert!(
            output.stdout == b"sat\n",
            "{solver}: {output:?}\n{}",
            String::from_utf8_lossy(&text)
        );
        count += 1;
    }
    assert!(count > 300);
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn z3_and_cvc5_read_every_name() {
    for solver in ["z3", "cvc5"] {
        reads_every_name(solver, &(0..64).collect::<Vec<_>>());
    }
}

#[test]
#[ignore = "runs Yices if it is installed"]
fn yices_reads_every_name() {
    if is_installed("yices-smt2") {
        // It has no constant arrays, and quantifiers only over words alone.
        reads_every_name("yices-smt2", &[0, 1, 2, 3, 8, 9, 10, 11, 16]);
    }
}
