//! Gives the names and strings of a Bison file their meaning. Linear.

use rustc_hash::FxHashSet;

use super::lexer::{self, Token};
use super::parser::{self, File, Lexeme};
use super::terminals::{Key, Terminals};
use crate::formats::{not_a_grammar, syntax_error};
use crate::grammar::{Builder, Symbol, Variable};
use crate::syntax::print::code;
use crate::syntax::{Code, Diagnostic, Lowered, Mention, Outline, Role, Span};

pub(crate) fn read(text: &str) -> Lowered {
    let tokens = lexer::tokens(text);
    let file = parser::parse(text, &tokens);
    let errors = file.errors.iter().map(|(span, message)| syntax_error(*span, message));
    if file.productions.is_empty() {
        let has_separator = tokens.iter().any(|(token, _)| *token == Token::Separator);
        return match errors.clone().next_back() {
            Some(_) if has_separator => Lowered::without_rules(errors.collect()),
            Some(unclosed) if text.contains("%%") => Lowered::refused(unclosed),
            _ => {
                not_a_grammar(Span::at(0), "a Bison file has its rules after a `%%`; this has none")
            }
        };
    }
    let mut reader = Reader {
        text,
        builder: Builder::default(),
        outline: Outline { problems: errors.collect(), ..Outline::default() },
        terminals: Terminals::new(&file, text),
    };
    for declared in &file.tokens {
        reader.check_literal(declared.symbol);
        declared.alias.into_iter().for_each(|alias| reader.check_literal(alias));
    }
    let entries = reader.rules(&file);
    let Reader { builder, mut outline, terminals, .. } = reader;
    outline.mentions.sort_by_key(|mention| mention.span);
    outline.problems.extend(file.precedence.map(|span| {
        let message = "precedence is ignored: every tree of the rules counts, also those that \
                       Bison's parser would not build";
        Diagnostic::new(Code::IgnoredPrecedence, span, message)
    }));
    let grammar = builder.finish(entries[0], &entries[1..]);
    outline.lexicon = terminals.lexicon(&grammar);
    Lowered { grammar, outline }
}

struct Reader<'a> {
    text: &'a str,
    builder: Builder,
    outline: Outline,
    terminals: Terminals<'a>,
}

impl Reader<'_> {
    /// Returns the entry points.
    fn rules(&mut self, file: &File) -> Vec<Variable> {
        let heads = file.productions.iter().map(|it| self.variable(it.head, Role::Head));
        let heads: Vec<Variable> = heads.collect();
        for (production, &head) in file.productions.iter().zip(&heads) {
            for alternative in &production.alternatives {
                let body = alternative.symbols.iter().map(|&(token, span)| {
                    let symbol = self.symbol((token, span));
                    self.outline.mentions.push(Mention { span, symbol, role: Role::Body(head) });
                    symbol
                });
                let body: Vec<Symbol> = body.collect();
                let rule = self.builder.rule(head, body);
                for &place in &alternative.inner_actions {
                    self.builder.inner_action(rule, place);
                }
                self.outline.rule_spans.push(alternative.span);
            }
        }
        let mut seen = FxHashSet::default();
        let starts = file.starts.iter().map(|&span| self.variable(span, Role::Directive));
        let mut entries: Vec<Variable> = starts.filter(|&it| seen.insert(it)).collect();
        entries.extend(entries.is_empty().then_some(heads[0]));
        // An error may have swallowed rules, so no variable is to be blamed for what it lacks.
        if let Some(&(span, _)) = file.errors.first() {
            let variables = self.outline.mentions.iter().filter_map(|it| it.symbol.variable());
            let mut variables: Vec<_> = variables.map(|variable| (variable, span)).collect();
            variables.sort_unstable();
            variables.dedup();
            self.outline.unfinished = variables;
        }
        entries
    }

    fn variable(&mut self, span: Span, role: Role) -> Variable {
        let name = span.of(self.text);
        if self.terminals.undeclare(name) {
            let message = format!("{} is declared as a token, so it cannot have rules", code(name));
            self.outline.problems.push(syntax_error(span, message));
        }
        let variable = self.builder.variable(name);
        self.outline.mentions.push(Mention { span, symbol: variable.into(), role });
        variable
    }

    fn symbol(&mut self, lexeme: Lexeme) -> Symbol {
        self.check_literal(lexeme);
        match self.terminals.get(Key::new(lexeme, self.text), &mut self.builder) {
            Ok(terminal) => terminal.into(),
            Err(name) => self.builder.variable(name).into(),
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
        self.outline.problems.push(syntax_error(span, format!("{} {fault}", code(quoted))));
    }
}
