//! The texts that have two cuts.
//!
//! For `tokens` the longest match fixes where each terminal lies, so there a letter is a whole
//! terminal, and only terminals that are spelt alike can overlap.

use rustc_hash::FxHashMap;

use super::{Sample, ScanMode, Scanner};
use crate::automata::{Graph, Letter, Overlaps, State, Stroke, Transducer};
use crate::grammar::{Grammar, Terminal};
use crate::support::{Budget, GaveUp, Jagged};

impl Scanner {
    /// The pairs of cuts that texts have. `None` if no text has two.
    pub(crate) fn overlaps(
        &self,
        grammar: &Grammar,
        mode: ScanMode,
        budget: &mut Budget,
    ) -> Result<Option<Overlaps>, GaveUp> {
        let has_no_choice = match mode {
            ScanMode::Tokens => self.literals.twins().next().is_none(),
            ScanMode::Characters | ScanMode::Exact => {
                self.lexicon.patterns.is_empty()
                    && self.literals.is_prefix_free()
                    && !self.has_literal_in_atom()
            }
        };
        if has_no_choice {
            return Ok(None);
        }
        let transducer = match mode {
            ScanMode::Tokens => self.over_terminals(grammar),
            _ => self.transducer(mode, &self.letters(mode, Vec::new())?, budget)?,
        };
        Overlaps::new(&transducer, budget)
    }

    /// The text that `letters` of [`Self::overlaps`] stand for.
    pub(crate) fn spell(
        &self,
        grammar: &Grammar,
        mode: ScanMode,
        letters: &[Letter],
    ) -> Result<Sample, GaveUp> {
        if mode != ScanMode::Tokens {
            return Ok(Sample::of_text(self.letters(mode, Vec::new())?.spell(letters)));
        }
        let (mut sample, mut texts) = (Sample::default(), FxHashMap::default());
        for terminal in letters.iter().map(|letter| Terminal::new(letter.0 as usize)) {
            let name = grammar.name(terminal);
            let text =
                texts.entry(terminal).or_insert_with(|| match self.lexicon.has_pattern(terminal) {
                    true => self.example_of(terminal),
                    false => Some(name.to_owned()),
                });
            match text {
                Some(text) => sample.push_text(text),
                None => sample.push_symbol(name, terminal.into()),
            }
        }
        Ok(sample)
    }

    /// Whether some literal begins with a character that is also an atom.
    fn has_literal_in_atom(&self) -> bool {
        let first = |text: &[u8]| std::str::from_utf8(text).ok()?.chars().next();
        !self.atoms.is_empty()
            && self
                .literals
                .texts()
                .into_iter()
                .filter_map(first)
                .any(|first| self.atoms.get(first).is_some())
    }

    fn over_terminals(&self, grammar: &Grammar) -> Transducer {
        let spelt_as: FxHashMap<Terminal, Terminal> = self.literals.twins().collect();
        let stroke = |terminal: Terminal| {
            let letter = Letter(spelt_as.get(&terminal).unwrap_or(&terminal).index() as u32);
            (Stroke { letter, begins: true, ends: Some(terminal) }, 0)
        };
        let mut loops: Vec<(Stroke, State)> = grammar.terminals().map(stroke).collect();
        loops.sort_by_key(|(stroke, _)| stroke.letter);
        let mut edges = Jagged::default();
        edges.push_row(loops);
        Graph { edges, is_final: vec![true] }
    }
}
