//! Rows of different lengths in one allocation.

use std::marker::PhantomData;
use std::ops::{Index, Range};

use super::{Idx, indices, narrow};

/// Rows whose numbers have no type of their own.
pub(crate) type Jagged<T> = IndexJagged<usize, T>;

/// A row of `T` for each `I`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IndexJagged<I, T> {
    /// One more than there are rows.
    starts: Vec<u32>,
    items: Vec<T>,
    row_type: PhantomData<I>,
}

impl<I: Idx, T> Default for IndexJagged<I, T> {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<I: Idx, T: Copy> IndexJagged<I, T> {
    /// Sorts `(row, item)` pairs into rows in linear time, keeping their order within a row.
    pub(crate) fn grouped(rows: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        // A row is counted two places on. Summing leaves its start one place on, and filling moves
        // that to its end, which is the start of the next. So one array serves all three passes.
        let mut starts = vec![0u32; rows + 2];
        // `T` has no default, so any item holds the places until they are filled.
        let mut filler = None;
        pairs.clone().for_each(|(row, item)| {
            starts[row.index() + 2] += 1;
            filler = Some(item);
        });
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut items = filler.map_or(Vec::new(), |item| vec![item; starts[rows + 1].index()]);
        pairs.for_each(|(row, item)| {
            let next = &mut starts[row.index() + 1];
            items[Idx::index(*next)] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items, row_type: PhantomData }
    }
}

impl<I: Idx, T> IndexJagged<I, T> {
    /// With room for this many rows of one item.
    pub(crate) fn with_capacity(rows: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(rows), row_type: PhantomData }
    }

    pub(crate) fn reserve(&mut self, rows: usize, items: usize) {
        self.starts.reserve(rows);
        self.items.reserve(items);
    }

    #[inline]
    pub(crate) fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(narrow(self.items.len()));
    }

    /// Adds `rows` of `other`, with each item as `convert` makes it.
    pub(crate) fn copy_rows(
        &mut self,
        other: &Self,
        rows: Range<usize>,
        convert: impl Fn(&T) -> T,
    ) {
        let (start, end) = (other.starts[rows.start], other.starts[rows.end]);
        let base = narrow(self.items.len());
        let ends = &other.starts[rows.start + 1..=rows.end];
        self.starts.extend(ends.iter().map(|&end| end - start + base));
        self.items.extend(other.items[start.index()..end.index()].iter().map(convert));
    }

    /// `other` has as many rows. Outside the result, each is alike in both, item for item.
    pub(crate) fn unlike_rows(
        &self,
        other: &Self,
        is_alike: impl Fn(&T, &T) -> bool,
    ) -> Range<usize> {
        let alike = |(one, other): &(&T, &T)| is_alike(one, other);
        let (items, starts) = (|| self.items.iter(), || self.starts.iter());
        let front = items().zip(&other.items).take_while(alike).count();
        let back = items().rev().zip(other.items.iter().rev()).take_while(alike).count();
        // A row must also begin and end at the same distance from that end of the items.
        let in_front = |&(own, theirs): &(&u32, &u32)| own == theirs && own.index() <= front;
        let at_back = |&(own, theirs): &(&u32, &u32)| {
            let distance = self.items.len() - own.index();
            distance == other.items.len() - theirs.index() && distance <= back
        };
        let first = starts().zip(&other.starts).skip(1).take_while(in_front).count();
        let last = starts().zip(&other.starts).rev().skip(1).take_while(at_back).count();
        first..self.rows() - last
    }

    pub(crate) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The index of each row.
    pub(crate) fn indices(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        indices(self.rows())
    }

    /// Every item, row after row.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a row lies in [`Self::items`].
    #[inline]
    pub(crate) fn range(&self, row: I) -> Range<usize> {
        self.starts[row.index()].index()..self.starts[row.index() + 1].index()
    }
}

impl<I: Idx, T> Index<I> for IndexJagged<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: I) -> &[T] {
        &self.items[self.range(row)]
    }
}
