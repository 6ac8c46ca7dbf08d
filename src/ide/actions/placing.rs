//! Where new lines go, and how old ones leave.

use unicode_width::UnicodeWidthStr;

use crate::ide::Snapshot;
use crate::syntax::ast::{DirectiveKind, Rule};
use crate::syntax::names::is_blank;
use crate::syntax::{Definition, Edit, Placed, Span};

/// Adds a directive above the rules, after the comments and declarations that are there.
pub(crate) fn declare(snapshot: &Snapshot, line: &str) -> Edit {
    let is_declaration =
        |placed: &Placed| match placed.block.directive().map(|directive| &directive.kind) {
            Some(
                DirectiveKind::Sample { .. } | DirectiveKind::Proof(..) | DirectiveKind::Assert(_),
            ) => false,
            Some(_) => true,
            None => placed.block.span().is_none(),
        };
    let mut top = snapshot
        .source
        .blocks()
        .take_while(is_declaration)
        .filter_map(|it| Some(it.block.span()?.shifted(it.offset)));
    match top.by_ref().last() {
        Some(last) => line_after(snapshot, last, &directive(snapshot, line)),
        None => {
            let first = snapshot.source.blocks().find(|placed| placed.block.span().is_some());
            Edit::new(
                Span::at(first.map_or(0, |it| it.offset)),
                directive(snapshot, line) + snapshot.source.line_end(),
            )
        }
    }
}

/// Adds a sample after the last one, or else after the last rule.
pub(crate) fn add_check(snapshot: &Snapshot, line: &str) -> Edit {
    let line = directive(snapshot, line);
    match (snapshot.outline.checks.last(), snapshot.outline.definitions.last()) {
        (Some(check), _) => line_after(snapshot, check.span, &line),
        (None, last) => line_after(
            snapshot,
            last.map_or(Span::at(0), |it| end_of(snapshot, it)),
            &[snapshot.source.line_end(), &line].concat(),
        ),
    }
}

/// Adds `name -> body` after `neighbour`, and in its style.
pub(crate) fn add_rule(
    snapshot: &Snapshot,
    neighbour: &Definition,
    name: &str,
    body: &str,
) -> Option<Edit> {
    let Style { indent, arrow, closer, .. } = style_of(snapshot, neighbour)?;
    let line = format!("{indent}{name} {arrow} {body}{closer}");
    Some(line_after(snapshot, end_of(snapshot, neighbour), &line))
}

/// How one rule is written.
pub(crate) struct Style<'a> {
    pub(crate) indent: &'a str,
    pub(crate) arrow: &'a str,
    /// How far the arrow is from the beginning of the head.
    pub(crate) arrow_column: usize,
    pub(crate) arrow_end: u32,
    /// What a rule like it ends in.
    pub(crate) closer: &'static str,
    pub(crate) is_closed_on_its_line: bool,
}

pub(crate) fn style_of<'a>(snapshot: &'a Snapshot, definition: &Definition) -> Option<Style<'a>> {
    let (placed, rule) = syntax_of(snapshot, definition)?;
    let is_terminal =
        |span: Span| !snapshot.outline.mentions_in(span.shifted(placed.offset)).is_empty();
    let is_closed_on_its_line = rule.semicolon.is_some_and(|span| !is_terminal(span));
    let is_closed = is_closed_on_its_line || end_of(snapshot, definition) != definition.span;
    let before_arrow = Span { end: rule.arrow.start, ..rule.head }.of(placed.text);
    Some(Style {
        indent: &placed.text[..placed.text.len() - placed.text.trim_start_matches(is_blank).len()],
        arrow: rule.arrow.of(placed.text),
        arrow_column: if before_arrow.contains(['\n', '\r']) { 0 } else { before_arrow.width() },
        arrow_end: rule.arrow.end + placed.offset,
        closer: if is_closed { " ;" } else { "" },
        is_closed_on_its_line,
    })
}

pub(crate) fn syntax_of<'a>(
    snapshot: &'a Snapshot,
    definition: &Definition,
) -> Option<(Placed<'a>, &'a Rule)> {
    let placed = snapshot.source.block_at(definition.span.start)?;
    let rules = placed.block.rules();
    let index = rules
        .binary_search_by_key(&definition.head_span, |rule| rule.head.shifted(placed.offset))
        .ok()?;
    Some((placed, &rules[index]))
}

/// A definition with its number, and with the `;` on the line below that closes it.
pub(crate) fn end_of(snapshot: &Snapshot, definition: &Definition) -> Span {
    let (text, mut span) = (snapshot.text(), definition.span);
    let Some(placed) =
        snapshot.source.block_at(span.start).filter(|it| it.block.rules().len() == 1)
    else {
        return span;
    };
    let closer = placed.tokens().find(|it| {
        it.span.start >= span.end && it.kind.is_comment() && it.span.of(text).trim_end() == ";"
    });
    span.end = closer.map_or(span.end, |it| it.span.end);
    span
}

/// Deletes `span` with the blanks before it, and with its line if nothing else is on it.
pub(crate) fn delete(snapshot: &Snapshot, span: Span) -> Edit {
    let text = snapshot.text();
    let before = text[..span.start as usize].trim_end_matches(is_blank);
    let after = text[span.end as usize..].trim_start_matches(is_blank);
    let is_first = before.is_empty() || before.ends_with(['\n', '\r']);
    let widened = Span::new(before.len(), text.len() - after.len());
    Edit::new(
        match (is_first, after.is_empty() || after.starts_with(['\n', '\r'])) {
            (true, true) => widened.with_line_end(text),
            (true, false) => Span { start: span.start, ..widened },
            (false, _) => Span { end: span.end, ..widened },
        },
        "",
    )
}

pub(crate) fn delete_definition(snapshot: &Snapshot, definition: &Definition) -> Edit {
    let mut span = end_of(snapshot, definition);
    let label = snapshot.source.block_at(span.start).and_then(|placed| placed.tokens().next());
    span.start = label
        .filter(|it| it.kind == crate::syntax::lexer::Kind::Label)
        .map_or(span.start, |it| it.span.start.min(span.start));
    delete(snapshot, span)
}

/// A file whose directives hide from NLTK behind `#` keeps it so.
fn directive(snapshot: &Snapshot, line: &str) -> String {
    let mut directives =
        snapshot.source.blocks().filter_map(|it| Some(it.block.directive()?.keyword.of(it.text)));
    if directives.any(|keyword| keyword.starts_with('#')) {
        format!("#{line}")
    } else {
        line.to_owned()
    }
}

/// Adds a line after the one in which `span` ends, and after any comment that begins there.
pub(crate) fn line_after(snapshot: &Snapshot, span: Span, line: &str) -> Edit {
    let placed = snapshot.source.block_at(span.end.saturating_sub(1));
    let mut ends = placed
        .into_iter()
        .flat_map(Placed::tokens)
        .filter(|it| it.kind == crate::syntax::lexer::Kind::Newline);
    let end = ends
        .find(|it| it.span.start >= span.end)
        .map_or(snapshot.text().len() as u32, |it| it.span.start);
    Edit::new(Span::at(end), [snapshot.source.line_end(), line].concat())
}

/// The names of the `%start` line that counts, if there is one.
pub(crate) fn start_names(snapshot: &Snapshot) -> Option<Vec<Span>> {
    snapshot.source.blocks().rev().find_map(|placed| match &placed.block.directive()?.kind {
        DirectiveKind::Start(names) => {
            Some(names.iter().map(|name| name.shifted(placed.offset)).collect())
        }
        _ => None,
    })
}
