//! Other tools' file formats, automata files and pictures.

pub(crate) mod picture;
