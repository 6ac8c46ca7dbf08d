//! Tests of the real binary and of the public library. One crate, so that it links once.

mod automata;
mod cases;
mod circles;
mod commands;
mod common;
mod corpus;
mod diagram;
mod formats;
mod layers;
mod library;
mod limits;
mod lsp;
mod precedence;
mod real_tools;
mod searches;
mod tables;
mod texts;
mod transform;
