//! The words of a variable: all of them in order, or some at random.

mod graph;
mod random;
mod streams;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use random::{RandomWords, Sampler};
pub(crate) use streams::{MAX_LENGTH, Streams};
pub(crate) use words::Words;
