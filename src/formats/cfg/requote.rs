//! Rewrites a `compact` or `spaced` file in `quoted` notation. Comments and layout stay.

use rustc_hash::FxHashMap;

use super::ast::{DirectiveKind, ItemKind};
use super::bare_ebnf::{bracket_signs, is_repetition};
use super::bare_notation::spelt_words;
use super::reading::Blocks;
use crate::grammar::Grammar;
use crate::syntax::print::quote;
use crate::syntax::{Claim, Edit, Mention, Outline, Reading, Role, Span, line_end};

pub(crate) fn requote(
    source: &Blocks,
    grammar: &Grammar,
    outline: &Outline,
    reading: Reading,
) -> Vec<Edit> {
    let text = source.text();
    let mut edits = Vec::new();
    let mut has_quotes = false;
    let mut is_pinned = false;
    for placed in source.blocks() {
        let Some(span) = placed.block.span().map(|span| span.shifted(placed.offset)) else {
            continue;
        };
        match placed.block.directive().map(|directive| &directive.kind) {
            Some(DirectiveKind::Notation(_)) => {
                is_pinned = true;
                edits.extend(
                    placed
                        .block
                        .directive()
                        .map(|it| Edit::new(it.argument.shifted(placed.offset), "quoted")),
                );
            }
            Some(DirectiveKind::Epsilon) if span.lines(text) == span => {
                edits.push(Edit::new(span.with_line_end(text), ""))
            }
            Some(DirectiveKind::Epsilon) => edits.push(Edit::new(span, "")),
            Some(DirectiveKind::Precedence(..)) => {
                edits.extend(operators(text, grammar, outline.mentions_in(span)))
            }
            Some(_) => {}
            // A title would be doubtful beside quotes.
            None if outline.definition_at(span.start).is_none() => {
                let lines = span.of(text).split_inclusive('\n').map(|line| format!("# {line}"));
                edits.push(Edit::new(span, lines.collect::<String>()));
            }
            None => {
                for rule in placed.block.rules() {
                    for prec in rule.alternatives.iter().filter_map(|alternative| alternative.prec)
                    {
                        let mentions = outline.mentions_in(prec.shifted(placed.offset));
                        edits.extend(operators(text, grammar, mentions));
                    }
                    let signs = bracket_signs(text, outline, rule, placed.offset, reading);
                    let items = rule
                        .alternatives
                        .iter()
                        .flat_map(|it| &it.items)
                        .filter(|it| it.kind == ItemKind::Bare);
                    let semicolon = rule
                        .semicolon
                        .filter(|it| !outline.mentions_in(it.shifted(placed.offset)).is_empty());
                    for span in items
                        .map(|item| item.span)
                        .chain(semicolon)
                        .map(|it| it.shifted(placed.offset))
                    {
                        let symbols = symbols(
                            text,
                            grammar,
                            outline.mentions_in(span),
                            span,
                            reading,
                            &signs,
                        );
                        let is_glued = !text[..span.start as usize].ends_with(char::is_whitespace);
                        let is_followed = text[span.end as usize..].starts_with('|');
                        has_quotes |= symbols.contains('"');
                        edits.push(Edit::new(
                            span,
                            [
                                if is_glued { " " } else { "" },
                                &symbols,
                                if is_followed { " " } else { "" },
                            ]
                            .concat(),
                        ));
                    }
                }
            }
        }
    }
    let claims = outline.checks.iter().filter(|check| !matches!(check.claim, Claim::Property(_)));
    edits.extend(claims.map(|check| Edit::new(check.span, &check.text)));
    if !has_quotes && !is_pinned {
        edits.push(Edit::new(Span::at(0), format!("%notation quoted{}", line_end(text))));
    }
    edits
}

/// Puts quotes around the literals that `%left` or `%prec` names.
fn operators(text: &str, grammar: &Grammar, mentions: &[Mention]) -> Vec<Edit> {
    let edits = mentions.iter().filter_map(|mention| {
        let literal = mention.symbol.terminal().filter(|&terminal| !grammar.is_token(terminal))?;
        let quoted = quote(grammar.name(literal));
        (quoted != mention.span.of(text)).then(|| Edit::new(mention.span, quoted))
    });
    edits.collect()
}

fn symbols(
    text: &str,
    grammar: &Grammar,
    mentions: &[Mention],
    span: Span,
    reading: Reading,
    signs: &FxHashMap<Span, &str>,
) -> String {
    let mut written: Vec<String> = Vec::new();
    let mut done = span.start;
    let lambdas = |from: u32, to: u32| match reading {
        Reading::Lambda if !mentions.is_empty() => {
            Span { start: from, end: to }.of(text).matches('λ').map(quote).collect()
        }
        _ => Vec::new(),
    };
    let words =
        if reading == Reading::Words { spelt_words(text, grammar, mentions) } else { Vec::new() };
    let mut words = words.into_iter().peekable();
    for mention in mentions.iter().filter(|mention| mention.role != Role::Head) {
        if mention.span.start < done {
            continue;
        }
        if let Some(word) = words.next_if(|word| word.start == mention.span.start) {
            written.push(spell_word(grammar, word.of(text)));
            done = word.end;
            continue;
        }
        written.extend(lambdas(done, mention.span.start));
        done = mention.span.end;
        let name = grammar.name(mention.symbol);
        let is_literal = mention.symbol.terminal().is_some_and(|it| !grammar.is_token(it));
        match (signs.get(&mention.span), written.last_mut()) {
            (Some(&sign), _) => written.push(sign.to_owned()),
            (None, Some(last)) if reading.has_ebnf() && is_repetition(text, mention.span) => {
                *last += name
            }
            _ => written.push(if is_literal { quote(name) } else { name.to_owned() }),
        }
    }
    written.extend(lambdas(done, span.end));
    if written.is_empty() { "ε".to_owned() } else { written.join(" ") }
}

/// A token goes by its name.
fn spell_word(grammar: &Grammar, word: &str) -> String {
    let is_token = grammar
        .terminals()
        .any(|terminal| grammar.is_token(terminal) && grammar.name(terminal) == word);
    if is_token { word.to_owned() } else { quote(word) }
}
