//! `legacy-encoding`: the file is not Unicode, and its meaning depends on a guess.

use crate::document::Snapshot;
use crate::syntax::encoding::Encoding;
use crate::syntax::print::code;
use crate::syntax::tree::{DirectiveKind, Layout};
use crate::syntax::written::{Form, WrittenRule};
use crate::syntax::{Code, Diagnostic, Span};

/// The warning for a file whose charset is a guess, if the guess matters outside comments.
pub(crate) fn legacy_encoding(snapshot: &Snapshot, encoding: Encoding) -> Option<Diagnostic> {
    let (page, text) = (encoding.guessed_name()?, snapshot.text());
    let span = meaningful_places(snapshot).find(|span| !span.of(text).is_ascii())?;
    let message = format!(
        "the file has bytes that are not UTF-8; read as {page}, they leave {}",
        code(span.of(text))
    );
    // One letter is too little to tell a Greek code page by.
    let help = match span.of(text) {
        "å" => "save it as UTF-8 to be sure; in a Greek code page this is `ε`",
        "ë" => "save it as UTF-8 to be sure; in a Greek code page this is `λ`",
        _ => "save it as UTF-8 to be sure",
    };
    let problem = Diagnostic::new(Code::LegacyEncoding, span, message).with_help(help);
    (!snapshot.outline.silences(&problem)).then_some(problem)
}

/// Names and terminals come first, since a reader can best judge the guess by them.
fn meaningful_places(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
    let outline = &snapshot.outline;
    let error = outline.fatal_problem().filter(|error| !error.span.is_empty());
    // Mostly the only accent is in a comment, and then no rule needs a closer look.
    let rules = || {
        let is_ascii = |layout: Layout| layout.extent.of(snapshot.text()).is_ascii();
        outline.written_rules().filter(move |rule| !rule.layout().is_some_and(is_ascii))
    };
    let signs = rules()
        .flat_map(WrittenRule::forms)
        .filter(|(_, form)| matches!(form, Form::Empty | Form::Range));
    let patterns = outline.directives.iter().filter(|directive| {
        matches!(directive.kind, DirectiveKind::Tokens(_) | DirectiveKind::Skip(_))
    });
    (outline.mentions().iter().map(|mention| mention.span))
        .chain(outline.checks.iter().map(|check| check.argument))
        .chain(first_accent_in_automaton(snapshot))
        .chain(error.map(|error| error.span.lines(snapshot.text())))
        .chain(signs.map(|(span, _)| span))
        .chain(patterns.map(|directive| directive.span))
        .chain(rules().filter_map(|rule| Some(rule.layout()?.arrow)))
}

/// An automaton's states and symbols have no mentions. A misread `ε` is one of them, and
/// a sign that was read rightly rests on the guess too.
fn first_accent_in_automaton(snapshot: &Snapshot) -> Option<Span> {
    let automaton = snapshot.outline.origin.pushdown.as_ref()?;
    let inputs = automaton.inputs.iter().map(|input| &input.name);
    let names = automaton.states.iter().chain(&automaton.stack_symbols).chain(inputs);
    let letters = names.flat_map(|name| name.chars()).filter(|letter| !letter.is_ascii());
    letters.take(1).chain(['ε', 'λ', '→']).find_map(|accent| {
        snapshot.text().find(accent).map(|at| Span::new(at, at + accent.len_utf8()))
    })
}
