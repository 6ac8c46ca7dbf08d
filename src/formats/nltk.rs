//! Writes a grammar for `nltk.CFG.fromstring`. Linear.

use regex_automata::meta::Regex;
use rustc_hash::FxHashSet;

use super::export::Spellings;
use crate::analysis::transform::plain_bnf;
use crate::grammar::Grammar;

/// Alternatives share a line up to this length.
const LINE_LENGTH: usize = 100;

pub(crate) fn write(grammar: &Grammar) -> String {
    let grammar = &plain_bnf(grammar);
    let mut spellings = Spellings::new(grammar);
    spell_terminals(grammar, &mut spellings);
    spell_variables(grammar, &mut spellings);
    let start = spellings.of(grammar.start().into());
    let mut text = format!("{}%start {start}\n", spellings.notes("#"));
    for head in grammar.variables() {
        let mut bodies = spellings.alternatives(head, "");
        if bodies.is_empty() && head == grammar.start() {
            // NLTK wants at least one rule.
            bodies.push(start.to_owned());
        }
        let together = bodies.join(" | ");
        if bodies.len() > 1 && together.len() <= LINE_LENGTH && !bodies.contains(&String::new()) {
            bodies = vec![together];
        }
        for body in bodies {
            text += format!("{} -> {body}", spellings.of(head.into())).trim_end();
            text.push('\n');
        }
    }
    text
}

/// NLTK has no tokens and no escapes, so a terminal holds neither a line end nor both quotes.
fn spell_terminals(grammar: &Grammar, spellings: &mut Spellings) {
    let breaks = |letter: char| letter.is_control() && letter != '\t';
    let fits = |text: &str| !(text.contains(breaks) || text.contains('"') && text.contains('\''));
    let quoted = |text: &str| match text.contains('"') {
        true => format!("'{text}'"),
        false => format!("\"{text}\""),
    };
    let mut terminals: Vec<_> = grammar.terminals().collect();
    terminals.sort_by_key(|&it| (!fits(grammar.name(it)), grammar.is_token(it)));
    let mut taken = FxHashSet::default();
    for terminal in terminals {
        let name = grammar.name(terminal);
        if fits(name) && taken.insert(name.to_owned()) {
            spellings.set(terminal.into(), quoted(name));
            continue;
        }
        let mut text = spellings.fresh(&[name]);
        while !taken.insert(text.clone()) {
            text = spellings.fresh(&[name]);
        }
        spellings.rename(terminal.into(), quoted(&text));
    }
}

fn spell_variables(grammar: &Grammar, spellings: &mut Spellings) {
    // Python's `\w` has no combining marks, unlike Rust's.
    let [name_pattern, plain_run] = [r"^[\pL\pN_]+([/^-]+[\pL\pN_]+)*$", r"[\pL\pN[:ascii:]]+"]
        .map(|pattern| Regex::new(pattern).expect("a valid pattern"));
    for variable in grammar.variables() {
        let name = grammar.name(variable);
        let stem: String = plain_run.find_iter(name).map(|run| &name[run.range()]).collect();
        spellings.keep_or_rename(variable.into(), name_pattern.is_match(name), &stem);
    }
}
