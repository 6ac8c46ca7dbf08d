//! What is known of a file while its names are resolved.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::formats::cfg::ast::Rule;
use crate::formats::cfg::bare_notation::{self, is_short_name};
use crate::formats::cfg::dialect::Family;
use crate::formats::cfg::reading::{Blocks, Placed};
use crate::formats::cfg::titles::title_blocks;
use crate::formats::cfg::token::Token;
use crate::grammar::{Level, Variable};
use crate::syntax::names::{self, canonical};
use crate::syntax::{Code, Diagnostic, Notation, Parsed, Span};

pub(super) struct Resolver<'a> {
    pub(super) source: &'a Blocks,
    pub(super) text: &'a str,
    /// The number of blocks at the top that are a title.
    pub(super) titles: usize,
    pub(super) parsed: Parsed,
    /// The names with rules. They are the first variables, in this order.
    pub(super) heads: Vec<Cow<'a, str>>,
    last_head: Option<(&'a str, Variable)>,
    pub(super) has_head_in_capitals: bool,
    pub(super) has_head_with_small_letters: bool,
    pub(super) heads_are_capitalised: bool,
    /// The lengths that heads have, longest first. Only `compact` needs them.
    pub(super) head_lengths: Vec<usize>,
    /// Whether the `;` at the end of a rule closes it, or is a terminal.
    pub(super) semicolons_close: bool,
    /// With `%scan exact`, accents stay as they are written.
    pub(super) is_exact: bool,
    /// The number of characters that the ranges so far stand for.
    pub(super) in_ranges: usize,
    pub(super) levels: FxHashMap<Operator, Level>,
    /// The argument of each `%prec`, as it was declared.
    pub(super) prec_uses: Vec<(Span, Operator)>,
}

/// What `%left` or its kin gives a level: a terminal, or a name for `%prec` alone.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Operator {
    pub(super) text: String,
    pub(super) is_quoted: bool,
}

/// Where an item stands.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) offset: u32,
    pub(super) owner: Variable,
    /// Whether it is the whole of its alternative.
    pub(super) is_alone: bool,
}

/// A line that holds only `;` is a comment, and also closes the rule above it.
pub(super) fn closer_below(placed: Placed) -> Option<Span> {
    let is_closer =
        |token: &&Token| token.kind.is_comment() && token.span.of(placed.text).trim_end() == ";";
    let after_rule = placed.block.tokens.iter().rev().take_while(|token| token.kind.is_trivia());
    after_rule.filter(is_closer).last().map(|token| token.span.shifted(placed.offset))
}

impl<'a> Resolver<'a> {
    pub(super) fn new(source: &'a Blocks) -> Self {
        Self {
            source,
            text: source.text(),
            titles: title_blocks(source),
            parsed: Parsed::default(),
            heads: Vec::new(),
            last_head: None,
            has_head_in_capitals: false,
            has_head_with_small_letters: false,
            heads_are_capitalised: true,
            head_lengths: Vec::new(),
            semicolons_close: true,
            is_exact: false,
            in_ranges: 0,
            levels: FxHashMap::default(),
            prec_uses: Vec::new(),
        }
    }

    pub(super) fn notation(&self) -> Notation {
        self.parsed.origin.notation
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = (Placed<'a>, &'a Rule)> + Clone + use<'a> {
        let blocks = self.source.blocks().skip(self.titles);
        blocks.flat_map(|placed| placed.block.rules().iter().map(move |rule| (placed, rule)))
    }

    /// The one spelling of a name. In `iso` it has single blanks between its words.
    #[inline]
    pub(super) fn spelling(&self, written: &'a str) -> Cow<'a, str> {
        if self.source.dialect().joins_words && !written.starts_with('<') {
            return Cow::Owned(
                canonical(&Vec::from_iter(written.split_whitespace()).join(" ")).into_owned(),
            );
        }
        canonical(written)
    }

    #[inline]
    pub(super) fn declare_head(&mut self, written: &'a str) -> Variable {
        // A large grammar has long runs of rules with one head.
        if let Some((_, head)) = self.last_head.filter(|&(name, _)| name == written) {
            return head;
        }
        let head = self.declare_spelt_head(self.spelling(written));
        self.last_head = Some((written, head));
        head
    }

    pub(super) fn declare_spelt_head(&mut self, name: Cow<'a, str>) -> Variable {
        let head = self.parsed.symbols.variable(&name);
        if head.index() == self.heads.len() {
            self.has_head_in_capitals = self.has_head_in_capitals || names::is_in_capitals(&name);
            self.has_head_with_small_letters =
                self.has_head_with_small_letters || names::has_small_letter(&name);
            self.heads_are_capitalised &= name.starts_with(char::is_uppercase);
            self.heads.push(name);
        }
        head
    }

    /// Whether `%epsilon` declares `name`.
    pub(super) fn is_declared_empty(&self, name: &str) -> bool {
        self.parsed.origin.declared_empty_words.contains(name)
    }

    pub(super) fn head_named(&self, name: &str) -> Option<Variable> {
        self.parsed
            .symbols
            .find_variable(name)
            .filter(|variable| variable.index() < self.heads.len())
    }

    pub(super) fn choose_notation(&mut self) {
        let (dialect, pinned) = (self.source.dialect(), self.source.pinned());
        let notation = match dialect.family {
            Family::Iso => Notation::Iso,
            Family::W3c => Notation::W3c,
            _ if !dialect.is_bare => Notation::Quoted,
            _ => pinned.unwrap_or_else(|| self.compact_or_spaced()),
        };
        let origin = &mut self.parsed.origin;
        (origin.notation, origin.is_notation_inferred, origin.has_own_scanner) =
            (notation, pinned.is_none(), true);
        if notation.is_bare() {
            let has_closer = |placed: Placed| {
                placed.block.tokens.iter().any(|token| {
                    token.kind.is_comment() && token.span.of(placed.text).trim_end() == ";"
                })
            };
            self.semicolons_close =
                self.rules().all(|(placed, rule)| rule.semicolon.is_some() || has_closer(placed));
        }
        if notation == Notation::Compact {
            self.head_lengths = self.heads.iter().map(|head| head.len()).collect();
            self.head_lengths.sort_unstable_by(|a, b| b.cmp(a));
            self.head_lengths.dedup();
        }
    }

    fn compact_or_spaced(&self) -> Notation {
        let heads = self.heads.iter().map(|head| &**head);
        // This spares a large grammar the look at each of its words.
        if !heads.clone().all(is_short_name) {
            return Notation::Spaced;
        }
        let bodies = bare_notation::bodies(self.source.blocks().skip(self.titles));
        bare_notation::infer(heads, |name| self.head_named(name).is_some(), bodies).0
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.parsed.problems.push(Diagnostic::new(Code::SyntaxError, span, message));
    }
}
