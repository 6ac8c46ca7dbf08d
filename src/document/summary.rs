//! What the language of a variable is like, in words.

use super::Snapshot;
use crate::analysis::generate::Words;
use crate::analysis::{Causes, Language, Pump, Witness};
use crate::formats::FileFormat;
use crate::grammar::{Symbol, Variable};
use crate::support::Budget;
use crate::syntax::print::{code, counted, visible};

/// The most terminals of a witness that a message spells out.
pub(crate) const WITNESS_LIMIT: usize = 24;

/// A word as a code span, with its length if it is cut short.
pub(crate) fn witness(snapshot: &Snapshot, word: &Witness) -> String {
    marked(snapshot, word, code)
}

fn marked(snapshot: &Snapshot, word: &Witness, mark: fn(&str) -> String) -> String {
    let shown = &word.terminals[..word.terminals.len().min(WITNESS_LIMIT)];
    match snapshot.printer().word(shown) {
        whole if shown.len() as u64 == word.length => mark(&whole),
        start => format!("{} ({})", mark(&format!("{start} …")), counted(word.length, "terminal")),
    }
}

/// Up to `count` words as code spans, shortest first, and whether they are all that there are.
pub(crate) fn shortest_words(
    snapshot: &Snapshot,
    variable: Variable,
    count: usize,
) -> (Vec<String>, bool) {
    let (words, is_whole) = first_words(snapshot, variable, count);
    (words.iter().map(|word| witness(snapshot, word)).collect(), is_whole)
}

fn first_words(snapshot: &Snapshot, variable: Variable, count: usize) -> (Vec<Witness>, bool) {
    let (mut words, mut budget) = (Words::new(&snapshot.model, variable), Budget::new(1_000_000));
    let mut found = Vec::new();
    let is_whole = loop {
        match words.next(&mut budget) {
            Ok(Some(terminals)) if found.len() < count => {
                found.push(Witness { length: terminals.len() as u64, terminals })
            }
            next => break next == Ok(None),
        }
    };
    // A word that is too long to be made can still be begun.
    if found.is_empty() {
        found.extend(snapshot.model.facts.shortest_word(
            snapshot.grammar(),
            &[variable.into()],
            WITNESS_LIMIT,
        ));
    }
    (found, is_whole)
}

/// `a, b, …`
pub(crate) fn word_list(snapshot: &Snapshot, variable: Variable, count: usize) -> String {
    let (words, is_whole) = shortest_words(snapshot, variable, count);
    words.join(", ") + if is_whole { "" } else { ", …" }
}

/// `quoted notation`, or the name of another format.
pub(crate) fn kind_of_file(snapshot: &Snapshot) -> String {
    match snapshot.format {
        FileFormat::Cfg => format!("{} notation", snapshot.outline.notation().name()),
        FileFormat::Abnf | FileFormat::Gbnf | FileFormat::Jflap => {
            snapshot.format.name().to_uppercase()
        }
        FileFormat::Bison => "Bison grammar".to_owned(),
        FileFormat::Pushdown => "pushdown automaton".to_owned(),
    }
}

/// The notation, the kind of language and its first words, without code spans.
pub(crate) fn headline(snapshot: &Snapshot) -> String {
    const MAX_LENGTH: usize = 36;
    let language = snapshot.model.language();
    let line = format!("{} · {} language", kind_of_file(snapshot), language.name());
    if language == Language::Empty {
        return line;
    }
    let (words, is_whole) = first_words(snapshot, snapshot.grammar().start(), 4);
    let (mut shown, mut length) = (Vec::new(), 0);
    for word in words.iter().map(|word| marked(snapshot, word, clipped)) {
        length += word.len() + ", ".len();
        if length >= MAX_LENGTH && !shown.is_empty() {
            break;
        }
        shown.push(word);
    }
    if !is_whole || shown.len() < words.len() {
        shown.push("…".to_owned());
    }
    format!("{line}: {}", shown.join(", "))
}

/// On one line, and no longer than a code span may be.
fn clipped(text: &str) -> String {
    match text.char_indices().nth(160) {
        Some((end, _)) => format!("{}…", visible(&text[..end])),
        None => visible(text).into_owned(),
    }
}

/// `the language is …`, with the evidence: a cause, the longest length, or a pump.
pub(crate) fn language(snapshot: &Snapshot, variable: Variable) -> String {
    format!("the language is {}", extent(snapshot, variable))
}

/// `empty: …`, `finite: …` or `infinite: …`
pub(crate) fn extent(snapshot: &Snapshot, variable: Variable) -> String {
    let model = &snapshot.model;
    if !model.facts.is_productive(variable) {
        return format!(
            "empty: {}",
            why_unproductive(snapshot, &Causes::new(model, |_| false), variable)
        );
    }
    if let Some(longest) = model.recursion().longest(variable) {
        return format!("finite: its longest word has {}", counted(longest, "terminal"));
    }
    let pump = model.recursion().pump(&model.grammar, &model.facts, variable, WITNESS_LIMIT);
    let evidence = pump.map(|pump| pump_text(snapshot, &pump)).unwrap_or_default();
    format!("infinite: {evidence}")
}

fn pump_text(snapshot: &Snapshot, Pump { variable, before, after }: &Pump) -> String {
    let printer = snapshot.printer();
    let side = |word: &Witness| {
        let symbols: Vec<Symbol> = word.terminals.iter().map(|&terminal| terminal.into()).collect();
        (word.length > 0)
            .then(|| printer.form(&symbols) + if word.is_whole() { "" } else { " …" })
    };
    let name = printer.symbol(*variable);
    if snapshot.grammar().shown_as(*variable).is_none() {
        return format!(
            "in {}, {} can repeat {}",
            snapshot.name(*variable),
            code(&name),
            witness(snapshot, after)
        );
    }
    let form: Vec<String> =
        [side(before), Some(name.clone()), side(after)].into_iter().flatten().collect();
    code(&format!("{name} ⇒* {}", form.join(printer.symbol_gap())))
}

pub(crate) fn why_unproductive(snapshot: &Snapshot, causes: &Causes, variable: Variable) -> String {
    let fault = causes.blocked_by(variable).unwrap_or(variable);
    let (name, fault_name) = (snapshot.name(variable), snapshot.name(fault));
    match (fault == variable, snapshot.is_defined(fault)) {
        (true, false) => format!("{name} has no rule"),
        (false, false) => format!("{name} depends on {fault_name}, which has no rule"),
        (false, true) => format!("{name} depends on {fault_name}, which derives no word"),
        (true, true) => {
            let path = causes.recursion(snapshot.grammar(), variable);
            match path[..] {
                [] => format!("{name} needs something that derives no word"),
                [only] => format!(
                    "every alternative of {name} needs {name} again, as in {}; it lacks a base case",
                    code(&snapshot.printer().rule(only))
                ),
                _ => {
                    let names = path
                        .iter()
                        .map(|&rule| snapshot.grammar().head(rule))
                        .filter(|&head| snapshot.grammar().shown_as(head).is_some());
                    let names: Vec<&str> = names
                        .chain([variable])
                        .take(40)
                        .map(|head| snapshot.grammar().name(head))
                        .collect();
                    format!("the recursion {} lacks a base case", code(&names.join(" → ")))
                }
            }
        }
    }
}

/// `A ⇒ B C ⇒ C ⇒ ε`, cut short where it is long. The variable must be nullable.
pub(crate) fn vanishing(snapshot: &Snapshot, variable: Variable) -> String {
    const MAX_STEPS: usize = 5;
    const MAX_FORM: usize = 8;
    let (grammar, facts, printer) = (snapshot.grammar(), &snapshot.model.facts, snapshot.printer());
    let body = |symbol: Symbol| {
        symbol
            .variable()
            .and_then(|head| facts.vanishing_rule(head))
            .map_or(&[][..], |rule| grammar.body(rule))
    };
    let mut text = grammar.name(variable).to_owned();
    let (mut form, mut steps) = (vec![Symbol::from(variable)], 0);
    while let Some(&first) = form.first() {
        let mut at = Some((0, first));
        while let Some((place, symbol)) = at {
            if steps == MAX_STEPS || form.len() + body(symbol).len() > MAX_FORM {
                return code(&(text + " ⇒* ε"));
            }
            form.splice(place..=place, body(symbol).iter().copied());
            // Helpers go in the same step as the rule that they are part of.
            at = form.iter().copied().enumerate().find(|(_, next)| {
                next.variable().is_some_and(|next| grammar.shown_as(next).is_none())
            });
        }
        text.extend([" ⇒ ", &printer.form(&form)]);
        steps += 1;
    }
    code(&text)
}
