//! What a conversion or a transformation leaves out, found by reading its result.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Snapshot;
use crate::formats::{FileFormat, MAX_LISTED, bison, nltk};
use crate::grammar::{Grammar, Rule, Terminal};
use crate::syntax::written::Form;
use crate::syntax::{Claim, Class, Code, Diagnostic};

/// How a result differs from the file that it was made of.
#[derive(Default)]
pub(crate) struct Losses {
    pub(crate) dropped: Vec<Loss>,
    /// The terminals of the language that the result has under another name.
    pub(crate) renamed: Vec<String>,
    /// Why the result cannot be read again. Nothing else is known then.
    pub(crate) unreadable: Option<Diagnostic>,
}

pub(crate) enum Loss {
    Weights,
    Samples(usize),
    Assertions(usize),
    Patterns(usize),
    Skips,
    ScanMode,
    /// Those that are too large to list, and become tokens.
    Classes,
    Aliases,
    EntryPoints(Vec<String>),
    Allows,
    Precedence,
    Actions,
    Comments,
}

/// The kind of text that is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Cfg,
    Nltk,
    Foreign(FileFormat),
}

impl Losses {
    /// What `source` has and `text`, which was made of it, has not.
    pub(super) fn new(source: &Snapshot, text: &str, written: Written) -> Self {
        if text == source.text() {
            return Self::default();
        }
        let result = match written {
            Written::Foreign(format) => Snapshot::open(format, text.to_owned()),
            Written::Cfg | Written::Nltk => Snapshot::new(text.to_owned()),
        };
        match result.outline.fatal_problem() {
            Some(problem) => Self { unreadable: Some(problem.clone()), ..Self::default() },
            None => Self {
                dropped: dropped(source, &result),
                renamed: renamed_terminals(source, &result, written),
                unreadable: None,
            },
        }
    }
}

fn dropped(source: &Snapshot, result: &Snapshot) -> Vec<Loss> {
    let lost = |count: &dyn Fn(&Snapshot) -> usize| count(source).saturating_sub(count(result));
    let checks = |snapshot: &Snapshot, are_samples: bool| {
        let claims = snapshot.outline.checks.iter().map(|check| &check.claim);
        claims.filter(|claim| matches!(claim, Claim::Sample { .. }) == are_samples).count()
    };
    let samples = lost(&|snapshot| checks(snapshot, true));
    let assertions = lost(&|snapshot| checks(snapshot, false));
    let patterns = lost(&|snapshot| snapshot.outline.lexicon.patterns.len());
    let further_entries = &source.grammar().entries()[1..];
    let kept_entries = BTreeSet::from_iter(
        result.grammar().entries().iter().map(|&entry| result.grammar().name(entry)),
    );
    let entries = further_entries.iter().map(|&entry| source.grammar().name(entry));
    let entries =
        Vec::from_iter(entries.filter(|name| !kept_entries.contains(name)).map(String::from));
    // An automaton has allowances that its author never wrote.
    let allows = |snapshot: &Snapshot| match snapshot.outline.origin.pushdown {
        Some(_) => snapshot.text().lines().filter(|line| line.starts_with("%allow")).count(),
        None => snapshot.outline.allows.len(),
    };
    let rules_where = |snapshot: &Snapshot, holds: fn(&Grammar, Rule) -> bool| {
        snapshot.grammar().rules().filter(|&rule| holds(snapshot.grammar(), rule)).count()
    };
    let lacks_precedence =
        lost(&|snapshot| rules_where(snapshot, |grammar, rule| grammar.level(rule).is_some())) > 0
            || lost(&|snapshot| rules_where(snapshot, Grammar::needs_prec)) > 0
            || source
                .outline
                .problems
                .iter()
                .any(|problem| problem.code == Code::IgnoredPrecedence);
    let is_bison = source.format == FileFormat::Bison;
    let candidates = [
        (lost(&weights) > 0, Loss::Weights),
        (samples > 0, Loss::Samples(samples)),
        (assertions > 0, Loss::Assertions(assertions)),
        (patterns > 0, Loss::Patterns(patterns)),
        (lost(&|snapshot| snapshot.outline.lexicon.skips.len()) > 0, Loss::Skips),
        (source.scan_mode != result.scan_mode, Loss::ScanMode),
        (has_wide_atom(source) && !result.grammar().has_atoms(), Loss::Classes),
        (!aliases(source).is_subset(&aliases(result)), Loss::Aliases),
        (!entries.is_empty(), Loss::EntryPoints(entries)),
        (lost(&allows) > 0, Loss::Allows),
        (lacks_precedence, Loss::Precedence),
        (is_bison && bison::has_code(source.text()), Loss::Actions),
        (!comments(source).is_subset(&comments(result)), Loss::Comments),
    ];
    candidates.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, loss)| loss).collect()
}

fn has_wide_atom(snapshot: &Snapshot) -> bool {
    let (grammar, facts) = (snapshot.grammar(), &snapshot.model.facts);
    let useful = grammar.rules().filter(|&rule| facts.is_useful(grammar.head(rule)));
    let mut atoms = useful
        .flat_map(|rule| grammar.body(rule))
        .filter_map(|symbol| grammar.atom(symbol.terminal()?));
    atoms.any(|atom| atom.len() > MAX_LISTED)
}

fn weights(snapshot: &Snapshot) -> usize {
    snapshot.outline.forms().filter(|&(_, form)| form == Form::Weight).count()
}

fn aliases(snapshot: &Snapshot) -> BTreeSet<&str> {
    snapshot.outline.lexicon.aliases.iter().map(|(_, alias)| alias.as_str()).collect()
}

fn comments(snapshot: &Snapshot) -> BTreeSet<&str> {
    let comments = snapshot.lexemes().into_iter().filter(|lexeme| lexeme.class == Class::Comment);
    comments.map(|comment| comment.span.of(snapshot.text()).trim_end()).collect()
}

fn renamed_terminals(source: &Snapshot, result: &Snapshot, written: Written) -> Vec<String> {
    let (grammar, facts) = (source.grammar(), &source.model.facts);
    let is_reached = grammar.reached_from([grammar.start()], |rule| facts.is_productive_rule(rule));
    let useful = grammar
        .rules()
        .filter(|&rule| is_reached[grammar.head(rule).index()] && facts.is_productive_rule(rule));
    let terminals: BTreeSet<Terminal> =
        useful.flat_map(|rule| grammar.body(rule)).filter_map(|symbol| symbol.terminal()).collect();
    // Counted, since a token and a literal can share a name.
    let mut available: FxHashMap<&str, usize> = FxHashMap::default();
    for terminal in result.grammar().terminals() {
        *available.entry(result.grammar().name(terminal)).or_default() += 1;
    }
    let mut renamed = Vec::new();
    // A character of a class may go by another member in the result.
    let is_in_class =
        |terminal| result.grammar().has_atoms() && grammar.characters(terminal).is_some();
    let own_names = terminals
        .into_iter()
        .filter(|&terminal| grammar.atom(terminal).is_none() && !is_in_class(terminal));
    for name in own_names.map(|terminal| grammar.name(terminal)) {
        match available.get_mut(name) {
            Some(left @ 1..) if written != Written::Nltk || nltk::can_spell(name) => *left -= 1,
            _ => renamed.push(name.to_owned()),
        }
    }
    renamed
}
