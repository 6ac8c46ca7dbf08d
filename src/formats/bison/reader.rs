//! Gives the names and strings of a Bison file their meaning. Linear.
//!
//! A token and its alias are one terminal. It is the alias's text where that can be its spelling,
//! as in `%token PLUS "+"`, and else the token, as in `%token EOL "end of line"`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{self, Token};
use super::parser::{self, File, Lexeme};
use crate::formats::{not_a_grammar, syntax_error};
use crate::grammar::{Builder, Symbol, Variable};
use crate::syntax::names::composed;
use crate::syntax::print::code;
use crate::syntax::{Code, Diagnostic, Lowered, Mention, Outline, Role, Span};

const PREDEFINED: [&str; 3] = ["error", "YYEOF", "YYUNDEF"];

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
        tokens: FxHashMap::from_iter(PREDEFINED.map(|name| (name, None))),
        names: FxHashMap::default(),
    };
    reader.declare_tokens(&file, &tokens);
    let entries = reader.rules(&file);
    let Reader { builder, mut outline, .. } = reader;
    outline.mentions.sort_by_key(|mention| mention.span);
    outline.problems.extend(file.precedence.map(|span| {
        let message = "precedence is ignored: every tree of the rules counts, also those that \
                       Bison's parser would not build";
        Diagnostic::new(Code::IgnoredPrecedence, span, message)
    }));
    Lowered { grammar: builder.finish(entries[0], &entries[1..]), outline }
}

struct Reader<'a> {
    text: &'a str,
    builder: Builder,
    outline: Outline,
    /// Each token, with the alias that spells it.
    tokens: FxHashMap<&'a str, Option<String>>,
    /// The token of each alias.
    names: FxHashMap<String, &'a str>,
}

impl<'a> Reader<'a> {
    fn declare_tokens(&mut self, file: &File, all: &[Lexeme]) {
        // Bison keeps `'+'` and a token with the alias `"+"` apart.
        let characters = all.iter().filter(|(token, _)| *token == Token::Character);
        let characters: FxHashSet<String> =
            characters.filter_map(|(_, span)| lexer::unquote(span.of(self.text))).collect();
        for &(name, alias) in &file.tokens {
            let name = name.of(self.text);
            self.tokens.entry(name).or_default();
            let Some((kind, mut span)) = alias else { continue };
            if kind == Token::Description {
                span = Span { start: span.start + 2, end: span.end - 1 };
            }
            let alias = self.unquote(span);
            let is_spelling = kind == Token::Text
                && !(alias.is_empty() || alias.contains(' ') || characters.contains(&alias));
            if *self.names.entry(alias.clone()).or_insert(name) == name && is_spelling {
                self.tokens.insert(name, Some(alias));
            }
        }
    }

    /// Returns the entry points.
    fn rules(&mut self, file: &File) -> Vec<Variable> {
        let heads = file.productions.iter().map(|it| self.variable(it.head, Role::Head));
        let heads: Vec<Variable> = heads.collect();
        for (production, &head) in file.productions.iter().zip(&heads) {
            for alternative in &production.alternatives {
                let body = alternative.symbols.iter().map(|&(token, span)| {
                    let symbol = self.symbol(token, span);
                    self.outline.mentions.push(Mention { span, symbol, role: Role::Body(head) });
                    symbol
                });
                let body: Vec<Symbol> = body.collect();
                self.builder.rule(head, body);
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
        if self.tokens.remove(name).is_some() {
            let message = format!("{} is declared as a token, so it cannot have rules", code(name));
            self.outline.problems.push(syntax_error(span, message));
        }
        let variable = self.builder.variable(name);
        self.outline.mentions.push(Mention { span, symbol: variable.into(), role });
        variable
    }

    fn symbol(&mut self, token: Token, span: Span) -> Symbol {
        if token == Token::Name {
            let name = span.of(self.text);
            return self.named(if name == "YYerror" { "error" } else { name });
        }
        let text = self.unquote(span);
        match self.names.get(&text).filter(|_| token == Token::Text) {
            Some(name) => self.named(name),
            // To Bison `""` is a terminal like any other.
            None if text.is_empty() => self.builder.token("EMPTY_STRING").into(),
            None => self.builder.literal(&text).into(),
        }
    }

    fn named(&mut self, name: &str) -> Symbol {
        match self.tokens.get(name) {
            None => self.builder.variable(name).into(),
            Some(None) => self.builder.token(name).into(),
            Some(Some(alias)) => {
                let is_new = self.builder.find_terminal(alias, false).is_none();
                let terminal = self.builder.literal(alias);
                if is_new && name != alias {
                    self.outline.lexicon.aliases.push((terminal, name.to_owned()));
                }
                terminal.into()
            }
        }
    }

    fn unquote(&mut self, span: Span) -> String {
        let quoted = span.of(self.text);
        let text = lexer::unquote(quoted).filter(|_| quoted != "''");
        if text.is_none() {
            let fault = if quoted == "''" { "holds no character" } else { "has an invalid escape" };
            self.outline.problems.push(syntax_error(span, format!("{} {fault}", code(quoted))));
        }
        composed(text.as_deref().unwrap_or(quoted)).into_owned()
    }
}
