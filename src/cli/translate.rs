//! `bvx translate`

use std::collections::HashSet;
use std::fs;
use std::path::{self, Path, PathBuf};

use bvx::workbench::Language;
use bvx::{Carry, Simplify, Target, Template, TranslateOptions};
use rayon::prelude::*;

use super::failure::{Failure, note, report_all};
use super::input::{Input, files_at};
use super::output::{Output, progress_bar};

/// Write formulas in another prover's format
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Files with one query each, or folders of them; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    inputs: Vec<Input>,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// The file to write, or the folder if there are several inputs [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// How far to simplify first
    #[arg(long, value_enum, default_value_t, value_name = "LEVEL")]
    simplify: Simplify,
    /// How EPR encodes carries
    #[arg(long, value_enum, default_value_t, value_name = "STYLE")]
    carry: Carry,
    /// Write a linear formula as a machine that reads one bit at a time, which is small at any width
    #[arg(long)]
    succinct: bool,
    /// Restrict functions to this shape, so that QDIMACS and QCIR can express them
    #[arg(long, value_name = "SHAPE")]
    template: Option<Template>,
    /// The language of the input [default: tptp for .p, .ax and .tptp, else smt2]
    #[arg(long, value_name = "LANGUAGE")]
    from: Option<Language>,
}

const EXAMPLES: &str = "\
Examples:
  bvx translate formula.smt2 --to epr -o formula.p
  bvx translate formula.smt2 --to dimacs | cadical
  bvx translate benchmarks/ --to aiger -o circuits/
  bvx translate wide.smt2 --to qdimacs --succinct
  bvx translate ranking.smt2 --to qdimacs --template linear
  bvx translate problem.p --to smt2";

/// A file to translate, and where to.
struct Job {
    source: PathBuf,
    destination: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let mut options = TranslateOptions::default();
    options.simplify = args.simplify;
    options.carry = args.carry;
    options.succinct = args.succinct;
    options.template = args.template;
    let output = Output::at(args.output.as_deref());
    let has_folder =
        args.inputs.iter().any(|input| matches!(input, Input::File(path) if path.is_dir()));
    let is_batch = has_folder || args.inputs.len() > 1;
    match output.folder(is_batch) {
        Some(folder) => translate_all(args, &options, &jobs(args, folder)?),
        None if is_batch => Err(Failure::Usage("several inputs need `-o FOLDER`".into())),
        None => translate(args, &options, &args.inputs[0], &output),
    }
}

/// One bad input does not stop the rest, and errors come in the order of the inputs.
fn translate_all(args: &Args, options: &TranslateOptions, jobs: &[Job]) -> Result<(), Failure> {
    let progress = progress_bar();
    progress.set_length(jobs.len() as u64);
    let carry_out = |Job { source, destination }: &Job| {
        let folder = destination.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder.display(), error))?;
        translate(args, options, &Input::File(source.clone()), &Output::File(destination.clone()))
    };
    let outcomes = jobs.par_iter().with_max_len(1).map(carry_out);
    let outcomes: Vec<_> = outcomes.inspect(|_| progress.inc(1)).collect();
    drop(progress);
    report_all(outcomes)
}

/// The files of an input folder keep their places within it.
fn jobs(args: &Args, folder: &Path) -> Result<Vec<Job>, Failure> {
    let mut jobs = Vec::new();
    for input in &args.inputs {
        let Input::File(path) = input else {
            return Err(Failure::Usage("standard input needs `-o FILE`, not a folder".into()));
        };
        let base = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        for source in files_at(path)? {
            let mut destination = folder.join(source.strip_prefix(base).unwrap_or(&source));
            if destination.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
            {
                destination.set_extension("");
            }
            destination.set_extension(args.to.extension());
            jobs.push(Job { source, destination });
        }
    }
    refuse_overwriting(&jobs)?;
    Ok(jobs)
}

fn refuse_overwriting(jobs: &[Job]) -> Result<(), Failure> {
    let identity = |file: &Path| fs::canonicalize(file).or_else(|_| path::absolute(file)).ok();
    let mut taken: HashSet<_> = jobs.iter().map(|job| identity(&job.source)).collect();
    jobs.iter().find(|job| !taken.insert(identity(&job.destination))).map_or(Ok(()), |job| {
        let (source, destination) = (job.source.display(), job.destination.display());
        Err(Failure::Usage(format!("translating {source} would overwrite {destination}")))
    })
}

fn translate(
    args: &Args,
    options: &TranslateOptions,
    input: &Input,
    output: &Output,
) -> Result<(), Failure> {
    let (name, formula) = (input.name(), input.formula(args.from)?);
    output.translate(&name, |out| formula.translate(args.to, options, out))?;
    if options.restricts_functions(&formula) {
        note(format_args!(
            "warning: {name}: a template restricts the functions, so a `sat` carries over to the \
             formula but an `unsat` does not\n"
        ));
    }
    Ok(())
}
