//! A grammar with what is known about it. It never changes, so threads share it freely.

use std::sync::OnceLock;

use super::{Cycles, Facts, Recursion};
use crate::automata::Lattice;
use crate::engine::{Forest, Keep, LrTables, Parser, Rejection};
use crate::grammar::{Binary, Grammar, Rule, Variable};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Empty,
    Finite,
    Infinite,
}

impl Language {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Finite => "finite",
            Self::Infinite => "infinite",
        }
    }
}

pub(crate) struct Model {
    pub(crate) grammar: Grammar,
    pub(crate) facts: Facts,
    /// These five are made on first use, since many questions need none of them.
    binary: OnceLock<Binary>,
    recursion: OnceLock<Recursion>,
    cycles: OnceLock<Cycles>,
    word_parser: OnceLock<Parser>,
    /// With the unproductive rules too, which a sentential form may need.
    form_parser: OnceLock<Parser>,
    /// Those that [`super::permitted`] has made.
    pub(super) tables: LrTables,
}

impl Model {
    /// Linear in the grammar.
    pub(crate) fn new(grammar: Grammar) -> Self {
        let facts = Facts::new(&grammar);
        Self::with_facts(grammar, facts)
    }

    /// Equal to [`Self::new`], for a grammar that differs from this one as [`Grammar::reshaped_since`] says.
    /// What cannot have changed is kept.
    pub(crate) fn after(&self, grammar: Grammar, reshaped: &[Rule]) -> Self {
        let facts = self.facts.after(&grammar, reshaped);
        let (old, new) = ((&self.grammar, &self.facts), (&grammar, &facts));
        let cycles = self.cycles.get().filter(|_| Cycles::are_kept(old, new, reshaped)).cloned();
        let recursion = self.recursion.get().map(|known| known.after(&grammar, &facts, reshaped));
        Self {
            recursion: recursion.map_or_else(OnceLock::new, OnceLock::from),
            cycles: cycles.map_or_else(OnceLock::new, OnceLock::from),
            ..Self::with_facts(grammar, facts)
        }
    }

    fn with_facts(grammar: Grammar, facts: Facts) -> Self {
        Self {
            grammar,
            facts,
            binary: OnceLock::new(),
            recursion: OnceLock::new(),
            cycles: OnceLock::new(),
            word_parser: OnceLock::new(),
            form_parser: OnceLock::new(),
            tables: LrTables::default(),
        }
    }

    pub(crate) fn binary(&self) -> &Binary {
        self.binary.get_or_init(|| Binary::new(&self.grammar))
    }

    pub(crate) fn recursion(&self) -> &Recursion {
        self.recursion.get_or_init(|| Recursion::new(&self.grammar, &self.facts))
    }

    pub(crate) fn cycles(&self) -> &Cycles {
        self.cycles.get_or_init(|| Cycles::new(&self.grammar, &self.facts))
    }

    pub(crate) fn knows_recursion(&self) -> bool {
        self.recursion.get().is_some()
    }

    pub(crate) fn language(&self) -> Language {
        self.language_of(self.grammar.start())
    }

    pub(crate) fn language_of(&self, variable: Variable) -> Language {
        if !self.facts.is_productive(variable) {
            Language::Empty
        } else if self.recursion().longest(variable).is_some() {
            Language::Finite
        } else {
            Language::Infinite
        }
    }

    /// Whether `start` derives a path of `lattice`.
    pub(crate) fn recognise(
        &self,
        start: Variable,
        lattice: &Lattice,
        budget: &mut Budget,
    ) -> Result<Result<(), Rejection>, GaveUp> {
        self.parser(lattice).recognise(start, lattice, budget)
    }

    /// As [`Self::recognise`], with all trees of the rules, whatever precedence says.
    pub(crate) fn parse(
        &self,
        start: Variable,
        lattice: &Lattice,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Result<Forest, Rejection>, GaveUp> {
        self.parser(lattice).parse(start, lattice, keep, budget)
    }

    fn parser(&self, lattice: &Lattice) -> &Parser {
        let Self { grammar, facts, .. } = self;
        let is_nullable =
            || grammar.variables().map(|variable| facts.is_nullable(variable)).collect();
        // Without unproductive rules, a parse stops at the first place where no word can go on.
        if lattice.hops.items().iter().all(|hop| facts.is_productive(hop.symbol)) {
            self.word_parser.get_or_init(|| {
                Parser::new(grammar, is_nullable(), |rule| facts.is_productive_rule(rule))
            })
        } else {
            self.form_parser.get_or_init(|| Parser::new(grammar, is_nullable(), |_| true))
        }
    }
}
