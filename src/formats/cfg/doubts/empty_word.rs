//! Doubts about what is the empty word.

use rustc_hash::FxHashSet;

use super::file::{File, Sighting};
use crate::formats::cfg::bare_notation::{DOUBTFUL_MARKS, bodies, is_letter_name};
use crate::grammar::Rule;
use crate::syntax::names::is_epsilon_word;
use crate::syntax::{Code, Notation, Span};

/// What copying from a document can leave of an `ε`.
const LOOK_LIKE_EPSILON: [&str; 3] = ["∊", "ԑ", "\u{FFFD}"];

/// Each way of writing the empty word that is read as terminals.
pub(super) fn lone_marks(file: &File) -> Vec<Sighting> {
    let (grammar, mut seen) = (file.grammar, FxHashSet::default());
    let mut is_doubtful = |rule: Rule, written| match grammar.body(rule) {
        [] => false,
        _ if is_latex_for_nothing(written) => seen.insert(written),
        [only] if only.terminal().is_none() => false,
        [_] if DOUBTFUL_MARKS.contains(&written) || LOOK_LIKE_EPSILON.contains(&written) => {
            seen.insert(written)
        }
        [_] if is_word_for_nothing(written) || is_stand_in(file, rule, written) => {
            seen.insert(written) && !is_plainly_a_terminal(file, rule, written)
        }
        _ => false,
    };
    let rules = grammar.rules().map(|rule| (rule, file.outline.rule_span(rule)));
    rules
        .filter(|&(rule, span)| is_doubtful(rule, span.of(file.text)))
        .map(|(_, span)| Sighting::at(span).with_other(format!("%epsilon {}", span.of(file.text))))
        .collect()
}

fn is_latex_for_nothing(written: &str) -> bool {
    let command = written.trim_matches('$').strip_prefix('\\');
    matches!(command, Some("epsilon" | "varepsilon" | "eps" | "lambda"))
}

/// A key that stands in for `ε` in exercises, where it ends a recursion. Elsewhere it is an operator.
fn is_stand_in(file: &File, rule: Rule, written: &str) -> bool {
    let grammar = file.grammar;
    matches!(written, "_" | "^" | "&" | "@" | "!")
        && is_letter_name(grammar.name(grammar.head(rule)))
        && grammar.rules_of(grammar.head(rule)).iter().any(|&other| grammar.body(other).len() > 1)
}

fn is_word_for_nothing(word: &str) -> bool {
    word == "e" || word.eq_ignore_ascii_case("null") || word.eq_ignore_ascii_case("nil")
}

/// It also stands beside other symbols, or in the company that such a terminal keeps.
fn is_plainly_a_terminal(file: &File, rule: Rule, word: &str) -> bool {
    let (grammar, symbol) = (file.grammar, file.grammar.body(rule)[0]);
    let is_beside_others = grammar
        .rules()
        .any(|other| grammar.body(other).len() > 1 && grammar.body(other).contains(&symbol));
    let is_declared = grammar.is_token(symbol.terminal().expect("the body is a terminal"))
        && !file.outline.problems.iter().any(|problem| {
            problem.code == Code::ImplicitToken && problem.span.of(file.text) == word
        });
    let company: &[&str] = match word {
        "e" => &["d", "f", "E"],
        _ if is_word_for_nothing(word) => &["true", "false"],
        _ => &[],
    };
    let siblings = grammar.rules_of(grammar.head(rule));
    let has_company = match word {
        "e" => siblings
            .iter()
            .any(|&other| company.contains(&file.outline.rule_span(other).of(file.text))),
        _ => grammar
            .terminals()
            .any(|terminal| company.contains(&&*grammar.name(terminal).to_lowercase())),
    };
    is_beside_others || is_declared || has_company || siblings.len() == 1
}

/// Each alternative that describes the empty word, or misspells its name.
pub(super) fn described(file: &File) -> Vec<Sighting> {
    let grammar = file.grammar;
    let is_compact = file.notation() == Notation::Compact;
    let is_doubtful = |&rule: &Rule| {
        let (body, written) = (grammar.body(rule), file.outline.rule_span(rule).of(file.text));
        let is_text =
            body.iter().all(|symbol| symbol.terminal().is_some_and(|each| !grammar.is_token(each)));
        !body.is_empty()
            && is_text
            && grammar.rules_of(grammar.head(rule)).len() > 1
            && (describes_nothing(written)
                || (is_compact && body.len() > 1 && is_word_for_nothing(written)))
    };
    let places = grammar.rules().filter(is_doubtful).map(|rule| file.outline.rule_span(rule));
    places.map(|span| Sighting::at(span).replaced_by("ε")).collect()
}

/// `empty string`, `(empty)`, `&epsilon;` or `lamda`.
fn describes_nothing(written: &str) -> bool {
    const LONGEST: usize = "(the empty string)".len();
    if written.len() > LONGEST {
        return false;
    }
    let words = written.trim_matches(['(', ')', '&', ';']).to_lowercase();
    let is_slip_for =
        |name: &str| !words.starts_with(name) && strsim::osa_distance(&words, name) == 1;
    let noun = ["the empty ", "empty ", "null "].iter().find_map(|lead| words.strip_prefix(lead));
    matches!(noun, Some("string" | "word"))
        || (is_epsilon_word(&words) && written.starts_with(['(', '&']))
        || is_slip_for("epsilon")
        || is_slip_for("lambda")
}

pub(super) fn lambda_beside_symbols(file: &File) -> Vec<Sighting> {
    let lambdas =
        bodies(file.rule_blocks()).filter(|&(_, body)| body != "λ").filter_map(|(offset, body)| {
            let at = body.find('λ')?;
            Some(Span::new(at, at + 'λ'.len_utf8()).shifted(offset))
        });
    let is_part_of_a_name = |lambda: &Span| {
        file.outline.mention_at(lambda.start).is_some_and(|name| name.span.end > lambda.start)
    };
    lambdas
        .filter(|lambda| !is_part_of_a_name(lambda))
        .map(|lambda| Sighting::at(lambda).replaced_by(""))
        .collect()
}
