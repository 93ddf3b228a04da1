use std::hash::BuildHasher;

use fastrand::Rng;
use rustc_hash::FxBuildHasher;

use super::{Run, Runs};
use crate::ir::{BitVector, Formula, Model, Op, Value, Width};

/// A word as runs, and the same word as a number that is put together bit by bit.
fn random_word(rng: &mut Rng, width: u64) -> (BitVector, BitVector) {
    let (mut runs, mut bits) = (Runs::default(), Vec::new());
    while runs.length() < width {
        let block: Vec<bool> = (0..*rng.choice(&[1, 1, 1, 2, 3, 5, 8, 70]).unwrap())
            .map(|_| rng.u8(0..5) < 2)
            .collect();
        let left = width - runs.length();
        let length = [1, rng.u64(1..=left), left][rng.usize(0..3)];
        runs.push(Run::repeating(block.iter().copied(), length).slice(0, length));
        bits.extend(block.iter().cycle().take(length as usize));
    }
    (BitVector::periodic(runs), BitVector::from_bits(bits))
}

#[test]
fn operators_on_runs_agree_with_numbers() {
    let on_words = |op: &&Op| op.name().starts_with("bv") || **op == Op::Concat;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let width = if seed % 4 == 0 { rng.u64(1..9) } else { rng.u64(1..500) };
        let (low, count) = (rng.u64(0..width), rng.u64(1..100));
        let indexed = [
            Op::Extract { high: rng.u64(low..width), low },
            Op::ZeroExtend(count - 1),
            Op::SignExtend(count - 1),
            Op::Repeat(count),
            Op::RotateLeft(low),
            Op::RotateRight(count),
        ];
        for &op in Op::PLAIN.iter().filter(on_words).chain(&indexed) {
            let (x, mut y) = (random_word(&mut rng, width), random_word(&mut rng, width));
            if rng.u8(0..3) == 0 {
                let small = y.1.with([rng.u64(0..=width), 1 << rng.u8(0..64)][rng.usize(0..2)]);
                y = (BitVector::periodic(small.runs()), small);
            }
            let is_unary = indexed.contains(&op) || matches!(op, Op::BvNot | Op::Neg | Op::Nego);
            let arity = if is_unary { 1 } else { 2 };
            let [x, y, a, b] = [x.0, y.0, x.1, y.1].map(Value::from);
            let expected = op.evaluate(&[&a, &b][..arity], u64::MAX).unwrap();
            match op.evaluate_on_runs(&[&x, &y][..arity]) {
                Some(value) => assert_eq!(value, expected, "{op} {a} {b}"),
                None => assert!(matches!(op, Op::Mul | Op::Udiv | Op::Urem), "{op} {a} {b}"),
            }
        }
    }
}

#[test]
fn both_forms_of_a_word_answer_alike() {
    let facts = |x: &BitVector| {
        let kinds = [x.is_zero(), x.is_one(), x.is_ones(), x.is_min_signed(), x.is_max_signed()];
        let counts = (x.significant_bits(), x.trailing_zeros(), x.exact_log2(), x.to_u64());
        (kinds, counts, x.is_negative(), x.signed().clone(), FxBuildHasher.hash_one(x))
    };
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let width = rng.u64(1..400);
        let ((x, a), (y, b)) = (random_word(&mut rng, width), random_word(&mut rng, width));
        assert_eq!(facts(&x), facts(&a), "seed {seed}");
        assert_eq!(x, a, "seed {seed}");
        assert_eq!(x.cmp(&y), a.signed().cmp(b.signed()), "seed {seed}");
        assert_eq!(x.unsigned_cmp(&b), a.unsigned().cmp(&b.unsigned()), "seed {seed}");
        assert!(value_of(&format!("(= {} {a})", x.runs())), "seed {seed}");
    }
}

fn value_of(formula: &str) -> bool {
    let formula = Formula::parse("test", format!("(assert {formula})").as_bytes()).unwrap();
    formula.holds(&Model::default()).unwrap()
}

#[test]
fn a_trillion_bits_are_computed_with_and_printed() {
    let (half, width) = (1_u64 << 39, 1_u64 << 40);
    let thirds = format!("((_ repeat {half}) #b01)");
    assert!(value_of(&format!("(= (bvmul {thirds} (_ bv3 {width})) (bvnot (_ bv0 {width})))")));
    assert!(value_of(&format!("(bvsaddo {thirds} {thirds})")));
    assert!(!value_of(&format!("(bvuaddo {thirds} {thirds})")));
    let runs = Runs::from(Run::repeating([true, false], half)).then(Run::fill(true, 100));
    let text = format!("(concat ((_ repeat 100) #b1) {thirds})");
    assert_eq!(BitVector::from_runs(runs).to_string(), text);
}

#[test]
fn a_long_number_equals_and_hashes_like_its_runs() {
    let width = 1 << 21;
    let number = BitVector::new(Width::of(width), num_bigint::BigInt::from(-3) << 5000);
    let runs = BitVector::from_runs(number.runs());
    assert!(runs.is_periodic() && !number.is_periodic());
    assert_eq!(runs, number);
    assert_eq!(FxBuildHasher.hash_one(&runs), FxBuildHasher.hash_one(&number));
}
