//! Flags and values that several commands share.

use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::Duration;

use bvx::workbench::{Format, Report};
use clap::ValueEnum;

use super::failure::Failure;
use super::output::Output;

#[derive(clap::Args)]
pub(super) struct ReportFlags {
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also draw it, as SVG
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

impl ReportFlags {
    /// Tries both outputs, since the findings may have taken hours.
    pub(super) fn publish(&self, report: &impl Report) -> Result<(), Failure> {
        let printed = Output::Standard.fill(|out| report.write(self.format, out));
        if let Some(path) = &self.plot {
            Output::File(path.clone()).fill(|out| out.write_all(report.plot().as_bytes()))?;
        }
        printed
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|s| Duration::try_from_secs_f64(s).ok())
        .ok_or("not a positive number of seconds")
}

/// In bytes.
pub(super) fn mebibytes(text: &str) -> Result<u64, &'static str> {
    let mebibytes: NonZeroU64 = text.parse().map_err(|_| "not a positive number of MiB")?;
    Ok(mebibytes.get().saturating_mul(1 << 20))
}

/// A choice as the command line spells it.
pub(super) fn spelling(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().expect("no choice is hidden").get_name().into()
}
