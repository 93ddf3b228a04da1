//! The command line: flags in, library call, text out.

mod failure;
mod input;
mod output;
mod solve;
mod translate;

use std::process::ExitCode;

use clap::Parser;

/// Translates and solves bit-vector formulas in SMT-LIB.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
enum Command {
    Translate(translate::Args),
    Solve(solve::Args),
}

const EXAMPLES: &str = "\
Examples:
  bvx translate formula.smt2 --to epr -o formula.p
  bvx solve formula.smt2 --model --timeout 10";

pub(crate) fn run() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Translate(args) => translate::run(&args),
        Command::Solve(args) => solve::run(&args),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
