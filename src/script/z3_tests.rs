//! Z3's dialect, against plain integer arithmetic.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::tests::run;

fn word(value: i64, width: u32) -> String {
    format!("#b{:0digits$b}", value.rem_euclid(1 << width), digits = width as usize)
}

/// Each term must have its value.
fn check_values(cases: Vec<(String, String)>) {
    let script = cases.iter().map(|(term, _)| format!("(eval {term})")).join("\n");
    let said = run(&format!("(check-sat) {script}"));
    assert_eq!(said.split(' ').count(), cases.len() + 1, "{said}");
    for ((term, expected), value) in cases.iter().zip(said.split(' ').skip(1)) {
        assert_eq!(value, expected, "{term}");
    }
}

#[test]
fn operators_on_words_are_right_for_all_small_arguments() {
    let mut cases = Vec::new();
    for width in 1..=4 {
        let (size, bits) = (1_i64 << width, i64::from(width));
        let signed = |value: i64| if 2 * value < size { value } else { value - size };
        let rotated = |x: i64, left: i64| word(x << left | x >> (bits - left), width);
        for (x, y) in iproduct!(0..size, 0..size) {
            let product = signed(x) * signed(y);
            let binary = [
                ("bvumul_noovfl", (x * y < size).to_string()),
                ("bvsmul_noovfl", (product < size / 2).to_string()),
                ("bvsmul_noudfl", (product >= -size / 2).to_string()),
                ("ext_rotate_left", rotated(x, y % bits)),
                ("ext_rotate_right", rotated(x, (-y).rem_euclid(bits))),
                ("bvudiv_i", word(x.checked_div(y).unwrap_or(-1), width)),
                ("bvurem_i", word(x.checked_rem(y).unwrap_or(x), width)),
                ("bvsrem_i", word(signed(x).checked_rem(signed(y)).unwrap_or(x), width)),
            ];
            let (x_text, y_text) = (word(x, width), word(y, width));
            cases.extend(binary.map(|(op, value)| (format!("({op} {x_text} {y_text})"), value)));
            let unary = [
                ("bvredor".into(), word((x != 0).into(), 1)),
                ("bvredand".into(), word((x == size - 1).into(), 1)),
                (format!("(_ bit2bool {})", y % bits), (x >> (y % bits) & 1 == 1).to_string()),
            ];
            cases.extend(unary.map(|(op, value)| (format!("({op} {x_text})"), value)));
        }
    }
    check_values(cases);
}

#[test]
fn counts_and_weighted_sums_do_not_wrap() {
    let mut rng = Rng::with_seed(1);
    let mut cases = Vec::new();
    for _ in 0..300 {
        let truths = (0..rng.usize(1..6)).map(|_| rng.bool()).collect_vec();
        let weights = truths.iter().map(|_| rng.i64(-4..9)).collect_vec();
        let count = truths.iter().filter(|&&truth| truth).count() as i64;
        let sum: i64 =
            truths.iter().zip(&weights).map(|(&truth, weight)| i64::from(truth) * weight).sum();
        let (bound, weights) = (rng.i64(0..9), weights.iter().join(" "));
        let all = [
            (format!("at-most {bound}"), count <= bound),
            (format!("at-least {bound}"), count >= bound),
            (format!("pble {bound} {weights}"), sum <= bound),
            (format!("pbge {bound} {weights}"), sum >= bound),
            (format!("pbeq {bound} {weights}"), sum == bound),
        ];
        let truths = truths.iter().join(" ");
        cases.extend(all.map(|(op, holds)| (format!("((_ {op}) {truths})"), holds.to_string())));
    }
    check_values(cases);
}

#[test]
fn a_script_keeps_its_own_meaning_of_a_name() {
    let script = "(declare-sort S) (define-fun implies ((p Bool) (q Bool)) Bool false)
        (declare-const bit0 Bool) (assert bit0) (check-sat) (eval (implies false true)) (eval (if bit0 bit1 #b0))";
    assert_eq!(run(script), "sat false #b1");
}

#[test]
fn misused_operators_are_errors() {
    for term in [
        "(bvredor true)",
        "((_ bit2bool 1) #b0)",
        "((_ pble 1 1) true true)",
        "(bvumul_noovfl #b0 #b00)",
    ] {
        assert_eq!(run(&format!("(simplify {term})")), "error", "{term}");
    }
}

#[test]
fn objectives_are_met_in_their_order() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        let (factor, mask, bound) = (rng.i64(0..16), rng.i64(0..16), rng.i64(0..16));
        let signs = [(); 2].map(|()| if rng.bool() { ("minimize", 1) } else { ("maximize", -1) });
        let best = iproduct!(0..16, 0..16)
            .filter(|(x, y)| (x * factor + y) % 16 <= bound)
            .map(|(x, y)| ((x ^ y) & mask, y))
            .min_by_key(|(first, second)| (first * signs[0].1, second * signs[1].1))
            .unwrap();
        let [factor, mask, bound] = [factor, mask, bound].map(|value| word(value, 4));
        let script = format!(
            "(declare-const x (_ BitVec 4)) (declare-const y (_ BitVec 4))
            (define-const z (_ BitVec 4) (bvand (bvxor x y) {mask}))
            (assert (bvule (bvadd (bvmul x {factor}) y) {bound}))
            ({} z) ({} y) (check-sat) (get-objectives)",
            signs[0].0, signs[1].0
        );
        assert_eq!(run(&script), format!("sat (objectives (z {}) (y {})\n)", best.0, best.1));
    }
}

#[test]
fn an_objective_ends_with_its_level() {
    let script = "(declare-const x (_ BitVec 4)) (push) (minimize x) (check-sat) (eval x) (pop)
        (maximize x) (check-sat) (eval x) (minimize true) (assert false) (check-sat)";
    assert_eq!(run(script), "sat #b0000 sat #b1111 error unsat");
}

#[test]
fn tactics_and_tuning_options_change_nothing() {
    let script = "(set-option :smt.relevancy 0) (set-option :rlimit 1) (set-option :nope 1)
        (declare-const p Bool) (simplify (and p (not (not p)) true))
        (check-sat-using (then simplify (using-params smt :random_seed 1)))";
    assert_eq!(run(script), "unsupported p sat");
}
