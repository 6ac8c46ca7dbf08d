//! A Bison file as a [`Source`]. It is read whole after each edit, and its code is never rewritten.

use std::sync::OnceLock;

use super::directives::Directive;
use super::lexer::{self, Token};
use super::parser::{self, File};
use super::writer::{is_identifier, quoted};
use super::{names, reader};
use crate::formats::cfg::{Embedded, leaves_the_grammar_alone};
use crate::formats::faults::unreadable_file;
use crate::syntax::keywords::{self, Keyword};
use crate::syntax::{Class, Diagnostic, Label, Lexeme, Parsed, Source, Span};

pub(crate) struct BisonFile {
    text: String,
    /// With the comments. A file that is refused unread has none.
    tokens: Vec<parser::Lexeme>,
    file: File,
    embedded: Embedded,
    lexemes: OnceLock<Vec<Lexeme>>,
}

impl BisonFile {
    pub(crate) fn new(text: String) -> Self {
        let tokens =
            if unreadable_file(&text).is_some() { Vec::new() } else { lexer::tokens(&text) };
        let comments = tokens.iter().filter(|(token, _)| *token == Token::Comment);
        let embedded = Embedded::in_comments(&text, comments.map(|&(_, span)| span), is_ours);
        let file = parser::parse(&text, &tokens);
        Self { text, tokens, file, embedded, lexemes: OnceLock::new() }
    }

    fn all_lexemes(&self) -> Vec<Lexeme> {
        let (mut own, mut done) = (Vec::new(), 0);
        for &(token, span) in &self.tokens {
            own.extend(line_ends(&self.text, Span { start: done, end: span.start }));
            own.push(Lexeme { class: class(token, span.of(&self.text)), span });
            done = span.end;
        }
        own.extend(line_ends(&self.text, Span::new(done as usize, self.text.len())));
        self.embedded.within(&self.text, own.into_iter())
    }

    /// Whether a line after the last declaration above the rules is still above the `%%`.
    fn has_room_for_declaration(&self) -> bool {
        let Some(separator) = self.file.separator else { return true };
        let first_rule = self.file.productions.first().map_or(separator, |rule| rule.head);
        let line = Span::at(separator.start).lines(&self.text).start;
        let is_plain =
            !Span::at(line).to(first_rule).of(&self.text).replace("%%", "").contains('%');
        let mut above = self.file.declarations.iter().filter(|line| line.span < separator);
        is_plain && above.next_back().is_some_and(|last| last.span.end < line)
    }
}

/// Whether the `line` in a comment is a directive of prestar's, and not one of Bison's that is turned off.
fn is_ours(keyword: Keyword, line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_bisons = words.next().is_some_and(|first| Directive::named(first).is_some());
    match keyword {
        Keyword::Token => words.nth(1).is_some_and(|pattern| {
            pattern.starts_with('/') && !pattern.starts_with("//") && !pattern.starts_with("/*")
        }),
        Keyword::Skip | Keyword::Scan => true,
        _ => leaves_the_grammar_alone(keyword) && !is_bisons,
    }
}

fn class(token: Token, written: &str) -> Class {
    match token {
        Token::Comment => Class::Comment,
        Token::Separator | Token::Directive => Class::Directive,
        Token::Name => Class::Name,
        Token::Number => Class::Number,
        Token::Character | Token::Text | Token::Description => Class::Literal,
        Token::Invalid if written.starts_with(['"', '\'']) => Class::UnclosedLiteral,
        Token::Invalid if written.starts_with("/*") => Class::Comment,
        Token::Colon | Token::Bar => Class::Operator,
        _ => Class::Other,
    }
}

/// Those in a `gap` between tokens.
fn line_ends(text: &str, gap: Span) -> impl Iterator<Item = Lexeme> + '_ {
    let starts = gap.of(text).match_indices(['\n', '\r']).map(move |(at, _)| gap.start + at as u32);
    starts
        .filter(|&start| !text[..=start as usize].ends_with("\r\n"))
        .map(|start| Lexeme { class: Class::LineEnd, span: Span::at(start).with_line_end(text) })
}

impl Source for BisonFile {
    fn text(&self) -> &str {
        &self.text
    }

    fn updated(&self, text: String) -> Box<dyn Source> {
        Box::new(Self::new(text))
    }

    fn parse(&self) -> Parsed {
        unreadable_file(&self.text)
            .unwrap_or_else(|| reader::read(&self.text, &self.file, &self.embedded))
    }

    fn lexemes(&self, span: Span) -> Vec<Lexeme> {
        let all = self.lexemes.get_or_init(|| self.all_lexemes());
        let rules = self.file.productions.iter().map(|rule| rule.layout.extent);
        let items = rules.chain(self.file.declarations.iter().map(|line| line.span));
        let wide = items.filter(|item| item.touches(span)).fold(span, |wide, item| Span {
            start: wide.start.min(item.start),
            end: wide.end.max(item.end),
        });
        // Whole lines, and the comments after them.
        let is_line_end = |lexeme: &Lexeme| lexeme.class == Class::LineEnd;
        let before = &all[..all.partition_point(|lexeme| lexeme.span.end <= wide.start)];
        let first = before.iter().rposition(is_line_end).map_or(0, |end| end + 1);
        let after = all.partition_point(|lexeme| lexeme.span.start < wide.end);
        let rest = all[after..].iter().skip_while(|lexeme| !is_line_end(lexeme));
        let beyond = rest.skip_while(|next| is_line_end(next) || next.class == Class::Comment);
        all[first..all.len() - beyond.count()].to_vec()
    }

    fn labels(&self) -> Vec<Label> {
        names::labels(&self.file, &self.text)
    }

    fn unused_names(&self) -> Vec<&str> {
        let places = names::unused_tokens(&self.file, &self.text).into_iter();
        let mut names = Vec::from_iter(places.map(|(_, span)| span.of(&self.text)));
        names.sort_unstable();
        names.dedup();
        names
    }

    fn rename_obstacle(&self, name: &str) -> Option<String> {
        names::rename_obstacle(&self.file, &self.tokens, &self.text, name)
    }

    /// A token that is declared and unused is in no grammar, but its name is taken.
    fn is_name(&self, name: &str) -> bool {
        is_identifier(name) && !self.unused_names().contains(&name)
    }

    fn spell_terminal(&self, text: &str) -> String {
        // To Bison `'+'` and `"+"` are two terminals, so the file's own spelling comes first.
        let is_it = |token: Token, span: Span| {
            matches!(token, Token::Character | Token::Text)
                && lexer::unquote(span.of(&self.text)).is_some_and(|value| value == text)
        };
        let symbols = self.file.alternatives().flat_map(|alternative| &alternative.symbols);
        let aliases = self.file.tokens.iter().filter_map(|declared| declared.alias.as_ref());
        match symbols.chain(aliases).find(|&&(token, span)| is_it(token, span)) {
            Some((_, span)) => span.of(&self.text).to_owned(),
            None => quoted(text, text.len() == 1),
        }
    }

    fn directives_like(&self, begun: &str) -> Vec<(&'static str, &'static str)> {
        if begun.starts_with('%') {
            return Directive::names().map(|name| (&name[1..], "")).collect();
        }
        keywords::described(|keyword| {
            leaves_the_grammar_alone(keyword)
                || matches!(keyword, Keyword::Token | Keyword::Skip | Keyword::Scan)
        })
    }

    fn spell_directive(&self, line: &str) -> String {
        let keyword = line.split_whitespace().next().and_then(Keyword::of);
        match keyword {
            Some(keyword) if is_ours(keyword, line) => format!("//{line}"),
            // Among the rules, a declaration needs a closer.
            Some(Keyword::Token | Keyword::Start) if self.has_room_for_declaration() => {
                line.to_owned()
            }
            Some(Keyword::Token | Keyword::Start) => format!("{line};"),
            _ => format!("//{line}"),
        }
    }

    /// Declarations come first, so a file is without rules for a while.
    fn just_begun(&self) -> Option<Vec<Diagnostic>> {
        let first = self.tokens.iter().find(|(token, _)| *token != Token::Comment);
        let begins_well = first.is_none_or(|(token, _)| {
            matches!(token, Token::Directive | Token::Prologue | Token::Separator)
        });
        let is_begun = begins_well && self.file.productions.is_empty();
        (is_begun && unreadable_file(&self.text).is_none()).then(|| self.file.errors.clone())
    }
}
