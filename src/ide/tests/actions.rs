//! Quick fixes and refactorings.

use super::*;
use crate::ide::actions::{Action, ActionKind, Effect, Rewrite, actions};
use crate::syntax::Reading;
use crate::syntax::{Code, Edit};
use crate::testing::for_seeds;

pub(super) fn offered(snapshot: &Snapshot, selection: Span) -> Vec<Action> {
    actions(snapshot, &diagnose(snapshot), selection, &Cancel::default())
}

pub(super) fn applied(snapshot: &Snapshot, action: &Action) -> Result<Snapshot, String> {
    let edits = match &action.effect {
        Effect::Edits(edits) => edits.clone(),
        Effect::Rewrite(rewrite) => rewrite.edits(snapshot, &Cancel::default())?,
        Effect::Verdict { .. } => Vec::new(),
    };
    Ok(Snapshot::open(snapshot.format, Edit::apply(snapshot.text(), &edits)))
}

#[track_caller]
pub(super) fn check(title: &str, before: &str, after: &str) {
    let (snapshot, selection) = fixture(before);
    let actions = offered(&snapshot, selection);
    let titles = Vec::from_iter(actions.iter().map(|action| &action.title));
    let action = actions
        .iter()
        .find(|it| it.title.starts_with(title))
        .unwrap_or_else(|| panic!("{titles:?}"));
    assert_eq!(applied(&snapshot, action).unwrap().text(), after);
}

#[test]
fn fixes_for_an_undefined_name() {
    check("Change to `Term`", "S -> 'a' $0Trem\nTerm -> 'b'", "S -> 'a' Term\nTerm -> 'b'");
    check(
        "Create a rule",
        "S ::= 'a' $0Rest ; # note\nA ::= 'b' ;",
        "S ::= 'a' Rest ; # note\nRest ::= \"rest\" ;\nA ::= 'b' ;",
    );
    check("Declare `id`", "# top\r\nS -> 'a' $0id", "# top\r\n%token id\r\nS -> 'a' id");
    check(
        "Declare all 2",
        "s -> 'a' $0one t\nt -> two",
        "%token one two\ns -> 'a' one t\nt -> two",
    );
    check("Declare `%token NUM`", "%start e\ne -> $0NUM", "%start e\n%token NUM\ne -> NUM");
    check(
        "Change to `statement`",
        "statement -> go | do $0statment",
        "statement -> go | do statement",
    );
}

#[test]
fn fixes_for_dead_rules() {
    check("Make `A` an entry", "S -> a\n$0A -> b", "%start S A\nS -> a\nA -> b");
    check("Make `A` the start", "%start S\nS -> a\n$0A -> bS", "%start A\nS -> a\nA -> bS");
    check("Silence", "S -> a\n$0A -> b", "%allow unreachable-variable A\nS -> a\nA -> b");
    check(
        "Remove `B`",
        "S -> 'a' B? # one\n   | B\n$0B -> B 'b'\nC -> 'c'\n",
        "S -> 'a' # one\nC -> 'c'\n",
    );
    check("Remove all", "S -> AB | n\nA -> x\n$0B -> By\n%allow nullable-variable A\n", "S -> n\n");
    check("Remove this", "S -> a | b | $0a", "S -> a | b");
}

#[test]
fn quotes_give_a_doubt_its_other_reading() {
    check(
        "`id` is one",
        "E -> E+E | $0id | ifEab\n%accept id+id",
        "E -> E \"+\" E | \"id\" | \"if\" E \"a\" \"b\"\n%accept \"id+id\"",
    );
    check(
        "`name` is one",
        "%token name\nS -> (S) | $0name",
        "%token name\nS -> \"(\" S \")\" | name",
    );
    check(
        "It is a group",
        "E -> T $0(+|-) T | (E)\nT -> id",
        "E -> T ( \"+\" | \"-\" ) T | \"(\" E \")\"\nT -> \"id\"",
    );
    check("`*` repeats", "E -> id ((+ | -) id)$0*", "E -> \"id\" ( ( \"+\" | \"-\" ) \"id\" )*");
    check(
        "Brackets are EBNF",
        "E -> id $0{ + id } | [ ]",
        "E -> \"id\" { \"+\" \"id\" } | \"[\" \"]\"",
    );
    check("Change to `|`", "S -> 'a' S\n  $0-> 'b'", "S -> 'a' S\n  | 'b'");
    check(
        "Brackets mark",
        "S -> NP VP\nNP -> $0(the) big* dog\nVP -> barks (at NP) (loudly)+ ( )",
        "S -> NP VP\nNP -> [ \"the\" ] \"big\"* \"dog\"\nVP -> \"barks\" [ \"at\" NP ] ( \"loudly\" )+ \"(\" \")\"",
    );
}

#[test]
fn fixes_for_samples() {
    check("Change to `%reject`", "S -> ab\n#%accept $0a", "S -> ab\n#%reject a");
    check(
        "Change to the nearest",
        "%token N /[0-9]+/\nS -> '(' N ')'\n%accept '$0(12'",
        "%token N /[0-9]+/\nS -> '(' N ')'\n%accept \"( 12 )\"",
    );
    check(
        "Change to the nearest",
        "%token N /[0-9]+/\nS -> '(' N ')'\n%accept '$0()'",
        "%token N /[0-9]+/\nS -> '(' N ')'\n%accept \"(\" N \")\"",
    );
    check(
        "Keep this word as `%accept`",
        "S -> aS | b # \"a$0b\"\n",
        "S -> aS | b # \"ab\"\n\n%accept \"ab\"\n",
    );
    check(
        "Keep this word as `%reject`",
        "# $0ba$0\nS -> aS | b\n%accept b\n",
        "# ba\nS -> aS | b\n%accept b\n%reject \"ba\"\n",
    );
}

#[test]
fn each_reading_has_its_fix() {
    check("`$` is the empty", "S -> aS | $0$", "%epsilon $\nS -> aS | $");
    check("`$` is a terminal", "S -> aS | $0$ # end", "S -> \"a\" S | \"$\" # end");
    check("`*` repeats", "S -> a(bc)$0* | b+", "S -> \"a\" ( \"b\" \"c\" )* | \"b\"+");
    check("`*` is a terminal", "S -> SS$0* | a", "%notation compact\nS -> SS* | a");
    check("Brackets are EBNF", "<a> ::= $0{ x } [ y ]", "<a> ::= { \"x\" } [ \"y\" ]");
    check("`λ` is a terminal", "E -> $0λxE | λ", "E -> \"λ\" \"x\" E | ε");
    check(
        "Keep the old",
        "E -> E + T | T\nT -> - T | $0'x' | id",
        "%notation spaced\nE -> E + T | T\nT -> - T | 'x' | id",
    );
    check(
        "Rewrite the file",
        "%epsilon e\n$0S->aSb|e # note\n%accept ab\n%never b .*",
        "S-> \"a\" S \"b\" | ε # note\n%accept \"ab\"\n%never \"b\" .*",
    );
}

#[test]
fn refactorings() {
    check("Inline", "S -> $0A* 'x' A\nA -> 'a' 'b'\n", "S -> ('a' 'b')* 'x' 'a' 'b'\n");
    check("Inline", "S -> x$0AA\nA -> a | ε\n", "S -> xaa | xa | xa | x\n");
    check(
        "Extract",
        "sum -> sum $0'+' one$0 | one\none -> '1'",
        "sum -> sum part | one\npart -> '+' one\none -> '1'",
    );
    check("Extract", "S -> a$0Sb$0 | ε", "S -> aZ | ε\nZ -> Sb");
}

#[test]
fn every_action_reads_back_and_those_that_should_keep_the_language_do() {
    for_seeds(250, |rng| {
        let snapshot = Snapshot::new(random_text(rng));
        let (before, mentions) = (language(&snapshot), snapshot.outline.mentions());
        let found = diagnose(&snapshot);
        let symbols = rng
            .choose_multiple(mentions.windows(2), 3)
            .into_iter()
            .flat_map(|it| [Span::at(it[0].span.start), it[0].span.to(it[1].span)]);
        for selection in found.iter().map(|it| it.span).chain(symbols) {
            for action in offered(&snapshot, selection) {
                let context = format!("{} at {selection:?} in {:?}", action.title, snapshot.text());
                // The transformations have their own property tests, and are slow.
                if matches!(action.effect, Effect::Rewrite(Rewrite::Transform(_)))
                    && rng.usize(..20) > 0
                {
                    continue;
                }
                let after = match applied(&snapshot, &action) {
                    Ok(after) => after,
                    Err(cause) if cause.contains("more than") => continue,
                    Err(cause) if cause.contains("language is empty") => {
                        assert!(!snapshot.model.facts.is_productive(snapshot.grammar().start()));
                        continue;
                    }
                    Err(cause) => panic!("{cause}: {context}"),
                };
                assert_eq!(after.outline.fatal_problem(), None, "{context}");
                let is_new_reading = matches!(
                    action.effect,
                    Effect::Rewrite(Rewrite::Requote(reading)) if reading != Reading::Literal
                );
                if matches!(action.effect, Effect::Rewrite(_)) && !is_new_reading {
                    assert_eq!(language(&after), before, "{context} gave {:?}", after.text());
                }
                // A fix settles: there is less of what it was for.
                if let Some(fixed) = action.fixes.filter(|it| {
                    action.kind == ActionKind::QuickFix && it.code != Code::UnclearNotation
                }) {
                    let is_like = |it: &Diagnostic, within: &Snapshot| {
                        it.code == fixed.code
                            && it.subject.map(|it| within.name(it))
                                == fixed.subject.map(|it| snapshot.name(it))
                    };
                    let left = diagnose(&after).iter().filter(|it| is_like(it, &after)).count();
                    assert!(
                        left < found.iter().filter(|it| is_like(it, &snapshot)).count(),
                        "{context} gave {:?}",
                        after.text()
                    );
                }
            }
        }
    });
}
