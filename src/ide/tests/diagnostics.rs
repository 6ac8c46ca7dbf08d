//! What is said, where, and how loudly.

use super::*;
use crate::document::diagnostics::{MAX_PUBLISHED, cap, explanation};
use crate::syntax::{Change, Code, Edit, Severity};

/// `expected` are the errors and warnings, each as its code and the text that it marks.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let loud = diagnose(&Snapshot::new(text.to_owned()))
        .into_iter()
        .filter(|it| it.severity <= Severity::Warning);
    assert_eq!(
        Vec::from_iter(loud.map(|it| format!("{} {}", it.code.name(), it.span.of(text)))),
        expected
    );
}

#[track_caller]
fn message(text: &str, code: Code) -> String {
    diagnose(&Snapshot::new(text.to_owned()))
        .into_iter()
        .find(|it| it.code == code)
        .unwrap()
        .message
}

#[test]
fn one_mistake_gives_one_loud_message() {
    check(
        "S -> A 'x'\nA -> Term\nTerm -> Factr\nFactor -> 'y' Rest\nRest -> 'z'\n%accept 'yzx'",
        &["undefined-variable Factr"],
    );
    check("S -> n | AB\nA -> x\nB -> yC\nC -> Bz", &["unproductive-variable B"]);
    check("S -> a\nA -> bB\nB -> cC\nC -> d | B", &["unreachable-variable A"]);
    check("S -> aS", &["empty-language S"]);
    check("S -> A | a\nA -> B\nB -> S", &["cyclic-variable S"]);
    check("%start Tpo\nTop -> 'a' B\nB -> 'b'", &["undefined-variable Tpo"]);
}

#[test]
fn separate_mistakes_each_get_theirs() {
    check("S -> a | AB\nA -> AB\nB -> bB", &["unproductive-variable A", "unproductive-variable B"]);
    check("S -> 'a' | X A\nA -> A X", &["undefined-variable X", "unproductive-variable A"]);
    check(
        "S -> 'a' ('b' | 'b') | 'c'* | 'c'*",
        &["duplicate-alternative 'b'", "duplicate-alternative 'c'*"],
    );
}

#[test]
fn a_half_typed_rule_does_not_light_up_the_file() {
    let whole =
        "S -> A 'x'\nA -> ('y' | B)* \"w\" C /* note */\nB -> 'b'\nC -> 'c' B\n%accept 'wcbx'\n";
    let (start, end) = (whole.find("A ->").unwrap(), whole.find("\nB ->").unwrap());
    for cut in start + 1..end {
        let snapshot = Snapshot::new([&whole[..cut], &whole[end..]].concat());
        if snapshot.outline.fatal_problem().is_some() {
            let loud =
                diagnose(&snapshot).into_iter().filter(|it| it.severity <= Severity::Warning);
            assert_eq!(
                Vec::from_iter(loud.map(|it| it.code)),
                [Code::SyntaxError],
                "{}",
                snapshot.text()
            );
        }
    }
    check("S -> 'a' (\nA -> 'b' X", &["syntax-error (", "undefined-variable X"]);
}

#[test]
fn a_habit_and_a_first_quote_get_one_error() {
    check("S -> 'a':+\nS -> 'b':+\nS -> 'c':*\nS -> 'd':?", &["syntax-error :"]);
    check(
        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | - F | \"id\" | num",
        &["syntax-error -", "unclear-notation \"id\""],
    );
}

#[test]
fn the_same_mistake_is_loud_once_and_the_others_are_hints_in_their_places() {
    let text = "S -> 'a' Item | Item Item 'b'";
    let mut found = diagnose(&Snapshot::new(text.to_owned()));
    found.retain(|problem| problem.code == Code::UndefinedVariable);
    let places = found.iter().map(|problem| (problem.span.start, problem.severity));
    assert!(places.eq([(9, Severity::Error), (16, Severity::Hint), (21, Severity::Hint)]));
    assert_eq!(found[0].headline(), "`Item` has no rule (and 2 more like it)");

    check("S -> a | a | a | b | b", &["duplicate-alternative a", "duplicate-alternative b"]);
    check("S -> a | b | c | d\nS -> a | b | c | d", &["duplicate-alternative a"]);
    check("S -> 'a'\nS -> 'b' )\nS -> 'c' )\nS -> 'd' (", &["syntax-error )", "syntax-error ("]);
    check("S -> A | B\nS -> a\nS -> b\nA | a\nB | b", &["syntax-error A"]);
    check("list -> itme | itme list\nitem -> go\n%start list item", &["probable-typo itme"]);
    check("s -> 'a' one two | six ten", &["undefined-variable one"]);
    check("s -> 'a' one two | one", &["undefined-variable one", "undefined-variable two"]);
}

#[test]
fn what_is_allowed_or_merely_worded_alike_quietens_nothing() {
    check(
        "%allow undefined-variable x\nS -> 'a' x | 'b' y | 'c'",
        &["useless-alternative 'a' x", "undefined-variable y"],
    );
    check(
        "S -> ab\n%never a .*\n%never .* b",
        &["assertion-failed %never a .*", "assertion-failed %never .* b"],
    );
}

#[test]
fn what_cannot_be_read_makes_no_cycle_and_no_duplicate() {
    check("%notation w3c\ns ::= 'a' [z-a]* | 'b' [z-b] | 'b' [z-c]", &["syntax-error [z-a]"]);
    check("letter -> a | ... | z | A | ... | Z", &["unclear-notation ..."]);
}

/// The help of the first loud diagnostic.
#[track_caller]
fn help(text: &str) -> String {
    let found = diagnose(&Snapshot::new(text.to_owned()));
    found.into_iter().find(Diagnostic::is_loud).unwrap().help.unwrap().into()
}

/// The text after the fix with this title, which must leave nothing to complain of.
#[track_caller]
fn mended(text: &str, title: &str) -> String {
    let fixes = diagnose(&Snapshot::new(text.to_owned())).into_iter().flat_map(|found| found.fixes);
    let mended = match fixes.into_iter().find(|fix| fix.title.contains(title)).unwrap().change {
        Change::Edits(edits) => Edit::apply(text, &edits),
        Change::Declare(line) => format!("{line}\n{text}"),
        other => panic!("{other:?}"),
    };
    check(&mended, &[]);
    mended
}

#[test]
fn names_that_a_lexer_supplies_are_declared_together() {
    let text = "order ::= 'buy' amount item | 'drop' item";
    assert!(help(text).ends_with("declare `%token amount` if a lexer supplies it"));
    assert!(help("s -> 'a' one two | six ten").contains("`%token one two six ten` if a lexer"));
    assert!(mended(text, "Declare all 2").starts_with("%token amount item\n"));
    assert_eq!(
        help("file ::= WORD* EOF\nWORD ::= 'w'"),
        "write a rule for it, or declare `%token EOF` if a lexer supplies it"
    );
    assert!(mended("sum -> NUM PLUS NUM | '-'", "Declare all").starts_with("%token NUM PLUS\n"));
    assert!(mended("<s> ::= <a b> x <c>", "Declare all").starts_with("%token <a b> <c>\n"));
    assert!(mended("PAIR = '<', key, ':', tag ;", "Declare all").starts_with("%token key tag\n"));
    assert_eq!(help("pair = '<', first name, '>' ;"), "write a rule for it");
    assert_eq!(help("S -> aB | b"), "write a rule for it");
}

#[test]
fn bare_words_among_quoted_ones_are_quoted_together() {
    let text = "Lamp -> 'set' Level 'to' Hue\nLevel -> 10 | 20\nHue -> red | 'blue' | dark red";
    check(text, &["undefined-variable 10"]);
    assert!(help(text).starts_with("a terminal needs quotes, as in `\"10\"`, `\"20\"`"));
    assert!(
        mended(text, "in quotes")
            .ends_with("\"10\" | \"20\"\nHue -> \"red\" | 'blue' | \"dark\" \"red\"")
    );
    assert!(help("s -> 'a' hue 'b'\nhue -> red | 'blue'").starts_with("a terminal needs quotes"));
}

#[test]
fn a_number_that_ends_an_alternative_may_be_a_weight() {
    assert!(help("S -> 'a' S 0.8 | 'b' 0.2").starts_with("a weight is written `[0.5]`"));
    assert!(help("S -> 'a' 1.5 S | 'b'").starts_with("as a terminal"));
}

#[test]
fn a_token_line_that_is_too_long_to_show_is_not_cut_within_a_name() {
    let names = Vec::from_iter((0..20).map(|number| format!("long_name_{number}")));
    let text = format!("s -> 'a' {}", names.join(" "));
    let expected = "declare all 20 names, as in `%token long_name_0`, if a lexer supplies them";
    assert!(help(&text).ends_with(expected), "{}", help(&text));
    assert!(mended(&text, "token").contains("long_name_19\n"));
}

#[test]
fn a_slash_among_quotes_may_be_a_bar() {
    let text = "S -> 'a' S / 'b' / 'c'";
    assert!(help(text).starts_with("alternatives are parted by `|`"));
    assert_eq!(mended(text, "to `|`"), "S -> 'a' S | 'b' | 'c'");
    // The base case that seems to lack stands behind the slash.
    for text in [text, "S -> A A\nA -> 'a' A / 'b'"] {
        let loud =
            diagnose(&Snapshot::new(text.to_owned())).into_iter().filter(Diagnostic::is_loud);
        assert_eq!(Vec::from_iter(loud.map(|found| found.code)), [Code::UndefinedVariable]);
    }
}

#[test]
fn a_lone_word_may_be_the_empty_word() {
    for word in ["e", "null", "nil", "Nil", "Є"] {
        let text = format!("E -> 'x' E T | {word}\nT -> 'y' T | {word}");
        assert_eq!(help(&text), "if it is the empty word, write `ε`");
        assert_eq!(mended(&text, "empty word"), "E -> 'x' E T | ε\nT -> 'y' T | ε");
    }
    for meant in ["S -> 'true' | 'false' | null", "S -> 'x' | d | e | f", "S -> 'x' e | 'y'"] {
        assert!(help(meant).starts_with("a terminal needs quotes"), "{meant}");
    }
}

#[test]
fn a_pattern_in_a_rule_becomes_a_token() {
    let text = "pin = '#' path '!'\npath = r\"[0-9/]+\"\n%accept '#1/2!'";
    assert!(help(text).contains("declare `%token PATH /[0-9\\/]+/`"), "{}", help(text));
    assert!(mended(text, "pattern").contains("\n%token PATH /[0-9\\/]+/\npath = PATH\n"));
    assert!(!help("s = 'a' r 'b'").contains("pattern"));
}

#[test]
fn an_editor_offers_the_fixes_for_many_places() {
    use super::actions::check;
    check("Put all 2", "S -> 'a' L | $010\nL -> 20", "S -> 'a' L | \"10\"\nL -> \"20\"");
    check("`e` is the", "S -> 'a' T | $0e\nT -> 'b' | e", "S -> 'a' T | ε\nT -> 'b' | ε");
    check("Declare all 2", "sum -> $0NUM PLUS '1'", "%token NUM PLUS\nsum -> NUM PLUS '1'");
    check(
        "Declare the pattern",
        "pin = '#' id\nid = $0r'\\d+'",
        "pin = '#' id\n%token ID /\\d+/\nid = ID",
    );
}

#[test]
fn a_start_that_is_not_first_gets_one_message() {
    let text = "Digit -> 0 | 1\nSign -> + | -\nBits -> Digit | Digit Bits\nS -> bin Bits";
    check(text, &["unreachable-variable S"]);
    assert_eq!(help(text), "if `S` is the start, declare `%start S`");
    assert!(help("Atom -> x\nTerm -> Atom | ( S )\nS -> Term | Term + S").ends_with("`%start S`"));
    assert!(help("nl -> 'n'\nfile -> line line\nline -> 'l'").ends_with("`%start file`"));
    assert!(help("a bit = '0' ;\nall bits = a bit, a bit ;").ends_with("`%start <all bits>`"));
    check("%start <all bits>\na bit = '0' ;\nall bits = a bit, a bit ;", &[]);
    for meant in ["%start A\nA -> a\nS -> Ab", "S -> a\nA -> bB\nB -> c", "A -> a\nB -> b"] {
        assert_eq!(help(meant), "use it in a rule, or remove it");
    }
}

#[test]
fn allow_silences_for_a_variable_or_the_file() {
    check("%allow unreachable-variable A\nS -> a\nA -> b\nB -> c", &["unreachable-variable B"]);
    check("%allow unreachable-variable\nS -> a\nA -> b", &[]);
    check(
        "%allow unproductive-variable\nS -> n | AB\nA -> x\nB -> By",
        &["useless-alternative AB", "useless-variable A"],
    );
    check("%start S A\nS -> a\nA -> B\nB -> b", &[]);
}

#[test]
fn a_failed_sample_is_a_hint_only_beside_an_error_that_explains_it() {
    check("S -> 'a' X\n%accept 'a'", &["undefined-variable X"]);
    check("S -> aS\n%accept a", &["empty-language S"]);
    check(
        "S -> 'a' | A | X\nA -> A 'b'\n%accept(A) 'b'",
        &["undefined-variable X", "unproductive-variable A", "sample-failed %accept(A) 'b'"],
    );
}

#[test]
fn repeating_what_can_be_empty_is_a_cycle() {
    check("S -> P* 'x'\nP -> 'p' | ε", &["cyclic-variable P*"]);
    check(
        "S -> ('a'?)+ { 'b'* } 'c'* ('d'+)*",
        &["cyclic-variable ('a'?)+", "cyclic-variable { 'b'* }"],
    );
    check("S -> S* | 'a'", &["cyclic-variable S"]);
    check("%allow cyclic-variable S\nS -> ('a'?)* A\nA -> ('b'?)*", &["cyclic-variable ('b'?)*"]);
}

#[test]
fn a_token_that_no_text_is() {
    let shadowed = |lines: &str, names: &[&str]| {
        let expected = Vec::from_iter(names.iter().map(|name| format!("shadowed-token {name}")));
        check(lines, &Vec::from_iter(expected.iter().map(String::as_str)));
    };
    shadowed("%token ID /[a-z]+/\n%token KW /loop/\nS -> KW ID", &["KW"]);
    shadowed("%token KW /loop/\n%token ID /[a-z]+/\nS -> KW ID", &[]);
    shadowed("%token A /[a-m]/ B /[n-z]/ C /[a-z]/ D /[a-zé]/\nS -> A B C D", &["C"]);
    shadowed("%token W /\\w+/\n%token GREEK /[α-ω]+/\nS -> W GREEK", &["GREEK"]);
    shadowed("%token OP /[-+]/\nS -> OP | '+' '-'", &["OP"]);
    shadowed("%token IF /if/ ID /[a-z]+/\nS -> IF ID | 'if'", &["IF"]);
    // The literals do not match inside `01`.
    shadowed("%token BIT /[01]/\nS -> BIT BIT | '0' '1'\n%accept '01'", &[]);
    shadowed("%token A /a/ B /b$/\nS -> A A B | 'b' 'ab'\n%accept 'aab'", &[]);
    shadowed("%token IF /if/ ID /\\w+/\n%skip /#.*|\\s/\nS -> ID IF ID | 'if'", &["IF"]);
    shadowed("%token NONE /a{0}/\nS -> NONE", &["NONE"]);
    shadowed("%token A /a/ B /a/ B /b/\nS -> A B", &[]);
    shadowed("%scan characters\n%token A /a/ B /a/ NL /\\n/\nS -> A B NL", &["NL"]);
    shadowed("%token NL /\\n/\nS -> NL", &[]);
    shadowed("%allow shadowed-token B\n%token A /a/ B /a/ C /a/\nS -> A B C", &["C"]);
    shadowed("%token HUGE /[ab]*a[ab]{20}/ A /a/ B /a/\nS -> HUGE A B", &["B"]);
}

#[test]
fn a_flag_after_a_pattern_is_moved_into_it() {
    let fixed = |text: &str| {
        let found = diagnose(&Snapshot::new(format!("# top\n{text}\nS -> K")));
        let fix = &found.iter().find(|problem| problem.message.contains("flag")).unwrap().fixes[0];
        let Change::Replace(span, new) = &fix.change else { panic!("{fix:?}") };
        Edit::apply(&format!("# top\n{text}"), &[Edit::new(*span, new)]).split_off(6)
    };
    assert_eq!(fixed("%token K /begin/i"), "%token K /(?i)begin/");
    assert_eq!(fixed("%token J /j/ K /é./gsi L"), "%token J /j/ K /(?is)é./ L");
    assert_eq!(fixed("%token K /k/g"), "%token K /k/");
    assert_eq!(fixed("%skip /rem.*/i"), "%skip /(?i)rem.*/");
    check("%token K /begin/i\nS -> K", &["unclear-notation i"]);
    for meant in ["%token K /k/ i\nS -> K", "%token K /k/i /j/\nS -> K", "%token K /k/i\nS -> K i"]
    {
        check(meant, &[]);
    }
}

#[test]
fn an_empty_buffer_is_quiet() {
    check("", &[]);
    check("# S -> a", &[]);
}

#[test]
fn messages_give_their_evidence_in_the_authors_symbols() {
    assert_eq!(
        message("S -> A ('x' | B)?\nA -> B B\nB -> ε", Code::NullableVariable),
        "`S` is nullable: `S ⇒ A ⇒ B B ⇒ B ⇒ ε`"
    );
    assert_eq!(
        message("S -> aSb | ε", Code::InfiniteLanguage),
        "the language is infinite: `S ⇒* aSb`"
    );
    assert_eq!(
        message("S -> AA\nA -> ab | c", Code::FiniteLanguage),
        "the language is finite: its longest word has 4 terminals"
    );
    assert_eq!(
        message("S -> aA\nA -> Sb", Code::EmptyLanguage),
        "the language is empty: the recursion `S → A → S` lacks a base case"
    );
    assert_eq!(
        message("S -> 'ab' 'cd'\n%accept 'abcd'", Code::SampleFailed),
        "`abcd` is not derivable from `S`: at the start, expected `ab`, found `abcd`, which is no terminal; it would be with `%scan characters`"
    );
    assert_eq!(
        message("S -> aSb | ε\n%never .* aa .*", Code::AssertionFailed),
        "`aabb` is a shortest word of `S` that matches the pattern"
    );
}

#[test]
fn samples_may_be_sentential_forms_and_begin_anywhere() {
    check(
        "S -> 'a' S B | ε\nB -> 'b'\n%accept 'aa' S B 'b'\n%reject S S\n%accept(B) 'b'\n%accept S",
        &[],
    );
    check(
        "S -> aSb | ε\n%accept aaSbb\n%accept ε\n%reject \"ba\"\n%accept aS",
        &["sample-failed %accept aS"],
    );
    check(
        "%token ID /[a-z]+/\n%skip /\\s|#.*/\nS -> 'if' ID\n%accept 'if iffy # note'\n%reject 'if if'\n%accept 'if' ID",
        &[],
    );
}

#[test]
fn the_cap_keeps_errors_first() {
    let text: String =
        (0..MAX_PUBLISHED + 5).map(|n| format!("A{n} -> 'a' A{} | ε\n", n + 1)).collect();
    let mut found = diagnose(&Snapshot::new(text));
    cap(&mut found);
    assert_eq!((found.len(), found[0].code), (MAX_PUBLISHED, Code::UndefinedVariable));
}

#[test]
fn the_manual_explains_each_code_and_its_examples_give_that_code() {
    for code in Code::all() {
        assert!(explanation(code).len() > 40, "{code:?}");
        for example in explanation(code).split("```cfg\n").skip(1) {
            let found = diagnose(&Snapshot::new(example.split("```").next().unwrap().to_owned()));
            assert!(found.iter().any(|it| it.code == code), "{code:?}: {found:?}");
        }
    }
}
