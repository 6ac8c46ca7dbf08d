//! The nodes of a tree that show as their text, so that a tree over characters stays readable.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Model;
use crate::grammar::{Construct, Symbol, Tree, TreeEvent, Variable};

/// The indices of the events that open them. `touches_next` tells for each leaf whether nothing is
/// skipped after it.
pub(super) fn runs(model: &Model, tree: &Tree, touches_next: &[bool]) -> Vec<usize> {
    let grammar = &model.grammar;
    let mut known: FxHashMap<Variable, bool> = FxHashMap::default();
    // For each open node: its event, its variable, and the number of leaves before it.
    let mut open: Vec<(usize, Variable, usize)> = Vec::new();
    // A node is unbroken if it has no leaves before the last `unbroken` ones.
    let (mut runs, mut leaves, mut unbroken) = (Vec::new(), 0, 0);
    for (index, &event) in tree.events().iter().enumerate() {
        match event {
            TreeEvent::Open(rule) => {
                let head = grammar.head(rule);
                open.push((index, grammar.shown_as(head).unwrap_or(head), leaves));
            }
            TreeEvent::Leaf(symbol) => {
                unbroken = match symbol {
                    Symbol::Variable(_) => 0,
                    _ if leaves > 0 && touches_next[leaves - 1] => unbroken + 1,
                    _ => 1,
                };
                leaves += 1;
            }
            TreeEvent::Close => {
                if let Some((start, variable, before)) = open.pop()
                    && (1..=unbroken).contains(&(leaves - before))
                    && *known.entry(variable).or_insert_with(|| is_lexical(model, variable))
                {
                    runs.truncate(runs.partition_point(|&inner| inner < start));
                    runs.push(start);
                }
            }
        }
    }
    runs
}

/// Where a rule stands, seen from the variable that may be lexical.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Own,
    OwnRepetition,
    Elsewhere,
}

/// Whether it leads to a class or a range and to no token, and its rules name only variables like
/// `digit`, with finitely many words and one of a single terminal, or itself as in `A -> digit A`.
/// What it repeats may also be a short variable such as an escape.
fn is_lexical(model: &Model, variable: Variable) -> bool {
    const LONGEST_ESCAPE: u64 = 12;
    let grammar = &model.grammar;
    let may_stand = |other: Variable, place: Place| {
        let is_short = |longest| {
            model.facts.shortest_length(other) == Some(1)
                || (place == Place::OwnRepetition && longest <= LONGEST_ESCAPE)
        };
        place == Place::Elsewhere || model.recursion().longest(other).is_some_and(is_short)
    };
    let (mut work, mut seen) = (vec![(variable, Place::Own)], FxHashSet::default());
    let mut has_class = false;
    while let Some((head, place)) = work.pop() {
        has_class |= matches!(grammar.construct(head), Some(Construct::Class | Construct::Range));
        for body in grammar.rules_of(head).iter().map(|&rule| grammar.body(rule)) {
            let repeats = head == variable && matches!(body, [one, other] if one != other);
            for &symbol in body {
                match symbol {
                    Symbol::Terminal(terminal) if grammar.is_token(terminal) => return false,
                    Symbol::Terminal(_) => {}
                    Symbol::Variable(inner) if inner == variable && repeats => {}
                    Symbol::Variable(inner) if inner == variable => return false,
                    Symbol::Variable(inner) => {
                        let is_repetition = matches!(
                            grammar.construct(inner),
                            Some(Construct::Star | Construct::Plus)
                        );
                        let next = match grammar.shown_as(inner) {
                            Some(shown) if !may_stand(shown, place) => return false,
                            Some(_) => Place::Elsewhere,
                            None if is_repetition && place == Place::Own => Place::OwnRepetition,
                            None => place,
                        };
                        work.extend(seen.insert((inner, next)).then_some((inner, next)));
                    }
                }
            }
        }
    }
    has_class
}
