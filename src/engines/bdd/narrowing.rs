//! Effective bit-widths. In negation normal form, giving existential variables fewer values can
//! only lose models, and giving universal variables fewer values can only add some.

use super::options::Extension;

/// A word's restriction to a few effective bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Narrowing {
    pub(super) extension: Extension,
    pub(super) effective: u64,
}

impl Narrowing {
    /// One effective bit for each extension, but two where one would only repeat an earlier case.
    pub(super) fn first_of_each(extensions: &[Extension]) -> impl Iterator<Item = Self> {
        let copies =
            |extension: &Extension| !matches!(extension, Extension::Zero | Extension::RightZero);
        extensions.iter().enumerate().map(move |(index, extension)| {
            let is_repeat = copies(extension) && extensions[..index].iter().any(copies);
            Self { extension: *extension, effective: if is_repeat { 2 } else { 1 } }
        })
    }

    /// The bit that `bit` copies in a word of `width` bits, or `None` if it is zero.
    pub(super) fn source(self, width: u64, bit: u64) -> Option<u64> {
        let effective = self.effective.min(width);
        let lost = width - effective;
        match self.extension {
            Extension::Zero => (bit < effective).then_some(bit),
            Extension::Sign => Some(bit.min(effective - 1)),
            Extension::RightZero => (bit >= lost).then_some(bit),
            Extension::RightSign => Some(bit.max(lost)),
            Extension::Middle if bit == width - 1 && effective > 1 => Some(bit),
            Extension::Middle => Some(bit.min(effective.saturating_sub(2))),
        }
    }

    /// The paper's widths 1, 2, 4, 6, …, which grow faster past those of machine words.
    pub(super) fn widened(self) -> Self {
        let effective = match self.effective {
            1 => 2,
            narrow @ ..32 => narrow + 2,
            wide => 2 * wide,
        };
        Self { effective, ..self }
    }
}
