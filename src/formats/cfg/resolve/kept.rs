//! Finds the rules that an edit did not touch, and whose names still mean what they did.
//!
//! Such a rule is not resolved again: lowering copies it from the version before. Each distinct name costs one
//! lookup, since one new head can change what a name means anywhere.

use std::ops::Range;

use super::resolver::Resolver;
use crate::formats::cfg::reading::Blocks;
use crate::grammar::{Construct, Grammar, Renaming, Rule, Symbol, Variable};
use crate::syntax::tree::{Kept, KeptRun};
use crate::syntax::{Definition, Earlier};

/// Some blocks in a row.
pub(super) enum Stretch {
    Written(Range<usize>),
    /// Plain rules with the same text, one for each block from `first` on, and how far they have moved.
    Untouched {
        first: usize,
        definitions: Range<usize>,
        shift: u32,
    },
}

/// The blocks from some block on, and the version that has the untouched ones among them.
pub(super) struct Reuse<'a> {
    earlier: Earlier<'a>,
    stretches: Vec<Stretch>,
    kept: Kept,
}

impl<'a> Reuse<'a> {
    /// `None` if the file had better be read whole.
    pub(super) fn new(source: &Blocks, first: usize, earlier: Earlier<'a>) -> Option<Self> {
        let all = &earlier.outline.definitions;
        let (mut stretches, mut done, mut unshared) = (Vec::new(), first, 0);
        for (blocks, shift) in source.kept_plain_rules() {
            let blocks = blocks.start.max(first)..blocks.end;
            if blocks.is_empty() {
                continue;
            }
            let before = |offset: u32| {
                all.partition_point(|rule| rule.head_span.start < offset.wrapping_sub(shift))
            };
            let span = source.span_of(blocks.clone());
            let mut start = before(span.start);
            // A block that was a title has no definition.
            if before(span.end) - start != blocks.len() {
                continue;
            }
            let mut block = blocks.start;
            let alike = |a: &Definition, b: &Definition| a.is_shared() == b.is_shared();
            for run in all[start..start + blocks.len()].chunk_by(alike) {
                if run[0].is_shared() {
                    let definitions = start..start + run.len();
                    stretches.push(Stretch::Written(done..block));
                    stretches.push(Stretch::Untouched { first: block, definitions, shift });
                    done = block + run.len();
                } else {
                    unshared += run.len();
                }
                (start, block) = (start + run.len(), block + run.len());
            }
        }
        stretches.push(Stretch::Written(done..source.blocks().len()));
        // A rule that was edited once is resolved at every edit, until the file is read whole again.
        let has_aged = unshared > 200 + all.len() / 16;
        let kept = Kept { runs: Vec::new(), renaming: Renaming::new(earlier.grammar) };
        (!has_aged).then_some(Self { earlier, stretches, kept })
    }
}

impl<'a> Resolver<'a> {
    /// Returns the head of each written rule.
    pub(super) fn declare_heads(&mut self, reuse: Option<&mut Reuse<'a>>) -> Vec<Variable> {
        let mut heads = Vec::new();
        let Some(Reuse { earlier, stretches, kept }) = reuse else {
            self.declare_heads_in(self.titles..self.source.blocks().len(), &mut heads);
            return heads;
        };
        self.parsed.symbols.reserve_names_like(earlier.grammar);
        for stretch in stretches {
            match stretch {
                Stretch::Written(blocks) => self.declare_heads_in(blocks.clone(), &mut heads),
                Stretch::Untouched { definitions, .. } => {
                    let rules = earlier.rules_of(definitions.clone()).map(Rule::new);
                    let heads = rules.map(|rule| earlier.grammar.head(rule));
                    for head in heads.filter(|&head| earlier.grammar.is_named(head)) {
                        kept.renaming.variables[head].get_or_insert_with(|| {
                            self.declare_spelt_head(earlier.grammar.name(head).into())
                        });
                    }
                }
            }
        }
        heads
    }

    fn declare_heads_in(&mut self, blocks: Range<usize>, heads: &mut Vec<Variable>) {
        for placed in self.source.blocks_in(blocks) {
            let rules = placed.block.rules().iter();
            heads.extend(rules.map(|rule| self.declare_head(rule.head.of(placed.text))));
        }
    }

    /// `heads` are those of the written rules.
    pub(super) fn productions(&mut self, heads: &[Variable], reuse: Option<Reuse>) {
        let mut heads = heads.iter().copied();
        let Some(mut reuse) = reuse else {
            return self.productions_in(self.titles..self.source.blocks().len(), &mut heads);
        };
        let can_keep = self.reads_signs_as(reuse.earlier);
        for stretch in std::mem::take(&mut reuse.stretches) {
            let (mut block, mut rest, shift) = match stretch {
                Stretch::Untouched { first, definitions, shift } => (first, definitions, shift),
                Stretch::Written(blocks) => {
                    self.productions_in(blocks, &mut heads);
                    continue;
                }
            };
            while !rest.is_empty() {
                let count = if can_keep { self.keep(rest.clone(), shift, &mut reuse) } else { 0 };
                (block, rest.start) = (block + count, rest.start + count);
                if let Some(doubtful) = rest.next() {
                    let head = reuse.earlier.outline.definitions[doubtful].head;
                    let head = reuse.kept.renaming.variable(head);
                    self.productions_in(block..block + 1, &mut std::iter::once(head));
                    block += 1;
                }
            }
        }
        self.parsed.kept = Some(reuse.kept).filter(|kept| !kept.runs.is_empty());
    }

    fn productions_in(&mut self, blocks: Range<usize>, heads: &mut impl Iterator<Item = Variable>) {
        for placed in self.source.blocks_in(blocks) {
            for (rule, head) in placed.block.rules().iter().zip(&mut *heads) {
                self.production(placed, rule, head);
            }
        }
    }

    /// Whether literals and the names of the empty word are still read as they were.
    fn reads_signs_as(&mut self, earlier: Earlier) -> bool {
        let (was, now) = (&earlier.outline.origin, &self.parsed.origin);
        let is_symbol = |name: &String| {
            self.head_named(name).is_some()
                || self.parsed.symbols.find_terminal(name, true).is_some()
        };
        let is_same = was.keeps_accents == self.is_exact
            && was.declared_empty_words == now.declared_empty_words
            && !was.empty_words.iter().any(is_symbol);
        if is_same {
            self.parsed.origin.empty_words.clone_from(&was.empty_words);
        }
        is_same
    }

    /// Keeps the first of `definitions`, up to one with a name that needs a closer look. Returns how many.
    fn keep(&mut self, definitions: Range<usize>, shift: u32, reuse: &mut Reuse) -> usize {
        let Reuse { earlier, kept, .. } = reuse;
        let (grammar, renaming) = (earlier.grammar, &mut kept.renaming);
        // This also numbers the literals in the order of the text, as reading afresh would.
        let doubtful = earlier.rules_of(definitions.clone()).find(|&rule| {
            let rule = Rule::new(rule);
            grammar.is_named(grammar.head(rule)) && !self.rename_body(rule, grammar, renaming)
        });
        let all = &earlier.outline.definitions[definitions.clone()];
        let count = doubtful.map_or(all.len(), |rule| {
            all.partition_point(|definition| definition.rules.end as usize <= rule)
        });
        if count > 0 {
            let definitions = definitions.start..definitions.start + count;
            kept.runs.push(KeptRun {
                before: self.parsed.tree.productions.len(),
                definitions,
                shift,
            });
        }
        count
    }

    /// Returns whether each symbol that `rule` and its helpers name has a new number.
    #[inline]
    fn rename_body(&mut self, rule: Rule, earlier: &Grammar, renaming: &mut Renaming) -> bool {
        let head = earlier.head(rule).into();
        earlier.body(rule).iter().all(|&symbol| {
            renaming.known(symbol).is_some()
                || symbol == head
                || self.look_up(symbol, earlier, renaming)
        })
    }

    /// Finds the new number of a head, a token or a literal. Returns false if `old` is none of them now.
    #[cold]
    fn look_up(&mut self, old: Symbol, earlier: &Grammar, renaming: &mut Renaming) -> bool {
        let name = earlier.name(old);
        match old {
            // The limit on nesting bounds this recursion.
            Symbol::Variable(helper) if earlier.is_helper(helper) => {
                // Both rules of `x+` have the `x`.
                let once = usize::from(earlier.construct(helper) == Some(Construct::Plus));
                let mut rules = earlier.rules_of(helper)[once..].iter();
                return rules.all(|&rule| self.rename_body(rule, earlier, renaming));
            }
            Symbol::Variable(variable) => renaming.variables[variable] = self.head_named(name),
            Symbol::Terminal(token) if earlier.is_token(token) => {
                let found = self.parsed.symbols.find_terminal(name, true);
                renaming.terminals[token] = found.filter(|_| self.head_named(name).is_none());
            }
            Symbol::Terminal(literal) => {
                renaming.terminals[literal] = Some(self.parsed.symbols.literal(name))
            }
        }
        renaming.known(old).is_some()
    }
}
