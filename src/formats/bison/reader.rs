//! Gives the names and strings of a Bison file their meaning. Linear.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::declarations::{Levels, expectations};
use super::directives::Directive;
use super::lexer::{self, Token};
use super::parser::{Alternative, Declaration, File, Lexeme};
use super::terminals::{Key, Terminals};
use crate::formats::cfg::Embedded;
use crate::formats::faults::{not_a_grammar, syntax_error};
use crate::grammar::{Symbol, Variable};
use crate::syntax::print::code;
use crate::syntax::tree::{self, DirectiveKind, Kind};
use crate::syntax::{Code, Diagnostic, Parsed, Span};

pub(super) fn read(text: &str, file: &File, embedded: &Embedded) -> Parsed {
    let errors = file.errors.clone();
    if file.productions.is_empty() {
        return match errors.last() {
            Some(_) if file.separator.is_some() => Parsed::without_rules(errors),
            Some(unclosed) if text.contains("%%") => Parsed::refused(unclosed.clone()),
            _ => {
                not_a_grammar(Span::at(0), "a Bison file has its rules after a `%%`; this has none")
            }
        };
    }
    let mut parsed = Parsed::without_rules([errors, file.doubts.clone()].concat());
    let terminals = Terminals::new(file, text, embedded.token_names());
    let levels = Levels::new(file, text, &terminals, &mut parsed);
    let mut reader = Reader { text, parsed, terminals, levels };
    for declared in &file.tokens {
        reader.check_literal(declared.symbol);
        declared.alias.into_iter().for_each(|alias| reader.check_literal(alias));
    }
    let heads = reader.rules(file);
    reader.note_names(file, heads);
    let Reader { mut parsed, terminals, levels, .. } = reader;
    levels.assign(file, text, &terminals, &mut parsed);
    parsed.problems.extend(file.dynamic_choice.map(|span| {
        let message = format!(
            "{} is ignored: the trees that it would choose among all count",
            code(span.of(text))
        );
        Diagnostic::new(Code::IgnoredPrecedence, span, message)
    }));
    parsed.origin.expectations = expectations(file, text);
    parsed.lexicon = terminals.lexicon();
    embedded.add_to(parsed, heads)
}

struct Reader<'a> {
    text: &'a str,
    parsed: Parsed,
    terminals: Terminals<'a>,
    levels: Levels<'a>,
}

impl Reader<'_> {
    /// Returns the number of variables with rules, which come first.
    fn rules(&mut self, file: &File) -> usize {
        let heads = Vec::from_iter(file.productions.iter().map(|rule| self.variable(rule.head)));
        let defined = self.parsed.symbols.variables().len();
        for (production, &head) in file.productions.iter().zip(&heads) {
            production.alternatives.iter().for_each(|alternative| self.alternative(alternative));
            self.parsed.tree.end_production(head, Some(production.head), Some(production.layout));
        }
        let mut seen = FxHashSet::default();
        let starts = file.declarations.iter().filter(|line| line.directive == Directive::Start);
        let names =
            starts.flat_map(Declaration::symbols).filter(|(token, _)| *token == Token::Name);
        for (_, span) in names {
            let entry = self.variable(span);
            self.parsed.entries.extend(seen.insert(entry).then_some(entry));
        }
        if self.parsed.entries.is_empty() {
            self.parsed.entries.push(heads[0]);
        }
        // An error may have swallowed rules, so no variable is to be blamed for what it lacks.
        if let Some(error) = file.errors.first().map(|error| error.span) {
            let used = self.parsed.tree.nodes().filter_map(|(_, kind)| match kind {
                Kind::Symbol(symbol) => symbol.variable(),
                _ => None,
            });
            let variables = BTreeSet::from_iter(used.chain(heads).chain(seen));
            self.parsed.unfinished =
                variables.into_iter().map(|variable| (variable, error)).collect();
        }
        defined
    }

    /// Adds the declarations, and every place outside a body that names a symbol of the rules.
    fn note_names(&mut self, file: &File, heads: usize) {
        let is_token_line = |line: &&Declaration| line.directive == Directive::Token;
        let listed = file.declarations.iter().filter(is_token_line).flat_map(Declaration::symbols);
        let mut declared = FxHashSet::from_iter(
            listed.filter_map(|name| self.named(name)).map(|(_, symbol)| symbol),
        );
        for line in &file.declarations {
            let mut names = Vec::from_iter(line.symbols().filter_map(|name| self.named(name)));
            // A name that lacks its rules is to be blamed where a rule or `%start` uses it.
            if line.directive == Directive::Listing {
                names.retain(|(_, symbol)| {
                    symbol.variable().is_none_or(|name| name.index() < heads)
                });
            }
            let mut add = |kind, names| {
                self.parsed.tree.directives.push(tree::Directive { span: line.span, kind, names })
            };
            match line.directive {
                Directive::Start => add(DirectiveKind::Start, names),
                Directive::Token => add(DirectiveKind::Tokens(Vec::new()), names),
                // A token that no `%token` lists is declared here.
                Directive::Precedence(_) => {
                    let new = names.extract_if(.., |&mut (_, symbol)| declared.insert(symbol));
                    add(DirectiveKind::Tokens(Vec::new()), new.collect());
                    add(DirectiveKind::Other, names);
                }
                _ => add(DirectiveKind::Other, names),
            }
        }
        let precs = file.alternatives().filter_map(|alternative| self.named(alternative.prec?));
        self.parsed.tree.annotations = precs.collect();
    }

    /// The symbol that `lexeme` names, if the rules have it. It makes none.
    fn named(&self, lexeme: Lexeme) -> Option<(Span, Symbol)> {
        let key = self.terminals.key(lexeme, self.text);
        let symbol = match (self.terminals.find(&key), key) {
            (Some(terminal), _) => terminal.into(),
            (None, Key::Name(name)) => self.parsed.symbols.find_variable(name)?.into(),
            (None, _) => return None,
        };
        Some((lexeme.1, symbol))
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
        if let Some(prec) = alternative.prec {
            let level = self.levels.of(&self.terminals.key(prec, self.text));
            self.parsed.tree.leaf(prec.1, Kind::Prec(level));
        } else if !self.levels.has_defaults {
            self.parsed.tree.leaf(Span::at(alternative.span.end), Kind::Prec(None));
        }
        self.parsed.tree.close(node);
    }

    fn variable(&mut self, span: Span) -> Variable {
        let name = span.of(self.text);
        if self.terminals.undeclare(name) {
            let message = format!("{} is declared as a token, so it cannot have rules", code(name));
            let help =
                "take it out of `%token`, `%left` and `%prec`, or give the rule another name";
            self.parsed.problems.push(syntax_error(span, message).with_help(help));
        }
        self.parsed.symbols.variable(name)
    }

    fn symbol(&mut self, lexeme: Lexeme) -> Symbol {
        self.check_literal(lexeme);
        match self.terminals.get(self.terminals.key(lexeme, self.text), &mut self.parsed.symbols) {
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
