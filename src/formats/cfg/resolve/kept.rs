//! Takes the rules that an edit did not touch from the tree of the version before it.
//!
//! That tree lies in one piece of memory, and its names have been looked up. So a rule costs a copy, and each
//! distinct name one lookup, where reading it from its block costs a lookup for each mention.

use super::resolver::Resolver;
use crate::formats::cfg::reading::{Blocks, Placed};
use crate::grammar::{Grammar, Symbol, Terminal, Variable};
use crate::support::IndexVec;
use crate::syntax::tree::Production;
use crate::syntax::{Outline, Span};

/// What was read from the version that `source` was updated from.
#[derive(Clone, Copy)]
pub(crate) struct Earlier<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) outline: &'a Outline,
}

/// An untouched rule, and how far it has moved.
#[derive(Clone, Copy)]
pub(super) struct Kept<'a> {
    production: &'a Production,
    shift: u32,
}

impl Kept<'_> {
    pub(super) fn head(&self) -> Variable {
        self.production.head
    }

    pub(super) fn head_span(&self) -> Span {
        self.production.head_span.unwrap_or_default().moved(self.shift)
    }
}

/// Each block, with its rule in `earlier` if it is a plain one that is still the same.
pub(super) fn blocks<'a>(
    source: &'a Blocks,
    earlier: Option<Earlier<'a>>,
) -> impl Iterator<Item = (Placed<'a>, Option<Kept<'a>>)> {
    let mut productions = earlier.map_or(&[][..], |earlier| &earlier.outline.tree.productions);
    source.blocks().zip(source.plain_rule_shifts()).map(move |(placed, shift)| {
        let kept = shift.and_then(|shift| {
            let start = placed.offset.wrapping_sub(shift);
            let head_of = |production: &Production| production.head_span.unwrap_or_default().start;
            while productions.first().is_some_and(|first| head_of(first) < start) {
                productions = &productions[1..];
            }
            // A block that was a title has no production.
            let production = productions
                .first()
                .filter(|first| head_of(first) - start < placed.text.len() as u32)?;
            Some(Kept { production, shift })
        });
        (placed, kept)
    })
}

/// The symbols of the new version, by those of the earlier one.
pub(super) struct Renaming<'a> {
    earlier: Earlier<'a>,
    pub(super) heads: IndexVec<Variable, Option<Variable>>,
    terminals: IndexVec<Terminal, Option<Terminal>>,
}

impl<'a> Renaming<'a> {
    pub(super) fn new(earlier: Earlier<'a>) -> Self {
        Self {
            earlier,
            heads: IndexVec::filled(earlier.grammar.variables().len(), None),
            terminals: IndexVec::filled(earlier.grammar.terminals().len(), None),
        }
    }
}

impl Resolver<'_> {
    /// Adds a rule as it was. Returns false, and adds nothing, if a name in it needs a closer look.
    pub(super) fn keep(&mut self, kept: Kept, head: Variable, renaming: &mut Renaming) -> bool {
        let Renaming { earlier: Earlier { grammar, outline }, heads, terminals } = renaming;
        if outline.origin.keeps_accents != self.is_exact {
            return false;
        }
        let (symbols, defined) = (&mut self.parsed.symbols, self.heads.len());
        let renamed = |old: Symbol| {
            let head_named =
                |name| symbols.find_variable(name).filter(|found| found.index() < defined);
            Some(match old {
                Symbol::Variable(variable) => {
                    heads[variable] = heads[variable].or_else(|| head_named(grammar.name(old)));
                    heads[variable]?.into()
                }
                Symbol::Terminal(terminal) => {
                    if terminals[terminal].is_none() {
                        let name = grammar.name(old);
                        // Literals get their numbers here, in the order of the text, as they would afresh.
                        terminals[terminal] = match grammar.is_token(terminal) {
                            true => symbols
                                .find_terminal(name, true)
                                .filter(|_| head_named(name).is_none()),
                            false => Some(symbols.literal(name)),
                        };
                    }
                    terminals[terminal]?.into()
                }
            })
        };
        self.parsed.tree.copy_production(&outline.tree, kept.production, head, kept.shift, renamed)
    }
}
