//! Rules: what each name is, and the helper variables of EBNF.

use super::{Lowering, MAX_SIZE};
use crate::grammar::{Construct, Symbol, Variable};
use crate::syntax::ast::{Alternative, Item, ItemKind, Repetition, Rule};
use crate::syntax::names::{self, canonical, composed, unquote};
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Definition, Diagnostic, Notation, Role, Span};

/// Where an item stands.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    pub(crate) offset: u32,
    pub(crate) owner: Variable,
    /// Whether it is the whole of its alternative.
    pub(crate) is_alone: bool,
}

impl Lowering<'_> {
    pub(super) fn definition(&mut self, offset: u32, rule: &Rule, head: Variable) {
        let (head_span, first) = (rule.head.shifted(offset), self.outline.rule_spans.len() as u32);
        self.mention(head_span, head.into(), Role::Head);
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let is_last = index + 1 == rule.alternatives.len();
            let terminal = rule.semicolon.filter(|_| is_last && !self.semicolons_close);
            self.alternative(
                head,
                alternative,
                terminal,
                Context { offset, owner: head, is_alone: false },
            );
        }
        let rules = first..self.outline.rule_spans.len() as u32;
        self.outline.definitions.push(Definition {
            head,
            head_span,
            span: rule.span().shifted(offset),
            rules,
        });
    }

    /// `semicolon` is a last terminal that the parser took for the end of the rule.
    fn alternative(
        &mut self,
        head: Variable,
        alternative: &Alternative,
        semicolon: Option<Span>,
        context: Context,
    ) {
        if alternative.items.first().is_some_and(|item| matches!(item.kind, ItemKind::Unread)) {
            return;
        }
        let (start, mut span) = (self.body.len(), alternative.span());
        let is_alone = alternative.items.len() == 1 && semicolon.is_none();
        for item in &alternative.items {
            self.item(item, Context { is_alone, ..context });
        }
        if let Some(semicolon) = semicolon {
            let terminal = self.builder.literal(";").into();
            self.push(semicolon.shifted(context.offset), terminal, context);
            span = if alternative.items.is_empty() { semicolon } else { span.to(semicolon) };
        }
        self.builder.rule(head, self.body.drain(start..));
        self.outline.rule_spans.push(span.shifted(context.offset));
    }

    #[inline]
    pub(super) fn push(&mut self, span: Span, symbol: Symbol, context: Context) {
        self.mention(span, symbol, Role::Body(context.owner));
        self.body.push(symbol);
    }

    fn item(&mut self, item: &Item, context: Context) {
        let span = item.span.shifted(context.offset);
        let helper = match &item.kind {
            ItemKind::Name => return self.name(span, context),
            ItemKind::Literal => {
                let text = unquote(span.of(self.text), |_, _| ());
                if !text.is_empty() {
                    let terminal = self.builder.literal(&composed(&text)).into();
                    self.push(span, terminal, context);
                }
                return;
            }
            ItemKind::Bare => return self.bare(span, context),
            ItemKind::Empty | ItemKind::Unread | ItemKind::Any | ItemKind::Except(_) => return,
            ItemKind::Range(low, high) => {
                self.range(low.shifted(context.offset), high.shifted(context.offset), context)
            }
            ItemKind::Group(alternatives) => {
                let helper = self.builder.helper(Construct::Group, context.owner);
                alternatives
                    .iter()
                    .for_each(|alternative| self.alternative(helper, alternative, None, context));
                helper
            }
            ItemKind::Repeat(inner, repetition) => {
                let start = self.body.len();
                self.item(inner, Context { is_alone: false, ..context });
                let Some(&operand) = self.body.get(start) else { return };
                self.body.truncate(start);
                self.repeat(operand, *repetition, span, context.owner)
            }
        };
        self.body.push(helper.into());
    }

    fn repeat(
        &mut self,
        operand: Symbol,
        repetition: Repetition,
        span: Span,
        owner: Variable,
    ) -> Variable {
        let construct = match repetition {
            Repetition::Optional => Construct::Optional,
            Repetition::Star => Construct::Star,
            Repetition::Plus => Construct::Plus,
        };
        let helper = self.builder.helper(construct, owner);
        self.builder.rule(helper, (repetition == Repetition::Plus).then_some(operand));
        self.builder.rule(
            helper,
            (repetition != Repetition::Optional)
                .then_some(helper.into())
                .into_iter()
                .chain([operand]),
        );
        self.outline.rule_spans.extend([span; 2]);
        helper
    }

    fn range(&mut self, low: Span, high: Span, context: Context) -> Variable {
        let helper = self.builder.helper(Construct::Range, context.owner);
        match super::patterns::characters(self.text, low, high) {
            Err(problem) => {
                self.outline.unfinished.push((context.owner, problem.span));
                self.outline.problems.push(problem);
                self.builder.rule(helper, []);
                self.outline.rule_spans.push(low.to(high));
            }
            Ok(characters) if self.builder.size() <= MAX_SIZE => {
                for character in characters {
                    let terminal = self.builder.literal(character.encode_utf8(&mut [0; 4]));
                    self.builder.rule(helper, [terminal.into()]);
                    self.outline.rule_spans.push(low.to(high));
                }
            }
            Ok(_) => {}
        }
        helper
    }

    /// A name in `quoted` or `spaced` notation.
    #[inline]
    pub(super) fn name(&mut self, span: Span, context: Context) {
        let name = canonical(span.of(self.text));
        let symbol = match self.head_named(&name) {
            Some(head) => Some(head.into()),
            None => self.name_without_rule(&name, span, context),
        };
        if let Some(symbol) = symbol {
            self.push(span, symbol, context);
        }
    }

    /// `None` for the empty word.
    fn name_without_rule(&mut self, name: &str, span: Span, context: Context) -> Option<Symbol> {
        if let Some(token) = self.builder.find_terminal(name, true) {
            return Some(token.into());
        }
        if names::is_epsilon_sign(name)
            || self.epsilons.contains(name)
            || (context.is_alone && names::is_epsilon_word(name))
        {
            return None;
        }
        if names::is_in_capitals(name) && !self.has_head_in_capitals {
            let message = format!(
                "{} has no rule, so it is a token: a terminal that samples write by its name",
                code(name)
            );
            let declaration = format!("%token {name}");
            let problem = Diagnostic::new(Code::ImplicitToken, span, message).about(context.owner);
            self.outline.problems.push(
                problem.with_fix(
                    format!("Declare {}", code(&declaration)),
                    Change::Declare(declaration),
                ),
            );
            return Some(self.builder.token(name).into());
        }
        let is_variable = self.outline.notation == Notation::Quoted
            || name.starts_with('<')
            || (self.heads_are_capitalised && name.starts_with(char::is_uppercase));
        Some(if is_variable {
            self.builder.variable(name).into()
        } else {
            self.builder.literal(&composed(span.of(self.text))).into()
        })
    }
}
