//! Doubts about what one symbol is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{File, Literal, Sighting, first};
use crate::formats::cfg::bare_notation::{is_letter_name, spelt_words};
use crate::syntax::names::{Speller, is_in_capitals, is_word};

/// `F -> (E) | id`
pub(super) fn word_in_letters(file: &File) -> Vec<Sighting> {
    first(spelt_words(file.text, file.grammar, file.outline.mentions()).into_iter())
}

/// `01` beside `0 S 1`, in a grammar whose variables are letters too.
pub(super) fn joined_terminals(file: &File) -> Vec<Sighting> {
    if !file.heads().iter().all(|head| is_letter_name(head)) {
        return Vec::new();
    }
    let terminals: FxHashSet<&str> = file.literals().map(|literal| literal.text).collect();
    let is_joined = |literal: &Literal| {
        literal.text.chars().nth(1).is_some()
            && literal
                .text
                .matches(|_| true)
                .all(|letter| letter.starts_with(is_word) && terminals.contains(letter))
    };
    let sighting = |Literal { span, text, .. }| {
        let apart = Vec::from_iter(text.matches(|_| true)).join(" ");
        Sighting::at(span).with_other(&apart).replaced_by(apart)
    };
    Vec::from_iter(file.literals().find(is_joined).map(sighting))
}

/// A head like `aB` among single capitals is most likely two symbols.
pub(super) fn context_in_head(file: &File) -> Vec<Sighting> {
    if !is_letter_name(file.grammar.name(file.grammar.start())) {
        return Vec::new();
    }
    let is_mixed = |name: &str| {
        name.len() <= 4 && name.starts_with(char::is_lowercase) && name.contains(char::is_uppercase)
    };
    let mixed =
        file.outline.definitions.iter().filter(|rule| is_mixed(file.grammar.name(rule.head)));
    first(mixed.map(|rule| rule.head_span))
}

/// A name without a rule is a terminal, so a misspelt variable would pass unseen.
pub(super) fn typos(file: &File) -> Vec<Sighting> {
    let grammar = file.grammar;
    let heads = grammar.named_variables().filter(|&head| !grammar.rules_of(head).is_empty());
    let mut speller =
        Speller::new(heads.map(|head| grammar.name(head)).filter(|name| !name.starts_with('<')));
    // `Noun -> noun` shows that the author tells the two apart.
    let is_lexical =
        |word: &Literal| word.text.to_lowercase() == grammar.name(word.head).to_lowercase();
    let mut nearest: FxHashMap<&str, Option<&str>> =
        file.literals().filter(is_lexical).map(|word| (word.text, None)).collect();
    let words = file
        .literals()
        .filter(|word| word.text.starts_with(is_word) && word.text.chars().nth(3).is_some());
    let slips = words.filter_map(|word| {
        let near = (*nearest.entry(word.text).or_insert_with(|| speller.nearest(word.text)))?;
        // Whoever writes variables in capitals would not miss both a letter and the case.
        let is_other_word = is_in_capitals(near)
            && word.text.contains(char::is_lowercase)
            && word.text.to_uppercase() != near;
        if is_other_word {
            return None;
        }
        Some(Sighting {
            subject: Some(word.head),
            ..Sighting::at(word.span).with_other(near).replaced_by(near)
        })
    });
    slips.collect()
}
