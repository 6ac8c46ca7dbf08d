//! From the bytes of a file to text, and back. Every reader of files comes through here.

mod code_page;
#[cfg(test)]
mod tests;

use encoding_rs::{CoderResult, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Charset {
    Utf8,
    Utf16 {
        is_big_endian: bool,
    },
    /// UTF-8 with a few bytes of Windows-1252 in it.
    Mixed,
    CodePage(&'static encoding_rs::Encoding),
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    has_mark: bool,
    /// Writing the text back would change some of its bytes.
    is_lossy: bool,
}

/// A byte-order mark decides; then UTF-16 by its zero bytes, then UTF-8, then a code page that can
/// be told, else Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>) -> (String, Encoding) {
    decode_with(bytes, None)
}

/// For a file that goes with a grammar. A few words are too little to tell a code page by, and
/// they must be read as the grammar was.
pub(crate) fn decode_beside(bytes: Vec<u8>, grammar: Encoding) -> (String, Encoding) {
    decode_with(bytes, Some(grammar.charset))
}

fn decode_with(mut bytes: Vec<u8>, beside: Option<Charset>) -> (String, Encoding) {
    let mark = encoding_rs::Encoding::for_bom(&bytes);
    bytes.drain(..mark.map_or(0, |(_, length)| length));
    let encoding = |charset, is_lossy| Encoding { charset, has_mark: mark.is_some(), is_lossy };
    let wide = mark.map_or_else(|| unmarked_utf16(&bytes), |(marked, _)| Some(marked));
    if let Some(wide) = wide.filter(|&wide| wide == UTF_16BE || wide == UTF_16LE) {
        let (text, is_lossy) = wide.decode_without_bom_handling(&bytes);
        return (
            text.into_owned(),
            encoding(Charset::Utf16 { is_big_endian: wide == UTF_16BE }, is_lossy),
        );
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, encoding(Charset::Utf8, false)),
        Err(error) => error.into_bytes(),
    };
    let foreign = without_ascii_ends(&bytes);
    if let Some(text) = mostly_utf8(&bytes, foreign) {
        return (text, encoding(Charset::Mixed, true));
    }
    let likely = match beside {
        _ if mark.is_some() => None,
        Some(Charset::CodePage(page)) => Some(page),
        _ => code_page::tell(foreign),
    };
    let whole = |page: &'static encoding_rs::Encoding| {
        Some((page, page.decode_without_bom_handling_and_without_replacement(&bytes)?))
    };
    let (page, text) =
        likely.and_then(whole).unwrap_or_else(|| (WINDOWS_1252, western(&bytes, foreign).into()));
    // Some code pages have two spellings of a character, and write only one.
    let is_lossy = page != WINDOWS_1252 && *page.encode(&text).0 != *bytes;
    (text.into_owned(), encoding(Charset::CodePage(page), is_lossy))
}

/// The lines from the first that is not all ASCII to the last. In a large file that is often one comment.
fn without_ascii_ends(bytes: &[u8]) -> &[u8] {
    let plain = |chunk: &&[u8]| chunk.is_ascii();
    let front: usize = bytes.chunks(64).take_while(plain).map(<[u8]>::len).sum();
    let back: usize = bytes[front..].rchunks(64).take_while(plain).map(<[u8]>::len).sum();
    let start = memchr::memrchr2(b'\n', b'\r', &bytes[..front]).map_or(0, |end| end + 1);
    let tail = bytes.len() - back;
    &bytes[start..tail + memchr::memchr2(b'\n', b'\r', &bytes[tail..]).unwrap_or(back)]
}

/// As Windows-1252. encoding_rs would make room for three bytes a byte, and the text is kept.
fn western(bytes: &[u8], foreign: &[u8]) -> String {
    let (mut decoder, mut rest) = (WINDOWS_1252.new_decoder_without_bom_handling(), bytes);
    let accents = foreign.iter().filter(|byte| !byte.is_ascii()).count();
    let mut text = String::with_capacity(bytes.len() + 2 * accents + 16);
    while let (CoderResult::OutputFull, read, _) = decoder.decode_to_string(rest, &mut text, true) {
        rest = &rest[read..];
        text.reserve(3 * rest.len() + 16);
    }
    text
}

/// A few bytes pasted into a UTF-8 file must not garble all the rest.
fn mostly_utf8(bytes: &[u8], foreign: &[u8]) -> Option<String> {
    let (mut stray, mut sound) = (0, 0);
    for chunk in code_page::lines_beyond_ascii(foreign).flat_map(<[u8]>::utf8_chunks) {
        stray += chunk.invalid().len();
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
    }
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    (sound >= stray).then(|| parts.collect())
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let units = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let zeros =
        |side: usize| units.clone().filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count();
    let is_mostly_zero = |side| {
        bytes.len().is_multiple_of(2)
            && zeros(side) * 3 > units.len()
            && zeros(1 - side) * 10 <= zeros(side)
    };
    is_mostly_zero(1).then_some(UTF_16LE).or(is_mostly_zero(0).then_some(UTF_16BE))
}

impl Encoding {
    /// The name of the code page that was guessed, if the bytes were not Unicode.
    pub(crate) fn guessed_name(self) -> Option<String> {
        let page = match self.charset {
            Charset::Utf8 | Charset::Utf16 { .. } => return None,
            Charset::Mixed => WINDOWS_1252,
            Charset::CodePage(page) => page,
        };
        Some(page.name().replace("windows", "Windows"))
    }

    /// `None` if that would lose something.
    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.has_mark { "\u{FEFF}" } else { "" };
        match self.charset {
            _ if self.is_lossy => None,
            Charset::Mixed => None,
            Charset::Utf8 => Some([mark, text].concat().into_bytes()),
            Charset::Utf16 { is_big_endian } => {
                let units = mark.encode_utf16().chain(text.encode_utf16());
                Some(
                    units
                        .flat_map(if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                        .collect(),
                )
            }
            Charset::CodePage(page) => {
                let (bytes, _, is_lossy) = page.encode(text);
                (!is_lossy).then(|| [mark.as_bytes(), &bytes].concat())
            }
        }
    }
}
