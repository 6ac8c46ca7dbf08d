//! What the declarations of a Bison file say about its parser: precedence, and expected conflicts.

use rustc_hash::FxHashMap;

use super::directives::Directive;
use super::lexer::Token;
use super::parser::{Declaration, File, Lexeme};
use super::terminals::{Key, Terminals};
use crate::grammar::Level;
use crate::syntax::print::code;
use crate::syntax::tree::{Expectation, Expectations};
use crate::syntax::{Code, Diagnostic, Parsed};

/// The level of each token that has one, whether or not a rule uses it.
pub(super) struct Levels<'a> {
    levels: FxHashMap<Key<'a>, Level>,
    /// Whether a rule without `%prec` has the level of its last terminal.
    pub(super) has_defaults: bool,
}

impl<'a> Levels<'a> {
    pub(super) fn new(
        file: &File,
        text: &'a str,
        terminals: &Terminals<'a>,
        parsed: &mut Parsed,
    ) -> Self {
        let mut this = Self { levels: FxHashMap::default(), has_defaults: true };
        for declaration in &file.declarations {
            match declaration.directive {
                // The last one holds for all rules, also those above it.
                Directive::DefaultPrec(is_on) => this.has_defaults = is_on,
                Directive::Precedence(associativity) => {
                    let level = parsed.symbols.precedence.add_level(associativity);
                    for lexeme in declaration.symbols() {
                        if this.levels.insert(terminals.key(lexeme, text), level).is_some() {
                            let name = code(lexeme.1.of(text));
                            let message = format!("Bison refuses a second precedence for {name}");
                            let problem = Diagnostic::new(Code::UnclearNotation, lexeme.1, message);
                            parsed.problems.push(problem.with_help("keep it on one line only"));
                        }
                    }
                }
                _ => {}
            }
        }
        this
    }

    pub(super) fn of(&self, key: &Key<'a>) -> Option<Level> {
        self.levels.get(key).copied()
    }

    /// Gives the terminals their levels, once the rules have made them.
    pub(super) fn assign(
        &self,
        file: &File,
        text: &'a str,
        terminals: &Terminals<'a>,
        parsed: &mut Parsed,
    ) {
        let precedence = &mut parsed.symbols.precedence;
        for lexeme in file.declarations.iter().flat_map(Declaration::symbols) {
            let key = terminals.key(lexeme, text);
            let Some(level) = self.of(&key) else { continue };
            match (terminals.find(&key), &key) {
                (Some(terminal), _) => precedence.set_terminal(terminal, level),
                (None, _) if terminals.is_end(&key) => precedence.set_end(level),
                (None, Key::Name(name)) => precedence.add_label(level, name),
                (None, _) => {}
            }
        }
    }
}

/// `None` if the file asks for another automaton than the one whose conflicts prestar counts.
pub(super) fn expectations(file: &File, text: &str) -> Option<Expectations> {
    let mut found = Expectations { place: file.separator?.start, ..Expectations::default() };
    for Declaration { directive, arguments, .. } in &file.declarations {
        let word = |&(_, span): &Lexeme| span.of(text).trim_matches(['{', '}', '"', ' ']);
        let words = Vec::from_iter(arguments.iter().map(word));
        let expectation = || match arguments[..] {
            [(Token::Number, span)] => Some(Expectation { count: number(span.of(text))?, span }),
            _ => None,
        };
        match (directive, &words[..]) {
            (Directive::Expect, _) => found.shift_reduce = expectation(),
            (Directive::ExpectRr, _) => found.reduce_reduce = expectation(),
            (Directive::GlrParser, _) => found.is_glr = true,
            (Directive::Define, ["lr.type", kind]) if *kind != "lalr" => return None,
            (Directive::Define, [name, value @ ..])
                if name.starts_with("lr.keep") && value != ["false"] =>
            {
                return None;
            }
            _ => {}
        }
    }
    Some(found)
}

fn number(written: &str) -> Option<usize> {
    match written.strip_prefix("0x").or(written.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => written.parse().ok(),
    }
}
