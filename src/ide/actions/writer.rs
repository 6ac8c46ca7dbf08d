//! The edits that give a file other rules. Only those that differ are written anew, in its style.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

use super::placing::{
    delete, delete_definition, extent, line_after, line_start, start_names, style_of,
};
use crate::document::Snapshot;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::syntax::print::Printer;
use crate::syntax::{Class, Definition, Edit, Role, Span};

/// A rule that is longer gets a line for each alternative.
const MAX_LINE: usize = 100;

pub(super) struct Writer<'a> {
    snapshot: &'a Snapshot,
    result: &'a Grammar,
    /// The variables that stay as they are written, whatever their rules in `result`.
    untouched: &'a FxHashSet<&'a str>,
    /// What goes between two symbols.
    gap: &'a str,
    /// The variables of the result that have rules.
    heads: FxHashMap<&'a str, Variable>,
    /// The new variables that are not written yet.
    unplaced: FxHashSet<Variable>,
    /// Each terminal as the author first wrote it.
    spellings: FxHashMap<(&'a str, bool), &'a str>,
    empty_word: &'a str,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        result: &'a Grammar,
        untouched: &'a FxHashSet<&'a str>,
        gap: &'a str,
    ) -> Self {
        let (old, outline, text) = (snapshot.grammar(), &snapshot.outline, snapshot.text());
        let defined = result.named_variables().filter(|&head| !result.rules_of(head).is_empty());
        let heads: FxHashMap<_, _> = defined.map(|head| (result.name(head), head)).collect();
        let mut unplaced: FxHashSet<Variable> = heads.values().copied().collect();
        for definition in &outline.definitions {
            if let Some(head) = heads.get(old.name(definition.head)) {
                unplaced.remove(head);
            }
        }
        // The rules that the format itself supplies need not be written while they stay as they are.
        unplaced.retain(|&head| {
            let supplied = snapshot.source.unused_names().contains(&result.name(head));
            let before = supplied.then(|| old.find_variable(result.name(head))).flatten();
            before.is_none_or(|before| bodies(old, before) != bodies(result, head))
        });
        let in_bodies =
            outline.mentions().iter().rev().filter(|it| matches!(it.role, Role::Body(_)));
        let spellings = in_bodies.filter_map(|mention| {
            let terminal = mention.symbol.terminal()?;
            Some(((old.name(terminal), old.is_token(terminal)), mention.span.of(text)))
        });
        let empty_rules =
            old.rules().filter(|&it| old.body(it).is_empty() && old.is_named(old.head(it)));
        let mut written = empty_rules.map(|rule| outline.rule_span(rule).of(text));
        // An empty alternative has the span of its arrow or bar.
        let empty_word =
            written.find(|word| word.contains(char::is_alphabetic) || word.contains(['"', '\'']));
        Self {
            snapshot,
            result,
            untouched,
            gap,
            heads,
            unplaced,
            spellings: spellings.collect(),
            empty_word: empty_word.unwrap_or(outline.notation().empty_word()),
        }
    }

    pub(super) fn edits(&mut self) -> Vec<Edit> {
        let (snapshot, old) = (self.snapshot, self.snapshot.grammar());
        let definitions = &snapshot.outline.definitions;
        let (mut edits, mut is_changed) = (self.start(), FxHashMap::default());
        for definition in definitions {
            let new = self.heads.get(old.name(definition.head)).copied();
            let is_first = !is_changed.contains_key(&definition.head);
            let differs = || new.is_none_or(|new| self.differs(definition.head, new));
            if !*is_changed.entry(definition.head).or_insert_with(differs) {
                continue;
            }
            let mut lines = self.inner_comments(definition);
            match new.filter(|_| is_first) {
                Some(head) => edits.extend(self.replace(definition, head, lines)),
                None if lines.is_empty() => edits.push(delete_definition(snapshot, definition)),
                None => {
                    lines.truncate(lines.trim_end().len());
                    edits.push(Edit::new(extent(snapshot, definition), lines));
                }
            }
        }
        edits
    }

    /// The new variables that only untouched rules lead to.
    pub(super) fn unwritten(&self) -> impl Iterator<Item = &'a str> {
        self.unplaced.iter().map(|&variable| self.result.name(variable))
    }

    /// Makes the result's start variable the file's.
    fn start(&mut self) -> Vec<Edit> {
        let (snapshot, start) = (self.snapshot, self.result.start());
        let (old, name) = (snapshot.grammar(), self.result.name(start));
        let mut edits = Vec::new();
        let names = start_names(snapshot);
        if name != old.name(old.start()) {
            edits.extend(names.iter().flatten().next().map(|&first| Edit::new(first, name)));
        }
        // A further entry point without a word may be gone.
        for &entry in names.iter().flatten().skip(1) {
            let named = snapshot.outline.mention_at(entry.start).map(|it| old.name(it.symbol));
            if named.is_some_and(|named| !self.heads.contains_key(named)) {
                edits.push(delete(snapshot, entry));
            }
        }
        let Some(first) = snapshot.outline.definitions.first() else { return edits };
        if self.unplaced.remove(&start) {
            let heads = [vec![start], self.new_variables_under(start)].concat();
            let line_start = line_start(snapshot, first.span.start);
            let lines = self.rules_like(first, &heads) + snapshot.source.line_end();
            edits.push(Edit::new(Span::at(line_start), lines));
        }
        edits
    }

    fn differs(&self, old: Variable, new: Variable) -> bool {
        !self.untouched.contains(self.result.name(new))
            && bodies(self.snapshot.grammar(), old) != bodies(self.result, new)
    }

    /// The comments between the alternatives, each with a line end.
    fn inner_comments(&self, definition: &Definition) -> String {
        let (text, source) = (self.snapshot.text(), &self.snapshot.source);
        let lexemes = source.lexemes(definition.span).into_iter();
        let comments = lexemes.filter(|lexeme| {
            lexeme.class == Class::Comment && definition.span.contains(lexeme.span)
        });
        comments.flat_map(|comment| [comment.span.of(text), source.line_end()]).collect()
    }

    /// Writes the alternatives of `head` in place of those of `definition`, and its new variables below.
    fn replace(&mut self, definition: &Definition, head: Variable, comments: String) -> Vec<Edit> {
        let (snapshot, text) = (self.snapshot, self.snapshot.text());
        let style = style_of(snapshot, definition);
        let line_start = Span::at(definition.span.start).lines(text).start;
        let lead = Span { start: line_start, end: style.arrow_end }.of(text);
        let written = self.rule(definition, head, lead);
        let closer = if style.is_closed_on_its_line { &style.closer } else { "" };
        let body = Span { start: style.arrow_end, end: definition.span.end };
        let mut edits = vec![Edit::new(body, [&written[lead.len()..], closer].concat())];
        if !comments.is_empty() && !lead.contains(['\n', '\r']) {
            edits.push(Edit::new(Span::at(line_start), comments));
        }
        let new = self.new_variables_under(head);
        if !new.is_empty() {
            let lines = self.rules_like(definition, &new);
            edits.push(line_after(snapshot, extent(snapshot, definition), &lines));
        }
        edits
    }

    fn new_variables_under(&mut self, head: Variable) -> Vec<Variable> {
        let (result, mut found, mut done) = (self.result, vec![head], 0);
        while let Some(&variable) = found.get(done) {
            let used = result.rules_of(variable).iter().flat_map(|&rule| result.variables_in(rule));
            let is_new = |&used: &Variable| {
                if result.is_helper(used) { used != variable } else { self.unplaced.remove(&used) }
            };
            let mut new = Vec::from_iter(used.filter(is_new));
            // Both rules of `X+` name `X`.
            new.dedup();
            found.extend(new);
            done += 1;
        }
        found.into_iter().skip(1).filter(|&variable| !result.is_helper(variable)).collect()
    }

    /// The rules of `heads`, in the style of `neighbour`.
    fn rules_like(&self, neighbour: &Definition, heads: &[Variable]) -> String {
        let style = style_of(self.snapshot, neighbour);
        let line = |&head: &Variable| {
            let name = self.result.name(head);
            let padding = " ".repeat(style.arrow_column.saturating_sub(name.width()).max(1));
            let lead = format!("{}{name}{padding}{}", style.indent, style.arrow);
            self.rule(neighbour, head, &lead) + &style.closer
        };
        Vec::from_iter(heads.iter().map(line)).join(self.snapshot.source.line_end())
    }

    /// `lead` and the alternatives of `head`, over several lines if `model` is written so.
    fn rule(&self, model: &Definition, head: Variable, lead: &str) -> String {
        let bodies = Vec::from_iter(self.result.rules_of(head).iter().map(|&rule| self.body(rule)));
        let notation = self.snapshot.outline.notation();
        let one_line = format!("{lead} {}", bodies.join(notation.bar()));
        if one_line.width() <= MAX_LINE
            && !model.span.of(self.snapshot.text()).contains(['\n', '\r'])
        {
            return one_line;
        }
        let last_line = lead.rsplit(['\n', '\r']).next().unwrap_or(lead);
        let indent = " ".repeat(last_line.width().clamp(2, MAX_LINE) - 1);
        let line_end = self.snapshot.source.line_end();
        let bar = match notation.has_trailing_bars() {
            true => format!(" |{line_end}{indent}  "),
            false => format!("{line_end}{indent}{}", notation.bar().trim_start()),
        };
        format!("{lead} {}", bodies.join(&bar))
    }

    fn body(&self, rule: Rule) -> String {
        let printer = Printer { grammar: self.result, ..self.snapshot.printer() };
        let spelt = |&symbol: &Symbol| {
            let spelt_out =
                symbol.terminal().filter(|&terminal| self.result.atom(terminal).is_none());
            let key = spelt_out
                .map(|terminal| (self.result.name(terminal), self.result.is_token(terminal)));
            match key.and_then(|key| self.spellings.get(&key)) {
                Some(spelling) => (*spelling).to_owned(),
                None if key.is_some_and(|(_, is_token)| !is_token) => {
                    self.snapshot.source.spell_terminal(self.result.name(symbol))
                }
                None => printer.symbol(symbol),
            }
        };
        match self.result.body(rule) {
            [] => self.empty_word.to_owned(),
            symbols => Vec::from_iter(symbols.iter().map(spelt)).join(self.gap),
        }
    }
}

/// The alternatives of a variable, in a form that can be compared between grammars.
pub(super) fn bodies(grammar: &Grammar, head: Variable) -> FxHashSet<String> {
    let rules = grammar.rules_of(head).iter();
    rules.map(|&rule| Printer::quoted(grammar).form(grammar.body(rule))).collect()
}
