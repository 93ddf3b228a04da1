//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::leftovers::{Leftover, Tracked};

const BUFFER_SIZE: usize = 1 << 16;

/// Lets `produce` write a temporary file, which then replaces `path`. If it fails, or after
/// [`abandon_jobs`](super::abandon_jobs), an existing file stays as it was.
pub fn write_file<T, E: From<io::Error>>(
    path: &Path,
    produce: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return buffered(&File::create(path)?, produce);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = path.parent().unwrap_or(Path::new("."));
    let ((file, temporary), _tracked) = Tracked::make(|| {
        let create = |name: &Path| File::create_new(name);
        let (file, name) =
            tempfile::Builder::new().prefix(".bvx").make_in(folder, create)?.keep()?;
        Ok(((file, name.clone()), Leftover::File(name)))
    })?;
    let product = buffered(&file, produce)?;
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    fs::rename(temporary, path)?;
    Ok(product)
}

fn buffered<T, E: From<io::Error>>(
    file: &File,
    produce: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let mut writer = BufWriter::with_capacity(BUFFER_SIZE, file);
    let product = produce(&mut writer)?;
    writer.flush()?;
    Ok(product)
}

/// A file's SHA-256 digest, in hexadecimal.
pub(super) fn sha256(path: &Path) -> io::Result<String> {
    let mut hashing = Hashing(Sha256::new());
    io::copy(&mut File::open(path)?, &mut hashing)?;
    Ok(hashing.0.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

struct Hashing(Sha256);

impl Write for Hashing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
