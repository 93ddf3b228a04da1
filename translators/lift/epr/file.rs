//! Reads back what the header of an EPR file says.

use crate::translators::header::{FIRST_RELEASE, VERSION};
use crate::translators::lift::LiftError;
use crate::translators::lift::text::{bytes, choice, lines, number, words};
use crate::translators::{TranslateOptions, check_version};

const MARK: &[u8] = b"% bvx epr ";

pub(super) struct EprFile<'a> {
    text: &'a [u8],
    pub(super) options: TranslateOptions,
    /// The release of bvx that wrote it.
    pub(super) release: &'a str,
    /// The declared symbols that are predicates, in order.
    pub(super) declared: Vec<Entry<'a>>,
}

pub(super) struct Entry<'a> {
    pub(super) predicate: &'a str,
    pub(super) label: &'a str,
    /// Of the arguments, and then of the result.
    pub(super) widths: Vec<u64>,
}

/// Whether bvx has marked `text` as EPR.
pub(crate) fn is_epr(text: &[u8]) -> bool {
    own_lines(text).next().is_some_and(|line| line.starts_with(MARK))
}

impl<'a> EprFile<'a> {
    pub(super) fn read(text: &'a [u8]) -> Result<Self, LiftError> {
        let mut header = own_lines(text).take_while(|line| is_comment(line)).map(words);
        let [_, _, _, version] = header.next().unwrap_or_default()[..] else {
            return Err(LiftError::UnknownFormat);
        };
        check_version(number(version)?, VERSION)?;
        let (mut options, mut release) = (TranslateOptions::default(), FIRST_RELEASE);
        let mut declared = Vec::new();
        for line in header {
            match line[..] {
                ["%", "simplify", level] => options.simplify = choice(level)?,
                ["%", "carry", style] => options.carry = choice(style)?,
                ["%", "succinct"] => options.succinct = true,
                ["%", "release", name] => release = name,
                ["%", "bool", predicate, label] => {
                    declared.push(Entry { predicate, label, widths: vec![1] });
                }
                ["%", "word" | "function", predicate, label, ref widths @ ..] => {
                    let widths = widths.iter().map(|width| number(width));
                    let widths = widths.collect::<Result<_, _>>()?;
                    declared.push(Entry { predicate, label, widths });
                }
                _ => {}
            }
        }
        Ok(Self { text, options, release, declared })
    }

    /// The text as a translation writes it.
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        bytes(own_lines(self.text))
    }
}

/// The lines past the comments that are not bvx's mark, such as those of `bvx generate`.
fn own_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines(text).skip_while(|line| is_comment(line) && !line.starts_with(MARK))
}

fn is_comment(line: &[u8]) -> bool {
    line.starts_with(b"%")
}
