//! The characters as far as anything can tell them apart. Automata over texts read these *letters*,
//! of which a file has dozens where Unicode has a million characters.

use super::machine::{Alphabet, Neighbour};
use super::word_character::is_letter;
use crate::automata::{Graph, Letter, Matcher};
use crate::grammar::{Characters, Partition, illegibility};
use crate::support::{Budget, GaveUp};
use crate::syntax::TokenPattern;

/// What [`is_letter`] takes.
const WORD_CHARACTERS: &[(char, char)] = &include!(concat!(env!("OUT_DIR"), "/word_characters.rs"));

/// What stands beside a piece of text, as far as a pattern or a literal cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Beside {
    pub(super) neighbour: Neighbour,
    pub(super) is_letter: bool,
}

impl Beside {
    pub(super) const NOTHING: Self = Self { neighbour: Neighbour::Nothing, is_letter: false };

    pub(super) fn bit(self) -> u16 {
        1 << (2 * self.neighbour as u16 + u16::from(self.is_letter))
    }
}

pub(super) struct LetterData {
    pub(super) members: Characters,
    /// The member that stands for all.
    pub(super) example: String,
    pub(super) beside: Beside,
}

/// Those that read best in a witness come first.
pub(crate) struct Letters {
    all: Vec<LetterData>,
    /// By the first byte of their examples.
    by_first_byte: Vec<Vec<Letter>>,
}

impl Letters {
    /// Tells each of `sets` from the rest. `tells_words` adds what a literal must not split.
    pub(crate) fn new(mut sets: Vec<Characters>, tells_words: bool) -> Result<Self, GaveUp> {
        // What `^`, `$` and `\b` look at.
        let word = Characters::new([('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]);
        let ascii = Characters::new([('\0', '\x7F')]);
        sets.extend([
            Characters::all(),
            ascii,
            word,
            Characters::only('\n'),
            Characters::only('\r'),
        ]);
        sets.extend(tells_words.then(|| Characters::new(WORD_CHARACTERS.iter().copied())));
        sets.sort_unstable();
        sets.dedup();
        let mut parts = Partition::new(&sets)?.parts;
        parts.sort_by_cached_key(|part| (illegibility(part.example()), part.example()));
        let mut by_first_byte = vec![Vec::new(); 256];
        let all = parts.into_iter().zip(0..).map(|(members, number)| {
            let example = members.example().to_string();
            let first = example.as_bytes()[0];
            by_first_byte[usize::from(first)].push(Letter(number));
            let is_letter = tells_words && is_letter(members.example());
            LetterData {
                members,
                example,
                beside: Beside { neighbour: Neighbour::of(first), is_letter },
            }
        });
        Ok(Self { all: all.collect(), by_first_byte })
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Letter> + Clone + use<> {
        (0..crate::support::narrow(self.all.len())).map(Letter)
    }

    pub(crate) fn members(&self, letter: Letter) -> &Characters {
        &self.data(letter).members
    }

    pub(crate) fn spell(&self, letters: &[Letter]) -> String {
        letters.iter().map(|&letter| &*self.data(letter).example).collect()
    }

    pub(super) fn data(&self, letter: Letter) -> &LetterData {
        &self.all[letter.0 as usize]
    }

    pub(super) fn beginning_with(&self, byte: u8) -> &[Letter] {
        &self.by_first_byte[usize::from(byte)]
    }

    /// The texts that `pattern` matches as a whole, or else the others. Its sets must be among those
    /// that these letters tell apart.
    pub(crate) fn matcher(
        &self,
        pattern: &TokenPattern,
        is_negated: bool,
        budget: &mut Budget,
    ) -> Result<Matcher, GaveUp> {
        let machine = pattern.machine(Alphabet::Unicode, budget)?;
        let start = Some(machine.start(Neighbour::Nothing));
        let (graph, _) = Graph::explore([start], budget, |&state, edges, _| {
            let after = |letter| machine.after(state?, self.data(letter).example.as_bytes());
            edges.extend(self.iter().map(|letter| (letter, after(letter))));
            Ok(state.is_some_and(|state| machine.matches(state).has(Neighbour::Nothing))
                != is_negated)
        })?;
        Matcher::new(graph, budget)
    }
}
