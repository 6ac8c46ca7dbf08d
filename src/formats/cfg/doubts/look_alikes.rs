//! The doubt about two symbols that look the same, since one was typed on another keyboard.

use rustc_hash::FxHashMap;

use super::file::{File, Sighting};
use crate::grammar::Symbol;
use crate::syntax::{Edit, Span};

/// The Cyrillic and Greek letters that usual fonts draw as Latin ones, and those.
const FOREIGN: &str = "АВЕКМНОРСТХІаеорсухіΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
const LATIN: &str = "ABEKMHOPCTXIaeopcyxiABEZHIKMNOPTYXo";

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
        has_foreign_words |= mention.symbol.terminal().is_some()
            && in_latin(mention.span.of(file.text))
                .contains(|sign: char| sign.is_alphabetic() && !sign.is_ascii());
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
    let symbols =
        grammar.named_variables().map(Symbol::from).chain(grammar.terminals().map(Symbol::from));
    let foreign = symbols.clone().filter(|&symbol| !grammar.name(symbol).is_ascii());
    let looks = foreign.map(|symbol| (in_latin(grammar.name(symbol)), symbol));
    let looks = FxHashMap::from_iter(looks.filter(|(look, _)| look.is_ascii()));
    if looks.is_empty() {
        return FxHashMap::default();
    }
    let names = symbols.map(|symbol| grammar.name(symbol));
    names.filter_map(|name| Some((*looks.get(name)?, name))).collect()
}

fn in_latin(text: &str) -> String {
    let twin = |letter| FOREIGN.chars().zip(LATIN.chars()).find(|&(foreign, _)| foreign == letter);
    text.chars().map(|letter| twin(letter).map_or(letter, |(_, latin)| latin)).collect()
}
