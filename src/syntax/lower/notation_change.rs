//! One line that changes how the others are read. It is told from the text alone, so the warning
//! is the same after typing as on opening the file.

use crate::grammar::Grammar;
use crate::syntax::ast::{DirectiveKind, Item, ItemKind};
use crate::syntax::blocks::first_quotes;
use crate::syntax::lexer::Kind;
use crate::syntax::names::is_epsilon_word;
use crate::syntax::notation::{infer, is_letter_name, words};
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Edit, Notation, Outline, Source, Span};

pub(super) fn unclear(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::UnclearNotation, span, message)
}

pub(super) fn pin(problem: Diagnostic, title: &str, notation: Notation) -> Diagnostic {
    let line = format!("%notation {}", notation.name());
    problem.with_fix(format!("{title}: add `{line}`"), Change::Declare(line))
}

/// The word at `span` speaks against the notation that was inferred.
pub(super) fn other_notation(text: &str, span: Span, inferred: Notation) -> Diagnostic {
    let (read, other) = match inferred {
        Notation::Compact => ("one symbol a character, like most of the file", "one symbol"),
        _ => ("one symbol, since most of the file has blanks between symbols", "several"),
    };
    let problem = unclear(
        span,
        format!("{} is read as {read}; it may be meant as {other}", code(span.of(text))),
    );
    either_notation(problem)
}

fn either_notation(problem: Diagnostic) -> Diagnostic {
    pin(
        pin(problem, "Each character is a symbol", Notation::Compact),
        "Blanks part the symbols",
        Notation::Spaced,
    )
}

/// A head that is no single capital has ended `compact` notation for the rules above it.
/// `bodies` are the texts of all alternatives, with their offsets.
pub(super) fn long_head<'a>(
    source: &Source,
    head: Span,
    is_head: impl Fn(&str) -> bool + Copy,
    bodies: impl Iterator<Item = (u32, &'a str)> + Clone,
) -> Option<Diagnostic> {
    let name = head.of(source.text());
    let above = bodies.take_while(|&(offset, _)| offset < head.start);
    if above.clone().any(|(_, body)| body.contains(name))
        || infer(std::iter::empty(), is_head, above.clone()).0 != Notation::Compact
    {
        return None;
    }
    // `%start List` shows that the long name is no afterthought, and that `id` is a word.
    let has_start = source
        .blocks()
        .filter_map(|placed| placed.block.directive())
        .any(|directive| matches!(directive.kind, DirectiveKind::Start(_)));
    let was_several = |word: &str| {
        let mut capitals = word.matches(char::is_uppercase).peekable();
        let is_telling =
            capitals.peek().is_some() || (!has_start && name.starts_with(char::is_uppercase));
        is_telling
            && word.chars().nth(1).is_some()
            && !is_head(word)
            && !is_letter_name(word)
            && capitals.all(is_head)
    };
    let mut all_words = above.flat_map(|(offset, body)| {
        words(body).map(move |(at, word)| (Span::new(at, at + word.len()).shifted(offset), word))
    });
    let (span, word) = all_words.find(|&(_, word)| was_several(word) && !is_epsilon_word(word))?;
    let message = format!(
        "{} is read as one symbol, since the head {} is no single capital; it may be meant as several",
        code(word),
        code(name)
    );
    let problem =
        unclear(span, message).with_related(head, "this puts the file in `spaced` notation");
    Some(either_notation(problem))
}

/// The quotes of one rule, or a token's pattern, have put a file without quotes in `quoted` notation.
pub(super) fn stray_quotes(
    source: &Source,
    grammar: &Grammar,
    outline: &Outline,
    infix_sign: Option<Span>,
) -> Option<Diagnostic> {
    if source.pinned().is_some() {
        return None;
    }
    let is_pattern = !outline.lexicon.patterns.is_empty();
    let causes = causes(source, is_pattern)?;
    let cause = *causes.first()?;
    let signs = Signs::of(source, grammar, outline, infix_sign);
    // Much that reads badly is telling anywhere; a little only in the rules that were there before.
    let rule_start = outline.definition_at(cause.start).map_or(u32::MAX, |rule| rule.span.start);
    let is_telling = 2 * signs.punctuation.len() + signs.names.len() >= 3
        || signs.punctuation.iter().chain(&signs.names).any(|sign| sign.start < rule_start);
    let is_named_apart = outline
        .definitions
        .iter()
        .all(|rule| !grammar.name(rule.head).starts_with(char::is_lowercase));
    if !is_telling || (signs.punctuation.is_empty() && !is_named_apart) {
        return None;
    }
    let removals = Vec::from_iter(causes.iter().map(|&span| Edit::new(span, "")));
    let earlier = Source::new(Edit::apply(source.text(), &removals));
    let before = earlier.dialect().is_bare.then(|| super::lower(&earlier).outline)?;
    if before.fatal_problem().is_some() {
        return None;
    }
    let message = format!(
        "{} the whole file in `quoted` notation, where every terminal needs quotes; the rest is in `{}`",
        if is_pattern { "this pattern puts" } else { "these quotes put" },
        before.notation.name()
    );
    Some(pin(unclear(cause, message), "Keep the old notation", before.notation))
}

/// The token patterns of a file whose rules have no quotes, or the quotes of its only rule with any.
fn causes(source: &Source, is_pattern: bool) -> Option<Vec<Span>> {
    let rules = source.blocks().filter(|placed| !placed.block.rules().is_empty());
    let mut quotes = rules.clone().filter_map(|placed| {
        Some(first_quotes(placed.text, &placed.block.tokens, true)?.shifted(placed.offset))
    });
    match (quotes.next(), quotes.next()) {
        (Some(only), None) if !is_pattern && rules.count() > 1 => Some(vec![only]),
        (None, _) if is_pattern => {
            let declarations = source.blocks().filter(|placed| {
                placed
                    .block
                    .directive()
                    .is_some_and(|it| matches!(it.kind, DirectiveKind::Tokens(_)))
            });
            let tokens = declarations.flat_map(|placed| placed.tokens());
            Some(tokens.filter(|token| token.kind == Kind::Regex).map(|token| token.span).collect())
        }
        _ => None,
    }
}

/// The places that look like terminals without their quotes.
struct Signs {
    punctuation: Vec<Span>,
    /// One for each undefined name in small letters.
    names: Vec<Span>,
}

impl Signs {
    fn of(source: &Source, grammar: &Grammar, outline: &Outline, infix_sign: Option<Span>) -> Self {
        let errors = outline
            .problems
            .iter()
            .filter(|problem| problem.code == Code::SyntaxError && !problem.fixes.is_empty());
        let idle_groups = source.blocks().flat_map(|placed| {
            let alternatives = placed.block.rules().iter().flat_map(|rule| &rule.alternatives);
            let items = alternatives.flat_map(|alternative| &alternative.items);
            items
                .filter(|item| is_idle_group(item))
                .map(move |item| item.span.shifted(placed.offset))
        });
        let mut seen = rustc_hash::FxHashSet::default();
        let names = outline.mentions.iter().filter(|mention| {
            mention.symbol.variable().is_some_and(|variable| {
                grammar.rules_of(variable).is_empty()
                    && grammar.name(variable).starts_with(char::is_lowercase)
                    && seen.insert(variable)
            })
        });
        Self {
            // `E + T` reads without any error, so it counts twice.
            punctuation: errors
                .map(|error| error.span)
                .chain(idle_groups)
                .chain(infix_sign)
                .chain(infix_sign)
                .collect(),
            names: names.map(|mention| mention.span).collect(),
        }
    }
}

/// `( E )`: as a group it does nothing.
fn is_idle_group(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Group(alternatives) => {
            matches!(&alternatives[..], [only] if matches!(only.items[..], [Item { kind: ItemKind::Name, .. }]))
        }
        _ => false,
    }
}
