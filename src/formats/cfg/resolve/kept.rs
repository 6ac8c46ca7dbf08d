//! Takes the rules that an edit did not touch from the tree of the version before it.
//!
//! That tree lies in one piece of memory, and its names have been looked up. So a rule costs a copy, and each
//! distinct name one lookup, where reading it from its block costs a lookup for each mention.

use std::ops::Range;

use super::resolver::Resolver;
use crate::formats::cfg::reading::Blocks;
use crate::grammar::{Builder, Grammar, Symbol, Terminal, Variable};
use crate::support::IndexVec;
use crate::syntax::Outline;
use crate::syntax::tree::Production;

/// What was read from the version that `source` was updated from.
#[derive(Clone, Copy)]
pub(crate) struct Earlier<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) outline: &'a Outline,
}

/// Some blocks in a row.
pub(super) enum Stretch<'a> {
    Written(Range<usize>),
    /// Plain rules that are still the same, one for each block from `first` on, and how far they have moved.
    Kept {
        first: usize,
        productions: &'a [Production],
        shift: u32,
    },
}

/// All the blocks from `first` on.
pub(super) fn stretches<'a>(
    source: &Blocks,
    first: usize,
    earlier: Option<Earlier<'a>>,
) -> Vec<Stretch<'a>> {
    let (mut stretches, mut done) = (Vec::new(), first);
    let all = earlier.map_or(&[][..], |earlier| &earlier.outline.tree.productions);
    for (blocks, shift) in earlier.into_iter().flat_map(|_| source.kept_plain_rules()) {
        let blocks = blocks.start.max(first)..blocks.end;
        if blocks.is_empty() {
            continue;
        }
        let before = |offset: u32| {
            all.partition_point(|rule| {
                rule.head_span.unwrap_or_default().start < offset.wrapping_sub(shift)
            })
        };
        let span = source.span_of(blocks.clone());
        let productions = &all[before(span.start)..before(span.end)];
        // A block that was a title has no production.
        if productions.len() == blocks.len() {
            stretches.push(Stretch::Written(done..blocks.start));
            stretches.push(Stretch::Kept { first: blocks.start, productions, shift });
            done = blocks.end;
        }
    }
    stretches.push(Stretch::Written(done..source.blocks().len()));
    stretches
}

/// The symbols of the new version, by those of the earlier one.
pub(super) struct Renaming<'a> {
    earlier: Earlier<'a>,
    heads: IndexVec<Variable, Option<Variable>>,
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

    #[inline]
    fn known(&self, old: Symbol) -> Option<Symbol> {
        match old {
            Symbol::Variable(variable) => self.heads[variable].map(Symbol::from),
            Symbol::Terminal(terminal) => self.terminals[terminal].map(Symbol::from),
        }
    }

    /// The first `defined` variables of `symbols` have rules.
    #[cold]
    fn look_up(&mut self, old: Symbol, symbols: &mut Builder, defined: usize) -> Option<Symbol> {
        let (grammar, name) = (self.earlier.grammar, self.earlier.grammar.name(old));
        let head = || symbols.find_variable(name).filter(|found| found.index() < defined);
        match old {
            Symbol::Variable(variable) => self.heads[variable] = head(),
            Symbol::Terminal(token) if grammar.is_token(token) => {
                self.terminals[token] =
                    symbols.find_terminal(name, true).filter(|_| head().is_none())
            }
            // Literals get their numbers here, in the order of the text, as they would afresh.
            Symbol::Terminal(literal) => self.terminals[literal] = Some(symbols.literal(name)),
        }
        self.known(old)
    }
}

impl<'a> Resolver<'a> {
    /// Returns the head of each written rule.
    pub(super) fn declare_heads(
        &mut self,
        stretches: &[Stretch],
        renaming: &mut Option<Renaming<'a>>,
    ) -> Vec<Variable> {
        let mut heads = Vec::new();
        for stretch in stretches {
            match (stretch, &mut *renaming) {
                (
                    Stretch::Kept { productions, .. },
                    Some(Renaming { earlier, heads: known, .. }),
                ) => {
                    for &Production { head, .. } in *productions {
                        known[head]
                            .get_or_insert_with(|| self.declare_head(earlier.grammar.name(head)));
                    }
                }
                (Stretch::Written(blocks), _) => {
                    for placed in self.source.blocks_in(blocks.clone()) {
                        heads.extend(
                            placed
                                .block
                                .rules()
                                .iter()
                                .map(|rule| self.declare_head(rule.head.of(placed.text))),
                        );
                    }
                }
                (Stretch::Kept { .. }, None) => {
                    unreachable!("only an earlier version has rules to keep")
                }
            }
        }
        heads
    }

    /// `heads` are those of the written rules.
    pub(super) fn productions(
        &mut self,
        stretches: &[Stretch],
        heads: &[Variable],
        renaming: &mut Option<Renaming>,
    ) {
        let mut heads = heads.iter();
        for stretch in stretches {
            match (stretch, &mut *renaming) {
                (&Stretch::Kept { first, productions, shift }, Some(renaming)) => {
                    for (block, production) in (first..).zip(productions) {
                        let head = renaming.heads[production.head].expect("every head is declared");
                        if !self.keep(production, head, shift, renaming) {
                            let placed = self.source.blocks_in(block..block + 1);
                            placed.for_each(|placed| {
                                self.production(placed, &placed.block.rules()[0], head)
                            });
                        }
                    }
                }
                (Stretch::Written(blocks), _) => {
                    for placed in self.source.blocks_in(blocks.clone()) {
                        for (rule, &head) in placed.block.rules().iter().zip(&mut heads) {
                            self.production(placed, rule, head);
                        }
                    }
                }
                (Stretch::Kept { .. }, None) => {
                    unreachable!("only an earlier version has rules to keep")
                }
            }
        }
    }

    /// Adds a rule as it was. Returns false, and adds nothing, if a name in it needs a closer look.
    #[inline]
    fn keep(
        &mut self,
        production: &Production,
        head: Variable,
        shift: u32,
        renaming: &mut Renaming,
    ) -> bool {
        let outline = renaming.earlier.outline;
        let (symbols, defined) = (&mut self.parsed.symbols, self.heads.len());
        let renamed = |old| renaming.known(old).or_else(|| renaming.look_up(old, symbols, defined));
        outline.origin.keeps_accents == self.is_exact
            && self.parsed.tree.copy_production(&outline.tree, production, head, shift, renamed)
    }
}
