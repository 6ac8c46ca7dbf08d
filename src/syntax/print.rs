//! Symbols, words, rules and whole grammars as text.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::names::{is_name, without_angles};
use super::scan::ScanMode;
use super::{Claim, Notation, Outline, Property};
use crate::grammar::{Construct, Grammar, Rule, Symbol, Terminal, Variable};

/// The most characters of the author's text that one code span shows.
const MAX_SHOWN: usize = 160;

/// `text` on one line, as a Markdown code span that nothing in it can close.
pub(crate) fn code(text: &str) -> String {
    if (1..=MAX_SHOWN).contains(&text.len())
        && !text.contains(|it: char| it == '`' || it.is_control())
    {
        return ["`", text, "`"].concat();
    }
    let mut shown = String::with_capacity(text.len().min(MAX_SHOWN) + 2);
    shown.push('`');
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == MAX_SHOWN => {
                shown.push('…');
                break;
            }
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    if !shown[1..].contains('`') && shown.len() > 1 {
        return shown + "`";
    }
    let fence = "`".repeat(longest_backtick_run(&shown[1..]) + 1);
    format!("{fence} {} {fence}", &shown[1..])
}

pub(crate) fn longest_backtick_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// `text` as a quoted terminal.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => quoted.extend(character.escape_default()),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// `a, b or c`; past `limit` items, `a, b or 5 more`.
pub(crate) fn list(
    items: impl IntoIterator<Item = String>,
    limit: usize,
    conjunction: &str,
) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(limit + 1).collect();
    let hidden = items.count();
    if hidden > 0 {
        shown[limit] = format!("{} more", hidden + 1);
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => shown.concat(),
    }
}

/// `1 rule`, `2 rules`. `u64::MAX` is what saturated lengths end at.
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        u64::MAX => format!("more than 10^19 {noun}s"),
        count => format!("{count} {noun}s"),
    }
}

/// Writes the symbols of one grammar the way its author does.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) notation: Notation,
    pub(crate) scan: ScanMode,
}

impl<'a> Printer<'a> {
    pub(crate) fn quoted(grammar: &'a Grammar) -> Self {
        Self { grammar, notation: Notation::Quoted, scan: ScanMode::Tokens }
    }

    /// As in a rule. A helper is written as its EBNF.
    pub(crate) fn symbol(&self, symbol: impl Into<Symbol>) -> String {
        let symbol = symbol.into();
        let name = self.grammar.name(symbol);
        match symbol {
            Symbol::Variable(variable) => match self.grammar.construct(variable) {
                Some(construct) => self.construct(variable, construct),
                None => name.to_owned(),
            },
            Symbol::Terminal(token) if self.grammar.is_token(token) => name.to_owned(),
            Symbol::Terminal(_) if self.notation == Notation::Quoted => quote(name),
            Symbol::Terminal(_) => name.to_owned(),
        }
    }

    /// A body or a sentential form; `ε` if it is empty.
    pub(crate) fn form(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        Vec::from_iter(symbols.iter().map(|&symbol| self.symbol(symbol))).join(self.symbol_gap())
    }

    /// What goes between the symbols of a body.
    pub(crate) fn symbol_gap(&self) -> &'static str {
        if self.notation == Notation::Compact { "" } else { " " }
    }

    /// `A → β`. For a helper's rule, the owner and that part of its body.
    pub(crate) fn rule(&self, rule: Rule) -> String {
        let (head, body) = (self.grammar.head(rule), self.grammar.body(rule));
        let (name, body) = (self.grammar.name(head), self.form(&body[..body.len().min(MAX_SHOWN)]));
        if self.grammar.is_helper(head) {
            format!("{name} → … {body} …")
        } else {
            format!("{name} → {body}")
        }
    }

    /// As a sample would have it; `ε` if it is empty.
    pub(crate) fn word(&self, word: &[Terminal]) -> String {
        if word.is_empty() {
            "ε".to_owned()
        } else {
            self.grammar.names(word).join(self.gap(word))
        }
    }

    /// What goes between the terminals of `word` in a sample.
    pub(crate) fn gap(&self, word: &[Terminal]) -> &'static str {
        let is_letter = |&terminal: &Terminal| self.grammar.name(terminal).chars().nth(1).is_none();
        let has_blank = || {
            self.grammar.terminals().any(|it| self.grammar.name(it).contains(char::is_whitespace))
        };
        if self.scan == ScanMode::Characters && (word.iter().all(is_letter) || has_blank()) {
            ""
        } else {
            " "
        }
    }

    fn construct(&self, helper: Variable, construct: Construct) -> String {
        let rules = self.grammar.rules_of(helper);
        let last_of = |rule: Option<&Rule>| {
            rule.and_then(|&rule| self.grammar.body(rule).last())
                .map(|&it| self.symbol(it))
                .unwrap_or_default()
        };
        match construct {
            Construct::Group => format!(
                "({})",
                Vec::from_iter(rules.iter().map(|&it| self.form(self.grammar.body(it))))
                    .join(" | ")
            ),
            Construct::Range => format!("{}..{}", last_of(rules.first()), last_of(rules.last())),
            Construct::Optional => last_of(rules.last()) + "?",
            Construct::Star => last_of(rules.last()) + "*",
            Construct::Plus => last_of(rules.last()) + "+",
        }
    }
}

/// A whole file in `quoted` notation that reads back as `grammar`.
///
/// `from` is the grammar and outline that it was made from: their token patterns, scan mode and
/// samples are carried over, except samples that name a variable which is gone.
pub(crate) fn document(grammar: &Grammar, from: Option<(&Grammar, &Outline)>) -> String {
    let spelt = respelt(grammar);
    let (grammar, printer) = (&spelt, Printer::quoted(&spelt));
    let mut text = String::new();
    let mut is_used = vec![false; grammar.terminals().len()];
    grammar
        .rules()
        .flat_map(|rule| grammar.body(rule))
        .filter_map(|it| it.terminal())
        .for_each(|it| is_used[it.index()] = true);
    if !grammar.terminals().any(|it| is_used[it.index()] && !grammar.is_token(it)) {
        text += "%notation quoted\n";
    }
    let _ = writeln!(
        text,
        "%start {}",
        Vec::from_iter(grammar.entries().iter().map(|&it| grammar.name(it))).join(" ")
    );
    let patterns = from.map_or(Vec::new(), |(old, outline)| {
        outline.lexicon.patterns.iter().map(|(token, it)| (old.name(*token), it)).collect()
    });
    for (name, pattern) in &patterns {
        let _ = writeln!(text, "%token {name} /{}/", pattern.source);
    }
    let tokens = grammar.terminals().filter(|&it| grammar.is_token(it)).map(|it| grammar.name(it));
    for names in
        Vec::from_iter(tokens.filter(|name| patterns.iter().all(|it| it.0 != *name))).chunks(8)
    {
        let _ = writeln!(text, "%token {}", names.join(" "));
    }
    if let Some((old, outline)) = from {
        for skip in &outline.lexicon.skips {
            let _ = writeln!(text, "%skip /{}/", skip.source);
        }
        let mode = outline.lexicon.mode(old);
        let kept = grammar.terminals().filter(|&it| is_used[it.index()] || grammar.is_token(it));
        if outline.lexicon.mode.is_some() || mode != ScanMode::inferred(grammar, kept) {
            let _ = writeln!(text, "%scan {}", mode.name());
        }
    }
    text += "\n";
    text += &rules(printer);
    if let Some((old, outline)) = from {
        let kept: rustc_hash::FxHashSet<&str> = grammar
            .named_variables()
            .filter(|&it| !grammar.rules_of(it).is_empty())
            .map(|it| grammar.name(it))
            .collect();
        let checks = outline.checks.iter().filter(|check| {
            let is_about_rules = matches!(
                check.claim,
                Claim::Property(Property::Ll1 | Property::Lalr1 | Property::Unambiguous)
            );
            let mut named =
                outline.mentions_in(check.span).iter().filter_map(|it| it.symbol.variable());
            let is_form =
                outline.mentions_in(check.argument).iter().any(|it| it.symbol.variable().is_some());
            (old == grammar || !(is_about_rules || is_form))
                && named.all(|variable| kept.contains(old.name(variable)))
        });
        let lines: String = checks.map(|check| format!("{}\n", check.text)).collect();
        text.extend((!lines.is_empty()).then(|| format!("\n{lines}")));
    }
    text
}

fn rules(printer: Printer) -> String {
    const LINE: usize = 100;
    let grammar = printer.grammar;
    let start = grammar.start();
    let others =
        grammar.named_variables().filter(|&it| it != start && !grammar.rules_of(it).is_empty());
    let heads: Vec<Variable> = std::iter::once(start).chain(others).collect();
    let width = heads.iter().map(|&head| grammar.name(head).width()).max().unwrap_or(0).min(24);
    let mut text = String::new();
    for head in heads {
        let name = grammar.name(head);
        let mut bodies: Vec<String> =
            grammar.rules_of(head).iter().map(|&rule| printer.form(grammar.body(rule))).collect();
        // The empty language still needs a rule.
        bodies.extend(bodies.is_empty().then(|| name.to_owned()));
        let column = width.max(name.width());
        let fits = column + bodies.iter().map(|body| body.width() + 3).sum::<usize>() < LINE;
        let bar = if fits { " | ".to_owned() } else { format!("\n{}| ", " ".repeat(column + 2)) };
        let _ =
            writeln!(text, "{name}{} -> {}", " ".repeat(column - name.width()), bodies.join(&bar));
    }
    text
}

/// `grammar`, with the names that other formats allow and `.cfg` does not made valid and distinct.
fn respelt(grammar: &Grammar) -> Grammar {
    let symbols = || {
        grammar
            .named_variables()
            .map(Symbol::from)
            .chain(grammar.terminals().filter(|&it| grammar.is_token(it)).map(Symbol::from))
    };
    let mut taken = rustc_hash::FxHashSet::default();
    let invalid: Vec<Symbol> = symbols()
        .filter(|&it| !(is_name(grammar.name(it)) && taken.insert(grammar.name(it).to_owned())))
        .collect();
    let mut spelt = grammar.clone();
    for symbol in invalid {
        let inner = without_angles(grammar.name(symbol))
            .replace(|it: char| it.is_control() || "<>".contains(it), "_");
        let mut name = super::names::canonical(&format!(
            "<{}>",
            if inner.trim().is_empty() { "_" } else { &inner }
        ))
        .into_owned();
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        spelt.rename(symbol, &name);
    }
    spelt
}

/// Rows of cells, with their columns lined up.
pub(crate) fn columns(rows: &[Vec<String>]) -> String {
    const MAX_WIDTH: usize = 60;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (width, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[width] = widths[width].max(cell.width().min(MAX_WIDTH));
    }
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).map(|(cell, width)| {
            format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
        });
        padded.collect::<String>().trim_end().to_owned()
    };
    Vec::from_iter(rows.iter().map(line)).join("\n")
}
