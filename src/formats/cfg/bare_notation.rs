//! The choice between the two notations without quotes.
//!
//! Whether a file has quotes is decided block by block, in `evidence.rs`. The rules of
//! inference are stated in `docs/language.md`.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::ast::ItemKind;
use super::reading::Placed;
use crate::grammar::Grammar;
use crate::syntax::names::{canonical, is_blank, is_prime, is_word};
use crate::syntax::{Mention, Notation, Role, Span};

/// The lone marks that some authors use for the empty word, and others as terminals.
pub(crate) const DOUBTFUL_MARKS: [&str; 9] = ["$", "#", "~", "?", "€", "∈", "Λ", "є", "∅"];

/// The terminals of several letters that textbooks have, even in a grammar without blanks.
const TEXTBOOK_WORDS: [&str; 20] = [
    "id", "num", "number", "digit", "letter", "int", "float", "var", "const", "if", "then", "else",
    "while", "do", "begin", "end", "true", "false", "and", "not",
];

/// The places in `compact` rules where single letters spell such a word, or the name of a token.
pub(crate) fn spelt_words(text: &str, grammar: &Grammar, mentions: &[Mention]) -> Vec<Span> {
    let is_letter = |mention: &Mention| {
        matches!(mention.role, Role::Body(_))
            && matches!(mention.span.of(text).as_bytes(), [letter] if letter.is_ascii_lowercase())
    };
    let are_joined = |left: &Mention, right: &Mention| {
        is_letter(left) && is_letter(right) && left.span.end == right.span.start
    };
    let tokens = LazyCell::new(|| {
        let tokens = grammar.terminals().filter(|&terminal| grammar.is_token(terminal));
        FxHashSet::from_iter(tokens.map(|token| grammar.name(token)))
    });
    let runs = mentions.chunk_by(are_joined).filter_map(|run| match run {
        [first, .., last] => Some(first.span.to(last.span)),
        _ => None,
    });
    runs.filter(|run| TEXTBOOK_WORDS.contains(&run.of(text)) || tokens.contains(run.of(text)))
        .collect()
}

/// The runs of symbols in some blocks, with their offsets.
pub(crate) fn bodies<'a>(
    blocks: impl Iterator<Item = Placed<'a>> + Clone,
) -> impl Iterator<Item = (u32, &'a str)> + Clone {
    blocks.flat_map(|placed| {
        let alternatives = placed.block.rules().iter().flat_map(|rule| &rule.alternatives);
        let items = alternatives.flat_map(|alternative| &alternative.items);
        items
            .filter(|item| item.kind == ItemKind::Bare)
            .map(move |item| (placed.offset + item.span.start, item.span.of(placed.text)))
    })
}

/// Chooses between `compact` and `spaced`, given the text of each body with its offset.
/// Also returns the first word that speaks for the other choice.
pub(crate) fn infer<'a>(
    mut heads: impl Iterator<Item = &'a str> + Clone,
    is_head: impl Fn(&str) -> bool,
    bodies: impl Iterator<Item = (u32, &'a str)>,
) -> (Notation, Option<Span>) {
    let (mut gaps, mut joins) = (0, 0);
    let (mut first_joined, mut first_word) = (None, None);
    let has_short_heads = heads.clone().all(is_short_name);
    let mut has_glued_heads = false;
    for (offset, body) in bodies {
        let chunks = body.split(is_blank).filter(|chunk| !chunk.is_empty()).count();
        gaps += chunks.saturating_sub(1);
        for (at, word) in words(body).filter(|(_, word)| !is_head(&canonical(word))) {
            let span = Span::new(at, at + word.len()).shifted(offset);
            has_glued_heads |= has_short_heads && is_glued_heads(word, &is_head);
            if is_joined(word, |name| is_letter_name(name) && is_head(name)) {
                joins += word.matches(char::is_alphanumeric).count() - 1;
                first_joined.get_or_insert(span);
            } else if chunks > 1 && word.matches(char::is_alphabetic).nth(1).is_some() {
                first_word.get_or_insert(span);
            }
        }
    }
    let is_tight = gaps == 0 || (joins > 0 && (first_word.is_none() || joins > gaps));
    if (is_tight && heads.all(is_letter_name)) || (gaps == 0 && has_glued_heads) {
        (Notation::Compact, first_word)
    } else {
        (Notation::Spaced, first_joined)
    }
}

/// A capital with digits or primes: `S`, `S1`, `S_1`, `E'`.
pub(crate) fn is_letter_name(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(char::is_uppercase)
        && characters.all(|it| it.is_numeric() || it == '_' || is_prime(it))
}

/// A letter name, or one such as `Xa` and `X_a`, which normal forms give to terminals.
pub(crate) fn is_short_name(name: &str) -> bool {
    is_letter_name(name.strip_suffix(char::is_lowercase).unwrap_or(name))
}

/// Like `XaS`, which as one symbol would be a variable without a rule.
fn is_glued_heads(word: &str, is_head: impl Fn(&str) -> bool) -> bool {
    word.starts_with(char::is_uppercase)
        && word.contains(char::is_lowercase)
        && word.matches(char::is_uppercase).nth(1).is_some()
        && is_joined(word, is_head)
}

/// The runs of letters, digits and primes outside `<>`, with their offsets.
pub(crate) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    let pieces = text.split_inclusive(|it: char| !is_word(it) && !is_prime(it)).map(move |piece| {
        at += piece.len();
        (at - piece.len(), piece)
    });
    let outside =
        pieces.filter(|&(at, piece)| !piece.ends_with('>') || !text[..at].ends_with(['<', ' ']));
    let trimmed = outside
        .map(|(at, piece)| (at, piece.trim_end_matches(|it: char| !is_word(it) && !is_prime(it))));
    trimmed.filter(|(_, word)| !word.is_empty())
}

/// Like `aSb` or `AB`: several symbols, whose capitals all begin a head. `Sam` is a word.
fn is_joined(word: &str, is_head: impl Fn(&str) -> bool) -> bool {
    let begins_head = |at: usize| {
        let ends = word[at..].char_indices().skip(1).map(|(end, _)| at + end).chain([word.len()]);
        ends.take(6).map(|end| &word[at..end]).any(|name| is_head(&canonical(name)))
    };
    let mut capitals = word.match_indices(char::is_uppercase).peekable();
    let is_capitalised =
        word.chars().nth(2).is_some() && word.chars().skip(1).all(char::is_lowercase);
    capitals.peek().is_some()
        && !is_capitalised
        && word.matches(char::is_alphanumeric).nth(1).is_some()
        && capitals.all(|(at, _)| begins_head(at))
}
