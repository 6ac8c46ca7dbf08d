//! `shadowed-token`: a token that no text ever is.

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::analysis::proof::shortest_within;
use crate::automata::Automaton;
use crate::document::Snapshot;
use crate::grammar::{Symbol, Terminal};
use crate::support::Budget;
use crate::syntax::print::{code, quote};
use crate::syntax::scan::{Cause, Shadow};
use crate::syntax::{Code, Diagnostic, Role, Span};

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    if outline.lexicon.patterns.is_empty() {
        return;
    }
    let shadows = snapshot.scanner().shadows(snapshot.scan_mode);
    if shadows.is_empty() {
        return;
    }
    let homes = homes(snapshot);
    let mut budget = Budget::new(Budget::DIRECTIVE / 10);
    for Shadow { token, cause, escapes } in shadows {
        if outline.is_allowed(Code::ShadowedToken, Some(*token))
            || may_have_pair(snapshot, escapes, &mut budget)
        {
            continue;
        }
        let why = match cause {
            Cause::NoMatch => "its pattern matches no text that has a character".to_owned(),
            Cause::Skipped(text) => format!(
                "all that it matches, such as {}, begins with something that is skipped",
                code(text)
            ),
            Cause::Taken(text, taker) => {
                let example =
                    taker.map(|taker| format!("; {} is {}", code(text), winner(snapshot, taker)));
                format!("others take all that it matches{}", example.unwrap_or_default())
            }
        };
        let message = format!("no text is ever {}: {why}", code(grammar.name(*token)));
        let home = homes.get(token).copied().unwrap_or_default();
        let mut problem = Diagnostic::new(Code::ShadowedToken, home, message);
        if let Cause::Taken(_, Some(taker)) = cause
            && let Some(&place) = homes.get(taker)
        {
            problem = problem.with_related(place, "this wins");
            if outline.lexicon.has_pattern(*taker) {
                let winner = code(grammar.name(*taker));
                problem = problem.with_help(format!("declare it before {winner}"));
            }
        }
        context.found.push(problem);
    }
}

fn winner(snapshot: &Snapshot, terminal: Terminal) -> String {
    let name = snapshot.grammar().name(terminal);
    if snapshot.outline.lexicon.has_pattern(terminal) {
        format!("{}, which is declared first", code(name))
    } else if snapshot.grammar().is_token(terminal) {
        format!("the token {}, which goes by its name", code(name))
    } else {
        format!("the literal {}, which beats a pattern", code(&quote(name)))
    }
}

/// Where each terminal is declared, or else first named.
fn homes(snapshot: &Snapshot) -> FxHashMap<Terminal, Span> {
    let mentions = snapshot.outline.mentions();
    let declarations = mentions.iter().filter(|mention| mention.role == Role::Head);
    let mut homes = FxHashMap::default();
    for mention in declarations.chain(mentions) {
        if let Symbol::Terminal(terminal) = mention.symbol {
            homes.entry(terminal).or_insert(mention.span);
        }
    }
    homes
}

/// False if it is proved that no word has one of `pairs` side by side.
fn may_have_pair(snapshot: &Snapshot, pairs: &[[Terminal; 2]], budget: &mut Budget) -> bool {
    let grammar = snapshot.grammar();
    pairs.iter().any(|pair| {
        let mut words = Automaton::word(&pair.map(Symbol::from));
        for terminal in grammar.terminals() {
            words.add(0, terminal.into(), 0);
            words.add(2, terminal.into(), 2);
        }
        let mut has_none =
            |&entry| matches!(shortest_within(&snapshot.model, entry, &words, budget), Ok(None));
        !grammar.entries().iter().all(&mut has_none)
    })
}
