//! From the bytes of a file to text, and back. Every reader of files comes through here.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Charset {
    Utf8,
    Utf16 { is_big_endian: bool },
    Windows1252,
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    has_mark: bool,
    /// Writing the text back would change some of its bytes.
    is_lossy: bool,
}

/// A byte-order mark decides; then UTF-16 by its zero bytes, then UTF-8, else Windows-1252.
pub(crate) fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    let mark = encoding_rs::Encoding::for_bom(&bytes);
    bytes.drain(..mark.map_or(0, |(_, length)| length));
    let encoding = |charset, is_lossy| Encoding { charset, has_mark: mark.is_some(), is_lossy };
    let wide = mark.map_or_else(|| unmarked_utf16(&bytes), |(marked, _)| Some(marked));
    if let Some(wide) = wide.filter(|&it| it == UTF_16BE || it == UTF_16LE) {
        let (text, is_lossy) = wide.decode_without_bom_handling(&bytes);
        return (
            text.into_owned(),
            encoding(Charset::Utf16 { is_big_endian: wide == UTF_16BE }, is_lossy),
        );
    }
    match String::from_utf8(bytes) {
        Ok(text) => (text, encoding(Charset::Utf8, false)),
        Err(error) => {
            let chunks = || error.as_bytes().utf8_chunks();
            let stray: usize = chunks().map(|chunk| chunk.invalid().len()).sum();
            let sound =
                chunks().flat_map(|chunk| chunk.valid().chars()).filter(|it| !it.is_ascii());
            let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            // A few bytes pasted into a UTF-8 file must not garble all the rest.
            let is_mixed = sound.count() >= stray;
            let text = match is_mixed {
                true => chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]).collect(),
                false => legacy(error.as_bytes()).into_owned(),
            };
            (text, encoding(Charset::Windows1252, is_mixed))
        }
    }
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
    /// Whether the charset is a guess: the bytes were not Unicode.
    pub(crate) fn is_legacy(self) -> bool {
        self.charset == Charset::Windows1252
    }

    /// `None` if that would lose something.
    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.has_mark { "\u{FEFF}" } else { "" };
        match self.charset {
            _ if self.is_lossy => None,
            Charset::Utf8 => Some([mark, text].concat().into_bytes()),
            Charset::Utf16 { is_big_endian } => {
                let units = mark.encode_utf16().chain(text.encode_utf16());
                Some(
                    units
                        .flat_map(if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                        .collect(),
                )
            }
            Charset::Windows1252 => {
                let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
                (!is_lossy).then(|| [mark.as_bytes(), &bytes].concat())
            }
        }
    }
}
