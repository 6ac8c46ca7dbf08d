//! The directives of a file in another format. They are written as in `quoted` notation.

use std::sync::Arc;

use super::comments::Marked;
use super::dialect::Family;
use super::reading::Blocks;
use super::token::Kind;
use super::{ast, lexemes, resolve};
use crate::automata::Input;
use crate::syntax::keywords::{KEYWORDS, Keyword};
use crate::syntax::names::Speller;
use crate::syntax::tree::DirectiveKind;
use crate::syntax::{Class, Lexeme, Parsed, Span};

pub(crate) struct Embedded {
    /// A copy of the file with all else blanked out, so that places stay the same.
    blocks: Blocks,
    /// Each directive from its `%`, in order.
    spans: Vec<Span>,
    /// Where the comment of each begins, if they are in comments.
    openers: Vec<u32>,
}

impl Embedded {
    /// Each of `spans` is a directive from its `%`. They are in order, and on lines of their own.
    pub(crate) fn new(text: &str, spans: Vec<Span>) -> Self {
        let mut copy = String::new();
        for span in &spans {
            // Line ends only beside a directive, since each is a token.
            let gap = span.start as usize - copy.len();
            copy.extend((0..gap).map(|at| if at == 0 || at + 1 == gap { '\n' } else { ' ' }));
            copy += span.of(text);
        }
        Self { blocks: Blocks::new(Arc::new(copy), Family::Embedded), spans, openers: Vec::new() }
    }

    /// Takes those of `comments` that are directives. `admits` is asked with the keyword and with the
    /// text from the `%` on. A misspelt keyword counts too, so that it gets its error.
    pub(crate) fn in_comments(
        text: &str,
        comments: impl Iterator<Item = Span>,
        admits: impl Fn(Keyword, &str) -> bool,
    ) -> Self {
        let mut speller = Speller::new(KEYWORDS.iter().map(|entry| entry.1));
        let spans = comments.filter_map(|comment| {
            let marked = Marked::at(comment.of(text))?;
            let keyword = Keyword::named(marked.name).or_else(|| {
                // A keyword that is still being typed is no slip.
                Keyword::named(
                    speller.nearest(marked.name).filter(|near| !near.starts_with(marked.name))?,
                )
            })?;
            let span = Span::new(marked.opener.len(), marked.end).shifted(comment.start);
            admits(keyword, span.of(text)).then_some((span, comment.start))
        });
        let (spans, openers) = spans.unzip();
        Self { openers, ..Self::new(text, spans) }
    }

    /// The names that `%token` declares, which the rules must take for tokens.
    pub(crate) fn token_names(&self) -> impl Iterator<Item = &str> {
        self.blocks.blocks().flat_map(|placed| {
            let tokens = match placed.block.directive().map(|directive| &directive.kind) {
                Some(ast::DirectiveKind::Tokens(tokens)) => &tokens[..],
                _ => &[],
            };
            tokens.iter().map(move |(name, _)| name.of(placed.text))
        })
    }

    /// The place of each name in a directive.
    pub(crate) fn names(&self) -> impl Iterator<Item = Span> {
        let tokens = self.blocks.blocks().flat_map(|placed| placed.tokens());
        tokens.filter(|token| token.kind == Kind::Name).map(|token| token.span)
    }

    /// Adds the directives to `parsed`, which has the file's rules and its entry points. The variables
    /// with rules must be its first `heads`. A `%start` replaces the entry points.
    pub(crate) fn add_to(&self, parsed: Parsed, heads: usize) -> Parsed {
        if self.spans.is_empty() {
            return parsed;
        }
        let mut parsed = resolve::resolve_embedded(&self.blocks, parsed, heads);
        // To a user a directive begins with its comment.
        for directive in &mut parsed.tree.directives {
            let own = self.spans.binary_search_by_key(&directive.span.start, |span| span.start);
            let Some(&opener) = own.ok().and_then(|index| self.openers.get(index)) else {
                continue;
            };
            directive.span.start = opener;
            if let DirectiveKind::Check(check) = &mut directive.kind {
                check.span.start = opener;
            }
        }
        parsed
    }

    /// For an automaton, whose terminals are `inputs`. The result has one variable, which stands for
    /// the start, and no rules.
    pub(crate) fn about_inputs(&self, inputs: &[Input]) -> Parsed {
        resolve::resolve_directives(&self.blocks, inputs)
    }

    /// The lexemes of a file, with each comment that is a directive taken apart.
    pub(crate) fn within(&self, text: &str, own: impl Iterator<Item = Lexeme>) -> Vec<Lexeme> {
        let mut found = Vec::new();
        for lexeme in own {
            let marked =
                Marked::at(lexeme.span.of(text)).filter(|_| lexeme.class == Class::Comment);
            let Some(marked) = marked else {
                found.push(lexeme);
                continue;
            };
            let [name_end, end] =
                [marked.name_end(), marked.end].map(|at| lexeme.span.start + at as u32);
            let is_taken = self.spans.binary_search_by_key(&end, |span| span.end).is_ok();
            // Completion needs a keyword before it is whole.
            let is_begun =
                name_end == end && KEYWORDS.iter().any(|entry| entry.1.starts_with(marked.name));
            if !is_taken && !is_begun {
                found.push(lexeme);
                continue;
            }
            found.push(Lexeme {
                class: Class::Directive,
                span: Span { end: name_end, ..lexeme.span },
            });
            if is_taken {
                let parts = lexemes::around(&self.blocks, Span::at(name_end - 1)).into_iter();
                found
                    .extend(parts.filter(|part| Span { start: name_end, end }.contains(part.span)));
            }
            if end < lexeme.span.end {
                found.push(Lexeme {
                    class: Class::Comment,
                    span: Span { start: end, ..lexeme.span },
                });
            }
        }
        found
    }
}
