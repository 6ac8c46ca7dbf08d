//! Diagnostics as text: on one line, or with the source that they mark.

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

use crate::document::check::Tally;
use crate::document::places::{Lines, Region};
use crate::syntax::print::{counted, visible, visible_lines};
use crate::syntax::{Diagnostic, Severity, Span};

/// Finding and drawing a line costs its length, for every diagnostic on it.
const MAX_COLUMN: usize = 2000;
const MAX_RELATED: usize = 6;

/// For the diagnostics of one file.
pub(crate) struct Reporter<'a> {
    name: &'a str,
    source: &'a str,
    lines: Lines<'a>,
}

/// A place to mark. The diagnostic's own has no label.
type Mark<'a> = (Span, Option<&'a str>);

impl<'a> Reporter<'a> {
    pub(crate) fn new(name: &'a str, source: &'a str) -> Self {
        Self { name, source, lines: Lines::new(source) }
    }

    /// An error or a warning with its source and a blank line, and anything else on one line.
    pub(crate) fn listed(&self, diagnostic: &Diagnostic, has_colour: bool) -> String {
        if diagnostic.is_loud() {
            self.snippet(diagnostic, has_colour) + "\n"
        } else {
            self.one_line(diagnostic)
        }
    }

    /// For standard error, which drops the colours itself unless it is a terminal.
    pub(crate) fn snippets(&self, diagnostics: &[Diagnostic]) -> String {
        Vec::from_iter(diagnostics.iter().map(|problem| self.snippet(problem, true))).join("\n\n")
    }

    pub(crate) fn one_line(&self, diagnostic: &Diagnostic) -> String {
        self.placed(diagnostic, &diagnostic.one_line())
    }

    fn placed(&self, diagnostic: &Diagnostic, message: &str) -> String {
        let Region { line, column, .. } = self.lines.region(diagnostic.span);
        let (level, code) = (diagnostic.severity.name(), diagnostic.code.name());
        format!("{}:{line}:{column}: {level}[{code}]: {}", visible(self.name), visible(message))
    }

    fn snippet(&self, diagnostic: &Diagnostic, has_colour: bool) -> String {
        let (headline, help) = (diagnostic.headline(), diagnostic.help.as_deref().map(visible));
        let is_about_the_file = diagnostic.span.is_empty() && diagnostic.code.is_fatal();
        if is_about_the_file || !self.fits(diagnostic.span) {
            let help = help.map(|help| format!("\n  = help: {help}"));
            return self.placed(diagnostic, &headline) + &help.unwrap_or_default();
        }
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => Level::NOTE.with_name("hint"),
        };
        let related = diagnostic.related.iter().filter(|(span, _)| self.fits(*span));
        let mut marks: Vec<Mark> = vec![(diagnostic.span, None)];
        marks.extend(related.take(MAX_RELATED).map(|(span, label)| (*span, Some(label.as_str()))));
        let mut lines = Vec::new();
        for line in marks.iter().map(|&(span, _)| self.line_of(span)) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        let title = level.primary_title(visible(&headline)).id(diagnostic.code.name());
        let group = title
            .elements(lines.into_iter().map(|line| self.marked_line(line, &marks)))
            .elements(help.map(|help| Level::HELP.message(help)));
        renderer(has_colour).render(&[group])
    }

    fn fits(&self, span: Span) -> bool {
        self.lines.width(self.lines.region(span).line) < MAX_COLUMN
    }

    fn line_of(&self, span: Span) -> Span {
        Span::at(span.start).lines(self.source)
    }

    fn marked_line<'m>(&'m self, line: Span, marks: &[Mark<'m>]) -> Snippet<'m, Annotation<'m>> {
        // An escape is longer than the character that it stands for.
        let shown_offset = |offset: u32| {
            visible_lines(Span { end: offset.min(line.end), ..line }.of(self.source)).len()
        };
        let here = marks.iter().filter(|&&(span, _)| self.line_of(span) == line);
        let annotations = here.map(|&(span, label)| {
            let kind =
                if label.is_none() { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(shown_offset(span.start)..shown_offset(span.end)).label(label.map(visible))
        });
        Snippet::source(visible_lines(line.of(self.source)))
            .line_start(self.lines.region(line).line)
            .path(visible(self.name))
            .annotations(annotations)
    }
}

/// `None` if there is nothing to count.
pub(crate) fn tally(Tally { errors, warnings, .. }: Tally) -> Option<String> {
    (errors + warnings > 0)
        .then(|| format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")))
}

pub(super) fn renderer(has_colour: bool) -> Renderer {
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.decor_style(DecorStyle::Ascii)
}
