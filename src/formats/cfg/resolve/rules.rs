//! Rules: what each name and terminal is.

use std::borrow::Cow;

use super::patterns::MAX_RANGE;
use super::resolver::{Context, Resolver, closer_below};
use crate::formats::cfg::ast::{Alternative, Item, ItemKind, Rule};
use crate::formats::cfg::reading::Placed;
use crate::formats::cfg::standards::raw_text;
use crate::formats::cfg::token;
use crate::grammar::{Characters, Symbol, Variable};
use crate::syntax::names::{self, composed, unquote};
use crate::syntax::print::code;
use crate::syntax::tree::{Kind, Layout};
use crate::syntax::{Change, Code, Diagnostic, MAX_SIZE, Span};

impl<'a> Resolver<'a> {
    #[inline]
    pub(super) fn production(&mut self, placed: Placed, rule: &Rule, head: Variable) {
        let context = Context { offset: placed.offset, owner: head, is_alone: false };
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let is_last = index + 1 == rule.alternatives.len();
            let terminal = rule.semicolon.filter(|_| is_last && !self.semicolons_close);
            self.alternative(alternative, terminal, context);
        }
        let span = rule.span().shifted(placed.offset);
        let mut layout = Layout {
            arrow: rule.arrow.shifted(placed.offset),
            span,
            extent: span,
            closer: rule
                .semicolon
                .filter(|_| self.semicolons_close)
                .map(|closer| closer.shifted(placed.offset)),
        };
        if placed.block.has_remarks {
            with_label_and_closer(&mut layout, placed, rule);
        }
        self.parsed.tree.end_production(head, Some(rule.head.shifted(placed.offset)), Some(layout));
    }

    /// `semicolon` is a last terminal that the parser took for the end of the rule.
    fn alternative(
        &mut self,
        alternative: &Alternative,
        semicolon: Option<Span>,
        context: Context,
    ) {
        let place = |span: Span| span.shifted(context.offset);
        if let [Item { span, kind: ItemKind::Unread }] = alternative.items[..] {
            return self.parsed.tree.unread.push(place(span));
        }
        let span = match semicolon {
            Some(semicolon) if alternative.items.is_empty() => semicolon,
            Some(semicolon) => alternative.span().to(semicolon),
            None => alternative.span(),
        };
        let node =
            self.parsed.tree.open(place(span), Kind::Alternative { lead: place(alternative.lead) });
        let is_alone = alternative.items.len() == 1 && semicolon.is_none();
        for item in &alternative.items {
            match item.kind {
                // Nearly all of a large grammar, and worth a call less.
                ItemKind::Name => self.name(place(item.span), Context { is_alone, ..context }),
                _ => self.item(item, Context { is_alone, ..context }),
            }
        }
        if let Some(semicolon) = semicolon {
            self.literal(place(semicolon), ";");
        }
        if let Some(prec) = alternative.prec {
            self.prec(place(prec));
        }
        if let Some(weight) = alternative.weight {
            self.parsed.tree.leaf(place(weight), Kind::Weight);
        }
        self.parsed.tree.close(node);
    }

    pub(super) fn item(&mut self, item: &Item, context: Context) {
        let place = |span: Span| span.shifted(context.offset);
        let span = place(item.span);
        match &item.kind {
            ItemKind::Name => self.name(span, context),
            ItemKind::Literal => self.literal(span, &self.unquoted(span)),
            ItemKind::Bare => self.bare(span, context),
            ItemKind::Range(low, high) => {
                let bounds =
                    self.bound(place(*low)).and_then(|low| Ok((low, self.bound(place(*high))?)));
                match bounds.and_then(|(low, high)| super::patterns::characters(&low, &high)) {
                    Ok(range) => self.range(span, *range.start(), *range.end()),
                    Err(expected) => self.unreadable(span, expected, context),
                }
            }
            ItemKind::Group(alternatives) => {
                let node = self.parsed.tree.open(span, Kind::Group);
                alternatives
                    .iter()
                    .for_each(|alternative| self.alternative(alternative, None, context));
                self.parsed.tree.close(node);
            }
            ItemKind::Repeat(operand, repetition) => {
                self.around(span, Kind::Repeat(*repetition), operand, context)
            }
            ItemKind::Count(number, operand) => self.count(span, place(*number), operand, context),
            ItemKind::Exception(sign, sides) => self.exception(span, place(*sign), sides, context),
            ItemKind::Prose => self.prose(span),
            ItemKind::CodePoint => self.code_point(span, context),
            ItemKind::Class => self.class(span, context),
            ItemKind::Empty | ItemKind::Unread | ItemKind::Any | ItemKind::Except(_) => {
                self.parsed.tree.leaf(span, Kind::Empty)
            }
        }
    }

    pub(super) fn around(&mut self, span: Span, kind: Kind, operand: &Item, context: Context) {
        let node = self.parsed.tree.open(span, kind);
        self.operand(operand, context);
        self.parsed.tree.close(node);
    }

    /// Adds one node, even where a name with blanks turns out to be several names.
    pub(super) fn operand(&mut self, operand: &Item, context: Context) {
        let (span, context) =
            (operand.span.shifted(context.offset), Context { is_alone: false, ..context });
        let is_words = self.source.dialect().joins_words && operand.kind == ItemKind::Name;
        let wrappers = [Kind::Group, Kind::Alternative { lead: Span::at(span.start) }];
        let nodes = (is_words && self.is_several_heads(span))
            .then(|| wrappers.map(|kind| self.parsed.tree.open(span, kind)));
        self.item(operand, context);
        nodes.into_iter().flatten().rev().for_each(|node| self.parsed.tree.close(node));
    }

    #[inline]
    pub(super) fn unquoted(&self, literal: Span) -> Cow<'a, str> {
        match self.source.dialect().family.is_standard() {
            true => Cow::Borrowed(raw_text(literal.of(self.text))),
            false => unquote(literal.of(self.text), |_, _| ()),
        }
    }

    #[inline]
    pub(super) fn literal(&mut self, span: Span, text: &str) {
        let kind = match text {
            "" => Kind::Empty,
            _ if self.is_exact => Kind::Symbol(self.parsed.symbols.literal(text).into()),
            _ => Kind::Symbol(self.parsed.symbols.literal(&composed(text)).into()),
        };
        self.parsed.tree.leaf(span, kind);
    }

    pub(super) fn range(&mut self, span: Span, low: char, high: char) {
        if u32::from(high) - u32::from(low) >= MAX_RANGE {
            return self.characters(span, Characters::new([(low, high)]));
        }
        // Terminals are numbered in the order of the text, and words are listed in that order.
        // Lowering refuses a grammar past its limit.
        if self.in_ranges <= MAX_SIZE {
            for character in low..=high {
                self.parsed.symbols.character(character);
                self.in_ranges += 2;
            }
        }
        self.parsed.tree.leaf(span, Kind::Range(low, high));
    }

    /// An item that has no meaning counts as a token, of which nothing false follows.
    pub(super) fn unreadable(&mut self, span: Span, message: impl Into<String>, context: Context) {
        self.parsed.unfinished.push((context.owner, span));
        self.error(span, message);
        let token =
            self.parsed.symbols.token(span.of(self.text).lines().next().unwrap_or_default());
        self.parsed.tree.leaf(span, Kind::Implied(token.into()));
    }

    /// A name in any notation but `compact`.
    #[inline]
    pub(super) fn name(&mut self, span: Span, context: Context) {
        // Most names are written in the one spelling that their head has.
        if let Some(head) = self.head_named(span.of(self.text)) {
            return self.parsed.tree.leaf(span, Kind::Symbol(head.into()));
        }
        let name = self.spelling(span.of(self.text));
        let symbol = match self.head_named(&name) {
            Some(head) => Some(head.into()),
            None if self.source.dialect().joins_words && self.split_into_heads(span) => return,
            None => self.name_without_rule(&name, span, context),
        };
        self.parsed.tree.leaf(span, symbol.map_or(Kind::Empty, Kind::Symbol));
    }

    /// `None` for the empty word.
    fn name_without_rule(&mut self, name: &str, span: Span, context: Context) -> Option<Symbol> {
        if let Some(token) = self.parsed.symbols.find_terminal(name, true) {
            return Some(token.into());
        }
        if names::is_epsilon_sign(name)
            || self.is_declared_empty(name)
            || (context.is_alone && names::is_epsilon_word(name))
        {
            if !self.parsed.origin.empty_words.contains(name) {
                self.parsed.origin.empty_words.insert(name.to_owned());
            }
            return None;
        }
        if names::is_in_capitals(name) && !self.has_head_in_capitals {
            let message = format!(
                "{} has no rule, so it is a token: a terminal that samples write by its name",
                code(name)
            );
            let declaration = format!("%token {name}");
            let problem = Diagnostic::new(Code::ImplicitToken, span, message).about(context.owner);
            self.parsed.problems.push(
                problem.with_fix(
                    format!("Declare {}", code(&declaration)),
                    Change::Declare(declaration),
                ),
            );
            return Some(self.parsed.symbols.token(name).into());
        }
        // Beside heads such as `NP` alone, `Oslo` is a word.
        let is_proper_name = self.has_head_in_capitals
            && !self.has_head_with_small_letters
            && name.contains(char::is_lowercase);
        let is_variable = !self.notation().is_bare()
            || name.starts_with('<')
            || (self.heads_are_capitalised
                && name.starts_with(char::is_uppercase)
                && !is_proper_name);
        Some(if is_variable {
            self.parsed.symbols.variable(name).into()
        } else {
            self.parsed.symbols.literal(&composed(span.of(self.text))).into()
        })
    }
}

fn with_label_and_closer(layout: &mut Layout, placed: Placed, rule: &Rule) {
    if let [first, second, ..] = placed.block.tokens[..]
        && first.kind == token::Kind::Label
        && second.span.start == rule.head.start
    {
        layout.extent.start = first.span.start + placed.offset;
    }
    if let ([_], Some(below)) = (placed.block.rules(), closer_below(placed)) {
        layout.extent.end = below.end;
        layout.closer.get_or_insert(below);
    }
}
