//! Doubts about what one symbol is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{File, Literal, Sighting, first};
use crate::formats::cfg::bare_notation::{DOUBTFUL_MARKS, bodies, is_letter_name};
use crate::formats::cfg::inference::is_range_list;
use crate::formats::cfg::reading::Placed;
use crate::formats::cfg::requote::is_repetition;
use crate::formats::cfg::token::Kind;
use crate::grammar::Rule;
use crate::syntax::names::{Speller, is_in_capitals, is_word};
use crate::syntax::{Code, Edit, Span};

/// Each way of writing the empty word that is read as terminals.
pub(super) fn lone_marks(file: &File) -> Vec<Sighting> {
    let (grammar, mut seen) = (file.grammar, FxHashSet::default());
    let mut is_doubtful = |rule: Rule, written| match grammar.body(rule) {
        [] => false,
        _ if is_latex_for_nothing(written) => seen.insert(written),
        [only] if only.terminal().is_none() => false,
        [_] if DOUBTFUL_MARKS.contains(&written) => seen.insert(written),
        [_] if is_word_for_nothing(written) || is_stand_in(file, rule, written) => {
            seen.insert(written) && !is_plainly_a_terminal(file, rule, written)
        }
        _ => false,
    };
    let rules = grammar.rules().map(|rule| (rule, file.outline.rule_span(rule)));
    rules
        .filter(|&(rule, span)| is_doubtful(rule, span.of(file.text)))
        .map(|(_, span)| Sighting::at(span).with_other(format!("%epsilon {}", span.of(file.text))))
        .collect()
}

fn is_latex_for_nothing(written: &str) -> bool {
    let command = written.trim_matches('$').strip_prefix('\\');
    matches!(command, Some("epsilon" | "varepsilon" | "eps" | "lambda"))
}

/// A key that stands in for `ε` in exercises, where it ends a recursion. Elsewhere it is an operator.
fn is_stand_in(file: &File, rule: Rule, written: &str) -> bool {
    let grammar = file.grammar;
    matches!(written, "_" | "^" | "&" | "@" | "!")
        && is_letter_name(grammar.name(grammar.head(rule)))
        && grammar.rules_of(grammar.head(rule)).iter().any(|&other| grammar.body(other).len() > 1)
}

fn is_word_for_nothing(word: &str) -> bool {
    word == "e" || word.eq_ignore_ascii_case("null") || word.eq_ignore_ascii_case("nil")
}

/// It also stands beside other symbols, or in the company that such a terminal keeps.
fn is_plainly_a_terminal(file: &File, rule: Rule, word: &str) -> bool {
    let (grammar, symbol) = (file.grammar, file.grammar.body(rule)[0]);
    let is_beside_others = grammar
        .rules()
        .any(|other| grammar.body(other).len() > 1 && grammar.body(other).contains(&symbol));
    let is_declared = grammar.is_token(symbol.terminal().expect("the body is a terminal"))
        && !file.outline.problems.iter().any(|problem| {
            problem.code == Code::ImplicitToken && problem.span.of(file.text) == word
        });
    let company: &[&str] = match word {
        "e" => &["d", "f", "E"],
        _ if is_word_for_nothing(word) => &["true", "false"],
        _ => &[],
    };
    let siblings = grammar.rules_of(grammar.head(rule));
    let has_company = match word {
        "e" => siblings
            .iter()
            .any(|&other| company.contains(&file.outline.rule_span(other).of(file.text))),
        _ => grammar
            .terminals()
            .any(|terminal| company.contains(&&*grammar.name(terminal).to_lowercase())),
    };
    is_beside_others || is_declared || has_company || siblings.len() == 1
}

/// `b*`
pub(super) fn postfix_sign(file: &File) -> Vec<Sighting> {
    first(file.literals().map(|sign| sign.span).filter(|&span| is_repetition(file.text, span)))
}

/// BNF with names in `<>` is often EBNF too.
pub(super) fn ebnf_bracket(file: &File) -> Vec<Sighting> {
    if !file.grammar.name(file.grammar.start()).starts_with('<') {
        return Vec::new();
    }
    let brackets = file.literals().filter(|sign| ["{", "["].contains(&sign.text));
    first(brackets.map(|sign| sign.span).filter(|&open| class_at(file, open).is_none()))
}

/// `digit -> [0-9]`
pub(super) fn class_as_terminals(file: &File) -> Vec<Sighting> {
    let brackets = file.literals().filter(|sign| sign.text == "[");
    let mut classes = brackets.filter_map(|open| class_at(file, open.span));
    Vec::from_iter(classes.next().map(|class| {
        let ranges = class.of(file.text).trim_matches(['[', ']']);
        Sighting::at(class).with_other(quoted_ranges(ranges))
    }))
}

/// The class that the bracket `open` begins. `[E-T]` is none if `E` or `T` has a rule.
fn class_at(file: &File, open: Span) -> Option<Span> {
    let rest = file.text[open.start as usize..].strip_prefix('[')?;
    let is_in_range = |sign: char| sign.is_ascii_alphanumeric() || matches!(sign, '-' | '_');
    let (inside, after) = rest.split_at(rest.find(|sign| !is_in_range(sign))?);
    let is_class = after.starts_with(']')
        && is_range_list(inside)
        && !file.is_head(inside)
        && !inside.split('-').any(|bound| file.is_head(bound));
    is_class.then(|| Span { end: open.start + inside.len() as u32 + 2, ..open })
}

/// `a-z_` as `("a".."z" | "_")`.
fn quoted_ranges(list: &str) -> String {
    let ranges = list.trim_matches('_').as_bytes().chunks(3);
    let ranges =
        ranges.map(|range| format!("\"{}\"..\"{}\"", char::from(range[0]), char::from(range[2])));
    let underscore = list.contains('_').then(|| "\"_\"".to_owned());
    format!("({})", Vec::from_iter(ranges.chain(underscore)).join(" | "))
}

/// `a | ... | z`
pub(super) fn dots(file: &File) -> Vec<Sighting> {
    let spans = file.outline.rule_spans.iter().copied();
    first(spans.filter(|span| ["...", "…", ". . ."].contains(&span.of(file.text))))
}

/// `S -> aA / bB`, in a file without bars and without other operators.
pub(super) fn slash_as_bar(file: &File) -> Vec<Sighting> {
    let signs = file.literals().filter(|literal| !literal.text.starts_with(is_word));
    let has_bar =
        || file.source.blocks().flat_map(Placed::tokens).any(|token| token.kind == Kind::Bar);
    let Some(first) = signs.clone().next() else { return Vec::new() };
    let is_exercise = is_letter_name(file.grammar.name(file.grammar.start()));
    if !is_exercise || signs.clone().any(|sign| sign.text != "/") || has_bar() {
        return Vec::new();
    }
    vec![Sighting::at(first.span).with_mend(signs.map(|slash| Edit::new(slash.span, "|")))]
}

pub(super) fn double_bar(file: &File) -> Vec<Sighting> {
    let mut starts = file.literals().map(|literal| literal.span.start);
    let start = starts.find(|&start| file.text[start as usize..].starts_with("||"));
    Vec::from_iter(
        start.map(|start| Sighting::at(Span { start, end: start + 2 }).replaced_by("| ε |")),
    )
}

pub(super) fn lambda_beside_symbols(file: &File) -> Vec<Sighting> {
    let lambdas =
        bodies(file.rule_blocks()).filter(|&(_, body)| body != "λ").filter_map(|(offset, body)| {
            let at = body.find('λ')?;
            Some(Span::new(at, at + 'λ'.len_utf8()).shifted(offset))
        });
    let is_part_of_a_name = |lambda: &Span| {
        file.outline.mention_at(lambda.start).is_some_and(|name| name.span.end > lambda.start)
    };
    lambdas
        .filter(|lambda| !is_part_of_a_name(lambda))
        .map(|lambda| Sighting::at(lambda).replaced_by(""))
        .collect()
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

/// `[A-Z]`, where `A-Z` is in capitals and so an implicit token.
pub(super) fn class_as_token(file: &File) -> Vec<Sighting> {
    let tokens = file.outline.problems.iter().filter(|problem| problem.code == Code::ImplicitToken);
    let classes = tokens.map(|token| token.span).filter(|span| {
        is_range_list(span.of(file.text))
            && file.text[..span.start as usize].ends_with('[')
            && file.text[span.end as usize..].starts_with(']')
    });
    let sighting = |span: Span| {
        let written = quoted_ranges(span.of(file.text));
        Sighting::at(Span { start: span.start - 1, end: span.end + 1 })
            .with_other(&written)
            .replaced_by(written)
    };
    classes.map(sighting).collect()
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
