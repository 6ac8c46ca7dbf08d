//! Random pushdown automata.

use fastrand::Rng;

use crate::automata::{Acceptance, Input, Move, Pushdown};
use crate::grammar::Terminal;

/// Up to three states, either kind of acceptance, and moves with strings of any length.
pub(crate) fn random_pushdown(rng: &mut Rng) -> Pushdown {
    let states = rng.u32(1..=3);
    let string = |rng: &mut Rng, lengths: &[usize]| {
        Vec::from_iter((0..lengths[rng.usize(..lengths.len())]).map(|_| rng.u32(..2)))
    };
    let moves = (0..rng.usize(1..=9)).map(|_| Move {
        from: rng.u32(..states),
        read: string(rng, &[0, 1, 1, 1, 2])
            .iter()
            .map(|&input| Terminal::new(input as usize))
            .collect(),
        pop: string(rng, &[0, 1, 1, 1, 1, 1, 2, 3]),
        to: rng.u32(..states),
        push: string(rng, &[0, 0, 0, 1, 2, 3]),
    });
    Pushdown {
        moves: moves.collect(),
        states: (0..states).map(|state| format!("q{state}")).collect(),
        stack_symbols: vec!["Z".into(), "$".into()],
        inputs: ["a", "b"].map(|name| Input { name: name.into(), is_token: false }).into(),
        start: rng.u32(..states),
        initial_stack: string(rng, &[0, 1, 1, 1, 1, 2]),
        acceptance: match rng.bool() {
            true => Acceptance::EmptyStack,
            false => Acceptance::FinalState((0..states).filter(|_| rng.bool()).collect()),
        },
    }
}
