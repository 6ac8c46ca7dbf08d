//! Sets of characters, and the coarsest partition that tells some sets apart.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

use crate::support::GaveUp;

/// Sorted ranges that do not touch. What it costs depends on their number, not on their width.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Characters(Vec<(char, char)>);

/// The characters that read best in a witness come first.
const BY_LEGIBILITY: [(char, char); 9] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    ('!', '~'),
    (' ', ' '),
    ('\n', '\n'),
    ('\u{c0}', '\u{2ff}'),
    ('\u{391}', '\u{1fff}'),
    ('\u{2100}', '\u{d7a3}'),
];

/// Lower for a character that is better in a witness.
pub(crate) fn illegibility(character: char) -> usize {
    let holds = |&(low, high): &(char, char)| (low..=high).contains(&character);
    BY_LEGIBILITY.iter().position(holds).unwrap_or(BY_LEGIBILITY.len())
}

impl Characters {
    pub(crate) fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let ranges = ranges.into_iter().map(|(low, high)| ClassUnicodeRange::new(low, high));
        Self::from(&ClassUnicode::new(ranges))
    }

    pub(crate) fn only(character: char) -> Self {
        Self(vec![(character, character)])
    }

    pub(crate) fn all() -> Self {
        Self(vec![('\0', char::MAX)])
    }

    pub(crate) fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::new(sets.into_iter().flat_map(|set| set.0.iter().copied()))
    }

    pub(crate) fn negated(&self) -> Self {
        let mut gaps = Vec::new();
        let mut next = Some('\0');
        for &(low, high) in &self.0 {
            gaps.extend(next.zip(before(low)).filter(|(from, to)| from <= to));
            next = after(high);
        }
        gaps.extend(next.map(|from| (from, char::MAX)));
        Self(gaps)
    }

    pub(crate) fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = char> + Clone + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|&(low, high)| (low..=high).size_hint().0).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, character: char) -> bool {
        self.first_from(character) == Some(character)
    }

    /// The member at `index`, in the order of their numbers.
    pub(crate) fn nth(&self, mut index: usize) -> Option<char> {
        for &(low, high) in &self.0 {
            match index.checked_sub((low..=high).size_hint().0) {
                Some(rest) => index = rest,
                None => return (low..=high).nth(index),
            }
        }
        None
    }

    /// The member that reads best. The set must not be empty.
    pub(crate) fn example(&self) -> char {
        let legible = BY_LEGIBILITY
            .iter()
            .find_map(|&(low, high)| self.first_from(low).filter(|&member| member <= high));
        legible.unwrap_or(self.0[0].0)
    }

    /// The member after `member`, in a round that begins and ends at the example.
    pub(crate) fn after(&self, member: char) -> Option<char> {
        let next = after(member).and_then(|from| self.first_from(from)).unwrap_or(self.0[0].0);
        (next != self.example()).then_some(next)
    }

    fn first_from(&self, from: char) -> Option<char> {
        let (low, _) = self.0.get(self.0.partition_point(|&(_, high)| high < from))?;
        Some(from.max(*low))
    }
}

impl From<&ClassUnicode> for Characters {
    fn from(class: &ClassUnicode) -> Self {
        let mut ranges = Vec::from_iter(class.iter().map(|range| (range.start(), range.end())));
        // The two sides of the surrogates touch, though their numbers do not.
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1) == Some(next.0);
            if touches {
                kept.1 = next.1;
            }
            touches
        });
        Self(ranges)
    }
}

fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

fn before(character: char) -> Option<char> {
    ('\0'..character).next_back()
}

/// The coarsest parts of which each of some sets is a union.
pub(crate) struct Partition {
    /// In the order of their first characters. What is in no set is in no part.
    pub(crate) parts: Vec<Characters>,
    /// For each set, the indices of its parts.
    pub(crate) members: Vec<Vec<usize>>,
}

impl Partition {
    /// The most stretches between the ends of ranges that all sets together may cover.
    pub(crate) const MAX_PIECES: usize = 2_000_000;

    pub(crate) fn new(sets: &[Characters]) -> Result<Self, GaveUp> {
        let ends = sets.iter().flat_map(Characters::ranges);
        let mut starts =
            Vec::from_iter(ends.flat_map(|&(low, high)| [Some(low), after(high)]).flatten());
        starts.sort_unstable();
        starts.dedup();
        let covered = |&(low, high): &(char, char)| {
            starts.partition_point(|&start| start < low)
                ..starts.partition_point(|&start| start <= high)
        };
        let pieces = sets.iter().flat_map(Characters::ranges).map(|range| covered(range).len());
        GaveUp::unless_within(pieces.sum(), Self::MAX_PIECES, "pieces of classes")?;

        // Two stretches keep one colour as long as each set holds both or neither.
        let (mut colours, mut count) = (vec![0; starts.len()], 0);
        for set in sets {
            let mut recoloured = FxHashMap::default();
            for stretch in set.0.iter().flat_map(covered) {
                colours[stretch] = *recoloured.entry(colours[stretch]).or_insert_with(|| {
                    count += 1;
                    count
                });
            }
        }
        let (mut parts, mut part_of) = (Vec::new(), FxHashMap::default());
        for (stretch, &colour) in colours.iter().enumerate().filter(|&(_, &colour)| colour != 0) {
            let part = *part_of.entry(colour).or_insert_with(|| {
                parts.push(Characters::default());
                parts.len() - 1
            });
            let last = starts.get(stretch + 1).and_then(|&next| before(next));
            parts[part].0.push((starts[stretch], last.unwrap_or(char::MAX)));
        }
        let members = sets.iter().map(|set| {
            let stretches = set.0.iter().flat_map(covered);
            let mut own = Vec::from_iter(stretches.map(|stretch| part_of[&colours[stretch]]));
            own.sort_unstable();
            own.dedup();
            own
        });
        Ok(Self { members: members.collect(), parts })
    }
}

/// Finds what goes with a character, among sets that share none.
#[derive(Clone, Debug, Default)]
pub(crate) struct CharacterMap<T>(Vec<(char, char, T)>);

impl<T: Copy> CharacterMap<T> {
    pub(crate) fn new<'a>(sets: impl Iterator<Item = (&'a Characters, T)>) -> Self {
        let ranges =
            sets.flat_map(|(set, value)| set.0.iter().map(move |&(low, high)| (low, high, value)));
        let mut ranges = Vec::from_iter(ranges);
        ranges.sort_unstable_by_key(|&(low, ..)| low);
        Self(ranges)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn get(&self, character: char) -> Option<&T> {
        let (low, _, value) =
            self.0.get(self.0.partition_point(|&(_, high, _)| high < character))?;
        (*low <= character).then_some(value)
    }
}
