//! Writes a grammar as a Bison file without code. It has conflicts exactly if the grammar has.

use std::fmt::Write;

use crate::analysis::Model;
use crate::analysis::transform::plain_bnf;
use crate::formats::export::{self, Spellings};
use crate::formats::levels::WrittenLevels;
use crate::grammar::{Grammar, Rule, Symbol, Terminal};
use crate::syntax::print::is_hidden;

#[derive(Debug, thiserror::Error)]
#[error("Bison refuses a grammar whose language is empty")]
pub(crate) struct EmptyLanguage;

pub(crate) fn write(model: &Model) -> Result<String, EmptyLanguage> {
    if !model.facts.is_productive(model.grammar.start()) {
        return Err(EmptyLanguage);
    }
    let grammar = model.grammar.with_one_entry();
    // Only Bison's own files have these, and they are plain already.
    let is_from_bison = !grammar.inner_actions().is_empty() || grammar.end_marker().is_some();
    let grammar = &if is_from_bison {
        grammar
    } else if !grammar.precedence().is_empty() {
        // Precedence acts on the rules as they are, so none may be merged with another.
        grammar.with_all_named().without_atoms(export::MAX_LISTED).into_owned()
    } else {
        plain_bnf(&grammar.without_atoms(export::MAX_LISTED))
    };
    let mut spellings = Spellings::new(grammar);
    let mut declarations = String::new();
    // A token comes first, so that it keeps its name beside a variable of the same name.
    for symbol in export::symbols(grammar) {
        let name = grammar.name(symbol);
        let is_literal = symbol.terminal().is_some_and(|it| !grammar.is_token(it));
        let number = if grammar.end_marker().map(Symbol::from) == Some(symbol) { " 0" } else { "" };
        if is_literal && !name.contains('\0') {
            let text = quoted(name, name.len() == 1 && number.is_empty());
            // With a name, the lexer can return it. An alias with blanks would read as a description.
            if text.starts_with('"') && !name.contains(char::is_whitespace) {
                let token = spellings.fresh(&["T", &name.replace(|it: char| !it.is_ascii(), "_")]);
                let _ = writeln!(declarations, "%token {token}{number} {text}");
            }
            spellings.set(symbol, text);
        } else if name == "error" && symbol.terminal().is_some() {
            spellings.set(symbol, name.to_owned());
        } else {
            spellings.keep_or_rename(symbol, !is_literal && is_identifier(name), &identifier(name));
            let directive = match symbol {
                Symbol::Terminal(_) => "%token",
                // Bison would take it for a misspelt token.
                Symbol::Variable(it) if grammar.rules_of(it).is_empty() => "%nterm",
                Symbol::Variable(_) => continue,
            };
            let _ = writeln!(declarations, "{directive} {}{number}", spellings.of(symbol));
        }
    }
    let terminals =
        Vec::from_iter(grammar.terminals().map(|each| spellings.of(each.into()).to_owned()));
    let spell = |terminal: Terminal| terminals[terminal.index()].clone();
    let levels =
        WrittenLevels::new(grammar, &spell, &mut |stem| spellings.fresh(&[&identifier(stem)]));
    declarations += &levels.declarations;
    let no_level = spellings.fresh(&["NO_LEVEL"]);
    if grammar.rules().any(|rule| grammar.needs_prec(rule) && grammar.level(rule).is_none()) {
        let _ = writeln!(declarations, "%token {no_level}");
    }
    let start = spellings.of(grammar.start().into());
    let rules = rules(grammar, &spellings, &|rule| levels.after(rule, &no_level));
    let notes = spellings.notes("//");
    Ok(format!("{notes}{declarations}%start {start}\n\n%%\n{rules}"))
}

fn rules(grammar: &Grammar, spellings: &Spellings, prec: &dyn Fn(Rule) -> String) -> String {
    let mut text = String::new();
    for head in grammar.variables().filter(|&head| !grammar.rules_of(head).is_empty()) {
        let bodies = spellings.alternatives(head, "%empty").into_iter().zip(grammar.rules_of(head));
        let bodies = Vec::from_iter(bodies.map(|(body, &rule)| body + &prec(rule))).join("\n  | ");
        let _ = writeln!(text, "\n{}\n  : {bodies}\n  ;", spellings.of(head.into()));
    }
    text
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_.-".contains(letter))
        && !is_reserved(name)
}

fn is_reserved(name: &str) -> bool {
    name == "error" || name.starts_with("YY")
}

/// What to make an identifier of: accents dropped, and other scripts left out.
fn identifier(name: &str) -> String {
    use unicode_normalization::UnicodeNormalization;
    let ascii: String = name.nfkd().filter(char::is_ascii).collect();
    let is_unfit = is_reserved(ascii.trim_matches(|it: char| !it.is_ascii_alphanumeric()));
    if is_unfit { format!("my_{ascii}") } else { ascii }
}

pub(super) fn quoted(text: &str, is_character: bool) -> String {
    let quote = if is_character { '\'' } else { '"' };
    let mut quoted = String::from(quote);
    for letter in text.chars() {
        match letter {
            '\\' | '\n' | '\r' | '\t' => quoted.extend(letter.escape_default()),
            _ if letter == quote => quoted.extend(['\\', quote]),
            _ if is_hidden(letter) => {
                quoted.extend(letter.to_string().bytes().map(|byte| format!("\\{byte:03o}")));
            }
            _ => quoted.push(letter),
        }
    }
    quoted.push(quote);
    quoted
}
