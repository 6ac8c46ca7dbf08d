//! The server, over real standard input and output.

mod client;
mod conflicts;
mod deltas;
mod features;
mod formats;
mod load;
mod protocol;
mod search;
mod workbench;
