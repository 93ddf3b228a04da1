//! Makes saved files plain: unpacks gzip, and turns UTF-16 and Latin-1 into UTF-8.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;

use super::limits::Limit;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];

/// The bytes of `input`, unpacked, and transcoded if a byte-order mark asks for it.
pub(crate) fn plain_bytes<'a>(input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut input = BufReader::new(input);
    let unpacked: Box<dyn Read> = if input.fill_buf()?.starts_with(GZIP_MAGIC) {
        Box::new(MultiGzDecoder::new(input))
    } else {
        Box::new(input)
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.utf8_passthru(true).strip_bom(true).build(unpacked)))
}

/// All of `input` as text, within the limit on the size of a script.
pub(crate) fn whole_text(input: impl Read) -> io::Result<String> {
    let (mut input, mut bytes) = (plain_bytes(input)?, Vec::new());
    while input.by_ref().take(1 << 20).read_to_end(&mut bytes)? > 0 {
        Limit::Bytes.allows(bytes.len()).map_err(|limit| io::Error::other(limit.to_string()))?;
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| text(error.as_bytes()).into_owned()))
}

/// UTF-8, with stray bytes read as Latin-1, so that names which differ in them stay different.
pub(super) fn text(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let chunks = bytes.utf8_chunks();
    chunks.flat_map(|c| c.valid().chars().chain(c.invalid().iter().map(|&b| b.into()))).collect()
}
