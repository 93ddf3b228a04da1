//! The ways in which bvx can decide a script.

use std::time::Duration;

use bvx::{
    Answer, Carry, Engine, Formula, GiveUp, Response, Script, Simplify, SolveOptions, Target,
    TranslateError, TranslateOptions,
};
use cadical_sys::{CaDiCal, Status};
use fastrand::Rng;

use crate::Answers;
use crate::generate::{Case, Size};
use crate::support::run_on;

#[derive(Clone, Copy, Debug)]
pub enum Route {
    Engine(Engine, Simplify),
    Translator(Target, Simplify, Carry),
}

impl Route {
    /// Each engine and translator once, with random settings.
    pub fn sample(seed: u64, size: Size) -> Vec<Self> {
        use Engine::{Auto, Eager, Lazy, Qi, Wide};
        use Target::{Aag, Dimacs, Epr, Qdimacs, Smt2};
        let mut rng = Rng::with_seed(seed);
        let carry = if rng.bool() { Carry::Tree } else { Carry::Ripple };
        let mut level = || rng.choice([Simplify::None, Simplify::Rewrite, Simplify::Full]).unwrap();
        let mut routes = [Auto, Eager, Lazy, Engine::Bdd, Qi, Wide]
            .map(|engine| Self::Engine(engine, level()))
            .to_vec();
        // Only the long mode has a QBF solver.
        let targets =
            [Smt2, Dimacs, Aag, Epr].into_iter().chain((size == Size::Any).then_some(Qdimacs));
        routes.extend(targets.map(|target| Self::Translator(target, level(), carry)));
        routes
    }

    pub fn answers(self, case: &Case) -> Answers {
        match self {
            Self::Engine(engine, simplify) => {
                let (text, mut options) = (case.script(), brief());
                (options.engine, options.simplify) = (engine, simplify);
                let answer = |response| match response {
                    Response::Solved(solution) => decision(solution.answer),
                    other => panic!("{other}"),
                };
                Script::new("case", text.as_bytes(), options).unwrap().map(answer).collect()
            }
            Self::Translator(target, simplify, carry) => {
                let mut options = TranslateOptions::default();
                (options.simplify, options.carry) = (simplify, carry);
                let answer = |query: String| through(&(case.prelude() + &query), target, &options);
                case.queries().into_iter().map(answer).collect()
            }
        }
    }
}

pub fn answer_in(line: &str) -> Option<bool> {
    matches!(line, "sat" | "unsat").then(|| line == "sat")
}

fn brief() -> SolveOptions {
    let mut options = SolveOptions::default();
    options.timeout = Some(Duration::from_millis(300));
    options
}

fn decision(answer: Answer) -> Option<bool> {
    if let Answer::Unknown(GiveUp::Declined(reason)) = &answer {
        assert!(!reason.contains("bug"), "{reason}");
    }
    answer_in(&answer.to_string())
}

fn through(script: &str, target: Target, options: &TranslateOptions) -> Option<bool> {
    let mut bytes = Vec::new();
    match Formula::parse("query", script.as_bytes()).unwrap().translate(target, options, &mut bytes)
    {
        Err(TranslateError::Unsupported(_) | TranslateError::TooLarge(_)) => return None,
        outcome => outcome.unwrap(),
    }
    let text = str::from_utf8(&bytes).unwrap();
    match target {
        Target::Smt2 => decision(Formula::parse("smt2", &*bytes).unwrap().solve(&brief()).answer),
        Target::Epr => {
            decision(Formula::parse_tptp("epr", &*bytes).unwrap().solve(&brief()).answer)
        }
        Target::Dimacs => {
            let clauses = text.lines().filter(|line| !line.starts_with(['c', 'p']));
            solve_cnf(
                clauses.flat_map(str::split_whitespace).map(|literal| literal.parse().unwrap()),
            )
        }
        Target::Aag => solve_cnf(tseitin(&bytes)),
        _ => {
            let status = run_on(&["depqbf", "--max-secs=1", "{}"], "qdimacs", &bytes).status.code();
            matches!(status, Some(10 | 20)).then(|| status == Some(10))
        }
    }
}

/// Each clause ends with 0.
fn solve_cnf(literals: impl IntoIterator<Item = i32>) -> Option<bool> {
    let mut solver = CaDiCal::new();
    literals.into_iter().for_each(|literal| solver.add(literal));
    solver.limit("conflicts", 10_000);
    Some(solver.solve())
        .filter(|status| *status != Status::UNKNOWN)
        .map(|s| s == Status::SATISFIABLE)
}

fn tseitin(aag: &[u8]) -> Vec<i32> {
    let number = |literal: aiger::Literal| {
        (literal.variable() as i32 + 1) * if literal.is_inverted() { -1 } else { 1 }
    };
    let mut literals = vec![-1, 0];
    for record in aiger::Reader::from_reader(aag).unwrap().records() {
        match record.unwrap() {
            aiger::Aiger::Output(output) => literals.extend([number(output), 0]),
            aiger::Aiger::AndGate { output, inputs } => {
                let (gate, [a, b]) = (number(output), inputs.map(number));
                literals.extend([-gate, a, 0, -gate, b, 0, gate, -a, -b, 0]);
            }
            _ => {}
        }
    }
    literals
}
