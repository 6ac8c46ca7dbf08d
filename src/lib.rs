mod analysis;
mod automata;
mod engine;
mod formats;
mod grammar;
mod support;
#[cfg(test)]
mod testing;
