//! The words of a variable: all of them in order, some at random, or a few that use every rule.

mod cover;
mod graph;
mod random;
mod streams;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use cover::Cover;
pub(crate) use random::{RandomWords, Sampler};
pub(crate) use streams::{MAX_LENGTH, Streams};
pub(crate) use words::Words;
