//! Decides translated files without bvx. `None` is no answer in time.

use cadical_sys::{CaDiCal, Status};
use flussab_aiger::binary;
use itertools::Itertools;

use crate::support::run_on;

pub fn dimacs(text: &str) -> Option<bool> {
    let clauses = text.lines().filter(|line| !line.starts_with(['c', 'p']));
    solve(clauses.flat_map(str::split_whitespace).map(|literal| literal.parse().unwrap()))
}

pub fn ascii_aiger(bytes: &[u8]) -> Option<bool> {
    let code =
        |literal: aiger::Literal| 2 * literal.variable() + usize::from(literal.is_inverted());
    let (mut outputs, mut gates) = (Vec::new(), Vec::new());
    for record in aiger::Reader::from_reader(bytes).unwrap().records() {
        match record.unwrap() {
            aiger::Aiger::Output(output) => outputs.push(code(output)),
            aiger::Aiger::AndGate { output, inputs } => {
                gates.push((code(output), inputs.map(code)))
            }
            _ => {}
        }
    }
    solve_graph(outputs[0], gates)
}

pub fn binary_aiger(bytes: &[u8]) -> Option<bool> {
    let parser = binary::Parser::<usize>::from_read(bytes, binary::Config::default()).unwrap();
    let graph = parser.parse().unwrap();
    let gates = (graph.input_count + 1..)
        .zip(graph.and_gates)
        .map(|(index, gate)| (2 * index, gate.inputs));
    solve_graph(graph.outputs[0], gates.collect())
}

pub fn qdimacs(text: &str) -> Option<bool> {
    let status =
        run_on(&["depqbf", "--max-secs=1", "{}"], "qdimacs", text.as_bytes()).status.code();
    matches!(status, Some(10 | 20)).then(|| status == Some(10))
}

/// Turns the gates into clauses, over innermost existential variables.
pub fn qcir(text: &str) -> Option<bool> {
    let (mut prefix, mut gates, mut clauses) = (String::new(), Vec::new(), Vec::new());
    let mut highest = 0;
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let (head, list) = line.strip_suffix(')').unwrap().split_once('(').unwrap();
        let inputs: Vec<i32> =
            list.split_terminator(", ").map(|name| name.parse().unwrap()).collect();
        highest = inputs.iter().fold(highest, |highest, input| input.abs().max(highest));
        match head.split_once(" = ") {
            Some((name, kind)) => {
                let (gate, sign): (i32, _) =
                    (name.parse().unwrap(), if kind == "and" { 1 } else { -1 });
                gates.push(gate);
                clauses.extend(inputs.iter().map(|input| vec![-sign * gate, sign * input]));
                clauses
                    .push(inputs.iter().map(|input| -sign * input).chain([sign * gate]).collect());
            }
            None if head == "output" => clauses.push(inputs),
            None => {
                prefix += &format!(
                    "{} {} 0\n",
                    if head == "forall" { 'a' } else { 'e' },
                    inputs.iter().join(" ")
                )
            }
        }
    }
    let matrix = clauses.iter().map(|clause| clause.iter().join(" ") + " 0\n").join("");
    qdimacs(&format!(
        "p cnf {highest} {}\n{prefix}e {} 0\n{matrix}",
        clauses.len(),
        gates.iter().join(" ")
    ))
}

/// Literals are AIGER's: twice the variable, plus one if negated.
fn solve_graph(output: usize, gates: Vec<(usize, [usize; 2])>) -> Option<bool> {
    let number = |code: usize| (code as i32 / 2 + 1) * if code % 2 == 1 { -1 } else { 1 };
    let definitions = gates.into_iter().flat_map(|(gate, inputs)| {
        let (gate, [a, b]) = (number(gate), inputs.map(number));
        [-gate, a, 0, -gate, b, 0, gate, -a, -b, 0]
    });
    solve(definitions.chain([-1, 0, number(output), 0]))
}

/// Each clause ends with 0.
fn solve(literals: impl Iterator<Item = i32>) -> Option<bool> {
    let mut solver = CaDiCal::new();
    literals.for_each(|literal| solver.add(literal));
    solver.limit("conflicts", 10_000);
    let status = solver.solve();
    (status != Status::UNKNOWN).then_some(status == Status::SATISFIABLE)
}
