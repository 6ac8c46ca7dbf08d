//! The scanner as a finite transducer over letters, with a path for each cut that it gives of any text.
//!
//! The longest match is a regular condition on what may follow: when a piece ends, the patterns that
//! could still go on become *vetoes*, which must never match.

use super::letters::{Beside, Letters};
use super::machine::{Alphabet, Machine, Neighbour};
use super::runs::Runs;
use super::{ScanMode, Scanner};
use crate::automata::{Graph, Letter, State, Stroke, Transducer};
use crate::grammar::{Characters, Terminal};
use crate::support::{Budget, GaveUp};

impl Scanner {
    /// The sets of characters that scanning tells apart.
    pub(crate) fn sets(&self, mode: ScanMode) -> Vec<Characters> {
        let texts = self.literals.texts();
        let in_literals =
            texts.iter().flat_map(|text| std::str::from_utf8(text).unwrap_or_default().chars());
        let mut in_literals = Vec::from_iter(in_literals);
        in_literals.sort_unstable();
        in_literals.dedup();
        let patterns =
            self.lexicon.patterns.iter().map(|(_, pattern)| pattern).chain(self.skips(mode));
        let mut sets = Vec::from_iter(patterns.flat_map(|pattern| pattern.sets()));
        sets.extend(
            in_literals.into_iter().map(Characters::only).chain(self.atom_sets.iter().cloned()),
        );
        sets
    }

    /// Its own letters, which also tell `further` sets apart.
    pub(crate) fn letters(
        &self,
        mode: ScanMode,
        further: Vec<Characters>,
    ) -> Result<Letters, GaveUp> {
        Letters::new([self.sets(mode), further].concat(), mode == ScanMode::Tokens)
    }

    /// `letters` must tell apart at least what [`Self::letters`] does.
    pub(crate) fn transducer(
        &self,
        mode: ScanMode,
        letters: &Letters,
        budget: &mut Budget,
    ) -> Result<Transducer, GaveUp> {
        let (trie, ending) = Machine::of_texts(&self.literals.texts(), budget)?;
        let mut machines = vec![&trie];
        for pattern in
            self.lexicon.patterns.iter().map(|(_, pattern)| pattern).chain(self.skips(mode))
        {
            machines.push(pattern.machine(Alphabet::Unicode, budget)?);
        }
        let mut kinds = vec![Beside::NOTHING];
        kinds.extend(letters.iter().map(|letter| letters.data(letter).beside));
        kinds.sort_by_key(|kind| kind.bit());
        kinds.dedup();
        let cutter = Cutter {
            scanner: self,
            takes_longest: mode == ScanMode::Tokens,
            looks_behind: machines.iter().any(|machine| machine.looks_behind()),
            first_skip: 1 + self.lexicon.patterns.len(),
            any: kinds.iter().map(|kind| kind.bit()).sum(),
            letters,
            machines,
            ending,
            kinds,
        };
        let start = Progress {
            place: Place::Between(Beside::NOTHING),
            vetoes: Runs::default(),
            next: cutter.any,
        };
        let (transducer, _) = Graph::explore([start], budget, |progress, edges, budget| {
            cutter.expand(progress, edges, budget)?;
            edges.sort_by_key(|(stroke, _)| stroke.letter);
            Ok(matches!(progress.place, Place::Between(_))
                && progress.next & Beside::NOTHING.bit() != 0)
        })?;
        Ok(transducer.trimmed())
    }
}

/// How far one cut has come.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Progress {
    place: Place,
    /// The runs that must never match.
    vetoes: Runs,
    /// What may come next, for the matches so far to stand and the vetoes not to. A bit for each kind.
    next: u16,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    /// Between two pieces, after this.
    Between(Beside),
    /// Within a terminal, or within what is skipped, with the runs that began there.
    Terminal(Runs),
    Skip(Runs),
}

/// The runs of a piece after one more letter.
struct Step {
    letter: Letter,
    runs: Runs,
    /// The atom that this letter is, if it is the first of the piece and a literal may begin here.
    atom: Option<Terminal>,
    vetoes: Runs,
    next: u16,
}

struct Cutter<'a> {
    scanner: &'a Scanner,
    letters: &'a Letters,
    /// The trie of the literals, then the patterns of tokens, then those of skips.
    machines: Vec<&'a Machine>,
    first_skip: usize,
    /// For each state of the trie, the literals that end in it.
    ending: Vec<std::ops::Range<usize>>,
    takes_longest: bool,
    looks_behind: bool,
    /// What can follow a letter, and the bits of all that.
    kinds: Vec<Beside>,
    any: u16,
}

type Edges = Vec<(Stroke, Progress)>;

impl Cutter<'_> {
    fn expand(
        &self,
        progress: &Progress,
        edges: &mut Edges,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let (runs, before) = match &progress.place {
            &Place::Between(before) => {
                (&Runs::start(&self.machines, before.neighbour), Some(before))
            }
            Place::Terminal(runs) | Place::Skip(runs) => (runs, None),
        };
        let letters = match before {
            Some(_) => Vec::from_iter(self.letters.iter()),
            None => runs
                .next_bytes(&self.machines)
                .into_iter()
                .flat_map(|byte| self.letters.beginning_with(byte))
                .copied()
                .collect(),
        };
        for letter in letters {
            budget.spend(30 + 10 * (runs.len() + progress.vetoes.len()))?;
            let Some(step) = self.step(progress, runs, before, letter) else { continue };
            if !matches!(progress.place, Place::Skip(_)) {
                self.read(&step, before.is_some(), edges);
            }
            if !matches!(progress.place, Place::Terminal(_)) {
                self.skip(&step, edges);
            }
        }
        Ok(())
    }

    /// `None` if the letter cannot come.
    fn step(
        &self,
        progress: &Progress,
        runs: &Runs,
        before: Option<Beside>,
        letter: Letter,
    ) -> Option<Step> {
        let data = self.letters.data(letter);
        if progress.next & data.beside.bit() == 0 {
            return None;
        }
        let after = |runs: &Runs| runs.after_text(&self.machines, &data.example);
        let (mut runs, vetoes) = (after(runs), after(&progress.vetoes));
        let splits_word = self.takes_longest
            && data.beside.is_letter
            && before.is_some_and(|last| last.is_letter);
        if splits_word {
            runs = runs.only(|index| index > 0);
        }
        let atom = before
            .filter(|_| !splits_word)
            .and_then(|_| self.scanner.atoms.get(data.members.example()))
            .copied();
        let next = self.any & !self.kinds_after(&vetoes, data.beside);
        (next != 0).then(|| Step {
            letter,
            runs,
            atom,
            vetoes: vetoes.unfinished(&self.machines),
            next,
        })
    }

    /// The kinds of what can follow, before which one of `runs` ends a match.
    fn kinds_after(&self, runs: &Runs, last: Beside) -> u16 {
        let ends = |next: &&Beside| runs.iter().any(|run| self.matches(run, last, **next));
        self.kinds.iter().filter(ends).map(|kind| kind.bit()).sum()
    }

    fn matches(&self, (index, state): (usize, State), last: Beside, next: Beside) -> bool {
        self.machines[index].matches(state).has(next.neighbour)
            && (index > 0 || self.literal_may_end(last, next))
    }

    fn literal_may_end(&self, last: Beside, next: Beside) -> bool {
        !(self.takes_longest && last.is_letter && next.is_letter)
    }

    /// Reads a letter of a terminal, which may be its last.
    fn read(&self, step: &Step, begins: bool, edges: &mut Edges) {
        let last = self.letters.data(step.letter).beside;
        let (own, mut vetoes, mut next) =
            (step.runs.only(|index| index < self.first_skip), step.vetoes.clone(), step.next);
        let skips = step.runs.only(|index| index >= self.first_skip);
        // Where every cut counts, a terminal begins only where no skip does. Else a skip must be longer to win.
        let going_on = if self.takes_longest {
            step.runs.clone().unfinished(&self.machines)
        } else {
            next &= !self.kinds_after(&skips, last);
            vetoes = vetoes.joined(&skips.unfinished(&self.machines));
            own.clone().unfinished(&self.machines)
        };
        let stroke = Stroke { letter: step.letter, begins, ends: None };
        let mut endings: Vec<(Terminal, u16)> = Vec::new();
        for &kind in self.kinds.iter().filter(|kind| next & kind.bit() != 0) {
            for terminal in self.terminals(&own, step.atom, last, kind) {
                match endings.iter_mut().find(|(known, _)| *known == terminal) {
                    Some((_, kinds)) => *kinds |= kind.bit(),
                    None => endings.push((terminal, kind.bit())),
                }
            }
        }
        for (terminal, next) in endings {
            let longer = if self.takes_longest { vetoes.joined(&going_on) } else { vetoes.clone() };
            edges.push((
                Stroke { ends: Some(terminal), ..stroke },
                self.between(last, longer, next),
            ));
        }
        if next != 0 && going_on.iter().any(|(index, _)| index < self.first_skip) {
            edges.push((stroke, Progress { place: Place::Terminal(going_on), vetoes, next }));
        }
    }

    /// The terminals that end here if `next` follows. Of matches of one length, literals beat
    /// patterns, and an earlier pattern beats a later one.
    fn terminals(
        &self,
        own: &Runs,
        atom: Option<Terminal>,
        last: Beside,
        next: Beside,
    ) -> Vec<Terminal> {
        let mut found = Vec::from_iter(atom.filter(|_| self.literal_may_end(last, next)));
        for (index, state) in own.iter().filter(|&run| self.matches(run, last, next)) {
            match index.checked_sub(1) {
                None => found.extend(
                    &self.scanner.literals.terminals()[self.ending[state as usize].clone()],
                ),
                Some(_) if self.takes_longest && !found.is_empty() => break,
                Some(pattern) => found.push(self.scanner.lexicon.patterns[pattern].0),
            }
        }
        found
    }

    /// Skips a letter, which may be the last of the match.
    fn skip(&self, step: &Step, edges: &mut Edges) {
        let last = self.letters.data(step.letter).beside;
        let skips = step.runs.only(|index| index >= self.first_skip);
        let mut next = step.next & self.kinds_after(&skips, last);
        // With the longest match, no terminal may be as long.
        let rivals = if self.takes_longest { step.runs.clone() } else { skips.clone() };
        if self.takes_longest {
            let own = step.runs.only(|index| index < self.first_skip);
            let is_taken =
                |kind: &&Beside| !self.terminals(&own, step.atom, last, **kind).is_empty();
            next &= !self
                .kinds
                .iter()
                .filter(|kind| next & kind.bit() != 0)
                .filter(is_taken)
                .map(|kind| kind.bit())
                .sum::<u16>();
        }
        let (stroke, longer) = (
            Stroke { letter: step.letter, begins: false, ends: None },
            rivals.unfinished(&self.machines),
        );
        if next != 0 {
            edges.push((stroke, self.between(last, step.vetoes.joined(&longer), next)));
        }
        if skips.unfinished(&self.machines).len() > 0 {
            edges.push((
                stroke,
                Progress {
                    place: Place::Skip(longer),
                    vetoes: step.vetoes.clone(),
                    next: step.next,
                },
            ));
        }
    }

    /// Forgets what cannot matter, since saturation is cubic in the number of these states.
    fn between(&self, last: Beside, vetoes: Runs, next: u16) -> Progress {
        let is_allowed = |byte: u8| {
            let allows =
                |kind: &Beside| kind.neighbour == Neighbour::of(byte) && next & kind.bit() != 0;
            self.kinds.iter().any(allows)
        };
        let can_go_on = |(index, state): (usize, State)| {
            self.machines[index].leaving(state).iter().any(|&(byte, _)| is_allowed(byte))
        };
        let letter_may_follow =
            self.kinds.iter().any(|kind| kind.is_letter && next & kind.bit() != 0);
        let before = Beside {
            neighbour: if self.looks_behind { last.neighbour } else { Neighbour::Nothing },
            is_letter: self.takes_longest && last.is_letter && letter_may_follow,
        };
        Progress { place: Place::Between(before), vetoes: vetoes.those(can_go_on), next }
    }
}
