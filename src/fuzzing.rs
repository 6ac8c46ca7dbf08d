//! What must hold for any input. The fuzz targets and the seeded property tests both call this.

use crate::document::{Snapshot, diagnostics, outcomes};
use crate::formats::{FileFormat, cfg};
use crate::ide::actions::{self, Effect};
use crate::ide::completion::Trigger;
use crate::ide::{self, Position, Text, Units};
use crate::support::Cancel;
use crate::syntax::{Diagnostic, Edit, Outline, Span, encoding};

/// Reads `bytes` as a `.cfg` file, and uses every editor feature on it.
pub fn read_cfg(bytes: &[u8]) {
    use_every_feature(Snapshot::new(encoding::decode(bytes.to_vec()).0));
}

fn use_every_feature(snapshot: Snapshot) {
    let (text, found) = (snapshot.text(), diagnose(&snapshot));
    if let Some(formatted) = snapshot.source.formatted() {
        assert_eq!(
            FileFormat::Cfg.open(formatted.clone()).formatted(),
            Some(formatted),
            "{text:?}"
        );
    }
    for highlight in ide::highlighting::highlights(&snapshot) {
        assert!(!highlight.span.of(text).contains(['\n', '\r']), "{text:?}");
    }
    ide::structure::folds(&snapshot);
    ide::typing::diagnostics(&snapshot);
    // Cancelled, so that no search runs: the features around the searches are what is tried here.
    let cancel = Cancel::default();
    cancel.cancel();
    let offsets: Vec<u32> =
        text.char_indices().map(|(at, _)| at as u32).chain([text.len() as u32]).collect();
    for window in offsets.chunks(offsets.len().div_ceil(6)) {
        let (offset, end) = (window[0], window[window.len().min(3) - 1]);
        ide::hover::hover(&snapshot, offset, &found, &cancel);
        ide::preview::preview(&snapshot, offset, &cancel);
        ide::completion::completions(&snapshot, offset, Trigger::Asked, &Cancel::default())
            .inspect(|it| assert!(text.get(it.span.range()).is_some()));
        ide::rename::rename(&snapshot, offset, "Z")
            .iter()
            .for_each(|edits| drop(Edit::apply(text, edits)));
        for selection in [Span::at(offset), Span { start: offset, end }] {
            for action in actions::actions(&snapshot, &found, selection, &cancel) {
                let edits = match action.effect {
                    Effect::Edits(edits) => edits,
                    Effect::Rewrite(actions::Rewrite::Transform(_)) | Effect::Verdict { .. } => {
                        continue;
                    }
                    Effect::Rewrite(rewrite) => {
                        rewrite.edits(&snapshot, &cancel).unwrap_or_default()
                    }
                };
                Edit::apply(text, &edits);
            }
        }
    }
    prints_back(&snapshot);
}

/// Reads `bytes` in the format that `extension` names, and does the same.
pub fn read_foreign(extension: &str, bytes: &[u8]) {
    let text = encoding::decode(bytes.to_vec()).0;
    let format =
        FileFormat::of_path(format!("file.{extension}").as_ref()).expect("a known extension");
    use_every_feature(Snapshot::open(format, text));
}

/// Applies each edit (line and column of its start and end, and new text) as the server does, and
/// holds the result against a fresh open.
pub fn edit(edits: &[([u8; 4], &str)]) {
    edit_as("cfg", edits);
}

/// The same in the format that `extension` names.
pub(crate) fn edit_as(extension: &str, edits: &[([u8; 4], &str)]) {
    let format = FileFormat::of_extension(extension).expect("a known extension");
    let (mut text, mut snapshot) =
        (Text::new("", Units::Utf16), Snapshot::open(format, String::new()));
    for (count, &(place, new)) in edits.iter().enumerate() {
        let [from, to] =
            [0, 2].map(|at| Position { line: place[at].into(), column: place[at + 1].into() });
        let replaced = text.replace(from, to, new);
        // Now and then as the server does when it has skipped a version.
        snapshot = match count % 4 {
            0 => snapshot.updated(text.contents()),
            _ => snapshot.edited(&Edit::new(replaced, new)),
        };
        let fresh = Snapshot::open(format, text.contents());
        assert_eq!(snapshot.text(), fresh.text());
        let homes =
            |of: &Snapshot| Vec::from_iter(of.grammar().variables().map(|each| of.home(each)));
        assert_eq!(homes(&snapshot), homes(&fresh), "{:?}", fresh.text());
        assert_eq!(snapshot.lexemes(), fresh.lexemes(), "{:?}", fresh.text());
        assert_eq!(snapshot.grammar(), fresh.grammar(), "{:?}", fresh.text());
        assert_eq!(places(&snapshot), places(&fresh), "{:?}", fresh.text());
        assert_eq!(snapshot.model.facts, fresh.model.facts, "{:?}", fresh.text());
        assert_eq!(snapshot.model.recursion(), fresh.model.recursion(), "{:?}", fresh.text());
        assert_eq!(snapshot.model.cycles(), fresh.model.cycles(), "{:?}", fresh.text());
        let (updated, opened) = (diagnose(&snapshot), diagnose(&fresh));
        if outcomes::are_all_known(&snapshot) && outcomes::are_all_known(&fresh) {
            assert_eq!(updated, opened, "{:?}", fresh.text());
        }
    }
}

/// All that the outline says of the rules.
fn places(Snapshot { outline, .. }: &Snapshot) -> String {
    let definitions = outline.definitions.iter().map(|rule| {
        let leads = Vec::from_iter(outline.written(rule).map(|alternative| alternative.lead()));
        (rule.head, rule.head_span, rule.span, &rule.rules, outline.layout(rule), leads)
    });
    let (definitions, forms) = (Vec::from_iter(definitions), Vec::from_iter(outline.forms()));
    let mentions = outline.mentions();
    let Outline { rule_spans, first_head, unread, unfinished, .. } = outline;
    format!("{:?}", (definitions, forms, mentions, rule_spans, first_head, unread, unfinished))
}

/// The diagnostics, whose places must all be in the text.
fn diagnose(snapshot: &Snapshot) -> Vec<Diagnostic> {
    outcomes::settle_quick(snapshot);
    let found = diagnostics::diagnostics(snapshot);
    for diagnostic in &found {
        let mut spans = diagnostic.related.iter().map(|(span, _)| span).chain([&diagnostic.span]);
        assert!(spans.all(|span| snapshot.text().get(span.range()).is_some()), "{diagnostic:?}");
        assert!(!diagnostic.one_line().contains(['\n', '\r']), "{diagnostic:?}");
    }
    found
}

/// What is printed for a whole grammar can be read again.
fn prints_back(snapshot: &Snapshot) {
    if !snapshot.outline.is_blank && snapshot.outline.fatal_problem().is_none() {
        let printed = cfg::write(snapshot.grammar(), Some((snapshot.grammar(), &snapshot.outline)));
        let again = FileFormat::Cfg.read(&printed);
        assert_eq!(
            again.outline.fatal_problem(),
            None,
            "{:?} printed as {printed:?}",
            snapshot.text()
        );
    }
}
