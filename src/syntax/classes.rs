//! The classes of a file, and the terminals that they become.

use rustc_hash::FxHashMap;

use crate::grammar::{Builder, Characters, Partition, Terminal, illegibility};
use crate::support::{GaveUp, narrow};

#[derive(Default)]
pub(crate) struct Classes {
    sets: Vec<Characters>,
    numbers: FxHashMap<Characters, u32>,
}

impl Classes {
    /// Equal sets get one number.
    pub(crate) fn number(&mut self, set: Characters) -> u32 {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            narrow(self.sets.len() - 1)
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    pub(super) fn union(&self) -> Characters {
        Characters::union(&self.sets)
    }

    /// The terminals of each class. A literal of one character stays a terminal of its own, and so does
    /// each of `apart`.
    pub(super) fn terminals(
        self,
        apart: impl Iterator<Item = char>,
        builder: &mut Builder,
    ) -> Result<Vec<Vec<Terminal>>, GaveUp> {
        if self.sets.is_empty() {
            return Ok(Vec::new());
        }
        let (in_classes, count, mut sets) = (self.union(), self.sets.len(), self.sets);
        let singles = builder.single_characters().chain(apart);
        sets.extend(singles.filter(|&single| in_classes.contains(single)).map(Characters::only));
        let Partition { parts, members } = Partition::new(&sets)?;
        // Witnesses and lists of words prefer the first terminal, and the first rule of a class.
        let mut order = Vec::from_iter(0..parts.len());
        order.sort_by_cached_key(|&part| {
            (illegibility(parts[part].example()), parts[part].example())
        });
        let mut ranked = vec![(0, Terminal::new(0)); parts.len()];
        for (rank, part) in order.into_iter().enumerate() {
            ranked[part] = (rank, builder.part(parts[part].clone()));
        }
        let of_class = |own: &Vec<usize>| {
            let mut own = Vec::from_iter(own.iter().map(|&part| ranked[part]));
            own.sort_unstable();
            own.into_iter().map(|(_, terminal)| terminal).collect()
        };
        Ok(members[..count].iter().map(of_class).collect())
    }
}
