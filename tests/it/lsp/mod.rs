//! The server, over real standard input and output.

mod client;
mod features;
mod protocol;
mod search;
