//! Seeded random quantifier-free scripts over functions, arrays and a declared sort.

use fastrand::Rng;

use super::Grammar;

const GRAMMAR: &[(&str, &str)] = &[
    (
        "Bool",
        "p;(= {A} {A}),(= {A} {A}),(distinct {A} {A}),(= {W} {W}),(distinct {W} {W}),(= {S} {S}),\
        (distinct {S} {S} {S}),(bvult {W} {W}),(not {Bool}),(or {Bool} {Bool}),(select {M} {S}),\
        (= {M} {M}),(test {A})",
    ),
    (
        "W",
        "x,y,(_ bv0 BITS),(_ bv1 BITS);(select {A} {W}),(select {A} {W}),(f {W}),(g {S} {W}),\
        (bvadd {W} (_ bv1 BITS)),(ite {Bool} {W} {W})",
    ),
    (
        "A",
        "a,b;(store {A} {W} {W}),(store {A} {W} {W}),((as const A) {W}),(ite {Bool} {A} {A}),(memory {S})",
    ),
    ("S", "s,t;(next {S}),(ite {Bool} {S} {S})"),
    ("M", "m;(store {M} {S} {Bool})"),
];

const DECLARATIONS: &str = "(define-sort W () (_ BitVec BITS)) (define-sort A () (Array W W))
(declare-sort S 0) (declare-const p Bool) (declare-const x W) (declare-const y W)
(declare-const a A) (declare-const b A) (declare-const s S) (declare-const t S)
(declare-const m (Array S Bool)) (declare-fun f (W) W) (declare-fun g (S W) W)
(declare-fun next (S) S) (declare-fun memory (S) A) (declare-fun test (A) Bool)
";

/// Declarations and assertions, without `check-sat`.
pub fn random_theory_script(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let grammar = Grammar::new(GRAMMAR);
    let mut script = DECLARATIONS.to_owned();
    for _ in 0..rng.u8(3..8) {
        script += &format!("(assert {})\n", grammar.term(&mut rng, "Bool", 2));
    }
    script.replace("BITS", ["1", "2", "8"][seed as usize % 3])
}
