//! A naive matcher for both formats to be held against, and what holds for any text.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::document::trial::Trial;
use crate::document::{Snapshot, diagnostics, outcomes};
use crate::formats::FileFormat;
use crate::support::{Budget, Cancel};
use crate::syntax::scan::Sample;
use crate::syntax::{Class, Span};
use crate::testing::for_seeds;

#[derive(Debug)]
pub(crate) enum Expression {
    Text(&'static str),
    Range(char, char),
    Sequence(Box<[Expression; 2]>),
    Choice(Box<[Expression; 2]>),
    Repeat(Box<Expression>, usize, Option<usize>),
}

impl Expression {
    pub(crate) fn random(rng: &mut Rng, depth: usize) -> Self {
        let pair = |rng: &mut Rng| Box::new([(); 2].map(|()| Self::random(rng, depth - 1)));
        match rng.usize(..if depth == 0 { 2 } else { 7 }) {
            0 => Self::Text(["a", "b", "ab", "c", ""][rng.usize(..5)]),
            1 => Self::Range(['a', 'b'][rng.usize(..2)], ['b', 'z'][rng.usize(..2)]),
            2 | 3 => Self::Sequence(pair(rng)),
            4 => Self::Choice(pair(rng)),
            _ => {
                let least = rng.usize(..3);
                let most = rng.bool().then(|| least + rng.usize(..3));
                Self::Repeat(Box::new(Self::random(rng, depth - 1)), least, most)
            }
        }
    }

    /// Where a match that begins at one of `starts` can end.
    fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let after = |matches: &dyn Fn(&str) -> bool, length: usize| {
            starts.iter().filter(|&&at| matches(&text[at..])).map(|at| at + length).collect()
        };
        match self {
            Self::Text(fixed) => after(&|rest| rest.starts_with(fixed), fixed.len()),
            Self::Range(low, high) => {
                after(&|rest| rest.starts_with(|first| (*low..=*high).contains(&first)), 1)
            }
            Self::Sequence(parts) => parts[1].ends(text, &parts[0].ends(text, starts)),
            Self::Choice(parts) => &parts[0].ends(text, starts) | &parts[1].ends(text, starts),
            Self::Repeat(inner, least, most) => {
                let rounds = std::iter::successors(Some(starts.clone()), |ends| {
                    Some(inner.ends(text, ends))
                });
                rounds.take(1 + most.unwrap_or(least + text.len())).skip(*least).flatten().collect()
            }
        }
    }
}

pub(crate) fn texts_over(alphabet: &str, length: usize) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(
            texts
                .iter()
                .flat_map(|text| alphabet.chars().map(move |next| format!("{text}{next}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}

#[track_caller]
pub(crate) fn accepted(format: FileFormat, grammar: &str, texts: &[&str]) -> Vec<bool> {
    let snapshot = Snapshot::open(format, grammar.to_owned());
    assert_eq!(snapshot.outline.fatal_problem(), None, "{grammar}");
    let is_accepted = |text: &&str| {
        let sample = Sample::of_text(*text);
        Trial::run(&snapshot, snapshot.grammar().start(), &sample, &mut Budget::unlimited())
            .unwrap()
            .rejection
            .is_none()
    };
    texts.iter().map(is_accepted).collect()
}

#[track_caller]
pub(crate) fn same_texts(format: FileFormat, grammar: &str, expression: &Expression) {
    let texts = texts_over("abc", 4);
    let found = accepted(format, grammar, &Vec::from_iter(texts.iter().map(String::as_str)));
    for (text, found) in texts.iter().zip(found) {
        assert_eq!(
            found,
            expression.ends(text, &[0].into()).contains(&text.len()),
            "{text:?} in {grammar}"
        );
    }
}

/// The errors and warnings, with their help.
pub(crate) fn loud(format: FileFormat, text: &str) -> Vec<String> {
    let snapshot = Snapshot::open(format, text.to_owned());
    (0..snapshot.outline.checks.len())
        .for_each(|index| _ = outcomes::outcome(&snapshot, index, &Cancel::default()));
    diagnostics::diagnostics(&snapshot)
        .iter()
        .filter(|found| found.is_loud())
        .map(|found| found.one_line())
        .collect()
}

#[test]
fn nothing_is_dropped_unseen_and_no_feature_panics() {
    const PIECES: [&str; 30] = [
        "\na = ",
        "\nroot ::= ",
        "\nb ::= ",
        "\n",
        "\r\n ",
        " a",
        " b",
        "DIGIT",
        " / ",
        " | ",
        "(",
        ")",
        "[",
        "]",
        "\"",
        "\"é\"",
        "*",
        "2",
        "{1,2}",
        "%x41",
        "<",
        ">",
        ";",
        "#",
        "%accept ",
        "%start a",
        "\\",
        "=/",
        "_",
        "-",
    ];
    for_seeds(150, |rng| {
        let text =
            String::from_iter((0..rng.usize(..24)).map(|_| PIECES[rng.usize(..PIECES.len())]));
        for format in [FileFormat::Abnf, FileFormat::Gbnf] {
            crate::fuzzing::read_foreign(format.name(), text.as_bytes());
            let snapshot = Snapshot::open(format, text.clone());
            let outline = &snapshot.outline;
            let rules = outline
                .definitions
                .iter()
                .map(|rule| rule.span)
                .chain(outline.directives.iter().map(|directive| directive.span));
            let told = outline.problems.iter().flat_map(|problem| {
                problem.related.iter().map(|(span, _)| *span).chain([problem.span.lines(&text)])
            });
            let seen: Vec<Span> = rules.chain(told).collect();
            let is_trivia =
                |class| matches!(class, Class::Comment | Class::LineEnd | Class::Directive);
            let unseen = snapshot.lexemes().into_iter().find(|lexeme| {
                !is_trivia(lexeme.class) && !seen.iter().any(|span| span.contains(lexeme.span))
            });
            assert!(outline.is_blank || unseen.is_none(), "{format:?}: {unseen:?} in {text:?}");
        }
    });
}
