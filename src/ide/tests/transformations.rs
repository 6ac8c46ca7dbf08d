//! A transformation in the editor keeps what the author wrote.

use super::actions::check;

#[test]
fn directives_comments_and_the_notation_stay() {
    check(
        "Remove left recursion",
        "# Sums.\n$0E -> E + T | T # left\n\n# Atoms.\nT -> ( E )  |  id\n%assert ll1\n%accept id + id\n",
        "# Sums.\nE -> T E_tail # left\nE_tail -> + T E_tail | ε\n\n# Atoms.\nT -> ( E )  |  id\n%assert ll1\n%accept id + id\n",
    );
}

#[test]
fn new_rules_are_in_the_style_of_the_old() {
    check(
        "Remove left recursion",
        "$0List ::= List ',' Item # more\n       | Item ;\nItem ::= 'x' | %empty ;\nLater ::= 'y' ;\n",
        "# more\nList ::= Item List_tail ;\nList_tail ::= ',' Item List_tail\n            | %empty ;\nItem ::= 'x' | %empty ;\nLater ::= 'y' ;\n",
    );
    check("Remove unit", "$0S → A | aSb\nA → c\n", "S → c | aSb\n");
}

#[test]
fn a_sample_about_the_old_rules_becomes_a_comment() {
    check(
        "Remove unit",
        "$0S -> A | b\nA -> a\n%accept A\n%accept a\n",
        "S -> a | b\n# %accept A\n%accept a\n",
    );
}

#[test]
fn ebnf_stays_in_the_rules_that_need_no_change() {
    check(
        "Remove left recursion",
        "$0E -> E '+' T | T\nT -> F ('*' F)*\nF -> 'x'+\n",
        "E -> T E_tail\nE_tail -> '+' T E_tail | ε\nT -> F ('*' F)*\nF -> 'x'+\n",
    );
}
