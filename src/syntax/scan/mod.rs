//! How the text of a sample becomes a lattice of terminals.
//!
//! Linear in the text, times the length of the longest match. The modes are described in
//! `docs/language.md`.

mod cuts;
mod differences;
mod glue;
mod letters;
mod lexicon;
mod literals;
mod machine;
mod runs;
mod sample;
mod scanner;
mod shadow;
mod shadows;
#[cfg(test)]
mod tests;
mod transducer;
mod word_character;

pub(crate) use differences::{Difference, Side, differences};
pub(crate) use letters::Letters;
pub(crate) use lexicon::{Lexicon, ScanMode, has_blank_terminal};
pub(crate) use machine::{Alphabet, Machine};
pub(crate) use sample::Sample;
pub(crate) use scanner::{Scanned, Scanner};
pub(crate) use shadow::{Cause, Shadow};
