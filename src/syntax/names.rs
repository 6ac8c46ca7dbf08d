//! How names and terminals are spelt, and which name a misspelt one is nearest to.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::support::Jagged;

/// A blank within a line, as the lexer skips it.
#[inline]
pub(crate) fn is_blank(character: char) -> bool {
    (character.is_whitespace() && !matches!(character, '\n' | '\r'))
        || matches!(character, '\u{1A}' | '\u{200B}' | '\u{FEFF}')
}

#[inline]
pub(crate) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || unicode_ident::is_xid_continue(character)
}

#[inline]
pub(crate) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′' | '″')
}

/// `ε` or `λ`, in any of the shapes that documents have them in.
pub(crate) fn is_epsilon_sign(text: &str) -> bool {
    !text.is_ascii() && matches!(text, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "𝛆" | "λ" | "𝜆")
}

/// A name that is the empty word when it stands alone and has no rule.
pub(crate) fn is_epsilon_word(name: &str) -> bool {
    ["epsilon", "eps", "lambda", "empty"]
        .iter()
        .any(|word| without_angles(name).eq_ignore_ascii_case(word))
}

pub(crate) fn without_angles(name: &str) -> &str {
    name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)
}

pub(crate) fn has_small_letter(name: &str) -> bool {
    match name.is_ascii() {
        // Without an early end, this looks at many bytes at once.
        true => name.bytes().fold(false, |found, byte| found | byte.is_ascii_lowercase()),
        false => name.contains(char::is_lowercase),
    }
}

/// Like `NUMBER`: two or more capitals, and no small letter.
pub(crate) fn is_in_capitals(name: &str) -> bool {
    !name.starts_with('<')
        && !has_small_letter(name)
        && name.matches(char::is_uppercase).nth(1).is_some()
}

/// With its accents composed (NFC), so that text that looks equal is equal.
#[inline]
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || unicode_normalization::is_nfc(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// The one spelling of a name: composed, with plain primes, and single blanks inside `<>`.
#[inline]
pub(crate) fn canonical(name: &str) -> Cow<'_, str> {
    if name.is_ascii() && !name.starts_with('<') {
        return Cow::Borrowed(name);
    }
    let plain = composed(name).replace(['’', '′'], "'").replace('″', "''");
    match plain.strip_prefix('<').and_then(|rest| rest.rsplit_once('>')) {
        Some((inner, primes)) => {
            let words: Vec<&str> = inner.split(is_blank).filter(|word| !word.is_empty()).collect();
            Cow::Owned(format!("<{}>{primes}", words.join(" ")))
        }
        None => Cow::Owned(plain),
    }
}

/// The text of a quoted terminal. `on_escape` gets each pair of offsets, in the result and in
/// `literal`, from which the two run in step.
#[inline]
pub(crate) fn unquote(literal: &str, mut on_escape: impl FnMut(usize, usize)) -> Cow<'_, str> {
    let mut inner = literal.chars();
    let opening = inner.next().map_or(0, char::len_utf8);
    inner.next_back();
    let inner = inner.as_str();
    on_escape(0, opening);
    if !inner.bytes().any(|byte| byte == b'\\') {
        return Cow::Borrowed(inner);
    }
    Cow::Owned(unescaped(inner, opening, &mut on_escape))
}

/// `inner` is a quoted terminal without its quotes, the first of which has `opening` bytes.
#[cold]
fn unescaped(inner: &str, opening: usize, on_escape: &mut dyn FnMut(usize, usize)) -> String {
    let (mut text, mut rest) = (String::new(), inner);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = escaped(escape);
        text += plain;
        text.push(character);
        rest = &escape[length..];
        on_escape(text.len(), opening + inner.len() - rest.len());
    }
    text + rest
}

/// The character that the text after a backslash stands for, and the length of that text.
pub(super) fn escaped(escape: &str) -> (char, usize) {
    let numbered = |digits: &str, length| {
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        Some((char::from_u32(code)?, length))
    };
    let braced = || {
        let close = escape
            .bytes()
            .take(9)
            .position(|byte| byte == b'}')
            .filter(|_| escape.starts_with("u{"))?;
        numbered(&escape[2..close], close + 1)
    };
    match escape.chars().next() {
        None => ('\\', 0),
        Some('n') => ('\n', 1),
        Some('r') => ('\r', 1),
        Some('t') => ('\t', 1),
        Some('x') => escape.get(1..3).and_then(|digits| numbered(digits, 3)).unwrap_or(('x', 1)),
        Some('u') => braced().or_else(|| numbered(escape.get(1..5)?, 5)).unwrap_or(('u', 1)),
        Some(other) => (other, other.len_utf8()),
    }
}

/// Finds the known name that a given one is a slip for.
pub(crate) struct Speller<'a> {
    /// By length, each with the set of its letters once that has been needed.
    known: Jagged<&'a str>,
    letter_sets: Vec<Option<u64>>,
    /// Comparing every name with every other is quadratic, so suggestions end when this is spent.
    pub(crate) effort_left: usize,
}

impl<'a> Speller<'a> {
    /// All longer names count as this long.
    const LONGEST: usize = 200;
    pub(crate) const EFFORT: usize = 30_000_000;

    pub(crate) fn new(known: impl IntoIterator<Item = &'a str>) -> Self {
        let names = Vec::from_iter(known);
        let by_length =
            names.iter().map(|&name| (without_angles(name).len().min(Self::LONGEST), name));
        let known = Jagged::grouped(Self::LONGEST + 1, by_length);
        Self { letter_sets: vec![None; names.len()], known, effort_left: Self::EFFORT }
    }

    /// Case and `<>` are free. Names of 4 letters may have one slip, and those of 8 two.
    pub(crate) fn nearest(&mut self, name: &str) -> Option<&'a str> {
        let wanted = without_angles(name);
        self.within(wanted, (wanted.chars().count() / 4).min(2))
    }

    /// As [`Self::nearest`], for a name that is wrong for certain, so that a guess does no harm.
    pub(crate) fn suggest(&mut self, name: &str) -> Option<&'a str> {
        let wanted = without_angles(name);
        self.within(wanted, (wanted.chars().count() / 3).min(2))
    }

    fn within(&mut self, wanted: &str, slips: usize) -> Option<&'a str> {
        let (set, mut best) = (letters(wanted), None);
        let of_length = |length: usize| self.known.range(length.min(Self::LONGEST));
        let near = of_length(wanted.len().saturating_sub(2 * slips)).start
            ..of_length(wanted.len() + 2 * slips).end;
        for (&other, other_set) in
            self.known.items()[near.clone()].iter().zip(&mut self.letter_sets[near])
        {
            let other_set = *other_set.get_or_insert_with(|| letters(other));
            self.effort_left = self.effort_left.checked_sub(1)?;
            if (set ^ other_set).count_ones() as usize > 2 * slips {
                continue;
            }
            let (a, b) = differing_parts(wanted, without_angles(other));
            self.effort_left = self.effort_left.saturating_sub(100 + a.len() * b.len());
            // Two slips far apart are beyond a quick comparison, and rarely a typo.
            let distance = if a.len().max(b.len()) > 24 || fewest_slips(a, b) > slips {
                usize::MAX
            } else {
                strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase())
            };
            if distance <= slips && best.is_none_or(|(least, _)| distance < least) {
                best = Some((distance, other));
            }
        }
        best.map(|(_, name)| name)
    }
}

fn letters(name: &str) -> u64 {
    // A table, since a large grammar has every name looked at on each edit.
    const BITS: [u64; 256] = {
        let (mut bits, mut byte) = ([0; 256], 0);
        while byte < 128 {
            bits[byte as usize] = 1 << letter_number(byte);
            byte += 1;
        }
        bits
    };
    without_angles(name).bytes().fold(0, |set, byte| set | BITS[usize::from(byte)])
}

const fn letter_number(byte: u8) -> usize {
    (byte.to_ascii_uppercase() % 64) as usize
}

/// A quick lower bound for short texts: each letter that one has more often than the other takes a slip.
fn fewest_slips(a: &str, b: &str) -> usize {
    let mut unmatched = [0u8; 64];
    let (mut in_a, mut in_b, mut shared) = (0, 0, 0);
    for byte in a.bytes().filter(u8::is_ascii) {
        unmatched[letter_number(byte)] += 1;
        in_a += 1;
    }
    for byte in b.bytes().filter(u8::is_ascii) {
        let left = &mut unmatched[letter_number(byte)];
        shared += usize::from(*left > 0);
        *left = left.saturating_sub(1);
        in_b += 1;
    }
    usize::max(in_a, in_b) - shared
}

fn differing_parts<'t>(a: &'t str, b: &'t str) -> (&'t str, &'t str) {
    let alike = |(a, b): &(char, char)| a.eq_ignore_ascii_case(b);
    let front: usize = a.chars().zip(b.chars()).take_while(alike).map(|(a, _)| a.len_utf8()).sum();
    let (a, b) = (&a[front..], &b[front..]);
    let back: usize =
        a.chars().rev().zip(b.chars().rev()).take_while(alike).map(|(a, _)| a.len_utf8()).sum();
    (&a[..a.len() - back], &b[..b.len() - back])
}
