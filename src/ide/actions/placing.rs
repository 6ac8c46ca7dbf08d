//! Where new lines go, and how old ones leave.

use unicode_width::UnicodeWidthStr;

use crate::document::Snapshot;
use crate::syntax::names::is_blank;
use crate::syntax::tree::DirectiveKind;
use crate::syntax::{Class, Definition, Edit, Span};

/// Adds a directive above the rules, after the comments and declarations that are there.
pub(crate) fn declare(snapshot: &Snapshot, line: &str) -> Edit {
    let (outline, line) = (&snapshot.outline, snapshot.source.spell_directive(line));
    let first_rule = outline.definitions.first().map(|rule| extent(snapshot, rule));
    let firsts = [
        first_rule,
        outline.checks.first().map(|check| check.span),
        outline.unread.first().copied(),
    ];
    let first = firsts.into_iter().flatten().min().map_or(u32::MAX, |span| span.start);
    match outline.directives.iter().take_while(|directive| directive.span.start < first).last() {
        Some(last) => line_after(snapshot, last.span, &line),
        None => {
            let place = if first == u32::MAX { 0 } else { line_start(snapshot, first) };
            Edit::new(Span::at(place), line + snapshot.source.line_end())
        }
    }
}

/// Where the line of `offset` begins, or the comment that ends on it.
pub(crate) fn line_start(snapshot: &Snapshot, offset: u32) -> u32 {
    let around = snapshot.source.lexemes(Span { start: offset.saturating_sub(1), end: offset });
    let mut ends =
        around.iter().filter(|lexeme| lexeme.class == Class::LineEnd && lexeme.span.end <= offset);
    let first = around.first().map_or(offset, |lexeme| lexeme.span.start.min(offset));
    ends.next_back().map_or(Span::at(first).lines(snapshot.text()).start, |end| end.span.end)
}

/// Adds a sample after the last one, or else after the last rule.
pub(crate) fn add_check(snapshot: &Snapshot, line: &str) -> Edit {
    let line = snapshot.source.spell_directive(line);
    match (snapshot.outline.checks.last(), snapshot.outline.definitions.last()) {
        (Some(check), _) => line_after(snapshot, check.span, &line),
        (None, last) => line_after(
            snapshot,
            last.map_or(Span::new(0, snapshot.text().trim_end().len()), |rule| {
                extent(snapshot, rule)
            }),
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
) -> Edit {
    let Style { indent, arrow, closer, .. } = style_of(snapshot, neighbour);
    line_after(
        snapshot,
        extent(snapshot, neighbour),
        &format!("{indent}{name} {arrow} {body}{closer}"),
    )
}

/// How one rule is written.
pub(crate) struct Style<'a> {
    pub(crate) indent: &'a str,
    pub(crate) arrow: &'a str,
    /// How far the arrow is from the beginning of the head.
    pub(crate) arrow_column: usize,
    pub(crate) arrow_end: u32,
    /// What a rule like it ends in.
    pub(crate) closer: String,
    pub(crate) is_closed_on_its_line: bool,
}

pub(crate) fn style_of<'a>(snapshot: &'a Snapshot, definition: &Definition) -> Style<'a> {
    let (text, layout) = (snapshot.text(), snapshot.outline.layout(definition));
    let line = Span::at(layout.span.start).lines(text).of(text);
    let before_arrow = Span { end: layout.arrow.start, ..definition.head_span }.of(text);
    Style {
        indent: &line[..line.len() - line.trim_start_matches(is_blank).len()],
        // ABNF's `=/` only adds to a rule.
        arrow: layout.arrow.of(text).trim_end_matches('/'),
        arrow_column: if before_arrow.contains(['\n', '\r']) { 0 } else { before_arrow.width() },
        arrow_end: layout.arrow.end,
        closer: layout
            .closer
            .map_or(String::new(), |closer| format!(" {}", closer.of(text).trim_end())),
        is_closed_on_its_line: layout.closer.is_some_and(|closer| layout.span.contains(closer)),
    }
}

/// A definition with its number, and with a closer on the line below.
pub(crate) fn extent(snapshot: &Snapshot, definition: &Definition) -> Span {
    snapshot.outline.layout(definition).extent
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
    delete(snapshot, extent(snapshot, definition))
}

/// Adds a line after the one in which `span` ends, and after any comment that begins there.
pub(crate) fn line_after(snapshot: &Snapshot, span: Span, line: &str) -> Edit {
    let mut lexemes = snapshot.source.lexemes(Span::at(span.end.saturating_sub(1))).into_iter();
    let end =
        lexemes.find(|lexeme| lexeme.class == Class::LineEnd && lexeme.span.start >= span.end);
    let end = end.map_or(snapshot.text().len() as u32, |lexeme| lexeme.span.start);
    Edit::new(Span::at(end), [snapshot.source.line_end(), line].concat())
}

/// The names of the `%start` line that counts, if there is one.
pub(crate) fn start_names(snapshot: &Snapshot) -> Option<Vec<Span>> {
    let mut directives = snapshot.outline.directives.iter();
    let last = directives.rfind(|directive| matches!(directive.kind, DirectiveKind::Start))?;
    Some(last.names.iter().map(|&(span, _)| span).collect())
}

/// A name as a directive writes it.
pub(crate) fn in_directive(name: &str) -> String {
    if name.contains(' ') && !name.starts_with('<') { format!("<{name}>") } else { name.to_owned() }
}
