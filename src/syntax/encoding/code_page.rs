//! Tells a Chinese, Japanese, Korean, Greek or Cyrillic code page from Windows-1252.
//!
//! A grammar has little prose, and statistics alone take a few accents for another script. So a code
//! page needs evidence: the signs of a grammar in their places, or whole words.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, IBM866, ISO_8859_5, ISO_8859_7, KOI8_U, SHIFT_JIS,
    WINDOWS_1251, WINDOWS_1253,
};

/// Each of these has `→`, `ε` and `λ`. Where two fit equally well, the earlier is taken.
const EAST_ASIAN: [&Encoding; 5] = [GBK, SHIFT_JIS, EUC_KR, BIG5, EUC_JP];
const ALPHABETS: [&Encoding; 6] =
    [WINDOWS_1251, KOI8_U, IBM866, ISO_8859_5, WINDOWS_1253, ISO_8859_7];

/// The most bytes that are looked at, since the detector is slow.
const MAX_SAMPLE: usize = 16 << 10;

/// `None` if nothing speaks clearly against Windows-1252.
pub(super) fn tell(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = sample(bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let read =
        |page: &'static Encoding| page.decode_without_bom_handling_and_without_replacement(&sample);
    // `max_by_key` takes the last of equals.
    let by_signs = EAST_ASIAN
        .into_iter()
        .rev()
        .filter_map(|page| Some((page, read(page)?.lines().map(signs).sum::<usize>())))
        .filter(|&(_, signs)| signs > 0)
        .max_by_key(|&(page, signs)| (signs, page == guess));
    if let Some((page, _)) = by_signs {
        return Some(page);
    }
    let has_ideographs = |page| read(page).is_some_and(|text| has_common_characters(&text, page));
    if EAST_ASIAN.contains(&guess) && has_ideographs(guess) {
        return Some(guess);
    }
    if ALPHABETS.contains(&guess) && read(guess).is_some_and(|text| has_spelt_words(&text)) {
        return Some(guess);
    }
    // The detector takes Chinese words of one character for pairs of letters. Korean has the same
    // bytes as half of those characters, so there must be one from the other half.
    let is_all_common = |page| {
        read(page).is_some_and(|text| foreign_letters(&text).all(|letter| is_common(letter, page)))
    };
    (has_ideographs(GBK) && is_all_common(GBK) && !is_all_common(EUC_KR)).then_some(GBK)
}

/// The lines that are not all ASCII, without their ends. A large file may have only one.
pub(super) fn lines_beyond_ascii(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (ascii, beyond) = rest.split_at(encoding_rs::Encoding::ascii_valid_up_to(rest));
        let start = memchr::memrchr2(b'\n', b'\r', ascii).map_or(0, |end| end + 1);
        let end = ascii.len() + memchr::memchr2(b'\n', b'\r', beyond).unwrap_or(beyond.len());
        let line = &rest[start..end];
        rest = &rest[end..];
        (!beyond.is_empty()).then_some(line)
    })
}

/// The first lines that are not ASCII.
fn sample(bytes: &[u8]) -> Vec<u8> {
    let mut sample = Vec::new();
    for line in lines_beyond_ascii(bytes) {
        let room = MAX_SAMPLE - sample.len();
        if line.len() >= room {
            // No byte below `0` is the second of a character, so that is a safe place to cut.
            let end = line[..room].iter().rposition(|&byte| byte < b'0').unwrap_or(0);
            sample.extend(&line[..end]);
            break;
        }
        sample.extend(line);
        sample.push(b'\n');
    }
    sample
}

/// Counts an arrow after a head, and each alternative that is the empty word.
fn signs(line: &str) -> usize {
    // Anywhere else, the bytes of an arrow may be the beginning of `¡único!`.
    let is_head = |head: &str| {
        head.trim_start().starts_with(|first: char| first.is_alphanumeric() || first == '<')
            && !head.contains(['"', '#', '|', ':', '=', '/'])
            && !head.contains("->")
    };
    let has_arrow = line.split_once('→').is_some_and(|(head, _)| is_head(head));
    let words = line.split(|gap: char| gap.is_whitespace() || "|>=→;".contains(gap));
    usize::from(has_arrow) + words.filter(|&word| word == "ε" || word == "λ").count()
}

fn foreign_letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|letter| letter.is_alphabetic() && !letter.is_ascii())
}

/// The words without an ASCII letter. An accent stands among ASCII letters, or alone, or in a class
/// such as `[áéíóú]`.
fn foreign_words(text: &str) -> impl Iterator<Item = &str> {
    let outside_classes =
        text.split('[').map(|part| part.split_once(']').map_or(part, |cut| cut.1));
    let words = outside_classes.flat_map(|part| part.split(|gap: char| !gap.is_alphabetic()));
    words.filter(|word| !word.is_empty() && !word.contains(|letter: char| letter.is_ascii()))
}

/// Whether most letters beyond ASCII are in real words, and those have six letters between them.
fn has_spelt_words(text: &str) -> bool {
    let is_real = |word: &&str| {
        let mut rest = word.chars().skip(1);
        let is_cased = rest.clone().all(char::is_lowercase) || rest.all(char::is_uppercase);
        is_cased && BTreeSet::from_iter(word.chars()).len() >= 3
    };
    let words = Vec::from_iter(foreign_words(text).filter(is_real).map(str::to_lowercase));
    let length = |word: &String| word.chars().count();
    BTreeSet::from_iter(&words).into_iter().map(length).sum::<usize>() >= 6
        && 2 * words.iter().map(length).sum::<usize>() > foreign_letters(text).count()
}

/// Whether a third of the letters beyond ASCII are everyday characters, and two of those differ.
fn has_common_characters(text: &str, page: &'static Encoding) -> bool {
    let letters = foreign_words(text).flat_map(str::chars);
    let common = Vec::from_iter(letters.filter(|&letter| is_common(letter, page)));
    BTreeSet::from_iter(&common).len() >= 2 && 3 * common.len() >= foreign_letters(text).count()
}

/// Each standard puts its everyday characters in one block. Small accented letters of Windows-1252
/// fall outside it.
fn is_common(letter: char, page: &'static Encoding) -> bool {
    let mut buffer = [0; 4];
    let [lead, trail] = *page.encode(letter.encode_utf8(&mut buffer)).0 else { return false };
    if page == SHIFT_JIS {
        return matches!(lead, 0x82 | 0x83 | 0x88..=0x98);
    }
    let is_in_block = if page == GBK {
        matches!(lead, 0xB0..=0xD7)
    } else if page == BIG5 {
        matches!(lead, 0xA4..=0xC6)
    } else if page == EUC_KR {
        matches!(lead, 0xB0..=0xC8)
    } else {
        matches!(lead, 0xA4 | 0xA5 | 0xB0..=0xCF)
    };
    // With an ASCII second byte, it may as well be `°C`.
    is_in_block && !trail.is_ascii()
}
