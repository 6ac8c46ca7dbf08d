//! A type for each kind of index, so that a table cannot be read with the number of another.

use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// A place in a table. [`index_type`] declares one.
pub(crate) trait Idx: Copy + Ord + Hash + Debug {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

impl Idx for usize {
    #[inline]
    fn new(index: usize) -> Self {
        index
    }

    #[inline]
    fn index(self) -> usize {
        self
    }
}

/// For the states of automata, and for offsets that are stored in half the space.
impl Idx for u32 {
    #[inline]
    fn new(index: usize) -> Self {
        narrow(index)
    }

    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

/// Every table has a limit on its size that is far below 2³², so only tests and fuzzers check this.
#[inline]
pub(crate) fn narrow(index: usize) -> u32 {
    assert!(!cfg!(any(test, debug_assertions)) || u32::try_from(index).is_ok());
    index as u32
}

/// The first `count` indices.
#[inline]
pub(crate) fn indices<I: Idx>(
    count: usize,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    (0..count).map(I::new)
}

/// Declares an index of four bytes.
///
/// `with niche` stores the index plus one, so that an `Option` of it takes four bytes too. That
/// costs a subtraction at each use, so it is for the indices that tables hold as optional.
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident) => {
        $crate::support::index_type!(@declare $(#[$doc])* $visibility $name(u32),
            |number| number,
            |stored| $crate::support::Idx::index(stored));
    };
    ($(#[$doc:meta])* $visibility:vis struct $name:ident with niche) => {
        $crate::support::index_type!(@declare $(#[$doc])* $visibility $name(std::num::NonZeroU32),
            |number| std::num::NonZeroU32::new(number + 1).expect("a table is within its limit"),
            |stored| $crate::support::Idx::index(stored.get()) - 1);
    };
    (@declare $(#[$doc:meta])* $visibility:vis $name:ident($inner:ty),
        |$number:ident| $store:expr, |$stored:ident| $load:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name($inner);

        // Inherent as well, so that a caller need not import the trait.
        impl $name {
            #[inline]
            $visibility fn new(index: usize) -> Self {
                let $number = $crate::support::narrow(index);
                Self($store)
            }

            #[inline]
            $visibility fn index(self) -> usize {
                let $stored = self.0;
                $load
            }
        }

        impl $crate::support::Idx for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                self.index()
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                write!(formatter, "{}({})", stringify!($name), self.index())
            }
        }
    };
}
pub(crate) use index_type;

/// A vector with one `T` for each `I`. It is also a slice, for whatever needs no index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IndexVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Idx, T> IndexVec<I, T> {
    pub(crate) fn filled(count: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    pub(crate) fn with_capacity(count: usize) -> Self {
        Vec::with_capacity(count).into()
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    /// Returns the index of `value`.
    #[inline]
    pub(crate) fn push(&mut self, value: T) -> I {
        let index = I::new(self.0.len());
        self.0.push(value);
        index
    }

    /// The entry at an index that may be absent, as at the end of a linked list.
    #[inline]
    pub(crate) fn lookup(&self, index: Option<I>) -> Option<&T> {
        // For an index with a niche, this makes the test for `None` and the bounds check one.
        self.0.get(index.map_or(usize::MAX, I::index))
    }

    pub(crate) fn indices(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        indices(self.0.len())
    }
}

impl<I, T> Default for IndexVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IndexVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, PhantomData)
    }
}

impl<I, T> From<IndexVec<I, T>> for Vec<T> {
    fn from(items: IndexVec<I, T>) -> Self {
        items.0
    }
}

impl<I, T> FromIterator<T> for IndexVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T> Extend<T> for IndexVec<I, T> {
    fn extend<Items: IntoIterator<Item = T>>(&mut self, items: Items) {
        self.0.extend(items);
    }
}

impl<I, T> Deref for IndexVec<I, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IndexVec<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Idx, T> Index<I> for IndexVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, index: I) -> &T {
        &self.0[index.index()]
    }
}

impl<I: Idx, T> IndexMut<I> for IndexVec<I, T> {
    #[inline]
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.0[index.index()]
    }
}
