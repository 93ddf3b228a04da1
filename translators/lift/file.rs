//! Reads back what the [header](crate::translators::header) of a DIMACS or QDIMACS file says.

use rustc_hash::FxHashSet;

use super::LiftError;
use super::text::{bytes, choice, lines, number, words};
use crate::translators::header::{FIRST_RELEASE, VERSION};
use crate::translators::{Target, TranslateOptions, check_version};

pub(super) struct EncodedFile<'a> {
    text: &'a [u8],
    pub(super) target: Target,
    pub(super) options: TranslateOptions,
    /// The release of bvx that wrote it.
    pub(super) release: &'a str,
    /// The declared words and Bools, in order.
    pub(super) constants: Vec<Constant<'a>>,
    pub(super) variable_count: u64,
}

pub(super) struct Constant<'a> {
    pub(super) label: &'a str,
    /// Of the least significant bit first.
    pub(super) variables: Vec<u32>,
}

impl<'a> EncodedFile<'a> {
    pub(super) fn read(text: &'a [u8]) -> Result<Self, LiftError> {
        let mut lines = lines(text).map(words);
        let ["c", "bvx", target, version] = lines.next().unwrap_or_default()[..] else {
            return Err(LiftError::UnknownFormat);
        };
        check_version(number(version)?, VERSION)?;
        let target @ (Target::Dimacs | Target::Qdimacs) = choice(target)? else {
            return Err(LiftError::UnknownFormat);
        };
        let (mut options, mut release) = (TranslateOptions::default(), FIRST_RELEASE);
        let mut constants = Vec::new();
        for line in lines {
            match line[..] {
                ["c", "simplify", level] => options.simplify = choice(level)?,
                ["c", "template", shape] => options.template = Some(choice(shape)?),
                ["c", "succinct"] => options.succinct = true,
                ["c", "release", name] => release = name,
                ["c", "word" | "bool", label, ref variables @ .., "0"] => {
                    let variables = variables.iter().map(|variable| number(variable));
                    constants
                        .push(Constant { label, variables: variables.collect::<Result<_, _>>()? });
                }
                ["p", "cnf", variables, _] => {
                    let variable_count = number(variables)?;
                    return Ok(Self { text, target, options, release, constants, variable_count });
                }
                _ => {}
            }
        }
        Err(LiftError::UnknownFormat)
    }

    /// The text with line ends as bvx writes them.
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        bytes(lines(self.text))
    }

    /// The variables that occur in a clause.
    pub(super) fn constrained_variables(&self) -> FxHashSet<u32> {
        let clauses = lines(self.text).filter(|line| !line[0].is_ascii_alphabetic());
        clauses
            .flat_map(words)
            .flat_map(|literal| literal.trim_start_matches('-').parse())
            .collect()
    }
}
