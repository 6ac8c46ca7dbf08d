//! Gives the names and strings of a Bison file their meaning. Linear.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::lexer::{self, Token};
use super::parser::{self, Alternative, File, Lexeme};
use super::terminals::{Key, Terminals};
use crate::formats::faults::{not_a_grammar, syntax_error};
use crate::grammar::{Symbol, Variable};
use crate::syntax::print::code;
use crate::syntax::tree::{Directive, DirectiveKind, Kind};
use crate::syntax::{Code, Diagnostic, Parsed, Span};

pub(crate) fn read(text: &str) -> Parsed {
    let tokens = lexer::tokens(text);
    let file = parser::parse(text, &tokens);
    let errors = file.errors.iter().map(|(span, message)| syntax_error(*span, message));
    if file.productions.is_empty() {
        let has_separator = tokens.iter().any(|(token, _)| *token == Token::Separator);
        return match errors.clone().next_back() {
            Some(_) if has_separator => Parsed::without_rules(errors.collect()),
            Some(unclosed) if text.contains("%%") => Parsed::refused(unclosed),
            _ => {
                not_a_grammar(Span::at(0), "a Bison file has its rules after a `%%`; this has none")
            }
        };
    }
    let mut reader = Reader {
        text,
        parsed: Parsed::without_rules(errors.collect()),
        terminals: Terminals::new(&file, text),
    };
    for declared in &file.tokens {
        reader.check_literal(declared.symbol);
        declared.alias.into_iter().for_each(|alias| reader.check_literal(alias));
    }
    reader.rules(&file);
    let Reader { mut parsed, terminals, .. } = reader;
    parsed.problems.extend(file.precedence.map(|span| {
        let message = "precedence is ignored: every tree of the rules counts, also those that \
                       Bison's parser would not build";
        Diagnostic::new(Code::IgnoredPrecedence, span, message)
    }));
    parsed.lexicon = terminals.lexicon();
    parsed
}

struct Reader<'a> {
    text: &'a str,
    parsed: Parsed,
    terminals: Terminals<'a>,
}

impl Reader<'_> {
    fn rules(&mut self, file: &File) {
        let heads = Vec::from_iter(file.productions.iter().map(|rule| self.variable(rule.head)));
        for (production, &head) in file.productions.iter().zip(&heads) {
            production.alternatives.iter().for_each(|alternative| self.alternative(alternative));
            self.parsed.tree.end_production(head, Some(production.head), None);
        }
        let mut seen = FxHashSet::default();
        for &span in &file.starts {
            let entry = self.variable(span);
            self.parsed.entries.extend(seen.insert(entry).then_some(entry));
            let names = vec![(span, entry.into())];
            self.parsed.tree.directives.push(Directive { span, kind: DirectiveKind::Start, names });
        }
        if self.parsed.entries.is_empty() {
            self.parsed.entries.push(heads[0]);
        }
        // An error may have swallowed rules, so no variable is to be blamed for what it lacks.
        if let Some(&(error, _)) = file.errors.first() {
            let used = self.parsed.tree.nodes().filter_map(|(_, kind)| match kind {
                Kind::Symbol(symbol) => symbol.variable(),
                _ => None,
            });
            let variables = BTreeSet::from_iter(used.chain(heads).chain(seen));
            self.parsed.unfinished =
                variables.into_iter().map(|variable| (variable, error)).collect();
        }
    }

    fn alternative(&mut self, alternative: &Alternative) {
        let node =
            self.parsed.tree.open(alternative.span, Kind::Alternative { lead: alternative.lead });
        let mut actions = alternative.inner_actions.iter().peekable();
        for place in 0..=alternative.symbols.len() {
            while actions.next_if_eq(&&place).is_some() {
                self.parsed.tree.leaf(alternative.span, Kind::Action);
            }
            if let Some(&lexeme) = alternative.symbols.get(place) {
                let symbol = self.symbol(lexeme);
                self.parsed.tree.leaf(lexeme.1, Kind::Symbol(symbol));
            }
        }
        self.parsed.tree.close(node);
    }

    fn variable(&mut self, span: Span) -> Variable {
        let name = span.of(self.text);
        if self.terminals.undeclare(name) {
            let message = format!("{} is declared as a token, so it cannot have rules", code(name));
            self.parsed.problems.push(syntax_error(span, message));
        }
        self.parsed.symbols.variable(name)
    }

    fn symbol(&mut self, lexeme: Lexeme) -> Symbol {
        self.check_literal(lexeme);
        match self.terminals.get(Key::new(lexeme, self.text), &mut self.parsed.symbols) {
            Ok(terminal) => terminal.into(),
            Err(name) => self.parsed.symbols.variable(name).into(),
        }
    }

    fn check_literal(&mut self, (token, span): Lexeme) {
        let written = span.of(self.text);
        let quoted = match token {
            Token::Name => return,
            Token::Description => &written[2..written.len() - 1],
            _ => written,
        };
        let fault = match lexer::unquote(quoted) {
            None => "has an invalid escape",
            Some(_) if quoted == "''" => "holds no character",
            Some(_) => return,
        };
        self.parsed.problems.push(syntax_error(span, format!("{} {fault}", code(quoted))));
    }
}
