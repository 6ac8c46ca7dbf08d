//! The real characters and texts of a word, in which an atom or a token stands for many.

use super::Snapshot;
use super::prove_text::is_cut_as;
use crate::automata::{Stroke, Texts, Writer};
use crate::grammar::{Characters, Grammar, Terminal};
use crate::support::{Budget, GaveUp};
use crate::syntax::scan::Letters;

/// A word with a character for each of its atoms.
#[derive(Clone)]
pub(crate) struct Instance {
    pub(crate) word: Vec<Terminal>,
    /// In the order of the atoms.
    characters: Vec<char>,
}

impl Instance {
    /// With the characters that the atoms go by.
    pub(super) fn first(grammar: &Grammar, word: Vec<Terminal>) -> Self {
        let characters = atoms(grammar, &word).map(Characters::example).collect();
        Self { word, characters }
    }

    pub(super) fn random(
        grammar: &Grammar,
        word: Vec<Terminal>,
        random: &mut fastrand::Rng,
    ) -> Self {
        let characters = atoms(grammar, &word).map(|atom| draw(atom, random)).collect();
        Self { word, characters }
    }

    pub(super) fn has_atoms(&self) -> bool {
        !self.characters.is_empty()
    }

    /// The instance of the same word after this one. The last atom changes fastest.
    pub(super) fn next(mut self, grammar: &Grammar) -> Option<Self> {
        let sets = Vec::from_iter(atoms(grammar, &self.word));
        for (character, atom) in self.characters.iter_mut().zip(sets).rev() {
            if let Some(next) = atom.after(*character) {
                *character = next;
                return Some(self);
            }
            *character = atom.example();
        }
        None
    }

    /// The name of each terminal, or its character.
    pub(crate) fn names(&self, grammar: &Grammar) -> Vec<String> {
        let mut characters = self.characters.iter();
        let name =
            |&terminal: &Terminal| match grammar.atom(terminal).and_then(|_| characters.next()) {
                Some(character) => character.to_string(),
                None => grammar.name(terminal).to_owned(),
            };
        self.word.iter().map(name).collect()
    }
}

fn atoms<'a>(grammar: &'a Grammar, word: &[Terminal]) -> impl Iterator<Item = &'a Characters> {
    word.iter().filter_map(|&terminal| grammar.atom(terminal))
}

/// Mostly printable ASCII, since nearly all of a wide class is unassigned or unreadable.
fn draw(members: &Characters, random: &mut fastrand::Rng) -> char {
    let printable = Vec::from_iter((' '..='~').filter(|&sign| members.contains(sign)));
    match printable.len() {
        count @ 1.. if random.u8(..16) > 0 => printable[random.usize(..count)],
        _ => members.nth(random.usize(..members.len())).unwrap_or(members.example()),
    }
}

/// What it takes to find the texts of a file's words.
pub(crate) struct Spelling {
    letters: Letters,
    texts: Texts,
}

impl Spelling {
    pub(crate) fn new(snapshot: &Snapshot, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (scanner, mode) = (snapshot.scanner(), snapshot.scan_mode);
        let letters = scanner.letters(mode, Vec::new())?;
        let texts = Texts::new(scanner.transducer(mode, &letters, budget)?, budget)?;
        Ok(Self { letters, texts })
    }

    pub(crate) fn speller<'a>(&'a self, snapshot: &'a Snapshot) -> Speller<'a> {
        Speller { snapshot, letters: &self.letters, writer: Writer::new(&self.texts) }
    }
}

pub(crate) struct Speller<'a> {
    snapshot: &'a Snapshot,
    letters: &'a Letters,
    writer: Writer<'a>,
}

impl Speller<'_> {
    /// It has none where a token would swallow the next and nothing can be skipped between them.
    pub(super) fn has_text(&self, word: &[Terminal], budget: &mut Budget) -> Result<bool, GaveUp> {
        self.writer.has_text(word, budget)
    }

    /// A text that the scanner cuts as `instance`: a shortest one, or one at random.
    pub(super) fn text(
        &mut self,
        instance: &Instance,
        random: Option<&mut fastrand::Rng>,
        budget: &mut Budget,
    ) -> Result<Option<String>, GaveUp> {
        if let Some(random) = random
            && let Some(strokes) = self.random_strokes(&instance.word, random, budget)?
        {
            let letters = self.letters;
            let drawn = |stroke: &Stroke| draw(letters.members(stroke.letter), random);
            let text = self.written(instance, &strokes, drawn);
            if is_cut_as(self.snapshot, &text, &instance.word, budget)? {
                return Ok(Some(text));
            }
        }
        let Some(strokes) = self.writer.shortest(&instance.word, budget)? else { return Ok(None) };
        let text = self
            .written(instance, &strokes, |stroke| self.letters.members(stroke.letter).example());
        Ok(is_cut_as(self.snapshot, &text, &instance.word, budget)?.then_some(text))
    }

    fn written(
        &self,
        instance: &Instance,
        strokes: &[Stroke],
        mut character: impl FnMut(&Stroke) -> char,
    ) -> String {
        let (grammar, mut of_atoms) =
            (self.snapshot.grammar(), instance.characters.iter().copied());
        let is_atom =
            |stroke: &Stroke| stroke.ends.is_some_and(|terminal| grammar.atom(terminal).is_some());
        let each = |stroke| {
            is_atom(stroke).then(|| of_atoms.next()).flatten().unwrap_or_else(|| character(stroke))
        };
        strokes.iter().map(each).collect()
    }

    /// Tokens get some letters more than they need, and nothing is skipped that need not be.
    fn random_strokes(
        &mut self,
        word: &[Terminal],
        random: &mut fastrand::Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Stroke>>, GaveUp> {
        const MOST_EXTRA: u32 = 12;
        let mut routes = random.fork();
        let mut route = |extras: &[u64]| {
            let near = Vec::from_iter(
                (0..extras.len()).filter(|&way| extras[way] <= u64::from(MOST_EXTRA)),
            );
            near[routes.usize(..near.len())]
        };
        let (mut is_inside, mut spare) = (false, 0);
        let mut pick = |strokes: &[(Stroke, u32)]| {
            if !is_inside {
                spare = random.u32(..=MOST_EXTRA);
            }
            let fits = |&(stroke, extra): &(Stroke, u32)| {
                if is_inside || stroke.begins { extra <= spare } else { extra == 0 }
            };
            let fitting = Vec::from_iter((0..strokes.len()).filter(|&way| fits(&strokes[way])));
            // Of what must be skipped, the first is the most legible.
            let is_skipping = !is_inside && fitting.iter().all(|&way| !strokes[way].0.begins);
            let chosen = fitting[if is_skipping { 0 } else { random.usize(..fitting.len()) }];
            let (stroke, extra) = strokes[chosen];
            spare = spare.saturating_sub(extra);
            is_inside = (is_inside || stroke.begins) && stroke.ends.is_none();
            chosen
        };
        self.writer.text(word, &mut route, &mut pick, budget)
    }
}
