//! Classes, counts, exceptions and all that speaks of texts, against every short text.

use fastrand::Rng;

use super::compare::{Compared, Comparison, Conclusion};
use super::generate::{Generated, Generation, Order, Request};
use super::spelling::Spelling;
use super::trial::Trial;
use super::{Snapshot, ambiguity, prove_text};
use crate::analysis::compare::Question;
use crate::analysis::transform::Form;
use crate::automata::Quantifier;
use crate::document::convert::{Conversion, Target};
use crate::document::outcome::Status;
use crate::formats::FileFormat;
use crate::support::Budget;
use crate::syntax::scan::Sample;
use crate::syntax::{Code, TokenPattern};
use crate::testing::{Expression, for_seeds, texts};

fn whole(text: &str) -> Snapshot {
    let snapshot = Snapshot::new(text.to_owned());
    assert_eq!(snapshot.outline.fatal_problem(), None, "{text}");
    snapshot
}

fn trees(snapshot: &Snapshot, text: &str) -> String {
    let (sample, budget) = (Sample::of_text(text), &mut Budget::unlimited());
    Trial::run(snapshot, snapshot.grammar().start(), &sample, budget)
        .unwrap()
        .count(budget)
        .unwrap()
        .to_string()
}

fn accepts(snapshot: &Snapshot, text: &str) -> bool {
    let sample = Sample::of_text(text);
    Trial::run(snapshot, snapshot.grammar().start(), &sample, &mut Budget::unlimited())
        .unwrap()
        .rejection
        .is_none()
}

/// A file in any scan mode, perhaps with tokens and skips that compete with its classes.
fn any_file(rng: &mut Rng) -> Snapshot {
    let mode = ["exact", "characters", "tokens"][rng.usize(..3)];
    let token = ["a+", "[ab]+c?", "a b", "[^a]", "b|bc|bca"][rng.usize(..5)];
    let skip = ["", "%skip / /", "%skip /c+/", "%skip /c[^c]*c| /"][rng.usize(..4)];
    let [one, other] = [1, 2].map(|depth| Expression::draw(rng, depth, false).written());
    let body = [format!("{one} | {other}"), format!("N {one} | N N"), format!("{one} N? | ε")];
    let body = &body[rng.usize(..3)];
    whole(&format!(
        "%notation quoted\n%scan {mode}\n%token N /{token}/\n{skip}\nS -> {body}\nT -> \"a\" T \"b\" | \"c\"\n"
    ))
}

#[test]
fn each_text_has_the_trees_that_its_expression_gives() {
    for_seeds(150, |rng| {
        let expression = Expression::draw(rng, 3, false);
        let snapshot = whole(&expression.file(["%scan exact", ""][rng.usize(..2)]));
        let mut is_ambiguous = false;
        for text in texts("abcd", 3).into_iter().chain(texts("abc", 4).split_off(40)) {
            let expected = expression.trees(&text);
            assert_eq!(
                trees(&snapshot, &text),
                expected.to_string(),
                "{text:?} in {}",
                snapshot.text()
            );
            is_ambiguous |= expected > 1;
        }
        let outcome =
            ambiguity::Report::new(&snapshot, Some(4), &mut Budget::new(2_000_000), &mut |_| {})
                .outcome;
        assert!(!(is_ambiguous && outcome.status == Status::Passed), "{}", snapshot.text());
        // Nothing that an exception is made from is called unreachable or useless.
        let nested = snapshot.grammar().find_variable("T").unwrap();
        assert_eq!(snapshot.model.facts.is_reachable(nested), expression.written().contains('T'));
        let codes = Vec::from_iter(
            super::diagnostics::diagnostics(&snapshot).iter().map(|problem| problem.code),
        );
        assert!(
            !codes.contains(&Code::UndefinedVariable) && !codes.contains(&Code::CyclicVariable),
            "{}",
            snapshot.text()
        );
    });
}

#[test]
fn each_form_and_export_keeps_the_texts() {
    for_seeds(40, |rng| {
        let expression = Expression::draw(rng, 2, false);
        let snapshot = whole(&expression.file("%scan characters"));
        let forms = Form::ALL.map(|form| {
            Conversion::to_form(&snapshot, form, &mut Budget::unlimited()).unwrap().text
        });
        let written = crate::formats::cfg::write(
            snapshot.grammar(),
            Some((snapshot.grammar(), &snapshot.outline)),
        );
        let mut results = Vec::from_iter(forms.iter().chain([&written]).map(|text| whole(text)));
        for (target, format) in [
            (Target::Pda, FileFormat::Pushdown),
            (Target::Nltk, FileFormat::Cfg),
            (Target::Bison, FileFormat::Bison),
        ] {
            let Ok(Conversion { text, .. }) = Conversion::to_format(&snapshot, target) else {
                continue;
            };
            results.push(Snapshot::open(format, text));
        }
        for result in results.iter_mut().filter(|result| !result.outline.is_blank) {
            result.scan_mode = snapshot.scan_mode;
            for text in texts("abc", 3) {
                assert_eq!(
                    accepts(result, &text),
                    expression.trees(&text) > 0,
                    "{text:?} in {}\n{}",
                    snapshot.text(),
                    result.text()
                );
            }
        }
    });
}

#[test]
fn a_claim_about_texts_is_refuted_by_a_shortest_one() {
    const CLAIMS: [&str; 7] =
        [".*ab.*", "[^ ]*", ".* .*", ".{0,2}", "a.*|.*c", "(?m).*^b.*", "[ac ]*"];
    for_seeds(150, |rng| {
        let snapshot = any_file(rng);
        let language =
            Vec::from_iter(texts("abc ", 4).into_iter().filter(|text| accepts(&snapshot, text)));
        for quantifier in [Quantifier::Always, Quantifier::Never] {
            let claim = CLAIMS[rng.usize(..CLAIMS.len())];
            let oracle = regex::Regex::new(&format!(r"(?s)\A(?:{claim})\z")).unwrap();
            let offends = |text: &str| oracle.is_match(text) == (quantifier == Quantifier::Never);
            let (pattern, start) =
                (TokenPattern::of_whole_text(claim).unwrap(), snapshot.grammar().start());
            let (_, found) =
                prove_text::prove(&snapshot, start, quantifier, &pattern, &mut Budget::unlimited())
                    .unwrap();
            let (found, known) =
                (found.and_then(|found| found.text), language.iter().find(|text| offends(text)));
            let context =
                format!("{quantifier:?} /{claim}/: {found:?}, {known:?} in {}", snapshot.text());
            // A witness may have characters that the oracle lacks, and so be shorter.
            assert!(
                known.is_none_or(|known| found
                    .as_ref()
                    .is_some_and(|found| found.chars().count() <= known.len())),
                "{context}"
            );
            assert!(
                found.is_none_or(|found| offends(&found) && accepts(&snapshot, &found)),
                "{context}"
            );
        }
    });
}

#[test]
fn each_generated_text_is_accepted_and_comes_once() {
    for_seeds(80, |rng| {
        let snapshot = any_file(rng);
        let spelling = Spelling::new(&snapshot, &mut Budget::unlimited()).unwrap();
        let has_short_text = texts("abc ", 3).iter().any(|text| accepts(&snapshot, text));
        for order in [Order::ShortestFirst, Order::Random { seed: rng.u64(..) }] {
            let request = Request {
                start: snapshot.grammar().start(),
                max_length: Some(4),
                limit: Some(8),
                order,
            };
            let mut seen = std::collections::BTreeSet::new();
            for generated in Generation::new(&snapshot, request, Some(spelling.speller(&snapshot)))
            {
                let Generated::Text(text) = generated.unwrap() else {
                    panic!("texts were asked for")
                };
                assert!(accepts(&snapshot, &text), "{text:?} in {}", snapshot.text());
                assert!(seen.insert(text));
            }
            assert!(!has_short_text || !seen.is_empty(), "{}", snapshot.text());
        }
    });
}

#[test]
fn a_comparison_by_texts_agrees_with_the_parser() {
    for_seeds(60, |rng| {
        let one = any_file(rng);
        let other = match rng.u32(..3) {
            0 => any_file(rng),
            1 => whole(&one.text().replace("S -> ", "S -> [a-c]{2} | ")),
            _ => whole(
                &one.text().replace("[a-c]", "([a-b] | \"c\")").replace("\"ab\"", "(\"a\" \"b\")"),
            ),
        };
        let files = [
            Compared { name: "one", snapshot: &one },
            Compared { name: "other", snapshot: &other },
        ];
        let is_subset = rng.bool();
        let tells = |text: &str| match (accepts(&one, text), accepts(&other, text)) {
            (first, second) if is_subset => first && !second,
            (first, second) => first != second,
        };
        let question = Question { max_length: Some(3), is_subset };
        let answer = Comparison::new(files, question, &mut Budget::new(30_000_000), &mut |_| {});
        let context = format!("{}\n{}\n{}", answer.message, one.text(), other.text());
        if !super::compare::goes_by_texts([&one, &other]) {
            return;
        }
        match answer.verdict {
            Conclusion::Different => assert!(tells(answer.text.as_ref().unwrap()), "{context}"),
            Conclusion::Unknown => assert!(
                !texts("abc ", answer.checked_length.min(3)).iter().any(|text| tells(text)),
                "{context}"
            ),
            Conclusion::Equal | Conclusion::Subset => {
                assert!(!texts("abc ", 4).iter().any(|text| tells(text)), "{context}")
            }
        }
    });
}
