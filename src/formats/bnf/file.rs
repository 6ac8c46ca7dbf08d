//! An ABNF or GBNF file as a [`Source`]. It is read whole at each edit, since such files are small.

use super::layout::blocks;
use super::parser::{self, Rule};
use super::reader::{Reader, Syntax};
use super::token::{Kind, Token};
use crate::formats::cfg::{Embedded, leaves_the_grammar_alone};
use crate::formats::faults::{not_a_grammar, syntax_error, unreadable_file};
use crate::syntax::keywords::{self, Keyword};
use crate::syntax::print::code;
use crate::syntax::scan::ScanMode;
use crate::syntax::tree::Origin;
use crate::syntax::{
    Diagnostic, Lexeme, MAX_BYTES, Mistake, Notation, Parsed, Source, Span, spelling,
};

pub(crate) struct BnfFile {
    syntax: &'static dyn Syntax,
    text: String,
    tokens: Vec<Token>,
    directives: Embedded,
}

/// Text that could not be read, with the names that may have their rules in it.
struct Fault {
    error: Diagnostic,
    unread: Span,
    heads: Vec<Span>,
}

/// The format settles how rules are written, and that texts are exact.
fn admits(keyword: Keyword) -> bool {
    leaves_the_grammar_alone(keyword) || matches!(keyword, Keyword::Start | Keyword::Token)
}

impl BnfFile {
    pub(crate) fn new(syntax: &'static dyn Syntax, text: String) -> Self {
        let tokens = if text.len() > MAX_BYTES { Vec::new() } else { syntax.tokens(&text) };
        let comments =
            tokens.iter().filter(|token| token.kind == Kind::Comment).map(|token| token.span);
        Self {
            directives: Embedded::in_comments(&text, comments, |keyword, _| admits(keyword)),
            syntax,
            text,
            tokens,
        }
    }

    fn rules(&self) -> (Vec<Rule>, Vec<Fault>) {
        let (text, syntax) = (&self.text, self.syntax);
        let (mut rules, mut faults): (Vec<Rule>, Vec<Fault>) = Default::default();
        for block in blocks(text, &self.tokens, |line| syntax.goes_on(line)) {
            if !matches!(
                block[..],
                [Token { kind: Kind::Name, .. }, Token { kind: Kind::Defines, .. }, ..]
            ) {
                faults.push(self.stray(&block, rules.last()));
                continue;
            }
            let (rule, error) = parser::rule(text, block, |found| syntax.explain(text, found));
            if let Some(error) = error {
                let read = rule.alternatives.last().map_or(rule.arrow, |last| last.span());
                let unread = Span { start: read.end, ..rule.span() };
                // A second arrow may begin a rule of its own.
                let pairs = rule.tokens.windows(2).filter(|pair| pair[1].kind == Kind::Defines);
                faults.push(Fault {
                    error,
                    unread,
                    heads: pairs.map(|pair| pair[0].span).collect(),
                });
            }
            rules.push(rule);
        }
        (rules, faults)
    }

    /// A block that begins as no rule.
    fn stray(&self, block: &[Token], above: Option<&Rule>) -> Fault {
        let (text, syntax) = (&self.text, self.syntax);
        let (first, second) = (block[0], block.get(1).copied());
        let is_head =
            first.kind == Kind::Name && second.is_none_or(|sign| sign.kind == Kind::Other);
        let error = match (is_head, above) {
            (false, Some(_)) => {
                syntax_error(first.span, "expected a new rule, since the one above has ended")
                    .with_help(syntax.how_to_go_on())
            }
            _ if first.kind == Kind::Name => {
                let message =
                    format!("expected `{}` after {}", syntax.arrow(), code(first.span.of(text)));
                let sign =
                    second.filter(|_| is_head).and_then(|sign| sign.span.of(text).chars().next());
                syntax_error(first.span, message).with_mistake(Mistake::NoArrow(sign))
            }
            _ => {
                let message = format!(
                    "expected the name that a rule begins with, found {}",
                    code(first.span.of(text))
                );
                syntax_error(first.span, message)
                    .with_help(format!("a comment begins with `{}`", syntax.comment_sign()))
            }
        };
        let heads = [Some(first.span), above.map(|rule| rule.head)].into_iter().flatten().collect();
        Fault { error, unread: first.span.to(block[block.len() - 1].span), heads }
    }

    fn add_fault(&self, reader: &mut Reader<'_>, Fault { error, unread, .. }: Fault) {
        reader.parsed.tree.unread.push(unread);
        let is_in_sight = error.span.lines(&self.text).contains(unread);
        reader.parsed.problems.push(if is_in_sight {
            error
        } else {
            error.with_related(unread, "so this is not read")
        });
    }
}

impl Source for BnfFile {
    fn text(&self) -> &str {
        &self.text
    }

    fn updated(&self, text: String) -> Box<dyn Source> {
        Box::new(Self::new(self.syntax, text))
    }

    fn parse(&self) -> Parsed {
        if let Some(refusal) = unreadable_file(&self.text) {
            return refusal;
        }
        let (rules, faults) = self.rules();
        if let ([], [first, _, ..]) = (&rules[..], &faults[..]) {
            let example = format!("name {} \"text\"", self.syntax.arrow());
            let format = self.syntax.notation().name().to_uppercase();
            return not_a_grammar(
                first.error.span,
                format!("this is not {format}: no line is a rule such as `{example}`"),
            );
        }
        let origin =
            Origin { notation: self.syntax.notation(), has_own_scanner: true, ..Origin::default() };
        let mut parsed = Parsed { origin, ..Parsed::default() };
        parsed.lexicon.mode = Some(ScanMode::Exact);
        let mut reader = Reader::new(self.syntax, &self.text, parsed);
        rules.iter().for_each(|rule| _ = reader.head_of(rule));
        let named = self
            .tokens
            .iter()
            .filter(|token| token.kind == Kind::Name)
            .map(|token| token.span.of(&self.text));
        let built_in = self.syntax.built_in();
        for name in
            named.filter_map(|name| built_in.iter().find(|known| known.eq_ignore_ascii_case(name)))
        {
            reader.declare_head(name);
        }
        self.directives.token_names().for_each(|name| reader.declare_token(name));
        if !rules.is_empty() {
            reader.in_directives = self.directives.names().collect();
            self.syntax.read(&mut reader, &rules);
        }
        for fault in faults {
            let heads =
                fault.heads.iter().filter_map(|head| reader.find(head.of(&self.text))?.variable());
            let heads = Vec::from_iter(heads.map(|head| (head, fault.error.span)));
            reader.parsed.unfinished.extend(heads);
            self.add_fault(&mut reader, fault);
        }
        self.directives.add_to(reader.parsed, reader.heads)
    }

    fn lexemes(&self, span: Span) -> Vec<Lexeme> {
        // From the line end before the span to the one after it.
        let is_line_end = |token: &Token| token.kind == Kind::LineEnd;
        let before = self.tokens.partition_point(|token| token.span.end <= span.start);
        let first = self.tokens[..before].iter().rposition(is_line_end).unwrap_or(0);
        let after = self.tokens.partition_point(|token| token.span.start <= span.end);
        let rest = self.tokens[after..].iter().position(is_line_end);
        let end = rest.map_or(self.tokens.len(), |length| after + length + 1);
        self.directives
            .within(&self.text, self.tokens[first..end].iter().map(|token| token.lexeme()))
    }

    fn unused_names(&self) -> Vec<&str> {
        self.syntax.built_in()
    }

    fn rename_obstacle(&self, name: &str) -> Option<String> {
        if self.syntax.notation() == Notation::Gbnf && name == "root" {
            return Some("llama.cpp needs a rule called `root`".to_owned());
        }
        let is_head = |pair: &[Token]| {
            pair[1].kind == Kind::Defines && pair[0].span.of(&self.text).eq_ignore_ascii_case(name)
        };
        let is_built_in =
            self.syntax.built_in().contains(&name) && !self.tokens.windows(2).any(is_head);
        is_built_in
            .then(|| format!("{} is a core rule, which this file does not define", code(name)))
    }

    fn can_rewrite_rules(&self) -> bool {
        true
    }

    fn is_name(&self, name: &str) -> bool {
        let is_one_name = matches!(self.syntax.tokens(name)[..], [Token { kind: Kind::Name, span }] if span.range() == (0..name.len()));
        // Both readers take `_`, and neither format has it.
        is_one_name && !name.contains('_')
    }

    fn spell_terminal(&self, text: &str) -> String {
        spelling::text(self.syntax.notation(), text)
    }

    fn directives_like(&self, _: &str) -> Vec<(&'static str, &'static str)> {
        keywords::described(admits)
    }

    fn spell_directive(&self, line: &str) -> String {
        [self.syntax.comment_sign(), line].concat()
    }
}
