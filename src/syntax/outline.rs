//! What a file says besides its rules, and where it says each thing. Lowering makes it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::claims::{Allow, Check};
use super::diagnostic::{Code, Diagnostic};
use super::mentions::{Mention, Mentions, Role};
use super::notation::Notation;
use super::scan::Lexicon;
use super::span::Span;
use super::tree::{Directive, Layout, Origin};
use super::written::{Form, Items, Stored, Trees, WrittenRule};
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::IndexVec;

pub(crate) struct Lowered {
    pub(crate) grammar: Grammar,
    pub(crate) outline: Outline,
}

/// What was read from the version that a file was updated from.
#[derive(Clone, Copy)]
pub(crate) struct Earlier<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) outline: &'a Outline,
}

impl Earlier<'_> {
    /// The numbers of the rules of some definitions in a row, of which there is at least one.
    pub(crate) fn rules_of(self, definitions: Range<usize>) -> Range<usize> {
        let all = &self.outline.definitions;
        all[definitions.start].rules.start as usize..all[definitions.end - 1].rules.end as usize
    }
}

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) origin: Origin,
    pub(super) trees: Trees,
    /// In the order of the text.
    pub(crate) directives: Vec<Directive>,
    /// The stretches that are neither rule nor directive nor comment. Each is under a diagnostic.
    pub(crate) unread: Vec<Span>,
    /// The head of the first production.
    pub(crate) first_head: Option<Variable>,
    /// There is no grammar to analyse: the file has no rules, or was refused.
    pub(crate) is_blank: bool,
    /// For each rule of the grammar: its alternative, or its construct for a helper's rule.
    pub(crate) rule_spans: Vec<Span>,
    pub(super) mentions: Mentions,
    /// In the order of the text. An automaton has none.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) lexicon: Lexicon,
    pub(crate) checks: Vec<Check>,
    pub(crate) allows: FxHashSet<Allow>,
    /// What went wrong, or is doubtful, in reading the file.
    pub(crate) problems: Vec<Diagnostic>,
    /// The variables that may have rules in text that could not be read, with that error's place.
    pub(crate) unfinished: Vec<(Variable, Span)>,
}

/// `head -> a | b`, as it stands at one place.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) head: Variable,
    pub(crate) head_span: Span,
    pub(crate) span: Span,
    /// Its alternatives and the rules of their helpers.
    pub(crate) rules: Range<u32>,
    pub(super) production: Stored,
}

impl Definition {
    /// Whether a later version can keep it.
    pub(crate) fn is_shared(&self) -> bool {
        matches!(self.production, Stored::Shared { .. })
    }

    pub(crate) fn alternatives<'a>(
        &self,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = Rule> + use<'a> {
        let head = self.head;
        self.rules
            .clone()
            .map(|rule| Rule::new(rule as usize))
            .filter(move |&rule| grammar.head(rule) == head)
    }
}

impl Outline {
    pub(crate) fn notation(&self) -> Notation {
        self.origin.notation
    }

    pub(crate) fn layout(&self, definition: &Definition) -> Layout {
        let layout = self.rule(definition).layout();
        layout.expect("only a production with a layout becomes a definition")
    }

    /// Its alternatives as they are written.
    pub(crate) fn written(&self, definition: &Definition) -> Items<'_> {
        self.rule(definition).alternatives()
    }

    fn rule(&self, definition: &Definition) -> WrittenRule<'_> {
        self.trees.rule(definition.production)
    }

    /// Every production, in the order of the text.
    pub(crate) fn written_rules(&self) -> impl Iterator<Item = WrittenRule<'_>> {
        let all = self.trees.all();
        // Where rules are kept, each is a definition.
        let definitions = if all.is_some() { &[] } else { &self.definitions[..] };
        all.into_iter().flatten().chain(definitions.iter().map(|each| self.rule(each)))
    }

    /// Every part of every rule, with its place.
    pub(crate) fn forms(&self) -> impl Iterator<Item = (Span, Form)> {
        self.written_rules().flat_map(WrittenRule::forms)
    }

    /// Whether `%allow` silences `code` for `subject`. No other place reads the allows.
    pub(crate) fn is_allowed(&self, code: Code, subject: Option<impl Into<Symbol>>) -> bool {
        let subjects = [None, subject.map(Into::into)];
        !self.allows.is_empty()
            && subjects.into_iter().any(|subject| self.allows.contains(&Allow { code, subject }))
    }

    pub(crate) fn silences(&self, diagnostic: &Diagnostic) -> bool {
        self.is_allowed(diagnostic.code, diagnostic.subject)
    }

    pub(crate) fn rule_span(&self, rule: Rule) -> Span {
        self.rule_spans.get(rule.index()).copied().unwrap_or_default()
    }

    /// The first reason why the file was not read whole.
    pub(crate) fn fatal_problem(&self) -> Option<&Diagnostic> {
        self.problems
            .iter()
            .filter(|problem| problem.code.is_fatal())
            .min_by_key(|it| (it.severity, it.span))
    }

    /// In the order of the text.
    pub(crate) fn mentions(&self) -> &[Mention] {
        self.mentions.all(self.definitions.iter().filter_map(|each| match each.production {
            Stored::Shared { shift, .. } => Some((each.span, shift)),
            Stored::Own(_) => None,
        }))
    }

    /// Some mentions, among them all those of variables without rules. After an edit they are few.
    pub(crate) fn mentions_with_undefined(&self, grammar: &Grammar) -> &[Mention] {
        // A kept rule names only heads, but the body of a head may have been unreadable.
        let are_defined = |head| !grammar.rules_of(head).is_empty();
        let is_enough = self.new_heads().is_some_and(|mut heads| heads.all(are_defined));
        if is_enough { self.mentions.own() } else { self.mentions() }
    }

    /// The heads of the rules that were not kept from the version before. `None` if none was kept.
    pub(crate) fn new_heads(&self) -> Option<impl Iterator<Item = Variable>> {
        Some(self.trees.own.as_ref()?.productions.iter().map(|production| production.head))
    }

    /// For each variable, the head of its first rule or else its first mention; kept rules aside.
    pub(crate) fn own_homes(&self, variables: usize) -> IndexVec<Variable, Option<Mention>> {
        let mut homes = IndexVec::filled(variables, None::<Mention>);
        for mention in self.mentions.own() {
            let Some(variable) = mention.symbol.variable() else { continue };
            let is_better = |known: Mention| {
                known.role != Role::Head && (mention.role == Role::Head || known.span.is_empty())
            };
            if homes[variable].is_none_or(is_better) {
                homes[variable] = Some(*mention);
            }
        }
        homes
    }

    /// The head of the kept definition that has `rule`, if one does.
    pub(crate) fn kept_head(&self, rule: Rule) -> Option<Span> {
        self.trees.own.as_ref()?;
        let index =
            self.definitions.partition_point(|each| each.rules.end as usize <= rule.index());
        self.definitions.get(index).filter(|each| each.is_shared()).map(|each| each.head_span)
    }

    /// The mention under a cursor; between two, the one that begins there.
    pub(crate) fn mention_at(&self, offset: u32) -> Option<&Mention> {
        let all = self.mentions();
        let after = all.partition_point(|mention| mention.span.start <= offset);
        all[..after].last().filter(|mention| offset <= mention.span.end)
    }

    pub(crate) fn mentions_in(&self, span: Span) -> &[Mention] {
        let all = self.mentions();
        let start = all.partition_point(|mention| mention.span.start < span.start);
        let length = all[start..].partition_point(|mention| mention.span.end <= span.end);
        &all[start..start + length]
    }

    pub(crate) fn definition_at(&self, offset: u32) -> Option<&Definition> {
        let after = self.definitions.partition_point(|definition| definition.span.start <= offset);
        self.definitions[..after].last().filter(|definition| offset <= definition.span.end)
    }

    /// The index of the check under a cursor.
    pub(crate) fn check_at(&self, offset: u32) -> Option<usize> {
        let index = self.checks.partition_point(|check| check.span.end < offset);
        self.checks.get(index).is_some_and(|check| check.span.start <= offset).then_some(index)
    }
}
