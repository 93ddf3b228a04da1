//! Rows and columns, aligned or as CSV.

use std::io::{self, Write};

use itertools::Itertools;

use super::printable;

pub(in crate::workbench) enum Cell {
    Text(String),
    Count(u64),
    /// A count that is too large to be exact.
    Rough(f64),
    Seconds(f64),
    /// A word that stands in for a number.
    Absent(&'static str),
}

pub(in crate::workbench) struct Table<'a> {
    pub(in crate::workbench) columns: &'a [&'a str],
    pub(in crate::workbench) rows: Vec<Vec<Cell>>,
}

impl Cell {
    fn text(&self) -> String {
        match self {
            Self::Text(text) => printable(text),
            Self::Count(count) => count.to_string(),
            Self::Rough(count) => format!("{count:.3e}"),
            Self::Seconds(seconds) => format!("{seconds:.3}"),
            Self::Absent(reason) => (*reason).into(),
        }
    }

    /// A spreadsheet runs a field that starts like a formula, unless an apostrophe comes first.
    fn field(&self) -> String {
        let text = self.text();
        if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
    }
}

impl Table<'_> {
    /// Columns of text are set to the left, and numbers to the right.
    pub(in crate::workbench) fn write_aligned(&self, out: &mut dyn Write) -> io::Result<()> {
        let lines = self.lines(Cell::text);
        let layout = |column: usize| {
            let width = lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
            (width, self.rows.iter().any(|row| matches!(row[column], Cell::Text(_))))
        };
        let layouts = (0..self.columns.len()).map(layout).collect_vec();
        for line in &lines {
            let mut padded = line.iter().zip(&layouts).map(|(text, &(width, is_text))| {
                let padding = " ".repeat(width - text.chars().count());
                if is_text { format!("{text}{padding}") } else { format!("{padding}{text}") }
            });
            writeln!(out, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
    }

    pub(in crate::workbench) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        // Quoting all text keeps it whole where a semicolon also separates fields.
        let mut csv = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(Vec::new());
        self.lines(Cell::field).iter().try_for_each(|line| csv.write_record(line))?;
        out.write_all(&csv.into_inner().map_err(|error| error.into_error())?)
    }

    fn lines(&self, show: fn(&Cell) -> String) -> Vec<Vec<String>> {
        let header = self.columns.iter().map(|&name| name.into()).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(show).collect());
        [header].into_iter().chain(rows).collect()
    }
}
