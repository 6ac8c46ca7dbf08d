//! Gives a parsed file its meaning: symbols, rules, samples, and the place of each. Linear time.

mod bare;
mod directives;
mod doubts;
mod notation_change;
mod patterns;
mod rules;
mod unread;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::ast::{ItemKind, Rule};
use super::names::{self, canonical};
use super::source::Placed;
use super::{
    Code, Diagnostic, Lowered, Mention, Notation, Outline, Role, Source, Span, foreign, notation,
};
use crate::grammar::{Builder, Symbol, Variable};

pub(crate) use directives::lower_form;
pub(crate) use patterns::lower_pattern;

/// The most rules and symbols that ranges may expand a grammar to.
const MAX_SIZE: usize = 10_000_000;

struct Lowering<'a> {
    source: &'a Source,
    text: &'a str,
    /// The number of blocks at the top that are a title.
    titles: usize,
    builder: Builder,
    outline: Outline,
    /// The names with rules. They are the first variables, in this order.
    heads: Vec<Cow<'a, str>>,
    has_head_in_capitals: bool,
    heads_are_capitalised: bool,
    /// The lengths that heads have, longest first. Only `compact` needs them.
    head_lengths: Vec<usize>,
    /// The spellings of the empty word that `%epsilon` adds.
    epsilons: FxHashSet<Cow<'a, str>>,
    /// Whether the `;` at the end of a rule closes it, or is a terminal.
    semicolons_close: bool,
    /// The bodies that are being gathered, innermost last.
    body: Vec<Symbol>,
}

pub(crate) fn lower(source: &Source) -> Lowered {
    if let Some(refusal) = foreign::refusal(source) {
        return Lowered::refused(refusal);
    }
    let mut this = Lowering {
        source,
        text: source.text(),
        titles: foreign::title_blocks(source),
        builder: Builder::default(),
        outline: Outline::default(),
        heads: Vec::new(),
        has_head_in_capitals: false,
        heads_are_capitalised: true,
        head_lengths: Vec::new(),
        epsilons: FxHashSet::default(),
        semicolons_close: true,
        body: Vec::new(),
    };
    this.outline.mentions.reserve(source.token_count());
    let heads = this.declare_heads();
    this.outline.definitions.reserve(heads.len());
    let directives: Vec<Placed> =
        source.blocks().filter(|placed| placed.block.directive().is_some()).collect();
    this.settle_notation();
    directives.iter().for_each(|&placed| this.declare(placed));
    for ((placed, rule), head) in this.rules().zip(heads) {
        this.definition(placed.offset, rule, head);
    }
    if this.builder.size() > MAX_SIZE {
        let message = format!(
            "its ranges make the grammar larger than {MAX_SIZE} symbols; a `%token` pattern can stand for them"
        );
        return Lowered::refused(Diagnostic::new(Code::LimitExceeded, Span::at(0), message));
    }
    let mut entries = this.entries(&directives);
    this.note_unread();
    if entries.is_empty() && this.heads.is_empty() {
        return Lowered::without_rules(this.outline.problems);
    }
    entries.extend(entries.is_empty().then_some(Variable::new(0)));
    directives.iter().for_each(|&placed| this.claim(placed, entries[0]));
    // Stable, and nearly sorted already.
    if !this.outline.mentions.is_sorted_by_key(|mention| mention.span.start) {
        this.outline.mentions.sort_by_key(|mention| mention.span.start);
    }
    let mut lowered =
        Lowered { grammar: this.builder.finish(entries[0], &entries[1..]), outline: this.outline };
    doubts::add(source, &mut lowered);
    lowered
}

impl<'a> Lowering<'a> {
    fn rules(&self) -> impl Iterator<Item = (Placed<'a>, &'a Rule)> + Clone + use<'a> {
        self.source
            .blocks()
            .skip(self.titles)
            .flat_map(|placed| placed.block.rules().iter().map(move |rule| (placed, rule)))
    }

    /// Returns the head of each rule.
    fn declare_heads(&mut self) -> Vec<Variable> {
        let mut previous = None;
        let rules = self.rules().map(|(placed, rule)| {
            let written = rule.head.of(placed.text);
            let known = previous.filter(|&(name, _)| name == written);
            let head = known.map_or_else(|| self.declare_head(written), |(_, head)| head);
            previous = Some((written, head));
            head
        });
        rules.collect()
    }

    fn declare_head(&mut self, written: &'a str) -> Variable {
        let name = canonical(written);
        let head = self.builder.variable(&name);
        if head.index() == self.heads.len() {
            self.has_head_in_capitals = self.has_head_in_capitals || names::is_in_capitals(&name);
            self.heads_are_capitalised &= name.starts_with(char::is_uppercase);
            self.heads.push(name);
        }
        head
    }

    fn head_named(&self, name: &str) -> Option<Variable> {
        self.builder.find_variable(name).filter(|variable| variable.index() < self.heads.len())
    }

    fn settle_notation(&mut self) {
        if !self.source.dialect().is_bare {
            return;
        }
        // A line that holds only `;` is a comment, and also closes the rule above it.
        let closes_below = |placed: Placed| {
            placed
                .block
                .tokens
                .iter()
                .any(|it| it.kind.is_comment() && it.span.of(placed.text).trim_end() == ";")
        };
        self.semicolons_close =
            self.rules().all(|(placed, rule)| rule.semicolon.is_some() || closes_below(placed));
        self.outline.notation = self.source.pinned().unwrap_or_else(|| {
            let bodies = self.rules().flat_map(|(placed, rule)| {
                let items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
                items
                    .filter(|item| item.kind == ItemKind::Bare)
                    .map(move |it| (placed.offset + it.span.start, it.span.of(placed.text)))
            });
            let is_head = |name: &str| self.head_named(name).is_some();
            let heads = self.heads.iter().map(|head| &**head);
            let (notation, word) = notation::infer(heads, is_head, bodies.clone());
            let mut heads = self.rules().map(|(placed, rule)| rule.head.shifted(placed.offset));
            let doubt = heads
                .find(|head| !notation::is_letter_name(head.of(self.text)))
                .and_then(|head| notation_change::long_head(self.source, head, is_head, bodies))
                .or_else(|| Some(notation_change::other_notation(self.text, word?, notation)));
            self.outline.problems.extend(doubt);
            notation
        });
        if self.outline.notation == Notation::Compact {
            self.head_lengths = self.heads.iter().map(|head| head.len()).collect();
            self.head_lengths.sort_unstable_by(|a, b| b.cmp(a));
            self.head_lengths.dedup();
        }
    }

    fn mention(&mut self, span: Span, symbol: Symbol, role: Role) -> Symbol {
        self.outline.mentions.push(Mention { span, symbol, role });
        symbol
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.outline.problems.push(Diagnostic::new(Code::SyntaxError, span, message));
    }
}
