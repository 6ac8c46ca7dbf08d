//! Doubts about the notation, above all where one line changes how the others are read. They are
//! told from the text alone, so a warning is the same after typing as on opening the file.

use std::sync::Arc;

use super::file::{File, Sighting, first};
use crate::formats::cfg::ast::{DirectiveKind, Item, ItemKind};
use crate::formats::cfg::bare_notation::{bodies, infer, is_letter_name, words};
use crate::formats::cfg::evidence::first_quotes;
use crate::formats::cfg::inference::misread;
use crate::formats::cfg::reading::Blocks;
use crate::formats::cfg::resolve::resolve;
use crate::formats::cfg::token::Kind;
use crate::grammar::Grammar;
use crate::syntax::names::{is_blank, is_epsilon_word};
use crate::syntax::print::quote;
use crate::syntax::{Code, Edit, Notation, Outline, Span, tree};

/// The first word that speaks against the choice between `compact` and `spaced`.
pub(super) fn other_notation(file: &File) -> Vec<Sighting> {
    let (_, word) =
        infer(file.heads().iter().copied(), |name| file.is_head(name), bodies(file.rule_blocks()));
    Vec::from_iter(word.map(Sighting::at))
}

/// What only `w3c` reads well, in a file that has as many faults there. Nothing else would tell.
pub(super) fn lost_tie(file: &File) -> Vec<Sighting> {
    let source = file.source;
    if !source.evidence().has_bnf_arrow || source.errors() > 0 {
        return Vec::new();
    }
    let rules =
        misread(source).into_iter().filter_map(|span| file.outline.definition_at(span.start));
    first(rules.map(|rule| rule.head_span))
}

/// A head that is no single capital has ended `compact` notation for the rules above it.
pub(super) fn long_head(file: &File) -> Vec<Sighting> {
    let mut heads = file.outline.definitions.iter().map(|rule| rule.head_span);
    let Some(head) = heads.find(|head| !is_letter_name(head.of(file.text))) else {
        return Vec::new();
    };
    let (name, is_head) = (head.of(file.text), |word: &str| file.is_head(word));
    let above = bodies(file.rule_blocks()).take_while(|&(offset, _)| offset < head.start);
    if above.clone().any(|(_, body)| body.contains(name))
        || infer(std::iter::empty(), is_head, above.clone()).0 != Notation::Compact
    {
        return Vec::new();
    }
    // `%start List` shows that the long name is no afterthought, and that `id` is a word.
    let has_start = file
        .outline
        .directives
        .iter()
        .any(|directive| matches!(directive.kind, tree::DirectiveKind::Start));
    let was_several = |word: &str| {
        let mut capitals = word.matches(char::is_uppercase).peekable();
        let is_telling =
            capitals.peek().is_some() || (!has_start && name.starts_with(char::is_uppercase));
        let is_one_symbol = word.chars().nth(1).is_none()
            || is_head(word)
            || is_letter_name(word)
            || is_epsilon_word(word);
        is_telling && !is_one_symbol && capitals.all(is_head)
    };
    let mut all_words = above.flat_map(|(offset, body)| {
        words(body).map(move |(at, word)| Span::new(at, at + word.len()).shifted(offset))
    });
    let word = all_words.find(|word| was_several(word.of(file.text)));
    Vec::from_iter(word.map(|word| Sighting::at(word).with_other(name)))
}

/// The first `+` or `*` that stands apart between two names, as in `E + T`.
fn infix_sign(file: &File) -> Option<Span> {
    let has_ebnf = file.grammar.variables().any(|variable| file.grammar.is_helper(variable));
    if !has_ebnf || file.source.pinned().is_some() {
        return None;
    }
    // Few rules have a sign that stands apart, and a large file is spared the look at the others.
    let signs = memchr::memchr2_iter(b'+', b'*', file.text.as_bytes());
    let apart = signs.filter(|&at| file.text[..at].ends_with(is_blank));
    let mut blocks = Vec::from_iter(apart.flat_map(|at| file.rule_blocks_at(at as u32)));
    blocks.dedup_by_key(|placed| placed.offset);
    blocks.into_iter().find_map(|placed| {
        let infix = placed.block.tokens.windows(3).find(|run| {
            matches!(
                [run[0].kind, run[1].kind, run[2].kind],
                [Kind::Name, Kind::Plus | Kind::Star, Kind::Name]
            ) && run[0].span.end < run[1].span.start
        });
        infix.map(|run| run[1].span.shifted(placed.offset))
    })
}

/// Such a sign, unless stray quotes are the better explanation.
pub(super) fn lone_infix_sign(file: &File) -> Vec<Sighting> {
    let Some(sign) = infix_sign(file).filter(|_| stray_quotes(file).is_empty()) else {
        return Vec::new();
    };
    let quoted = quote(sign.of(file.text));
    let gap = Span::new(file.text[..sign.start as usize].trim_end().len(), sign.start as usize);
    vec![Sighting::at(sign).with_other(&quoted).replaced_by(quoted).with_mend([Edit::new(gap, "")])]
}

/// The quotes of one rule, or a token's pattern, have put a file without quotes in `quoted` notation.
pub(super) fn stray_quotes(file: &File) -> Vec<Sighting> {
    let File { source, grammar, outline, .. } = *file;
    let causes = causes(source, !outline.lexicon.patterns.is_empty()).unwrap_or_default();
    let Some(&cause) = causes.first() else { return Vec::new() };
    let signs = Signs::of(source, grammar, outline, infix_sign(file));
    // Much that reads badly is telling anywhere; a little only in the rules that were there before.
    let rule_start = outline.definition_at(cause.start).map_or(u32::MAX, |rule| rule.span.start);
    let is_telling = 2 * signs.punctuation.len() + signs.names.len() >= 3
        || signs.punctuation.iter().chain(&signs.names).any(|sign| sign.start < rule_start);
    let is_named_apart = file.heads().iter().all(|head| !head.starts_with(char::is_lowercase));
    if !is_telling || (signs.punctuation.is_empty() && !is_named_apart) {
        return Vec::new();
    }
    let removals = Vec::from_iter(causes.iter().map(|&span| Edit::new(span, "")));
    let earlier = Blocks::new(Arc::new(Edit::apply(file.text, &removals)), source.dialect().family);
    let before = resolve(&earlier).0;
    let notation = before.origin.notation;
    if !notation.is_bare() || before.problems.iter().any(|problem| problem.code.is_fatal()) {
        return Vec::new();
    }
    vec![Sighting::at(cause).with_other(notation.name())]
}

/// The token patterns of a file whose rules have no quotes, or the quotes of its only rule with any.
fn causes(source: &Blocks, is_pattern: bool) -> Option<Vec<Span>> {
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
    fn of(source: &Blocks, grammar: &Grammar, outline: &Outline, infix_sign: Option<Span>) -> Self {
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
        let names = outline.mentions().iter().filter(|mention| {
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
