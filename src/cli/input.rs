//! A file to read, or standard input.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use super::failure::Failure;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Input {
    Standard,
    File(PathBuf),
}

impl From<OsString> for Input {
    fn from(argument: OsString) -> Self {
        if argument == "-" { Self::Standard } else { Self::File(argument.into()) }
    }
}

impl Input {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Standard => "<stdin>".into(),
            Self::File(path) => path.display().to_string(),
        }
    }

    pub(super) fn open(&self) -> Result<Box<dyn Read>, Failure> {
        Ok(match self {
            Self::Standard => Box::new(io::stdin().lock()),
            Self::File(path) => {
                Box::new(File::open(path).map_err(|error| Failure::about(self.name(), error))?)
            }
        })
    }
}
