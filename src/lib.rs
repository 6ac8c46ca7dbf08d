mod analysis;
mod automata;
mod engine;
mod grammar;
mod support;
#[cfg(test)]
mod testing;
