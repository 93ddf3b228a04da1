//! The lines of an encoded file, which an editor may have saved again.

use std::io::{self, Write};
use std::str::FromStr;

use clap::ValueEnum;

use super::LiftError;

/// The lines that are not blank, however they are ended.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split(|byte| matches!(byte, b'\n' | b'\r'));
    lines.map(<[u8]>::trim_ascii).filter(|line| !line.is_empty())
}

/// These lines, ended as bvx ends them.
pub(super) fn bytes<'a>(lines: impl Iterator<Item = &'a [u8]>) -> impl Iterator<Item = u8> {
    lines.flat_map(|line| line.iter().copied().chain([b'\n']))
}

pub(super) fn words(line: &[u8]) -> Vec<&str> {
    str::from_utf8(line).unwrap_or_default().split_ascii_whitespace().collect()
}

pub(super) fn number<T: FromStr>(word: &str) -> Result<T, LiftError> {
    word.parse().or(Err(LiftError::UnknownFormat))
}

pub(super) fn choice<T: ValueEnum>(word: &str) -> Result<T, LiftError> {
    T::from_str(word, false).or(Err(LiftError::UnknownFormat))
}

/// Takes only these bytes.
pub(super) struct Expected<Bytes>(pub(super) Bytes);

impl<Bytes: Iterator<Item = u8>> Expected<Bytes> {
    /// Whether all of them were written.
    pub(super) fn is_met(&mut self) -> bool {
        self.0.next().is_none()
    }
}

impl<Bytes: Iterator<Item = u8>> Write for Expected<Bytes> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_same = bytes.iter().all(|&byte| self.0.next() == Some(byte));
        if is_same { Ok(bytes.len()) } else { Err(io::ErrorKind::InvalidData.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
