//! Makes of a pushdown automaton, from any kind of file, the grammar that all commands work on.

use rustc_hash::FxHashSet;

use super::writer::describe;
use crate::analysis::pushdown::{Conversion, to_grammar};
use crate::automata::{Move, Pushdown};
use crate::support::Budget;
use crate::syntax::print::code;
use crate::syntax::{Allow, Code, Diagnostic, Lowered, Mention, Outline, Role, Span};

/// Where the start state and each move are written.
pub(crate) struct Places {
    pub(crate) start: Span,
    pub(crate) moves: Vec<Span>,
}

pub(crate) fn lower(automaton: Pushdown, places: &Places, mut outline: Outline) -> Lowered {
    if outline.fatal_problem().is_some() {
        return Lowered::without_rules(outline.problems);
    }
    let Conversion { grammar, moves, accepts_nothing } =
        match to_grammar(&automaton, &mut Budget::new(Budget::COMMAND)) {
            Ok(conversion) => conversion,
            Err(cause) => {
                let message = format!("the automaton is too large to turn into a grammar: {cause}");
                return Lowered::refused(Diagnostic::new(
                    Code::LimitExceeded,
                    places.start,
                    message,
                ));
            }
        };
    outline.rule_spans =
        moves.iter().map(|it| it.map_or(places.start, |it| places.moves[it])).collect();
    let start = Mention { span: places.start, symbol: grammar.start().into(), role: Role::Head };
    outline.mentions.push(start);
    outline.mentions.sort_by_key(|mention| mention.span);
    // These would speak of variables and rules that the author never wrote.
    let silenced = [
        Code::NullableVariable,
        Code::UnproductiveVariable,
        Code::CyclicVariable,
        Code::DuplicateAlternative,
    ];
    outline.allows.extend(silenced.map(|code| Allow { code, subject: None }));
    // A fault that is reported already is the likely cause.
    if !accepts_nothing && outline.problems.is_empty() {
        outline.problems = idle_moves(&automaton, &moves, places);
    }
    outline.pushdown = Some(automaton);
    Lowered { grammar, outline }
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
