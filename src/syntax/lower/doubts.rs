//! Never a silent misread: the places where a file may mean something other than what was read.

use rustc_hash::FxHashSet;

use super::bare::DOUBTFUL_MARKS;
use super::notation_change::{pin, stray_quotes, unclear};
use crate::grammar::{Grammar, Variable};
use crate::syntax::ast::ItemKind;
use crate::syntax::lexer::Kind;
use crate::syntax::names::{Speller, canonical, is_word};
use crate::syntax::notation::{is_letter_name, words};
use crate::syntax::print::{code, quote};
use crate::syntax::requote::{Reading, is_repetition};
use crate::syntax::{
    Change, Code, Diagnostic, Lowered, Mention, Notation, Outline, Role, Source, Span,
};

pub(crate) fn add(source: &Source, Lowered { grammar, outline }: &mut Lowered) {
    let file = File { source, text: source.text(), grammar, outline };
    let doubts = match outline.notation {
        Notation::Quoted => Vec::from_iter(
            stray_quotes(source, grammar, outline, file.infix_sign())
                .or_else(|| file.infix_sign().map(|it| repeats(file.text, it))),
        ),
        _ => [
            file.lone_marks(),
            file.operators(),
            file.between_symbols(),
            file.trailing_numbers(),
            file.context_in_head(),
            file.typos(),
        ]
        .concat(),
    };
    outline.problems.extend(doubts);
}

fn repeats(text: &str, sign: Span) -> Diagnostic {
    let (written, quoted) = (sign.of(text), quote(sign.of(text)));
    let gap = Span::new(text[..sign.start as usize].trim_end().len(), sign.start as usize);
    unclear(
        sign,
        format!("`{written}` repeats the symbol before it; as a terminal it is written `{quoted}`"),
    )
    .with_fix(format!("Change to `{quoted}`"), Change::Replace(sign, quoted))
    .with_fix(
        format!("`{written}` repeats: join it to its symbol"),
        Change::Replace(gap, String::new()),
    )
}

struct File<'a> {
    source: &'a Source,
    text: &'a str,
    grammar: &'a Grammar,
    outline: &'a Outline,
}

impl File<'_> {
    /// The terminals in bodies that are written as themselves, each with the head of its rule.
    fn terminals(&self) -> impl Iterator<Item = (Span, &str, Variable)> {
        self.outline.mentions.iter().filter_map(|&Mention { span, symbol, role }| match role {
            Role::Body(head) if symbol.terminal().is_some_and(|it| !self.grammar.is_token(it)) => {
                Some((span, self.grammar.name(symbol), head))
            }
            _ => None,
        })
    }

    fn is_head(&self, heads: &FxHashSet<&str>, word: &str) -> bool {
        heads.contains(&*canonical(word))
    }

    fn heads(&self) -> FxHashSet<&str> {
        self.outline
            .definitions
            .iter()
            .map(|definition| self.grammar.name(definition.head))
            .collect()
    }

    /// The first `+` or `*` that stands apart between two names, as in `E + T`.
    fn infix_sign(&self) -> Option<Span> {
        let has_ebnf = self.grammar.variables().any(|variable| self.grammar.is_helper(variable));
        let mut blocks = self.source.blocks().filter(|it| {
            has_ebnf && self.source.pinned().is_none() && !it.block.rules().is_empty()
        });
        blocks.find_map(|placed| {
            let infix = placed.block.tokens.windows(3).find(|run| {
                matches!(
                    [run[0].kind, run[1].kind, run[2].kind],
                    [Kind::Name, Kind::Plus | Kind::Star, Kind::Name]
                ) && run[0].span.end < run[1].span.start
            });
            infix.map(|run| run[1].span.shifted(placed.offset))
        })
    }

    fn lone_marks(&self) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::default();
        let rules = self.grammar.rules().filter(|&rule| self.grammar.body(rule).len() == 1);
        let marks = rules
            .map(|rule| (self.outline.rule_span(rule), rule))
            .filter(|(span, _)| DOUBTFUL_MARKS.contains(&span.of(self.text)));
        let doubt = |(span, _): (Span, _)| {
            let mark = span.of(self.text);
            unclear(span, format!("`{mark}` is read as a terminal; if it is the empty word, write `ε` or declare `%epsilon {mark}`"))
                .with_fix(format!("`{mark}` is the empty word: add `%epsilon {mark}`"), Change::Declare(format!("%epsilon {mark}")))
                .with_fix(format!("`{mark}` is a terminal: put the terminals in quotes"), Change::Requote(Reading::Literal))
        };
        marks
            .filter(|&(span, rule)| {
                self.grammar.body(rule)[0].terminal().is_some() && seen.insert(span.of(self.text))
            })
            .map(doubt)
            .collect()
    }

    /// The first `b*`, `{ }`, `...` and `||`.
    fn operators(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let repeats = |&(span, ..): &(Span, &str, Variable)| is_repetition(self.text, span);
        if let Some((span, sign, _)) =
            self.terminals().find(repeats).filter(|_| self.source.pinned().is_none())
        {
            let problem = unclear(span, format!("`{sign}` is read as a terminal; it repeats only in a file whose terminals are in quotes"))
                .with_fix(format!("`{sign}` repeats: put the terminals in quotes"), Change::Requote(Reading::Repetition));
            found.push(pin(problem, &format!("`{sign}` is a terminal"), self.outline.notation));
        }
        // BNF with names in `<>` is often EBNF too.
        let is_bnf = self.grammar.name(self.grammar.start()).starts_with('<')
            && self.source.pinned().is_none();
        if let Some((span, sign, _)) =
            self.terminals().find(|(_, sign, _)| is_bnf && ["{", "["].contains(sign))
        {
            let problem = unclear(span, format!("`{sign}` is read as a terminal; brackets are EBNF only in a file whose terminals are in quotes"))
                .with_fix("Brackets are EBNF: put the terminals in quotes", Change::Requote(Reading::Brackets));
            found.push(pin(problem, "Brackets are terminals", self.outline.notation));
        }
        if let Some(&span) =
            self.outline.rule_spans.iter().find(|span| ["...", "…"].contains(&span.of(self.text)))
        {
            let message = "these dots are read as terminal text; write each alternative, or `\"a\"..\"z\"` in a file whose terminals are in quotes";
            found.push(
                unclear(span, message)
                    .with_fix("Put the terminals in quotes", Change::Requote(Reading::Literal)),
            );
        }
        if let Some((span, ..)) =
            self.terminals().find(|(span, ..)| self.text[span.start as usize..].starts_with("||"))
        {
            let span = Span { end: span.start + 2, ..span };
            found.push(
                unclear(
                    span,
                    "`||` is read as terminal text; an empty alternative is written `| ε |`",
                )
                .with_fix("It is an empty alternative", Change::Replace(span, "| ε |".to_owned()))
                .with_fix(
                    "It is a terminal: put the terminals in quotes",
                    Change::Requote(Reading::Literal),
                ),
            );
        }
        found
    }

    /// A `λ`, a comment or a second rule in the middle of a body.
    fn between_symbols(&self) -> Vec<Diagnostic> {
        let (heads, mut found) = (self.heads(), Vec::new());
        for placed in self.source.blocks() {
            let Some(rule) = placed.block.rules().first() else { continue };
            let arrow = rule.arrow.of(placed.text);
            for item in rule
                .alternatives
                .iter()
                .flat_map(|it| &it.items)
                .filter(|it| it.kind == ItemKind::Bare)
            {
                let (span, text) = (item.span.shifted(placed.offset), item.span.of(placed.text));
                let part =
                    |at: usize, length: usize| Span::new(at, at + length).shifted(span.start);
                let lambda = text.find('λ').map(|at| part(at, 'λ'.len_utf8()));
                if let Some(lambda) = lambda.filter(|&it| {
                    it != span
                        && self.outline.mention_at(it.start).is_none_or(|m| m.span.end == it.start)
                }) {
                    found.push(
                        unclear(lambda, "`λ` is read as the empty word, which adds nothing beside other symbols")
                            .with_fix("`λ` is a terminal: put the terminals in quotes", Change::Requote(Reading::Lambda))
                            .with_fix("`λ` is the empty word: remove it", Change::Replace(lambda, String::new())),
                    );
                }
                let second_rule =
                    text.split_once(arrow).filter(|_| arrow.len() > 1).and_then(|(before, _)| {
                        let at = before.rfind([',', ';'])?;
                        let name = before[at + 1..].trim();
                        let gap = before[at + 1..].len() - before[at + 1..].trim_start().len();
                        (name.starts_with(char::is_uppercase) && !name.contains(' '))
                            .then(|| part(at, 1 + gap))
                    });
                if let Some(span) = second_rule {
                    found.push(
                        unclear(span, "what follows is read as more of this rule; each rule needs a line of its own")
                            .with_fix("Begin a new line here", Change::Replace(span, self.source.line_end().to_owned()))
                            .with_fix("It is one rule: put the terminals in quotes", Change::Requote(Reading::Literal)),
                    );
                }
            }
            for pair in placed
                .block
                .tokens
                .windows(2)
                .filter(|pair| pair[1].kind.is_comment() && !pair[0].kind.is_trivia())
            {
                let comment = pair[1].span.of(placed.text);
                let is_symbol =
                    |word: &str| self.is_head(&heads, word) || word.chars().count() == 1;
                if words(comment).all(|(_, word)| is_symbol(word))
                    && words(comment).any(|(_, word)| self.is_head(&heads, word))
                    && !comment.starts_with("/*")
                {
                    let sign = if comment.starts_with('#') { "#" } else { "//" };
                    let message = format!(
                        "this is read as a comment; `{sign}` is a terminal here only in a file whose terminals are in quotes"
                    );
                    let problem = unclear(pair[1].span.shifted(placed.offset), message);
                    found.push(problem.with_fix(
                        "Put the terminals in quotes",
                        Change::Requote(Reading::Literal),
                    ));
                }
            }
        }
        found
    }

    /// A head like `aB` among single capitals is most likely two symbols.
    fn context_in_head(&self) -> Vec<Diagnostic> {
        let is_mixed = |name: &str| {
            name.len() <= 4
                && name.starts_with(char::is_lowercase)
                && name.contains(char::is_uppercase)
        };
        let mixed = self.outline.definitions.iter().find(|it| is_mixed(self.grammar.name(it.head)));
        let doubt = |head: Span| {
            unclear(
                head,
                format!(
                    "{} is read as one name; a context-free rule has a single variable before its arrow",
                    code(head.of(self.text))
                ),
            )
        };
        Vec::from_iter(
            mixed
                .filter(|_| is_letter_name(self.grammar.name(self.grammar.start())))
                .map(|it| doubt(it.head_span)),
        )
    }

    /// Every alternative ends in a number, as in `NP -> Det N : 0.5`.
    fn trailing_numbers(&self) -> Vec<Diagnostic> {
        let ends_in_number = |span: &Span| {
            let rest =
                span.of(self.text).trim_end_matches(|it: char| it.is_ascii_digit() || it == '.');
            rest.len() < span.range().len() && rest.ends_with([' ', '\t', ':', '('])
        };
        let spans = &self.outline.rule_spans;
        let message = "every alternative ends in a number, which is read as a terminal; a weight is written `[0.5]`";
        Vec::from_iter(
            (spans.len() >= 4 && spans.iter().all(ends_in_number))
                .then(|| unclear(spans[0], message)),
        )
    }

    fn typos(&self) -> Vec<Diagnostic> {
        if self.outline.notation != Notation::Spaced {
            return Vec::new();
        }
        let heads =
            self.grammar.named_variables().filter(|&it| !self.grammar.rules_of(it).is_empty());
        let mut speller = Speller::new(
            heads.map(|head| self.grammar.name(head)).filter(|name| !name.starts_with('<')),
        );
        // `Noun -> noun` shows that the author tells the two apart.
        let is_lexical = |&(_, word, head): &(Span, &str, Variable)| {
            word.to_lowercase() == self.grammar.name(head).to_lowercase()
        };
        let mut nearest: rustc_hash::FxHashMap<&str, Option<&str>> =
            self.terminals().filter(is_lexical).map(|(_, word, _)| (word, None)).collect();
        let spelt = self
            .terminals()
            .filter(|(_, word, _)| word.starts_with(is_word) && word.chars().nth(3).is_some());
        let doubts = spelt.filter_map(|(span, word, head)| {
            let near = (*nearest.entry(word).or_insert_with(|| speller.nearest(word)))?;
            let message = format!(
                "{} is read as a terminal; did you mean the variable {}?",
                code(word),
                code(near)
            );
            let problem = Diagnostic::new(Code::ProbableTypo, span, message).about(head);
            Some(problem.with_fix(
                format!("Change to {}", code(near)),
                Change::Replace(span, near.to_owned()),
            ))
        });
        doubts.collect()
    }
}
