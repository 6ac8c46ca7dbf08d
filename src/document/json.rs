//! The JSON of answers: what they need beyond `#[derive(Serialize)]`.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::grammar::{Grammar, Occurrence, Shown, Symbol, Tree};

/// `answer` on one line. Only this can write an answer that has a [`NamedTree`].
pub(crate) fn line(answer: &impl Serialize) -> String {
    let mut bytes = Vec::with_capacity(512);
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, WithTrees);
    answer.serialize(&mut serializer).expect("the keys of an answer are strings");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// For an answer without a [`NamedTree`].
pub(crate) fn value(answer: &impl Serialize) -> Value {
    serde_json::to_value(answer).expect("the keys of an answer are strings")
}

/// For `serialize_with`: as the value displays, or `null`. Numbers that may be huge go this way.
pub(crate) fn displayed<S: Serializer>(
    value: &Option<impl Display>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

/// Symbols that are written as a list of their names.
pub(crate) struct Names<'a, T> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) symbols: Vec<T>,
}

impl<'a, T: Copy + Into<Symbol>> Names<'a, T> {
    pub(crate) fn new(grammar: &'a Grammar, symbols: impl Into<Vec<T>>) -> Self {
        Self { grammar, symbols: symbols.into() }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &'a str> {
        self.symbols.iter().map(|&symbol| self.grammar.name(symbol))
    }
}

impl<T: Copy + Into<Symbol>> Serialize for Names<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// As [`Names`], with the character that each atom was in a text.
pub(crate) struct Form<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) symbols: Vec<Occurrence>,
}

impl Serialize for Form<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.symbols.iter().map(|symbol| symbol.name(self.grammar)))
    }
}

/// A tree that is written as `{"variable", "children"}` and `{"terminal", "text"}`.
///
/// serde recurses to the depth of what it writes, and a tree can be as deep as its word is long. So
/// a loop writes the tree, and passes it to [`line`] as bytes, which no answer has otherwise.
pub(crate) struct NamedTree<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) tree: Tree,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Leaf<'a> {
    Terminal {
        terminal: Cow<'a, str>,
        /// Only a token has one.
        #[serde(skip_serializing_if = "Option::is_none")]
        text: Option<&'a str>,
    },
    Variable {
        variable: &'a str,
    },
}

impl NamedTree<'_> {
    /// `None` if it is nested more deeply than readers of JSON allow.
    pub(crate) fn shallow_value(&self) -> Option<Value> {
        serde_json::from_str(&line(self)).ok()
    }

    fn write(&self, json: &mut Vec<u8>) -> serde_json::Result<()> {
        let mut follows_sibling = false;
        for event in self.tree.in_full() {
            if follows_sibling && event != Shown::Close {
                json.push(b',');
            }
            match event {
                Shown::Open(rule) => {
                    json.extend(br#"{"variable":"#);
                    serde_json::to_writer(&mut *json, self.grammar.name(self.grammar.head(rule)))?;
                    json.extend(br#","children":["#);
                }
                Shown::Leaf(symbol, text) => {
                    let leaf = match symbol {
                        Symbol::Terminal(terminal) => Leaf::Terminal {
                            terminal: Occurrence::new(self.grammar, symbol, text)
                                .name(self.grammar),
                            text: text.filter(|_| self.grammar.is_token(terminal)),
                        },
                        Symbol::Variable(_) => {
                            Leaf::Variable { variable: self.grammar.name(symbol) }
                        }
                    };
                    serde_json::to_writer(&mut *json, &leaf)?;
                }
                Shown::Run(_) => {}
                Shown::Close => json.extend(b"]}"),
            }
            follows_sibling = !matches!(event, Shown::Open(_));
        }
        Ok(())
    }
}

impl Serialize for NamedTree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut json = Vec::new();
        self.write(&mut json).map_err(serde::ser::Error::custom)?;
        serializer.serialize_bytes(&json)
    }
}

/// Compact JSON, in which bytes are a tree that is written already.
struct WithTrees;

impl serde_json::ser::Formatter for WithTrees {
    fn write_byte_array<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        tree: &[u8],
    ) -> std::io::Result<()> {
        writer.write_all(tree)
    }
}
