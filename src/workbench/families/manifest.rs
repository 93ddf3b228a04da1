//! A folder of benchmarks, with a manifest that says what each file is.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Benchmark;
use crate::workbench::files::{sha256, write_file};
use crate::workbench::{Error, spelling};
use crate::{Target, TranslateOptions};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Manifest {
    bvx_manifest: u32,
    files: BTreeMap<String, Value>,
}

impl Manifest {
    fn read(path: &Path) -> Result<Self, Error> {
        match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok(Self { bvx_manifest: VERSION, files: BTreeMap::new() })
            }
            bytes => (serde_json::from_slice(&bytes.map_err(Error::at(path))?).ok())
                .filter(|manifest: &Self| manifest.bvx_manifest == VERSION)
                .ok_or_else(|| {
                    let path = path.display();
                    Error::Invalid(format!("{path} is not a bvx manifest of version {VERSION}"))
                }),
        }
    }

    fn write(&self, path: &Path) -> io::Result<()> {
        write_file(path, |out| {
            serde_json::to_writer_pretty(&mut *out, self)?;
            writeln!(out)
        })
    }
}

impl Benchmark {
    /// Writes benchmarks into a folder, in parallel, and adds them to its `manifest.json`. One that
    /// fails does not stop the rest: the result has the outcome of each, in order.
    pub fn write_all(
        benchmarks: &[Self],
        target: Target,
        options: &TranslateOptions,
        folder: &Path,
    ) -> Result<Vec<Result<(), Error>>, Error> {
        let manifest_path = folder.join("manifest.json");
        let mut manifest = Manifest::read(&manifest_path)?;
        fs::create_dir_all(folder).map_err(Error::at(folder))?;
        let write = |benchmark: &Self| benchmark.write_into(folder, target, options);
        let entries: Vec<_> = benchmarks.par_iter().map(write).collect();
        manifest.files.extend(entries.iter().flatten().cloned());
        manifest.write(&manifest_path).map_err(Error::at(&manifest_path))?;
        Ok(entries.into_iter().map(|entry| entry.map(drop)).collect())
    }

    fn write_into(
        &self,
        folder: &Path,
        target: Target,
        options: &TranslateOptions,
    ) -> Result<(String, Value), Error> {
        let name = format!("{}.{}", self.name(), target.extension());
        let path = folder.join(&name);
        write_file(&path, |out| self.write(target, options, out))
            .map_err(Error::translating_to(&path))?;
        let entry = json!({
            "family": spelling(&self.family),
            "width": self.width.bits(),
            "parameters": self.parameters,
            "status": self.status(),
            "format": spelling(&target),
            "simplify": spelling(&options.simplify),
            "carry": (target == Target::Epr).then(|| spelling(&options.carry)),
            "bytes": fs::metadata(&path).map_err(Error::at(&path))?.len(),
            "sha256": sha256(&path).map_err(Error::at(&path))?,
            "generator": concat!("bvx ", env!("CARGO_PKG_VERSION")),
        });
        Ok((name, entry))
    }
}
