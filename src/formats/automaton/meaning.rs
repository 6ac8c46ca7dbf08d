//! Makes of a pushdown automaton, from any kind of file, the grammar that all commands work on.

use rustc_hash::FxHashSet;

use super::writer::describe;
use crate::analysis::pushdown::{Conversion, to_grammar};
use crate::automata::{Move, Pushdown};
use crate::support::Budget;
use crate::syntax::print::code;
use crate::syntax::tree::Origin;
use crate::syntax::{Code, Diagnostic, Parsed, Span};

/// Where the start state and each move are written.
pub(crate) struct Places {
    pub(crate) start: Span,
    pub(crate) moves: Vec<Span>,
}

/// `parsed` has the file's directives and faults. The terminals of those are the automaton's inputs.
pub(crate) fn with_rules(automaton: Pushdown, places: &Places, mut parsed: Parsed) -> Parsed {
    if parsed.problems.iter().any(|problem| problem.code.is_fatal()) {
        return Parsed::without_rules(parsed.problems);
    }
    let Conversion { grammar, moves, accepts_nothing } =
        match to_grammar(&automaton, &mut Budget::new(Budget::COMMAND)) {
            Ok(conversion) => conversion,
            Err(cause) => {
                let message = format!("the automaton is too large to turn into a grammar: {cause}");
                return Parsed::refused(Diagnostic::new(
                    Code::LimitExceeded,
                    places.start,
                    message,
                ));
            }
        };
    // Each rule has the place of the move that it comes from.
    let spans = moves.iter().map(|origin| origin.map_or(places.start, |index| places.moves[index]));
    parsed.adopt(&grammar, places.start, spans);
    parsed.silenced = vec![
        Code::NullableVariable,
        Code::UnproductiveVariable,
        Code::CyclicVariable,
        Code::DuplicateAlternative,
    ];
    // A fault that is reported already is the likely cause.
    if !accepts_nothing && parsed.problems.is_empty() {
        parsed.problems = idle_moves(&automaton, &moves, places);
    }
    parsed.origin =
        Origin { has_own_scanner: true, pushdown: Some(automaton), ..Origin::default() };
    parsed
}

fn idle_moves(automaton: &Pushdown, used: &[Option<usize>], places: &Places) -> Vec<Diagnostic> {
    // By value, since the grammar has the rules of a repeated move only once.
    let used: FxHashSet<_> = used.iter().flatten().map(|&index| &automaton.moves[index]).collect();
    let idle = automaton.moves.iter().zip(&places.moves).filter(|(it, _)| !used.contains(it));
    let problem = |(it, &span): (&Move, &Span)| {
        let message = format!("no accepting run makes the move {}", code(&describe(automaton, it)));
        Diagnostic::new(Code::UselessAlternative, span, message)
    };
    idle.map(problem).collect()
}
