//! The doubt about two symbols that look the same, since one was typed on another keyboard.

use rustc_hash::FxHashMap;

use super::file::{File, Sighting};
use crate::grammar::Symbol;
use crate::syntax::{Edit, Span};

/// `S -> aА` beside `A -> b`, where the first `А` is Cyrillic.
pub(super) fn twins(file: &File) -> Vec<Sighting> {
    let twins = foreign_twins(file);
    if twins.is_empty() {
        return Vec::new();
    }
    let mut places: FxHashMap<Symbol, Vec<Span>> = FxHashMap::default();
    // Where the terminals have other letters of the script, it is meant: an alphabet is being listed.
    let mut has_foreign_words = false;
    for mention in file.outline.mentions() {
        if twins.contains_key(&mention.symbol) {
            places.entry(mention.symbol).or_default().push(mention.span);
        }
        has_foreign_words |=
            mention.symbol.terminal().is_some() && is_plainly_foreign(mention.span.of(file.text));
    }
    places.retain(|symbol, _| symbol.variable().is_some() || !has_foreign_words);
    let sightings = places.into_iter().filter_map(|(symbol, spans)| {
        // An escape such as `\u0430` shows which letter is meant.
        let spans = Vec::from_iter(spans.into_iter().filter(|span| !span.of(file.text).is_ascii()));
        let edits = spans.iter().map(|&span| Edit::new(span, in_latin(span.of(file.text))));
        Some(Sighting::at(*spans.first()?).with_other(twins[&symbol]).with_mend(edits))
    });
    let mut sightings = Vec::from_iter(sightings);
    sightings.sort_by_key(|sighting| sighting.span);
    sightings
}

/// The symbols that look like one in Latin letters, each with the name of that.
fn foreign_twins<'a>(file: &File<'a>) -> FxHashMap<Symbol, &'a str> {
    let grammar = file.grammar;
    if grammar.has_surely_ascii_names() {
        return FxHashMap::default();
    }
    let symbols =
        grammar.named_variables().map(Symbol::from).chain(grammar.terminals().map(Symbol::from));
    let is_in_disguise =
        |name: &str| !name.is_ascii() && name.chars().all(|sign| latin_twin(sign).is_ascii());
    let disguised = symbols.clone().filter(|&symbol| is_in_disguise(grammar.name(symbol)));
    let looks =
        FxHashMap::from_iter(disguised.map(|symbol| (in_latin(grammar.name(symbol)), symbol)));
    if looks.is_empty() {
        return FxHashMap::default();
    }
    let names = symbols.map(|symbol| grammar.name(symbol));
    names.filter_map(|name| Some((*looks.get(name)?, name))).collect()
}

fn in_latin(text: &str) -> String {
    text.chars().map(latin_twin).collect()
}

/// Whether it has a letter that no reader takes for a Latin one.
fn is_plainly_foreign(text: &str) -> bool {
    text.chars().map(latin_twin).any(|sign| !sign.is_ascii() && sign.is_alphabetic())
}

/// The Latin letter that usual fonts draw as this Greek or Cyrillic one; else the same character.
fn latin_twin(letter: char) -> char {
    match letter {
        '\u{391}' | '\u{410}' => 'A',
        '\u{392}' | '\u{412}' => 'B',
        '\u{421}' => 'C',
        '\u{395}' | '\u{415}' => 'E',
        '\u{397}' | '\u{41D}' => 'H',
        '\u{399}' | '\u{406}' => 'I',
        '\u{39A}' | '\u{41A}' => 'K',
        '\u{39C}' | '\u{41C}' => 'M',
        '\u{39D}' => 'N',
        '\u{39F}' | '\u{41E}' => 'O',
        '\u{3A1}' | '\u{420}' => 'P',
        '\u{3A4}' | '\u{422}' => 'T',
        '\u{3A7}' | '\u{425}' => 'X',
        '\u{3A5}' => 'Y',
        '\u{396}' => 'Z',
        '\u{430}' => 'a',
        '\u{441}' => 'c',
        '\u{435}' => 'e',
        '\u{456}' => 'i',
        '\u{3BF}' | '\u{43E}' => 'o',
        '\u{440}' => 'p',
        '\u{445}' => 'x',
        '\u{443}' => 'y',
        other => other,
    }
}
