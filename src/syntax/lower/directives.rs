//! Directives: declarations before the rules are lowered, and claims after.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::Lowering;
use super::bare::Piece;
use super::patterns::Resolver;
use crate::grammar::{Grammar, Symbol, Variable};
use crate::syntax::ast::{Directive, DirectiveKind, Item, ItemKind};
use crate::syntax::lexer::{Dialect, Kind, Lexer};
use crate::syntax::names::{self, canonical, unquote};
use crate::syntax::print::code;
use crate::syntax::scan::{Flags, Sample};
use crate::syntax::source::Placed;
use crate::syntax::{Allow, Change, Check, Claim, Code, Edit, Role, Span, TokenPattern};

/// Reads a sentential form that stands on its own: quoted text and names, as after `%accept`.
pub(crate) fn lower_form(text: &str, grammar: &Grammar) -> Result<Sample, String> {
    let has_primes =
        grammar.named_variables().any(|variable| grammar.name(variable).ends_with('\''));
    let mut sample = Sample::default();
    for token in Lexer::tokens(text, Dialect { is_bare: false, has_primes }) {
        let (written, name) = (token.span.of(text), canonical(token.span.of(text)));
        match token.kind {
            Kind::Literal => sample.push_text(&unquote(written, |_, _| ())),
            kind if kind.is_trivia() || kind == Kind::Empty || names::is_epsilon_sign(written) => {}
            _ => {
                let named_token = || {
                    grammar.terminals().find(|&it| grammar.is_token(it) && grammar.name(it) == name)
                };
                let symbol = grammar
                    .find_variable(&name)
                    .map(Symbol::from)
                    .or_else(|| named_token().map(Symbol::from));
                let unknown = || {
                    format!("expected a variable, a token or quoted text, found {}", code(written))
                };
                sample.push_symbol(written, symbol.ok_or_else(unknown)?);
            }
        }
    }
    Ok(sample)
}

impl<'a> Lowering<'a> {
    pub(super) fn declare(&mut self, placed: Placed<'a>) {
        let Some(directive) = placed.block.directive() else { return };
        match &directive.kind {
            DirectiveKind::Tokens(tokens) => {
                for (span, pattern) in tokens {
                    let (name, span) =
                        (canonical(span.of(placed.text)), span.shifted(placed.offset));
                    if self.head_named(&name).is_some() {
                        self.error(
                            span,
                            format!("{} has a rule, so it cannot also be a token", code(&name)),
                        );
                        continue;
                    }
                    let token = self.builder.token(&name);
                    self.mention(span, token.into(), Role::Head);
                    self.outline
                        .lexicon
                        .patterns
                        .extend(pattern.clone().map(|pattern| (token, pattern)));
                }
            }
            DirectiveKind::Skip(pattern) => self.outline.lexicon.skips.push(pattern.clone()),
            DirectiveKind::Scan(mode) => self.outline.lexicon.mode = Some(*mode),
            DirectiveKind::Epsilon => {
                let written = directive.argument.of(placed.text);
                let is_quoted = written.len() > 2
                    && ["\"", "'"]
                        .iter()
                        .any(|&it| written.starts_with(it) && written.ends_with(it));
                self.epsilons.insert(if is_quoted {
                    unquote(written, |_, _| ())
                } else {
                    Cow::Borrowed(written)
                });
            }
            _ => {}
        }
    }

    /// The variables that `%start` names. As in NLTK, the last such line gives the start variable.
    pub(super) fn entries(&mut self, directives: &[Placed]) -> Vec<Variable> {
        let mut entries = Vec::new();
        for placed in directives.iter().rev() {
            if let Some(Directive { kind: DirectiveKind::Start(names), .. }) =
                placed.block.directive()
            {
                entries.extend(names.iter().map(|name| self.variable(name.shifted(placed.offset))));
            }
        }
        let mut seen = FxHashSet::default();
        entries.retain(|&entry| seen.insert(entry));
        entries
    }

    fn variable(&mut self, span: Span) -> Variable {
        let name = canonical(span.of(self.text));
        if self.builder.find_terminal(&name, true).is_some() {
            self.error(span, format!("expected a variable, found the token {}", code(&name)));
        }
        let variable = self.builder.variable(&name);
        self.mention(span, variable.into(), Role::Directive);
        variable
    }

    pub(super) fn claim(&mut self, placed: Placed, start: Variable) {
        let Some(directive) = placed.block.directive() else { return };
        let (keyword, argument) =
            (directive.keyword.shifted(placed.offset), directive.argument.shifted(placed.offset));
        let start =
            directive.start.map_or(start, |name| self.variable(name.shifted(placed.offset)));
        let (claim, quoted) = match &directive.kind {
            DirectiveKind::Sample { items, is_derivable } => {
                let mut sample = SampleText::default();
                items.iter().for_each(|item| {
                    self.sample_item(item, placed.offset, items.len() == 1, &mut sample)
                });
                let quoted = sample.sample.quoted();
                (
                    Claim::Sample {
                        sample: sample.sample,
                        is_derivable: *is_derivable,
                        places: sample.places,
                    },
                    quoted,
                )
            }
            DirectiveKind::Proof(quantifier, alternatives) => {
                let find = |name: &str, is_token| self.builder.find_terminal(name, is_token);
                let variable = |name: &str| self.head_named(name);
                let mut resolver = Resolver::new(
                    self.text,
                    placed.offset,
                    self.outline.notation,
                    &find,
                    &variable,
                );
                let pattern = resolver.choice(alternatives);
                let Resolver { problems, mentions, edits, .. } = resolver;
                let is_sound = problems.iter().all(|problem| !problem.code.is_fatal());
                self.outline.problems.extend(problems);
                self.outline.mentions.extend(mentions);
                let relative = |edit: Edit| Edit {
                    span: Span {
                        start: edit.span.start - argument.start,
                        end: edit.span.end - argument.start,
                    },
                    ..edit
                };
                let quoted = Edit::apply(
                    argument.of(self.text),
                    &Vec::from_iter(edits.into_iter().map(relative)),
                );
                if !is_sound {
                    return;
                }
                (Claim::Pattern(*quantifier, pattern), quoted)
            }
            DirectiveKind::Assert(property) => {
                (Claim::Property(*property), property.name().to_owned())
            }
            DirectiveKind::Tokens(tokens) => return self.doubt_flags(placed, tokens),
            DirectiveKind::Allow(code, subjects) => {
                self.outline
                    .allows
                    .extend(subjects.is_empty().then_some(Allow { code: *code, subject: None }));
                for span in subjects.iter().map(|span| span.shifted(placed.offset)) {
                    let name = canonical(span.of(self.text));
                    let variable = self.builder.find_variable(&name).map(Symbol::from);
                    let token = self.builder.find_terminal(&name, true).map(Symbol::from);
                    if let Some(subject) = variable.or(token) {
                        self.mention(span, subject, Role::Directive);
                        self.outline.allows.insert(Allow { code: *code, subject: Some(subject) });
                    }
                }
                return;
            }
            _ => return,
        };
        let lead = Span { start: keyword.start, end: argument.start }.of(self.text).trim_end();
        let text = format!("{lead} {quoted}");
        self.outline.checks.push(Check {
            span: keyword.to(argument),
            keyword,
            argument,
            start,
            claim,
            text,
        });
    }

    /// `%token K /begin/i` declares a token `i`. That may be meant if it has a pattern or a use.
    fn doubt_flags(&mut self, placed: Placed, tokens: &[(Span, Option<TokenPattern>)]) {
        for pair in tokens.windows(2) {
            let [(_, Some(pattern)), (name, None)] = pair else { continue };
            let span = name.shifted(placed.offset);
            let Some(flags) = Flags::after(&pattern.source, span, self.text) else { continue };
            let token = self.builder.find_terminal(span.of(self.text), true).map(Symbol::from);
            let mut uses =
                self.outline.mentions.iter().filter(|mention| Some(mention.symbol) == token);
            if uses.any(|mention| matches!(mention.role, Role::Body(_))) {
                continue;
            }
            let apart = Change::Replace(Span::at(span.start), " ".to_owned());
            let problem = flags.report(Code::UnclearNotation, "is read as one more token");
            self.outline.problems.push(problem.with_fix("Keep it as a token", apart));
        }
    }

    fn sample_item(&mut self, item: &Item, offset: u32, is_alone: bool, sample: &mut SampleText) {
        let span = item.span.shifted(offset);
        match item.kind {
            ItemKind::Literal => {
                let base = sample.sample.next_offset();
                let text = unquote(span.of(self.text), |at, from| {
                    sample.places.push((base + at as u32, span.start + from as u32))
                });
                sample.sample.push_text(&text);
            }
            ItemKind::Name => {
                let name = canonical(span.of(self.text));
                let is_empty = names::is_epsilon_sign(&name)
                    || self.epsilons.contains(&name)
                    || (is_alone && names::is_epsilon_word(&name));
                let known = self.builder.find_variable(&name).map(Symbol::from);
                match known.or(self.builder.find_terminal(&name, true).map(Symbol::from)) {
                    Some(symbol) => self.sample_symbol(span, symbol, sample),
                    None if is_empty => {}
                    None if self.source.dialect().is_bare => sample.text(span, self.text),
                    None => {
                        let undefined = self.builder.variable(&name).into();
                        self.sample_symbol(span, undefined, sample);
                    }
                }
            }
            // Text up to each head, which makes the sample a sentential form.
            ItemKind::Bare => {
                let mut text: Option<Span> = None;
                for (part, piece) in self.pieces(span, true) {
                    let head = self.head_named(&canonical(part.of(self.text)));
                    if head.is_none() && piece != Piece::Empty {
                        text = Some(text.map_or(part, |text| text.to(part)));
                        continue;
                    }
                    text.take().into_iter().for_each(|text| sample.text(text, self.text));
                    head.into_iter().for_each(|head| self.sample_symbol(part, head.into(), sample));
                }
                text.into_iter().for_each(|text| sample.text(text, self.text));
            }
            _ => {}
        }
    }

    fn sample_symbol(&mut self, span: Span, symbol: Symbol, sample: &mut SampleText) {
        self.mention(span, symbol, Role::Directive);
        sample.places.push((sample.sample.next_offset(), span.start));
        sample.sample.push_symbol(span.of(self.text), symbol);
    }
}

#[derive(Default)]
struct SampleText {
    sample: Sample,
    places: Vec<(u32, u32)>,
}

impl SampleText {
    fn text(&mut self, span: Span, file: &str) {
        self.places.push((self.sample.next_offset(), span.start));
        self.sample.push_text(span.of(file));
    }
}
