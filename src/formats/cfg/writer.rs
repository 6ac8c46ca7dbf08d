//! A whole grammar as a `.cfg` file.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::classes::is_odd_name;
use super::lexer::is_name;
use crate::formats::levels::WrittenLevels;
use crate::grammar::{FreshNames, Grammar, Symbol, Variable};
use crate::syntax::names::{canonical, is_epsilon_word, is_in_capitals, without_angles};
use crate::syntax::print::Printer;
use crate::syntax::scan::ScanMode;
use crate::syntax::{Claim, Outline};

/// A whole file in `quoted` notation that reads back as `grammar`.
///
/// `from` is the grammar and outline that it was made from: their token patterns, scan mode and
/// samples are carried over, except samples that name a variable which is gone.
pub(crate) fn write(grammar: &Grammar, from: Option<(&Grammar, &Outline)>) -> String {
    let has_same_rules = from.is_some_and(|(old, _)| old == grammar);
    let spelt = respelt(grammar);
    let (grammar, printer) = (&spelt, Printer::quoted(&spelt));
    let mut text = String::new();
    let mut is_used = vec![false; grammar.terminals().len()];
    grammar
        .rules()
        .flat_map(|rule| grammar.body(rule))
        .filter_map(|it| it.terminal())
        .for_each(|it| is_used[it.index()] = true);
    let has_quotes = grammar.terminals().any(|it| is_used[it.index()] && !grammar.is_token(it));
    if !has_quotes || grammar.has_classes() {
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
    let levels = levels(printer);
    text += &levels.declarations;
    text += "\n";
    text += &rules(printer, &levels);
    if let Some((old, outline)) = from {
        let kept: rustc_hash::FxHashSet<&str> = grammar
            .named_variables()
            .filter(|&it| !grammar.rules_of(it).is_empty())
            .map(|it| grammar.name(it))
            .collect();
        let checks = outline.checks.iter().filter(|check| {
            let is_about_rules =
                matches!(check.claim, Claim::Property(each) if each.is_about_rules());
            let mut named =
                outline.mentions_in(check.span).iter().filter_map(|it| it.symbol.variable());
            let is_form =
                outline.mentions_in(check.argument).iter().any(|it| it.symbol.variable().is_some());
            (has_same_rules || !(is_about_rules || is_form))
                && named.all(|variable| kept.contains(old.name(variable)))
        });
        let lines: String = checks.map(|check| format!("{}\n", check.text)).collect();
        text.extend((!lines.is_empty()).then(|| format!("\n{lines}")));
    }
    text
}

fn levels(printer: Printer<'_>) -> WrittenLevels<'_> {
    let grammar = printer.grammar;
    let mut names = FreshNames::default();
    if !grammar.precedence().is_empty() {
        // After `%left`, a name without quotes can also be a literal.
        names = FreshNames::beside(grammar);
        grammar.terminals().for_each(|terminal| _ = names.reserve(grammar.name(terminal)));
    }
    WrittenLevels::new(grammar, &|terminal| printer.symbol(terminal), &mut |stem| {
        names.fresh(&[stem])
    })
}

fn rules(printer: Printer, levels: &WrittenLevels) -> String {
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
        let body = |&rule| printer.form(grammar.body(rule)) + &levels.after(rule, "ε");
        let mut bodies: Vec<String> = grammar.rules_of(head).iter().map(body).collect();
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
        // Tokens have the first choice, since samples write them by name.
        let tokens = grammar.terminals().filter(|&it| grammar.is_token(it)).map(Symbol::from);
        tokens.chain(grammar.named_variables().map(Symbol::from))
    };
    // Beside such a name, a class or a count may be read as EBNF around it.
    let has_characters = grammar.has_classes() || grammar.has_derived();
    let is_fit = |name: &str| is_name(name) && !(has_characters && is_odd_name(name));
    let mut taken = rustc_hash::FxHashSet::default();
    let invalid: Vec<Symbol> = symbols()
        .filter(|&it| !(is_fit(grammar.name(it)) && taken.insert(grammar.name(it).to_owned())))
        .collect();
    let mut spelt = grammar.clone();
    for symbol in invalid {
        let inner = without_angles(grammar.name(symbol))
            .replace(|it: char| it.is_control() || "<>".contains(it), "_");
        let mut name =
            canonical(&format!("<{}>", if inner.trim().is_empty() { "_" } else { &inner }))
                .into_owned();
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        spelt.rename(symbol, &name);
    }
    let mut names = FreshNames::beside(&spelt);
    let (heads, undefined): (Vec<_>, Vec<_>) = grammar
        .named_variables()
        .partition(|&it| it == grammar.start() || !grammar.rules_of(it).is_empty());
    let is_misread = misread_without_rule(heads.iter().map(|&head| spelt.name(head)));
    for variable in undefined {
        if is_misread(spelt.name(variable)) {
            let name = names.fresh(&[spelt.name(variable), "undefined"]);
            spelt.rename(variable.into(), &name);
        }
    }
    spelt
}

/// The test for whether a variable without a rule would be read as a token or as the empty word, in
/// a file with these `heads`.
pub(crate) fn misread_without_rule<'a>(
    mut heads: impl Iterator<Item = &'a str>,
) -> fn(&str) -> bool {
    if heads.any(is_in_capitals) {
        is_epsilon_word
    } else {
        |name| is_in_capitals(name) || is_epsilon_word(name)
    }
}
