//! `generate`, `info --classes`, `ambiguity`, `compare` and their assertions.

mod commands;
mod references;
mod verdicts;
