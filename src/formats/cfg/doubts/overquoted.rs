//! Doubts about quotes around what is no text: the empty word, a range or a class.

use rustc_hash::FxHashMap;

use super::alternatives::bounds;
use super::file::{File, Sighting, one_for_all};
use crate::grammar::{Grammar, Symbol};
use crate::syntax::Edit;

/// `S -> "a" S | "ε"`, where that terminal is never more than a whole alternative among several.
pub(super) fn empty_word(file: &File) -> Vec<Sighting> {
    let grammar = file.grammar;
    let is_sign = |symbol: &Symbol| matches!(grammar.name(*symbol), "ε" | "ϵ" | "epsilon");
    let Some(sign) = literals(grammar).find(is_sign) else { return Vec::new() };
    let mut uses = grammar.rules().filter(|&rule| grammar.body(rule).contains(&sign));
    let is_choice =
        |rule| grammar.body(rule).len() == 1 && grammar.rules_of(grammar.head(rule)).len() > 1;
    if !uses.all(is_choice) || is_about_signs(grammar, sign) {
        return Vec::new();
    }
    let places = file.literals().filter(|literal| literal.text == grammar.name(sign));
    one_for_all(places.map(|literal| Edit::new(literal.span, "ε")).collect())
}

/// Whether it is a grammar of Greek letters, of grammars or of regular expressions.
fn is_about_signs(grammar: &Grammar, sign: Symbol) -> bool {
    let is_company = |name: &str| {
        matches!(name, "∅" | "∪" | "|" | "->" | "→" | "alpha" | "delta")
            || name.starts_with(|first| matches!(first, 'α'..='ω'))
    };
    let has_star = |rule| match grammar.body(rule) {
        &[Symbol::Variable(_), last] => grammar.name(last) == "*",
        _ => false,
    };
    literals(grammar).any(|other| other != sign && is_company(grammar.name(other)))
        || grammar.rules().any(has_star)
}

/// `"0-9"` or `"[a-z]+"`.
pub(super) fn pattern(file: &File) -> Vec<Sighting> {
    let names = literals(file.grammar).map(|literal| file.grammar.name(literal));
    let meant = FxHashMap::from_iter(names.filter_map(|name| Some((name, as_pattern(name)?))));
    if meant.is_empty() {
        return Vec::new();
    }
    let quoted = file.literals().filter(|literal| !literal.span.of(file.text).starts_with('['));
    let edits =
        quoted.filter_map(|literal| Some(Edit::new(literal.span, meant.get(literal.text)?)));
    one_for_all(edits.collect())
}

/// How to write `text` as the range or the classes that it looks like.
fn as_pattern(text: &str) -> Option<String> {
    if let Some((low, high)) = bounds(text) {
        return Some(format!("\"{low}\"..\"{high}\""));
    }
    let is_class = |class: &str| {
        let Some((members, repetition)) = class.split_once(']') else { return false };
        members.bytes().all(|member| member.is_ascii_alphanumeric() || b"-_".contains(&member))
            && (3..=members.len()).any(|end| bounds(&members[end - 3..end]).is_some())
            && matches!(repetition, "" | "+" | "*" | "?")
    };
    text.strip_prefix('[')?.split('[').all(is_class).then(|| text.to_owned())
}

fn literals(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    grammar.terminals().filter(|&terminal| !grammar.is_token(terminal)).map(Symbol::from)
}
