//! The `r` of `r"[0-9]+"`: a pattern in a rule, which needs a token.

use crate::document::Snapshot;
use crate::grammar::{FreshNames, Grammar, Variable};
use crate::syntax::names::{is_blank, without_angles};
use crate::syntax::print::code;
use crate::syntax::{Change, Diagnostic, Edit, Span, TokenPattern};

/// The quoted terminal that follows `name` without a blank.
pub(super) fn glued_text(snapshot: &Snapshot, name: Span) -> Option<Span> {
    let next = snapshot.outline.mention_at(name.end)?.span;
    (next.start == name.end && next.of(snapshot.text()).starts_with(['"', '\''])).then_some(next)
}

/// Adds the line that declares the pattern after an `r` as a token, and the fix that uses it.
pub(super) fn with_token(snapshot: &Snapshot, problem: Diagnostic) -> Diagnostic {
    let (text, outline) = (snapshot.text(), &snapshot.outline);
    let Some(quoted) = glued_text(snapshot, problem.span) else { return problem };
    let Some(definition) = outline.definition_at(quoted.start) else { return problem };
    let mut inner = quoted.of(text).chars();
    inner.next();
    inner.next_back();
    let pattern = with_escaped_slashes(inner.as_str());
    if TokenPattern::new(&pattern).is_err() {
        return problem;
    }
    let token = token_name(snapshot.grammar(), definition.head);
    let line = format!("%token {token} /{pattern}/");
    let help =
        format!("a pattern needs a token: declare {}, and write {}", code(&line), code(&token));
    let problem = problem.with_help(help);
    // A directive needs a line of its own, which goes above the rule.
    let before =
        text[..outline.layout(definition).extent.start as usize].trim_end_matches(is_blank);
    if !before.is_empty() && !before.ends_with(['\n', '\r']) {
        return problem;
    }
    let declaration = snapshot.source.spell_directive(&line) + snapshot.source.line_end();
    let edits = vec![
        Edit::new(Span::new(before.len(), before.len()), declaration),
        Edit::new(problem.span.to(quoted), &token),
    ];
    problem.with_fix(
        format!("Declare the pattern as the token {}", code(&token)),
        Change::Edits(edits),
    )
}

fn token_name(grammar: &Grammar, head: Variable) -> String {
    FreshNames::beside(grammar).fresh(&[&without_angles(grammar.name(head)).to_uppercase()])
}

/// A bare `/` would end the pattern.
fn with_escaped_slashes(pattern: &str) -> String {
    let (mut escaped, mut follows_backslash) = (String::new(), false);
    for character in pattern.chars() {
        if character == '/' && !follows_backslash {
            escaped.push('\\');
        }
        follows_backslash = character == '\\' && !follows_backslash;
        escaped.push(character);
    }
    escaped
}
