//! Directives: declarations before the rules are resolved, and claims after.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::bare::Piece;
use super::patterns::{PatternReader, named_characters};
use super::resolver::Resolver;
use crate::automata::Quantifier;
use crate::formats::cfg::ast::{Alternative, Directive, DirectiveKind, Item, ItemKind};
use crate::formats::cfg::flags::Flags;
use crate::formats::cfg::reading::Placed;
use crate::grammar::{Symbol, Variable};
use crate::syntax::names::{self, canonical, unquote};
use crate::syntax::print::code;
use crate::syntax::scan::{Sample, ScanMode};
use crate::syntax::tree;
use crate::syntax::{Change, Check, Claim, Code, Diagnostic, Edit, Parsed, Span, TokenPattern};

/// The symbols that a directive names, with their places.
type Names = Vec<(Span, Symbol)>;

impl<'a> Resolver<'a> {
    fn add_directive(&mut self, placed: Placed, kind: tree::DirectiveKind, names: Names) {
        let span = placed.block.span().unwrap_or_default().shifted(placed.offset);
        self.parsed.tree.directives.push(tree::Directive { span, kind, names });
    }

    pub(super) fn declare(&mut self, placed: Placed<'a>) {
        let Some(directive) = placed.block.directive() else { return };
        let kind = match &directive.kind {
            DirectiveKind::Tokens(tokens) => return self.declare_tokens(placed, tokens),
            DirectiveKind::Skip(pattern) => tree::DirectiveKind::Skip(pattern.clone()),
            DirectiveKind::Scan(mode) => {
                self.is_exact = *mode == ScanMode::Exact;
                tree::DirectiveKind::Scan(*mode)
            }
            DirectiveKind::Notation(_) => tree::DirectiveKind::Other,
            DirectiveKind::Epsilon => {
                let written = directive.argument.of(placed.text);
                let is_quoted = written.len() > 2
                    && ["\"", "'"]
                        .iter()
                        .any(|&it| written.starts_with(it) && written.ends_with(it));
                let word = if is_quoted { unquote(written, |_, _| ()) } else { written.into() };
                self.parsed.origin.declared_empty_words.insert(word.into_owned());
                tree::DirectiveKind::Other
            }
            _ => return,
        };
        self.add_directive(placed, kind, Names::new());
    }

    fn declare_tokens(&mut self, placed: Placed, tokens: &[(Span, Option<TokenPattern>)]) {
        let (mut names, mut patterns) = (Names::new(), Vec::new());
        for (span, pattern) in tokens {
            let (mut name, span) = (canonical(span.of(placed.text)), span.shifted(placed.offset));
            // A directive writes the name `a b` of `iso` as `<a b>`.
            if self.source.dialect().joins_words
                && !self.heads.iter().any(|head| head.starts_with('<'))
            {
                name = Cow::Owned(names::without_angles(&name).to_owned());
            }
            if self.head_named(&name).is_some() {
                self.error(
                    span,
                    format!("{} has a rule, so it cannot also be a token", code(&name)),
                );
                continue;
            }
            let token = self.parsed.symbols.token(&name);
            names.push((span, token.into()));
            patterns.extend(pattern.clone().map(|pattern| (token, pattern)));
        }
        self.add_directive(placed, tree::DirectiveKind::Tokens(patterns), names);
    }

    /// The variables that `%start` names. As in NLTK, the last such line gives the start variable.
    pub(super) fn entries(&mut self, directives: &[Placed]) -> Vec<Variable> {
        let mut entries = Vec::new();
        for &placed in directives.iter().rev() {
            if let Some(Directive { kind: DirectiveKind::Start(written), .. }) =
                placed.block.directive()
            {
                let mut names = Names::new();
                entries.extend(
                    written
                        .iter()
                        .map(|name| self.variable(name.shifted(placed.offset), &mut names)),
                );
                self.add_directive(placed, tree::DirectiveKind::Start, names);
            }
        }
        let mut seen = FxHashSet::default();
        entries.retain(|&entry| seen.insert(entry));
        entries
    }

    /// A directive writes the name `a b` of `iso` as `<a b>`.
    fn name_in_directive(&self, span: Span) -> Cow<'a, str> {
        let name = canonical(span.of(self.text));
        if self.notation().ignores_case() && self.head_named(&name).is_none() {
            let head = self.heads.iter().find(|head| head.eq_ignore_ascii_case(&name));
            return head.cloned().unwrap_or(name);
        }
        let inner = names::without_angles(&name);
        let is_wrapped = self.source.dialect().joins_words
            && self.head_named(&name).is_none()
            && self.head_named(inner).is_some();
        if is_wrapped { Cow::Owned(inner.to_owned()) } else { name }
    }

    fn variable(&mut self, span: Span, names: &mut Names) -> Variable {
        let name = self.name_in_directive(span);
        if self.parsed.symbols.find_terminal(&name, true).is_some() {
            self.error(span, format!("expected a variable, found the token {}", code(&name)));
        }
        let variable = self.parsed.symbols.variable(&name);
        names.push((span, variable.into()));
        variable
    }

    /// A pattern can name a character of a class only if that is a terminal of its own.
    pub(super) fn set_apart_for_patterns(&mut self, directives: &[Placed]) {
        if self.parsed.classes.is_empty() {
            return;
        }
        let named = directives.iter().flat_map(|placed| match placed.block.directive() {
            Some(Directive { kind: DirectiveKind::Proof(_, pattern), .. }) => {
                named_characters(placed.text, pattern)
            }
            _ => Vec::new(),
        });
        self.parsed.set_apart(named);
    }

    /// Adds the directives that speak of the rules.
    pub(super) fn finish(mut self, directives: &[Placed], entries: Vec<Variable>) -> Parsed {
        for &placed in directives {
            let Some(directive) = placed.block.directive() else { continue };
            match (&directive.kind, entries.first()) {
                (DirectiveKind::Tokens(tokens), _) => self.doubt_flags(placed, tokens),
                (DirectiveKind::Skip(_), _) if self.is_exact => {
                    let span = directive.keyword.to(directive.argument).shifted(placed.offset);
                    let problem = Diagnostic::new(
                        Code::UnclearNotation,
                        span,
                        "this has no effect, since `%scan exact` skips nothing",
                    );
                    self.parsed
                        .problems
                        .push(problem.with_help("remove it, or write `%scan characters`"));
                }
                (DirectiveKind::Allow(code, subjects), _) => self.allow(placed, *code, subjects),
                (
                    DirectiveKind::Sample { .. }
                    | DirectiveKind::Proof(..)
                    | DirectiveKind::TextProof(..)
                    | DirectiveKind::Assert(_),
                    start,
                ) => {
                    let mut names = Names::new();
                    let check = start
                        .and_then(|&start| self.check(placed.offset, directive, start, &mut names));
                    let kind = check.map_or(tree::DirectiveKind::Other, |check| {
                        tree::DirectiveKind::Check(Box::new(check))
                    });
                    self.add_directive(placed, kind, names);
                }
                _ => {}
            }
        }
        self.parsed.tree.directives.sort_by_key(|directive| directive.span);
        self.parsed.origin.keeps_accents = self.is_exact;
        Parsed { entries, ..self.parsed }
    }

    fn allow(&mut self, placed: Placed, code: Code, subjects: &[Span]) {
        let known = subjects.iter().map(|span| span.shifted(placed.offset)).filter_map(|span| {
            let (name, symbols) = (self.name_in_directive(span), &self.parsed.symbols);
            let variable = symbols.find_variable(&name).map(Symbol::from);
            Some((span, variable.or(symbols.find_terminal(&name, true).map(Symbol::from))?))
        });
        let kind = if subjects.is_empty() {
            tree::DirectiveKind::AllowEverywhere(code)
        } else {
            tree::DirectiveKind::Allow(code)
        };
        self.add_directive(placed, kind, known.collect());
    }

    fn check(
        &mut self,
        offset: u32,
        directive: &Directive,
        start: Variable,
        names: &mut Names,
    ) -> Option<Check> {
        let (keyword, argument) =
            (directive.keyword.shifted(offset), directive.argument.shifted(offset));
        let start =
            directive.start.map_or(start, |name| self.variable(name.shifted(offset), names));
        let (claim, quoted) = match directive.kind {
            DirectiveKind::Sample { ref items, is_derivable } => {
                let mut text = SampleText::default();
                items
                    .iter()
                    .for_each(|item| self.sample_item(item, offset, items.len() == 1, &mut text));
                names.extend(text.names);
                let quoted = text.sample.quoted();
                (Claim::Sample { sample: text.sample, is_derivable, places: text.places }, quoted)
            }
            DirectiveKind::Proof(quantifier, ref alternatives) => {
                self.proof(quantifier, alternatives, offset, argument, names)?
            }
            DirectiveKind::TextProof(quantifier, ref pattern) => {
                (Claim::Text(quantifier, pattern.clone()), format!("/{}/", pattern.source))
            }
            DirectiveKind::Assert(property) => {
                (Claim::Property(property), property.name().to_owned())
            }
            _ => return None,
        };
        let named = directive.start.map(|name| format!("({})", name.shifted(offset).of(self.text)));
        // Only `#` needs no closer, and opens a comment in every notation.
        let written = keyword.of(self.text).trim_end().trim_start_matches([';', '/', '(', '*']);
        let lead = format!("{written}{}", named.unwrap_or_default());
        Some(Check {
            span: keyword.to(argument),
            keyword,
            argument,
            start,
            claim,
            text: format!("{lead} {quoted}"),
        })
    }

    /// The claim, and its pattern with quotes around all terminals. `None` if the pattern is wrong.
    fn proof(
        &mut self,
        quantifier: Quantifier,
        alternatives: &[Alternative],
        offset: u32,
        argument: Span,
        names: &mut Names,
    ) -> Option<(Claim, String)> {
        let terminal = |name: &str, is_token| self.parsed.symbols.find_terminal(name, is_token);
        let variable = |name: &str| self.head_named(name);
        let mut reader =
            PatternReader::new(self.text, offset, self.notation(), &terminal, &variable);
        let pattern = reader.choice(alternatives);
        let PatternReader { problems, mentions, mut edits, .. } = reader;
        let is_sound = problems.iter().all(|problem| !problem.code.is_fatal());
        self.parsed.problems.extend(problems);
        names.extend(mentions);
        for Edit { span, .. } in &mut edits {
            *span = Span { start: span.start - argument.start, end: span.end - argument.start };
        }
        is_sound.then(|| {
            (Claim::Pattern(quantifier, pattern), Edit::apply(argument.of(self.text), &edits))
        })
    }

    /// `%token K /begin/i` declares a token `i`. That may be meant if it has a pattern or a use.
    fn doubt_flags(&mut self, placed: Placed, tokens: &[(Span, Option<TokenPattern>)]) {
        for pair in tokens.windows(2) {
            let [(_, Some(pattern)), (name, None)] = pair else { continue };
            let span = name.shifted(placed.offset);
            let Some(flags) = Flags::after(&pattern.source, span, self.text) else { continue };
            let token = self.parsed.symbols.find_terminal(span.of(self.text), true);
            if self.parsed.terminals_in_rules().any(|used| Some(used) == token) {
                continue;
            }
            let apart = Change::Replace(Span::at(span.start), " ".to_owned());
            let problem = flags.report(Code::UnclearNotation, "is read as one more token");
            self.parsed.problems.push(problem.with_fix("Keep it as a token", apart));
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
                let name = self.name_in_directive(span);
                let is_empty = names::is_epsilon_sign(&name)
                    || self.is_declared_empty(&name)
                    || (is_alone && names::is_epsilon_word(&name));
                let known = self.parsed.symbols.find_variable(&name).map(Symbol::from);
                match known.or(self.parsed.symbols.find_terminal(&name, true).map(Symbol::from)) {
                    Some(symbol) => self.sample_symbol(span, symbol, sample),
                    None if is_empty => {}
                    None if self.source.dialect().is_bare => sample.text(span, self.text),
                    None => {
                        let undefined = self.parsed.symbols.variable(&name).into();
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
        sample.names.push((span, symbol));
        sample.places.push((sample.sample.next_offset(), span.start));
        sample.sample.push_symbol(span.of(self.text), symbol);
    }
}

#[derive(Default)]
struct SampleText {
    sample: Sample,
    places: Vec<(u32, u32)>,
    names: Names,
}

impl SampleText {
    fn text(&mut self, span: Span, file: &str) {
        self.places.push((self.sample.next_offset(), span.start));
        self.sample.push_text(span.of(file));
    }
}
