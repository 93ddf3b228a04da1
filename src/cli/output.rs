//! A file to write, or standard output. A file appears whole or not at all.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const BUFFER_SIZE: usize = 1 << 16;

pub(super) enum Output {
    Standard,
    File(PathBuf),
}

impl Output {
    /// Lets `produce` write the contents. If it fails, an existing file stays as it was.
    pub(super) fn write<E: From<io::Error>>(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self::File(path) = self else {
            return buffered(io::stdout().lock(), produce);
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe must be written to, not replaced.
            return buffered(File::create(path)?, produce);
        }
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.clone());
        let folder = path.parent().unwrap_or(Path::new("."));
        let create = |name: &Path| File::create_new(name);
        let mut temporary = tempfile::Builder::new().prefix(".bvx").make_in(folder, create)?;
        buffered(temporary.as_file_mut(), produce)?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        temporary.persist(&path).map_err(|failure| failure.error)?;
        Ok(())
    }
}

fn buffered<E: From<io::Error>>(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let mut writer = BufWriter::with_capacity(BUFFER_SIZE, sink);
    produce(&mut writer)?;
    Ok(writer.flush()?)
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("standard output"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}
