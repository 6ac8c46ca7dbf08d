//! Doubts about signs that are EBNF only in a file with quotes.

use super::file::{File, Sighting, first};
use crate::formats::cfg::bare_ebnf::{Pair, is_repetition, pairs};
use crate::formats::cfg::bare_notation::is_letter_name;
use crate::syntax::Span;
use crate::syntax::class_text::has_range;

/// `b*`
pub(super) fn postfix_sign(file: &File) -> Vec<Sighting> {
    first(file.literals().map(|sign| sign.span).filter(|&span| is_repetition(file.text, span)))
}

/// BNF with names in `<>` is often EBNF too. Elsewhere it takes more evidence.
pub(super) fn brackets(file: &File) -> Vec<Sighting> {
    if !file.grammar.name(file.grammar.start()).starts_with('<') {
        return more_of_the_same(file);
    }
    let brackets = file.literals().filter(|sign| ["{", "["].contains(&sign.text));
    first(brackets.map(|sign| sign.span).filter(|&open| class_at(file, open).is_none()))
}

/// `term (+ | -) term`
pub(super) fn bar_in_brackets(file: &File) -> Vec<Sighting> {
    // It is one habit, and the fixes for these make the groups too.
    if !postfix_sign(file).is_empty() || !brackets(file).is_empty() {
        return Vec::new();
    }
    first(all_pairs(file).filter(|pair| pair.holds_bar).map(|pair| pair.open.to(pair.close)))
}

/// `T { + T }` and `stmt [ else stmt ]`: more of what stands before the brackets.
fn more_of_the_same(file: &File) -> Vec<Sighting> {
    let is_more = |pair: &Pair| {
        let Some(before) = pair.before.map(|mention| mention.symbol) else { return false };
        match (pair.open.of(file.text), pair.inside) {
            // `S{S}` is a word of nested brackets.
            ("{", [only]) => only.symbol == before && !is_letter_name(file.grammar.name(before)),
            ("{" | "[", [first, .., last]) => last.symbol == before && first.symbol != before,
            _ => false,
        }
    };
    first(all_pairs(file).filter(is_more).map(|pair| pair.open))
}

/// `NP -> (Det) N`. In a grammar of sentences, brackets are no words.
pub(super) fn optional_phrase(file: &File) -> Vec<Sighting> {
    if !file.is_head("NP") || !file.is_head("VP") {
        return Vec::new();
    }
    let round = all_pairs(file).filter(|pair| pair.open.of(file.text) == "(");
    first(round.map(|pair| pair.open.to(pair.close)))
}

fn all_pairs<'a>(file: &File<'a>) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    let File { text, outline, .. } = *file;
    file.rule_blocks().flat_map(move |placed| {
        placed.block.rules().iter().flat_map(move |rule| pairs(text, outline, rule, placed.offset))
    })
}

/// `digit -> [0-9]`
pub(super) fn class_as_terminals(file: &File) -> Vec<Sighting> {
    let brackets = file.literals().filter(|sign| sign.text == "[");
    first(brackets.filter_map(|open| class_at(file, open.span)))
}

/// The class that the bracket `open` begins. `[E-T]` is none if `E` or `T` has a rule.
fn class_at(file: &File, open: Span) -> Option<Span> {
    let rest = file.text[open.start as usize..].strip_prefix('[')?;
    let is_in_range = |sign: char| sign.is_ascii_alphanumeric() || matches!(sign, '-' | '_' | '^');
    let (inside, after) = rest.split_at(rest.find(|sign| !is_in_range(sign))?);
    let is_class = after.starts_with(']')
        && has_range(inside)
        && !file.is_head(inside)
        && !inside.split('-').any(|bound| file.is_head(bound));
    is_class.then(|| Span { end: open.start + inside.len() as u32 + 2, ..open })
}
