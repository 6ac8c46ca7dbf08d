//! Writes a grammar for `nltk.CFG.fromstring`, which is also a `.cfg` file with the same words.

use regex_automata::meta::Regex;
use rustc_hash::FxHashSet;

use super::export::{MAX_LISTED, Spellings};
use crate::analysis::transform::plain_bnf;
use crate::formats::cfg::is_name;
use crate::formats::cfg::misread_without_rule;
use crate::grammar::Grammar;
use crate::syntax::print::quote;

/// Alternatives share a line up to this length.
const LINE_LENGTH: usize = 100;

/// A terminal that has no spelling common to NLTK, which knows no escapes, and to `.cfg`. A variable
/// stands in for it, with one rule for each reader.
struct StandIn {
    variable: String,
    for_cfg: String,
    for_nltk: String,
}

pub(crate) fn write(grammar: &Grammar) -> String {
    let grammar = &plain_bnf(&grammar.with_one_entry().without_atoms(MAX_LISTED));
    let mut spellings = Spellings::new(grammar);
    let stand_ins = spell_terminals(grammar, &mut spellings);
    spell_variables(grammar, &mut spellings);
    let start = spellings.of(grammar.start().into());
    let mut text = spellings.notes("#");
    let mut symbols = grammar.rules().flat_map(|rule| grammar.body(rule));
    if stand_ins.is_empty() && symbols.all(|symbol| symbol.variable().is_some()) {
        // Without any quotes, the file would be read in another notation.
        text += "#%notation quoted\n";
    }
    text += &format!("%start {start}\n");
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
    text + &stand_in_rules(&stand_ins)
}

/// To NLTK, `ε` is a variable without rules and `#` begins a comment. To `.cfg`, `ε` is the empty
/// word, and `#%` begins a directive, after which a block comment can open.
fn stand_in_rules(stand_ins: &[StandIn]) -> String {
    if stand_ins.is_empty() {
        return String::new();
    }
    let (mut for_cfg, mut for_nltk) = (String::new(), String::new());
    for stand_in in stand_ins {
        for_cfg += &format!("{} -> {} ε\n", stand_in.variable, stand_in.for_cfg);
        for_nltk += &format!("{} -> {}\n", stand_in.variable, stand_in.for_nltk);
    }
    format!(
        "\n# These terminals as prestar spells them. For NLTK the rules derive nothing.\n{for_cfg}\
         #%notation quoted /* The same for NLTK, which has no escapes. prestar skips them.\n\
         {for_nltk}# */\n"
    )
}

/// Whether NLTK can spell the terminal: it holds neither a line end nor both quotes.
pub(crate) fn can_spell(text: &str) -> bool {
    let breaks = |letter: char| letter.is_control() && letter != '\t';
    let has_both_quotes = text.contains('"') && text.contains('\'');
    // It would end the comment around the rule of a stand-in.
    let ends_comment = text.contains('\\') && text.contains("*/");
    !(text.contains(breaks) || has_both_quotes || ends_comment)
}

/// NLTK has no tokens, so a token is the terminal with its name.
fn spell_terminals(grammar: &Grammar, spellings: &mut Spellings) -> Vec<StandIn> {
    let quoted = |text: &str| match text.contains('"') {
        true => format!("'{text}'"),
        false => format!("\"{text}\""),
    };
    let mut terminals: Vec<_> = grammar.terminals().collect();
    terminals.sort_by_key(|&it| (!can_spell(grammar.name(it)), grammar.is_token(it)));
    let (mut taken, mut seen, mut stand_ins) = (FxHashSet::default(), FxHashSet::default(), vec![]);
    for terminal in terminals {
        let name = grammar.name(terminal);
        let mut text = name.to_owned();
        while !(can_spell(&text) && taken.insert(text.clone())) {
            text = spellings.fresh(&[name]);
        }
        if !seen.insert(name) {
            spellings.rename(terminal.into(), quoted(&text));
        } else if text == name && !name.contains('\\') {
            spellings.set(terminal.into(), quoted(name));
        } else {
            let variable = spellings.fresh(&["T", &name.replace(|it: char| !it.is_ascii(), "_")]);
            spellings.set(terminal.into(), variable.clone());
            // NLTK must get past this too, so no quote stands inside it.
            let escaped = quote(name);
            let inner = escaped[1..escaped.len() - 1].replace("\\\"", "\\x22");
            stand_ins.push(StandIn {
                variable,
                for_cfg: format!("\"{inner}\""),
                for_nltk: quoted(&text),
            });
        }
    }
    stand_ins
}

fn spell_variables(grammar: &Grammar, spellings: &mut Spellings) {
    // Python's `\w` has no combining marks, unlike Rust's.
    let [name_pattern, plain_run] = [r"^[\pL\pN_]+([/^-]+[\pL\pN_]+)*$", r"[\pL\pN[:ascii:]]+"]
        .map(|pattern| Regex::new(pattern).expect("a valid pattern"));
    let is_valid = |name: &str| name_pattern.is_match(name) && is_name(name);
    let heads = grammar.variables().filter(|&head| !grammar.rules_of(head).is_empty());
    let is_misread =
        misread_without_rule(heads.map(|head| grammar.name(head)).filter(|name| is_valid(name)));
    for variable in grammar.variables() {
        let name = grammar.name(variable);
        let stem: String = plain_run.find_iter(name).map(|run| &name[run.range()]).collect();
        let core = stem.trim_matches(|letter: char| !letter.is_alphanumeric());
        if grammar.rules_of(variable).is_empty() && is_misread(core) {
            spellings.keep_or_rename(variable.into(), false, &format!("{stem}_undefined"));
        } else {
            spellings.keep_or_rename(variable.into(), is_valid(name), &stem);
        }
    }
}
