//! `bvx translate`

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use bvx::{Carry, Formula, Simplify, Target, TranslateError, TranslateOptions};

use super::failure::Failure;
use super::input::Input;
use super::output::Output;

/// Write a formula in another prover's format
#[derive(clap::Args)]
pub(super) struct Args {
    /// SMT-LIB scripts with one query each; `-` is standard input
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
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let path = args.output.as_deref().filter(|&path| path != "-");
    match (&args.inputs[..], path) {
        ([input], None) => translate(args, input, &Output::Standard),
        ([input], Some(file)) if !file.is_dir() => {
            translate(args, input, &Output::File(file.into()))
        }
        (_, Some(folder)) => translate_into(args, folder),
        (_, None) => Err(Failure::Usage("several inputs need `-o FOLDER`".into())),
    }
}

/// One bad input does not stop the rest.
fn translate_into(args: &Args, folder: &Path) -> Result<(), Failure> {
    let paths = output_paths(args, folder)?;
    fs::create_dir_all(folder).map_err(|error| Failure::writing(folder.display(), error))?;
    let mut outcome = Ok(());
    for (input, path) in args.inputs.iter().zip(paths) {
        if let Err(failure) = translate(args, input, &Output::File(path)) {
            failure.report();
            outcome = Err(Failure::Reported);
        }
    }
    outcome
}

fn output_paths(args: &Args, folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut taken = HashSet::new();
    let path_for = |input: &Input| {
        let Input::File(source) = input else {
            return Err(Failure::Usage("standard input needs `-o FILE`, not a folder".into()));
        };
        let name = source.file_name().unwrap_or_default();
        let path = folder.join(name).with_extension(args.to.extension());
        let is_source =
            fs::canonicalize(&path).is_ok_and(|p| fs::canonicalize(source).is_ok_and(|s| p == s));
        if is_source || !taken.insert(path.clone()) {
            let (source, path) = (source.display(), path.display());
            return Err(Failure::Usage(format!("translating {source} would overwrite {path}")));
        }
        Ok(path)
    };
    args.inputs.iter().map(path_for).collect()
}

fn translate(args: &Args, input: &Input, output: &Output) -> Result<(), Failure> {
    let formula = Formula::parse(&input.name(), input.open()?)?;
    let mut options = TranslateOptions::default();
    options.simplify = args.simplify;
    options.carry = args.carry;
    output.write(|out| formula.translate(args.to, &options, out)).map_err(|error| match error {
        TranslateError::Io(error) => Failure::writing(output, error),
        refusal => Failure::about(input.name(), refusal),
    })
}
