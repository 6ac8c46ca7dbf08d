//! Diagnostics as source snippets, JSON, GitHub annotations and SARIF.

mod sarif;

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use serde_json::{Value, json};

use crate::ide::{Text, Units};
use crate::syntax::print::{visible, visible_lines};
use crate::syntax::{Diagnostic, Severity, Span};
pub(crate) use sarif::sarif_log;

pub(crate) struct Reporter<'a> {
    name: &'a str,
    source: &'a str,
    text: Text,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(name: &'a str, source: &'a str) -> Self {
        Self { name, source, text: Text::new(source, Units::Characters) }
    }

    /// Line and column of the start and of the end, from 1, in characters.
    fn place(&self, span: Span) -> [u32; 4] {
        let (start, end) = (self.text.position(span.start), self.text.position(span.end));
        [start.line + 1, start.column + 1, end.line + 1, end.column + 1]
    }

    pub(crate) fn one_line(&self, diagnostic: &Diagnostic) -> String {
        let [line, column, ..] = self.place(diagnostic.span);
        format!(
            "{}:{line}:{column}: {}[{}]: {}",
            visible(self.name),
            diagnostic.severity.name(),
            diagnostic.code.name(),
            visible(&diagnostic.one_line())
        )
    }

    pub(crate) fn snippet(&self, diagnostic: &Diagnostic, has_colour: bool) -> String {
        /// Finding and drawing a line costs its length, for every diagnostic on it.
        const MAX_COLUMN: u32 = 2000;
        let fits = |span: Span| {
            let next_line = crate::ide::Position {
                line: self.text.position(span.start).line,
                column: u32::MAX,
            };
            self.text.position(self.text.offset(next_line)).column < MAX_COLUMN
        };
        if !fits(diagnostic.span) || (diagnostic.span.is_empty() && diagnostic.code.is_fatal()) {
            let line = self.one_line(&Diagnostic { help: None, ..diagnostic.clone() });
            return match &diagnostic.help {
                Some(help) => format!("{line}\n  = help: {}", visible(help)),
                None => line,
            };
        }
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => Level::NOTE.with_name("hint"),
        };
        let related = diagnostic.related.iter().filter(|(span, _)| fits(*span)).take(6);
        let mut marks = vec![(diagnostic.span, None)];
        marks.extend(related.map(|(span, label)| (*span, Some(label.as_str()))));
        let line_of = |span: Span| Span::at(span.start).lines(self.source);
        let mut lines: Vec<Span> = Vec::new();
        marks
            .iter()
            .map(|&(span, _)| line_of(span))
            .for_each(|line| lines.extend((!lines.contains(&line)).then_some(line)));
        let snippets = lines.into_iter().map(|line| {
            let annotations =
                marks.iter().filter(|&&(span, _)| line_of(span) == line).map(|&(span, label)| {
                    let kind = if label.is_none() {
                        AnnotationKind::Primary
                    } else {
                        AnnotationKind::Context
                    };
                    let shown_offset = |offset: u32| {
                        visible_lines(Span { end: offset.min(line.end), ..line }.of(self.source))
                            .len()
                    };
                    kind.span(shown_offset(span.start)..shown_offset(span.end))
                        .label(label.map(visible))
                });
            Snippet::source(visible_lines(line.of(self.source)))
                .line_start(self.place(line)[0] as usize)
                .path(visible(self.name))
                .annotations(annotations)
        });
        let headline = diagnostic.headline();
        let help = diagnostic.help.as_ref().map(|help| Level::HELP.message(visible(help)));
        let title = level.primary_title(visible(&headline)).id(diagnostic.code.name());
        let group = title.elements(snippets).elements(help);
        renderer(has_colour).render(&[group])
    }

    pub(crate) fn json(&self, diagnostic: &Diagnostic) -> Value {
        let placed = |span: Span, mut fields: Value| {
            ["line", "column", "end_line", "end_column"]
                .into_iter()
                .zip(self.place(span))
                .for_each(|(key, number)| fields[key] = number.into());
            fields
        };
        let (Diagnostic { code, severity, .. }, message) = (diagnostic, diagnostic.one_line());
        let mut fields = placed(
            diagnostic.span,
            json!({"file": self.name, "code": code.name(), "severity": severity.name(), "message": message}),
        );
        if !diagnostic.related.is_empty() {
            fields["related"] = diagnostic
                .related
                .iter()
                .map(|(span, message)| placed(*span, json!({"message": message})))
                .collect();
        }
        fields
    }

    /// A workflow command of GitHub Actions.
    pub(crate) fn github(&self, diagnostic: &Diagnostic) -> String {
        let data = |text: &str| {
            visible(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
                .into_owned()
        };
        let file = data(self.name).replace(':', "%3A").replace(',', "%2C");
        let level = ["error", "warning", "notice", "notice"][diagnostic.severity as usize];
        let [line, column, end_line, end_column] = self.place(diagnostic.span);
        let (title, message) = (diagnostic.code.name(), data(&diagnostic.one_line()));
        format!(
            "::{level} file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={title}::{message}"
        )
    }
}

pub(crate) fn renderer(has_colour: bool) -> Renderer {
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.decor_style(DecorStyle::Ascii)
}
