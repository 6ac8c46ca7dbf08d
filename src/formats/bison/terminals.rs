//! Which names, characters and strings of a Bison file are one terminal, and what it is called.
//!
//! A token and its alias are one terminal. It is the alias's text where that can be its spelling,
//! as in `%token PLUS "+"`, and else the token, as in `%token EOL "end of line"`. What Bison keeps
//! apart stays apart: beside `'+'`, the string `"+"` is a token whose name has the quotes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{self, Token};
use super::parser::{File, Lexeme};
use crate::grammar::{Builder, Terminal};
use crate::syntax::names::composed;
use crate::syntax::scan::{Lexicon, ScanMode};

pub(super) const PREDEFINED: [&str; 3] = ["error", "YYEOF", "YYUNDEF"];

/// What Bison knows a symbol by.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Name(&'a str),
    /// By its value: `'a'` is `'\141'`.
    Character(String),
    /// As it is written, with its quotes: `"a"` is not `"\141"`.
    Text(&'a str),
}

impl<'a> Key<'a> {
    pub(super) fn new((token, span): Lexeme, text: &'a str) -> Self {
        match (token, span.of(text)) {
            (Token::Name, "YYerror") => Self::Name("error"),
            (Token::Name, name) => Self::Name(name),
            (Token::Character, quoted) => Self::Character(value(quoted)),
            (Token::Description, call) => Self::Text(&call[2..call.len() - 1]),
            (_, quoted) => Self::Text(quoted),
        }
    }
}

/// A literal with a bad escape, which is reported elsewhere, stands for itself.
fn value(quoted: &str) -> String {
    let text = lexer::unquote(quoted).filter(|_| quoted != "''");
    composed(text.as_deref().unwrap_or(quoted)).into_owned()
}

#[derive(Default)]
pub(super) struct Terminals<'a> {
    /// The names that are declared as tokens.
    names: FxHashSet<&'a str>,
    /// The token of each alias.
    owners: FxHashMap<Key<'a>, Key<'a>>,
    /// The text of each token's alias, where that spells it and does not just describe it.
    spellings: FxHashMap<Key<'a>, String>,
    /// The texts that characters and aliases have, so that no other string can.
    reserved: FxHashSet<String>,
    /// The token with the number 0.
    end: Option<Key<'a>>,
    made: FxHashMap<Key<'a>, Terminal>,
    /// The strings that became tokens, since another terminal has their text.
    set_apart: FxHashSet<Terminal>,
    further_spellings: Vec<(Terminal, String)>,
}

impl<'a> Terminals<'a> {
    /// The tokens that are `patterned` are spelt by their patterns, so an alias only describes them.
    pub(super) fn new<'b>(
        file: &File,
        text: &'a str,
        patterned: impl IntoIterator<Item = &'b str>,
    ) -> Self {
        let patterned = FxHashSet::from_iter(patterned);
        let mut this = Self { names: FxHashSet::from_iter(PREDEFINED), ..Self::default() };
        let symbols = file.alternatives().flat_map(|alternative| &alternative.symbols);
        for &(token, span) in symbols.chain(file.tokens.iter().map(|declared| &declared.symbol)) {
            this.reserved.extend((token == Token::Character).then(|| value(span.of(text))));
        }
        // Bison ignores a second alias of a token, and a second token of an alias.
        let mut has_alias = FxHashSet::from_iter([Key::Name("error")]);
        for declared in &file.tokens {
            let key = Key::new(declared.symbol, text);
            if let Key::Name(name) = key {
                this.names.insert(name);
            }
            if declared.number.is_some_and(|number| is_zero(number.of(text))) {
                this.end = Some(key.clone());
            }
            let Some(lexeme) = declared.alias else { continue };
            let alias @ Key::Text(quoted) = Key::new(lexeme, text) else { continue };
            if this.owners.contains_key(&alias) || !has_alias.insert(key.clone()) {
                continue;
            }
            this.owners.insert(alias, key.clone());
            let spelling = value(quoted);
            let describes = lexeme.0 == Token::Description
                || spelling.is_empty()
                || spelling.contains(' ')
                || patterned.contains(declared.symbol.1.of(text));
            if !describes && this.reserved.insert(spelling.clone()) {
                this.spellings.insert(key, spelling);
            }
        }
        this
    }

    /// The one key of a token and its alias.
    pub(super) fn key(&self, lexeme: Lexeme, text: &'a str) -> Key<'a> {
        let key = Key::new(lexeme, text);
        self.owners.get(&key).cloned().unwrap_or(key)
    }

    /// The terminal of `key`, if a rule has it.
    pub(super) fn find(&self, key: &Key<'a>) -> Option<Terminal> {
        self.made.get(key).copied()
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Whether `key` stands for the end of the input.
    pub(super) fn is_end(&self, key: &Key<'a>) -> bool {
        key == self.end.as_ref().unwrap_or(&Key::Name("YYEOF"))
    }

    /// Takes back the declaration of a token, and returns whether there was one.
    pub(super) fn undeclare(&mut self, name: &str) -> bool {
        self.names.remove(name)
    }

    /// The terminal of `key`. `Err` has the name of a variable.
    pub(super) fn get(&mut self, key: Key<'a>, builder: &mut Builder) -> Result<Terminal, &'a str> {
        if let Some(terminal) = self.find(&key) {
            return Ok(terminal);
        }
        let (terminal, further_spelling) = match (&key, self.spellings.get(&key)) {
            (&Key::Name(name), _) if !self.names.contains(name) => return Err(name),
            (&Key::Name(name), None) => (builder.token(name), None),
            (&Key::Name(name), Some(alias)) => {
                (builder.literal(alias), (name != alias).then(|| name.to_owned()))
            }
            (Key::Character(text), alias) => (builder.literal(text), alias.cloned()),
            (&Key::Text(quoted), _) => (self.string(quoted, builder), None),
        };
        self.further_spellings.extend(further_spelling.map(|text| (terminal, text)));
        if self.is_end(&key) {
            builder.end_marker(terminal);
        }
        self.made.insert(key, terminal);
        Ok(terminal)
    }

    /// A string that is no alias.
    fn string(&mut self, quoted: &str, builder: &mut Builder) -> Terminal {
        let text = value(quoted);
        if text.is_empty() {
            // To Bison `""` is a terminal like any other.
            let mut name = "EMPTY_STRING".to_owned();
            while self.names.contains(&*name) {
                name.push('_');
            }
            builder.token(&name)
        } else if self.reserved.insert(text.clone()) {
            builder.literal(&text)
        } else {
            let token = builder.token(quoted);
            self.set_apart.insert(token);
            token
        }
    }

    /// The text of the terminal of `key`. `None` if it is a token.
    fn literal_text(&self, key: &Key<'a>) -> Option<String> {
        match key {
            Key::Name(_) => self.spellings.get(key).cloned(),
            Key::Character(text) => Some(text.clone()),
            Key::Text(quoted) => Some(value(quoted)).filter(|text| !text.is_empty()),
        }
    }

    /// How samples spell the terminals.
    pub(super) fn lexicon(self) -> Lexicon {
        // A string that is set apart is no reason to scan the other terminals as tokens.
        let mode = (!self.set_apart.is_empty()).then(|| {
            let others =
                self.made.iter().filter(|(_, terminal)| !self.set_apart.contains(terminal));
            ScanMode::of_literals(others.map(|(key, _)| self.literal_text(key)))
        });
        Lexicon { aliases: self.further_spellings, mode, ..Lexicon::default() }
    }
}

fn is_zero(number: &str) -> bool {
    number.chars().all(|digit| matches!(digit, '0' | 'x' | 'X'))
}
