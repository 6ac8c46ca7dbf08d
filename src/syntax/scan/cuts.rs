//! The scanner as a finite transducer, with a path for each cut that it gives of any text.
//!
//! For `characters` a letter is a byte. For `tokens` the longest match fixes where each terminal
//! lies, so a letter is a whole terminal, and only terminals that are spelt alike can overlap.

use rustc_hash::FxHashMap;

use super::machine::{Alphabet, Machine, Neighbour, Neighbours, bytes_by_legibility};
use super::runs::Runs;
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
            ScanMode::Characters => {
                self.lexicon.patterns.is_empty() && self.literals.is_prefix_free()
            }
        };
        if has_no_choice {
            return Ok(None);
        }
        let transducer = match mode {
            ScanMode::Tokens => self.over_terminals(grammar),
            ScanMode::Characters => self.over_bytes(budget)?,
        };
        Overlaps::new(&transducer, budget)
    }

    /// The text that `letters` of [`Self::overlaps`] stand for.
    pub(crate) fn spell(&self, grammar: &Grammar, mode: ScanMode, letters: &[Letter]) -> Sample {
        if mode == ScanMode::Characters {
            let by_letter = bytes_by_legibility();
            let bytes = Vec::from_iter(letters.iter().map(|letter| by_letter[letter.0 as usize]));
            return Sample::of_text(String::from_utf8_lossy(&bytes));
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
        sample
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

    pub(super) fn over_bytes(&self, budget: &mut Budget) -> Result<Transducer, GaveUp> {
        let (trie, ending) = Machine::of_texts(&self.literals.texts(), budget)?;
        let mut readers = vec![&trie];
        for (_, pattern) in &self.lexicon.patterns {
            readers.push(pattern.machine(Alphabet::Unicode, budget)?);
        }
        let skips = self.skips(ScanMode::Characters).iter();
        let skips = skips.map(|skip| skip.machine(Alphabet::Unicode, budget));
        let skips = skips.collect::<Result<Vec<_>, _>>()?;
        let terminals_at = |reader: usize, state: State| match reader.checked_sub(1) {
            None => &self.literals.terminals()[ending[state as usize].clone()],
            Some(pattern) => std::slice::from_ref(&self.lexicon.patterns[pattern].0),
        };
        let mut letters = [Letter(0); 256];
        for (letter, byte) in (0..).zip(bytes_by_legibility()) {
            letters[usize::from(byte)] = Letter(letter);
        }
        let looks_behind = readers.iter().chain(&skips).any(|machine| machine.looks_behind());
        let cutter = Cutter { readers, skips, terminals_at: &terminals_at, letters, looks_behind };
        let start = Progress {
            place: Place::Between(Neighbour::Nothing),
            vetoes: Runs::default(),
            next: Neighbours::ANY,
        };
        let (transducer, _) = Graph::explore([start], budget, |progress, edges, budget| {
            cutter.expand(progress, edges);
            budget.spend(edges.len() * (20 + progress.vetoes.len() + cutter.skips.len()))?;
            edges.sort_by_key(|(stroke, _)| stroke.letter);
            Ok(matches!(progress.place, Place::Between(_)) && progress.next.has(Neighbour::Nothing))
        })?;
        Ok(transducer.trimmed())
    }
}

/// How far one cut has come.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Progress {
    place: Place,
    /// Skips that must never match. A terminal begins only where no skip does, and what is
    /// skipped is the longest match.
    vetoes: Runs,
    /// What may come next, for the matches so far to stand and the vetoes not to.
    next: Neighbours,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    /// After this neighbour.
    Between(Neighbour),
    Terminal {
        reader: usize,
        state: State,
    },
    Skip(Runs),
}

struct Cutter<'a> {
    /// The trie of the literals, then the tokens' patterns.
    readers: Vec<&'a Machine>,
    skips: Vec<&'a Machine>,
    terminals_at: &'a dyn Fn(usize, State) -> &'a [Terminal],
    /// By byte.
    letters: [Letter; 256],
    looks_behind: bool,
}

type Edges = Vec<(Stroke, Progress)>;

impl Cutter<'_> {
    fn expand(&self, progress: &Progress, edges: &mut Edges) {
        match &progress.place {
            &Place::Between(before) => {
                let skips = Runs::start(&self.skips, before);
                let unskipped =
                    Progress { vetoes: progress.vetoes.joined(&skips), ..progress.clone() };
                for (reader, machine) in self.readers.iter().enumerate() {
                    self.read(&unskipped, reader, machine.start(before), edges);
                }
                self.skip(progress, &skips, edges);
            }
            &Place::Terminal { reader, state } => self.read(progress, reader, state, edges),
            Place::Skip(runs) => self.skip(progress, runs, edges),
        }
    }

    /// Reads a byte of a terminal, which may be its last.
    fn read(&self, progress: &Progress, reader: usize, state: State, edges: &mut Edges) {
        let machine = self.readers[reader];
        let begins = matches!(progress.place, Place::Between(_));
        for &(byte, state) in machine.leaving(state) {
            let Some(after) = self.after(progress, byte) else { continue };
            let stroke = Stroke { letter: self.letters[usize::from(byte)], begins, ends: None };
            let next = after.next.and(machine.matches(state));
            if next != Neighbours::NONE {
                for &terminal in (self.terminals_at)(reader, state) {
                    let ended = Progress { next, ..after.clone() };
                    edges.push((Stroke { ends: Some(terminal), ..stroke }, ended));
                }
            }
            if !machine.leaving(state).is_empty() {
                edges
                    .push((stroke, Progress { place: Place::Terminal { reader, state }, ..after }));
            }
        }
    }

    /// Skips a byte, which may be the last of the match.
    fn skip(&self, progress: &Progress, runs: &Runs, edges: &mut Edges) {
        for byte in runs.next_bytes(&self.skips) {
            let Some(after) = self.after(progress, byte) else { continue };
            let stroke =
                Stroke { letter: self.letters[usize::from(byte)], begins: false, ends: None };
            let runs = runs.after(&self.skips, byte);
            let next = after.next.and(runs.matches(&self.skips));
            let longer = runs.unfinished(&self.skips);
            if next != Neighbours::NONE {
                let vetoes = after.vetoes.joined(&longer);
                edges.push((stroke, Progress { place: after.place.clone(), vetoes, next }));
            }
            if longer.len() > 0 {
                edges.push((stroke, Progress { place: Place::Skip(longer), ..after }));
            }
        }
    }

    /// The progress if a piece ends with `byte`. `None` if that byte cannot come.
    fn after(&self, progress: &Progress, byte: u8) -> Option<Progress> {
        let neighbour = Neighbour::of(byte);
        let vetoes = progress.vetoes.after(&self.skips, byte);
        let next = Neighbours::ANY.without(vetoes.matches(&self.skips));
        if !progress.next.has(neighbour) || next == Neighbours::NONE {
            return None;
        }
        // Fewer states, if no pattern can tell the difference.
        let before = if self.looks_behind { neighbour } else { Neighbour::Nothing };
        Some(Progress {
            place: Place::Between(before),
            vetoes: vetoes.unfinished(&self.skips),
            next,
        })
    }
}
