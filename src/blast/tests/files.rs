//! Reads DIMACS and AIGER back, and compares them with brute force.

use aiger::Aiger;
use cadical_sys::{CaDiCal, Status};
use flussab_aiger::{aig::Aig, ascii, binary};
use itertools::Itertools;

use super::parse;
use crate::support::{Shape, all_models, random_formula, word};
use crate::{Formula, Op, Simplify, Target, TranslateOptions};

const LEVELS: [Simplify; 3] = [Simplify::None, Simplify::Rewrite, Simplify::Full];

fn bytes(formula: &Formula, target: Target, simplify: Simplify) -> Vec<u8> {
    let mut out = Vec::new();
    let options = TranslateOptions { simplify, ..Default::default() };
    formula.translate(target, &options, &mut out).unwrap();
    out
}

fn text(formula: &Formula, target: Target, simplify: Simplify) -> String {
    String::from_utf8(bytes(formula, target, simplify)).unwrap()
}

/// Whether the formula holds, for each assignment; the first declared bit counts fastest.
fn truth_table(formula: &Formula) -> Vec<bool> {
    all_models(formula).map(|model| formula.holds(&model).unwrap()).collect()
}

/// The same for a CNF projected on its shown variables. Also checks the header and the map.
fn dimacs_table(text: &str) -> Vec<bool> {
    let numbers = |line: &str, skip| -> Vec<i32> {
        line.split(' ').skip(skip).map(|word| word.parse().unwrap()).collect()
    };
    let lines = |start: &'static str| text.lines().filter(move |line| line.starts_with(start));
    let mut shown = numbers(lines("c p show").exactly_one().ok().unwrap(), 3);
    assert_eq!(shown.pop(), Some(0));
    let map = text.lines().filter(|line| line.starts_with("c word") || line.starts_with("c bool"));
    assert_eq!(map.flat_map(|line| numbers(line, 3)).filter(|&n| n != 0).collect_vec(), shown);

    let clauses = text.lines().filter(|line| !line.starts_with(['c', 'p']));
    let literals = clauses.clone().flat_map(|line| numbers(line, 0)).collect_vec();
    let variables = literals.iter().chain(&shown).map(|literal| literal.abs()).max().unwrap_or(0);
    let header = numbers(lines("p cnf").exactly_one().ok().unwrap(), 2);
    assert_eq!(header, [variables, clauses.count() as i32]);

    let mut sat = CaDiCal::new();
    literals.into_iter().for_each(|literal| sat.add(literal));
    let holds = |row: u32| {
        for (index, &variable) in shown.iter().enumerate() {
            sat.assume(if row >> index & 1 == 1 { variable } else { -variable });
        }
        sat.solve() == Status::SATISFIABLE
    };
    (0..1 << shown.len()).map(holds).collect()
}

/// The output of an ASCII AIGER file under each assignment to its inputs.
fn aag_table(bytes: &[u8]) -> Vec<bool> {
    let reader = aiger::Reader::from_reader(bytes).unwrap();
    let header = reader.header();
    let records = reader.records().map(Result::unwrap).collect_vec();
    let holds = |mut row: u32| {
        let mut values = vec![false; header.m + 1];
        let of = |values: &[bool], l: &aiger::Literal| values[l.variable()] ^ l.is_inverted();
        let mut output = None;
        for record in &records {
            match record {
                Aiger::Input(input) => (values[input.variable()], row) = (row & 1 == 1, row >> 1),
                Aiger::Output(literal) => output = Some(literal),
                Aiger::AndGate { output, inputs: [a, b] } => {
                    values[output.variable()] = of(&values, a) && of(&values, b);
                }
                _ => {}
            }
        }
        of(&values, output.unwrap())
    };
    (0..1 << header.i).map(holds).collect()
}

fn assert_same_circuit(aig: &[u8], aag: &[u8]) {
    let aig = binary::Parser::<u32>::from_read(aig, Default::default()).unwrap().parse().unwrap();
    let aag = ascii::Parser::<u32>::from_read(aag, Default::default()).unwrap().parse().unwrap();
    assert_eq!(format!("{:?}", Aig::from(aig)), format!("{aag:?}"));
}

#[test]
fn random_formulas_keep_their_models_in_dimacs() {
    for seed in 0..100 {
        let formula = random_formula(seed, &Shape::default());
        let expected = truth_table(&formula);
        let [none, rewrite, full] =
            LEVELS.map(|level| dimacs_table(&text(&formula, Target::Dimacs, level)));
        assert_eq!(none, expected, "seed {seed}");
        assert_eq!(rewrite, expected, "seed {seed}");
        assert_eq!(full.contains(&true), expected.contains(&true), "seed {seed}");
    }
}

#[test]
fn random_formulas_keep_their_models_in_aiger() {
    for seed in 1000..1070 {
        let formula = random_formula(seed, &Shape::default());
        let expected = truth_table(&formula);
        for level in LEVELS {
            let aag = bytes(&formula, Target::Aag, level);
            assert_same_circuit(&bytes(&formula, Target::Aiger, level), &aag);
            if level == Simplify::Full {
                assert_eq!(
                    aag_table(&aag).contains(&true),
                    expected.contains(&true),
                    "seed {seed}"
                );
            } else {
                assert_eq!(aag_table(&aag), expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn constant_formulas_give_files_with_every_declared_bit() {
    let declarations = "(declare-const |a b| (_ BitVec 2)) (declare-fun f (Bool) Bool) \
                        (declare-const |p[0]| Bool)";
    let map = "c bvx dimacs 1\nc simplify none\nc word a%20b 1 2 0\nc bool p[0] 3 0\nc p show 1 2 3 0\n\
         c release 0.2.0\n";
    let symbols = "i0 a%20b[0]\ni1 a%20b[1]\ni2 p%5B0]\no0 %holds\nc\nbvx aiger 1\n";
    for (value, cnf, output) in [(true, "p cnf 3 0\n", 1), (false, "p cnf 4 2\n-4 0\n4 0\n", 0)] {
        let formula = parse(&format!("{declarations} (assert {value})"));
        assert_eq!(text(&formula, Target::Dimacs, Simplify::None), format!("{map}{cnf}"));
        let aag = format!("aag 3 3 0 1 0\n2\n4\n6\n{output}\n{symbols}");
        assert_eq!(text(&formula, Target::Aag, Simplify::None), aag);
    }
    assert_eq!(dimacs_table(&text(&Formula::new(), Target::Dimacs, Simplify::None)), [true]);
}

#[test]
fn undeclared_constants_are_inputs_but_not_shown() {
    let mut formula = Formula::new();
    let hidden = formula.terms.fresh_constant("h", word(2));
    let x = formula.declare_const("x", word(2));
    let below = formula.terms.apply(Op::Ult, &[hidden, x]).unwrap();
    formula.assert(below).unwrap();
    let table = dimacs_table(&text(&formula, Target::Dimacs, Simplify::None));
    assert_eq!(table, [false, true, true, true]);
    let aag = text(&formula, Target::Aag, Simplify::None);
    assert!(aag.contains("i1 x[1]\ni2 %hidden2\ni3 %hidden3\n"));
    assert_eq!(aag_table(aag.as_bytes()), (0..16).map(|row| row / 4 < row % 4).collect_vec());
}
