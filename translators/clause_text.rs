//! Lines of literals, as DIMACS and QDIMACS have them.

use std::io::{self, Write};

use crate::blast::Literal;

const CHUNK_SIZE: usize = 1 << 17;
const CACHED_NUMERALS: usize = 1 << 11;

/// Gathers output into large chunks, since a call through `dyn Write` costs more than a literal.
pub(super) struct Text<'a> {
    out: &'a mut dyn Write,
    pub(super) chunk: Vec<u8>,
    /// A variable occurs some twenty times in nearby clauses, and is spelled out about once.
    recent: Box<[Numeral; CACHED_NUMERALS]>,
}

/// A variable's digits, padded with spaces.
#[derive(Clone, Copy, Default)]
struct Numeral {
    variable: u32,
    digit_count: u8,
    text: [u8; 11],
}

impl Numeral {
    fn new(variable: u32) -> Self {
        let (mut buffer, mut text) = (itoa::Buffer::new(), [b' '; 11]);
        let digits = buffer.format(variable).as_bytes();
        text[..digits.len()].copy_from_slice(digits);
        Self { variable, digit_count: digits.len() as u8, text }
    }
}

impl<'a> Text<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        let recent = Box::new([Numeral::default(); CACHED_NUMERALS]);
        Self { out, chunk: Vec::with_capacity(2 * CHUNK_SIZE), recent }
    }

    pub(super) fn clause(&mut self, literals: &[Literal]) -> io::Result<()> {
        for literal in literals {
            let variable = literal.number().unsigned_abs();
            let numeral = &mut self.recent[variable as usize % CACHED_NUMERALS];
            if numeral.variable != variable {
                *numeral = Numeral::new(variable);
            }
            // Copies of a fixed size, cut back afterwards, need neither a call nor a branch.
            let start = self.chunk.len() + usize::from(literal.number() < 0);
            self.chunk.push(b'-');
            self.chunk.truncate(start);
            self.chunk.extend_from_slice(&numeral.text);
            self.chunk.truncate(start + usize::from(numeral.digit_count) + 1);
        }
        self.chunk.extend_from_slice(b"0\n");
        if self.chunk.len() >= CHUNK_SIZE { self.flush() } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.chunk)?;
        self.chunk.clear();
        Ok(())
    }
}
