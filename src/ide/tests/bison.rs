//! Bison files in an editor.

use super::actions::offered;
use super::*;
use crate::document::{conflicts, diagnostics};
use crate::ide::actions::Effect;
use crate::ide::completion::{Trigger, completions};
use crate::ide::{highlighting, navigation, rename};
use crate::syntax::{Class, Code, Edit};
use crate::testing::for_seeds;

const CALCULATOR: &str = r#"%{
  //%reject "in code"
%}
%token <int> NUM UNUSED
%type <int> sum term
%destructor { free($$); } sum NUM
%left '+' TIMES
%precedence NEG
%start sum
%%
sum : sum '+' sum { $$ = $1 + $3; /* $sum */ }
    | sum TIMES sum %prec TIMES
    | '-' sum %prec NEG
    | term { $$ = $term; }
    ;
term: NUM ; /*%accept(sum) "1 + 2"*/
//%token NUM /[0-9]+/
//%left '-'
//%token OLD
//%expect 1
%%
int yylex(void) { return TIMES; } //%reject "1"
"#;

fn open(text: &str) -> (Snapshot, Span) {
    let (plain, cursor) = fixture(text);
    let snapshot = Snapshot::of_bison(plain.text());
    conflicts::settle(&snapshot, &Cancel::default());
    (snapshot, cursor)
}

fn loud(snapshot: &Snapshot) -> Vec<Diagnostic> {
    diagnose(snapshot).into_iter().filter(Diagnostic::is_loud).collect()
}

/// The calculator after renaming what begins at the first `place`.
fn renamed(place: &str, name: &str) -> Result<String, String> {
    let offset = CALCULATOR.find(place).unwrap() as u32;
    Ok(Edit::apply(CALCULATOR, &rename::rename(&open(CALCULATOR).0, offset, name)?))
}

#[track_caller]
fn check(title: &str, before: &str, after: &str) {
    let (snapshot, selection) = open(before);
    let actions = offered(&snapshot, selection);
    let found = actions.iter().find(|action| action.title.starts_with(title)).expect(title);
    let Effect::Edits(edits) = &found.effect else { panic!("{title} has no edits") };
    assert_eq!(Edit::apply(snapshot.text(), edits), after);
}

#[test]
fn only_our_directives_outside_code_count() {
    let (snapshot, _) = open(CALCULATOR);
    assert_eq!(loud(&snapshot), []);
    let checks = Vec::from_iter(snapshot.outline.checks.iter().map(|check| &check.text));
    assert_eq!(checks, [r#"%accept(sum) "1 + 2""#]);
    assert_eq!(
        snapshot.grammar().names(&Vec::from_iter(snapshot.grammar().terminals())),
        ["+", "TIMES", "-", "NUM"]
    );
    // With a pattern, an alias describes its token and does not spell it.
    let (aliased, _) =
        open("%token N \"number\"\n//%token N /[0-9]+/\n//%accept \"12\"\n%%\ns: \"number\";");
    assert_eq!(loud(&aliased), []);
}

#[test]
fn a_name_is_renamed_in_every_declaration() {
    let total = CALCULATOR.replace("sum", "total").replace("$total", "$sum");
    assert_eq!(renamed("sum :", "total"), Ok(total));
    assert_eq!(renamed("NUM ;", "INT"), Ok(CALCULATOR.replace("NUM", "INT")));
    assert_eq!(renamed("NEG", "UNARY"), Ok(CALCULATOR.replace("NEG", "UNARY")));
}

#[test]
fn a_rename_that_would_break_the_file_is_refused() {
    assert!(renamed("term:", "atom").unwrap_err().contains("line 14"));
    assert!(renamed("TIMES", "MUL").unwrap_err().contains("edits no code"));
    for taken in ["UNUSED", "NEG", "term", "error", "a b"] {
        assert!(renamed("NUM ;", taken).is_err(), "{taken}");
    }
    for code in ["@a.first", "$[a]", "$<x>a", "YYSYMBOL_a", "TOKB", "make_B()"] {
        let (snapshot, _) =
            open(&format!("%define api.token.prefix {{TOK}}\n%token B\n%%\na: B {{ {code} }};"));
        assert!(
            ["a", "B"].iter().any(|name| snapshot.source.rename_obstacle(name).is_some()),
            "{code}"
        );
    }
    let (snapshot, _) = open("%token B\n%%\na: B { int a = x->a + $ab; f(\"B\", AB); };");
    assert!(["a", "B"].iter().all(|name| snapshot.source.rename_obstacle(name).is_none()));
}

#[test]
fn a_token_is_defined_where_it_is_first_declared() {
    let (snapshot, _) = open(CALCULATOR);
    let at = |place: &str| CALCULATOR.find(place).unwrap() as u32;
    assert_eq!(navigation::definitions(&snapshot, at("TIMES sum"))[0].start, at("TIMES"));
    assert_eq!(navigation::mentions(&snapshot, at("TIMES sum")).count(), 3);
}

#[test]
fn fixes_are_written_as_bison_wants_them() {
    check("Declare `X`", "%token A\n%%\ns: A $0X ;\n", "%token A\n%token X\n%%\ns: A X ;\n");
    check("Declare `X`", "%%\ns: 'a' $0X ;\n", "%%\n%token X;\ns: 'a' X ;\n");
    check(
        "Create a rule",
        "%%\ns: 'a' $0t { f();\n }\n ;\n%%",
        "%%\ns: 'a' t { f();\n }\n ;\nt : \"t\" ;\n%%",
    );
    check("Change to `%token`", "$0%tokn A\n%%\ns: A ;", "%token A\n%%\ns: A ;");
    check("Put it in a comment", "$0%accept \"a\"\n%%\ns: 'a' ;", "//%accept \"a\"\n%%\ns: 'a' ;");
    let rules = "%%\ne: $0e '+' e | 'n' ;";
    let plain = rules.replace("$0", "");
    check("Declare `%expect 1`", rules, &format!("%expect 1\n{plain}"));
    check("Declare `%expect 1`", &format!("%expect 0\n{rules}"), &format!("%expect 1\n{plain}"));
    check(
        "Silence it",
        &format!("%locations\n{rules}"),
        &format!("%locations\n//%allow parser-conflict e\n{plain}"),
    );
}

#[test]
fn no_action_rewrites_a_rule() {
    let (snapshot, _) = open("%%\ns: t | t ;\nt: 'a' { f(); } ;\nu: 'b' { g(); } ;");
    for mention in snapshot.outline.mentions() {
        let actions = offered(&snapshot, mention.span);
        assert!(actions.iter().all(|action| !matches!(action.effect, Effect::Rewrite(_))));
    }
}

#[test]
fn completion_knows_the_unused_tokens() {
    let (snapshot, cursor) = open("%token UNUSED\n%%\ns: 'a' UN$0 ;");
    let found = completions(&snapshot, cursor.start, Trigger::Asked, &Cancel::default()).unwrap();
    assert!(found.items.iter().any(|item| item.text == "UNUSED"));
}

#[test]
fn what_is_never_closed_hides_no_later_rule() {
    for begun in ["{ if (x) {\n  y ? a : b;", "<int", "'x", "%prec"] {
        let (snapshot, _) = open(&format!("%%\ns: t {begun}\n  ;\nt\n  : u {{ }} ;\nu: 'a' ;"));
        assert_eq!(snapshot.outline.definitions.len(), 3, "{begun}");
        let [only] = &loud(&snapshot)[..] else { panic!("{begun}") };
        assert!(only.code == Code::SyntaxError && only.help.is_some(), "{begun}");
    }
    assert_eq!(open("%token A\n").0.source.just_begun(), Some(Vec::new()));
}

#[test]
fn conflicts_are_kept_while_the_rules_stay() {
    let has_conflict = |snapshot: &Snapshot| {
        diagnostics::diagnostics(snapshot).iter().any(|found| found.code == Code::ParserConflict)
    };
    let (first, _) = open("%%\ne: e '+' e | 'n' ;");
    assert!(has_conflict(&first.updated("// note\n%%\ne: e '+' e { f(); } | 'n' ;".to_owned())));
    let changed = first.updated("%%\ne: e '*' e | 'n' ;".to_owned());
    let cancel = Cancel::default();
    cancel.cancel();
    conflicts::settle(&changed, &cancel);
    assert!(!outcomes::are_all_known(&changed) && !has_conflict(&changed));
    outcomes::settle_quick(&changed);
    assert!(outcomes::are_all_known(&changed) && has_conflict(&changed));
}

#[test]
fn a_damaged_file_has_its_lexemes_in_order_and_can_be_worked_on() {
    for_seeds(200, |rng| {
        let mut text = CALCULATOR.replace('\n', ["\n", "\r\n", "\r"][rng.usize(..3)]);
        for _ in 0..rng.usize(1..4) {
            let at = text.floor_char_boundary(rng.usize(..text.len()));
            let end = text.floor_char_boundary(at + rng.usize(..12));
            let pieces = ["", "{", "<", "'", "/*", "%%", "é", "%prec ", "%left ", ":", ";", "\n"];
            text.replace_range(at..end, pieces[rng.usize(..pieces.len())]);
        }
        let (snapshot, _) = open(&text);
        let lexemes = snapshot.lexemes();
        assert!(lexemes.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "{text}");
        let ends = lexemes.iter().filter(|lexeme| lexeme.class == Class::LineEnd);
        assert!(ends.into_iter().all(|end| end.span.of(&text).trim().is_empty()), "{text}");
        let colours = highlighting::highlights(&snapshot);
        assert!(colours.iter().all(|colour| text.get(colour.span.range()).is_some()), "{text}");
        let offset = text.floor_char_boundary(rng.usize(..text.len())) as u32;
        completions(&snapshot, offset, Trigger::Asked, &Cancel::default());
        offered(&snapshot, Span::at(offset));
        _ = rename::rename(&snapshot, offset, "other");
    });
}
