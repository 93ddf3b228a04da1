//! `bvx solve`

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::time::Duration;

use bvx::{
    Answer, BddOptions, Engine, LazyOptions, Response, Script, Simplify, Solution, SolveOptions,
};

use super::failure::{Failure, note};
use super::input::Input;

/// Run an SMT-LIB script and print its responses
#[derive(clap::Args)]
pub(super) struct Args {
    /// The script; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    input: Input,
    /// The decision procedure
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    /// How far to simplify first
    #[arg(long, value_enum, default_value_t = Simplify::Full, value_name = "LEVEL")]
    simplify: Simplify,
    /// Answer `unknown` when a query has taken this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Answer `unknown` rather than use more memory
    #[arg(long, value_name = "MIB")]
    memory: Option<NonZeroU64>,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print a model after each `sat`
    #[arg(long)]
    model: bool,
    /// Print counts, and the reason for `unknown`, to standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten, next_help_heading = "BDD engine")]
    bdd: BddOptions,
    #[command(flatten, next_help_heading = "Lazy engine")]
    lazy: LazyOptions,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|s| Duration::try_from_secs_f64(s).ok())
        .ok_or("not a positive number of seconds")
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let mut options = SolveOptions::default();
    options.engine = args.engine;
    options.simplify = args.simplify;
    options.timeout = args.timeout;
    options.memory = args.memory.map(|mebibytes| mebibytes.get().saturating_mul(1 << 20));
    options.threads = args.threads;
    options.bdd = args.bdd.clone();
    options.lazy = args.lazy.clone();

    let mut script = Script::new(&args.input.name(), args.input.open()?, options)?;
    let mut outcome = Ok(());
    while let Some(response) = script.next() {
        print(&response)?;
        match response {
            Response::Solved(solution) => {
                explain(args, &solution);
                if args.model {
                    script.model_text().map_or(Ok(()), print)?;
                }
            }
            // A client on a pipe handles the error and goes on; a file cannot.
            Response::Error(error) if args.input == Input::Standard => {
                Failure::from(error).report();
                outcome = Err(Failure::Reported);
            }
            Response::Error(error) => return Err(error.into()),
            _ => {}
        }
    }
    outcome
}

fn print(text: impl Display) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    let written = out.write_all(format!("{text}\n").as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| Failure::writing("standard output", error))
}

fn explain(args: &Args, solution: &Solution) {
    if let Answer::Unknown(reason) = &solution.answer
        && (args.stats || io::stderr().is_terminal())
    {
        note(format_args!("reason: {reason}\n"));
    }
    if args.stats {
        note(&solution.stats);
    }
}
