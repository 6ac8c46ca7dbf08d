mod analysis;
mod automata;
mod engine;
mod formats;
mod grammar;
mod support;
mod syntax;
#[cfg(test)]
mod testing;
