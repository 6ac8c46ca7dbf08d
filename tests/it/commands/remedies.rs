//! The help of a diagnostic in each format, and mistakes that repeat.

use crate::common::*;

const MISSPELT: &str = "Sum -> Term '+' Trem\nTerm -> '1'";

#[test]
fn the_help_has_a_line_in_text_and_is_part_of_the_message_elsewhere() {
    let check = |format| prestar(&["check", "-", "--format", format], MISSPELT).stdout;
    let text = check("text");
    assert!(text.contains("error[undefined-variable]: `Trem` has no rule\n"), "{text}");
    assert!(text.contains("= help: did you mean `Term`?\n"), "{text}");
    for format in ["json", "github", "sarif"] {
        assert!(check(format).contains("`Trem` has no rule; did you mean `Term`?"), "{format}");
    }
}

#[test]
fn the_help_keeps_its_line_where_the_source_is_too_long_to_show() {
    let text = prestar(&["check", "-"], format!("{}{MISSPELT}", " ".repeat(3000))).stdout;
    assert!(text.contains("`Trem` has no rule\n  = help: did you mean `Term`?\n"), "{text}");
}

#[test]
fn a_repeated_mistake_is_loud_once_in_every_format_and_still_fails() {
    for (grammar, code) in [
        (
            "%token A X(1) \"a\"\n%token B X(2) \"b\"\n%token C X(3) \"c\"\n%%\ns : A B C ;",
            "syntax-error",
        ),
        ("%%\ns : 'a' name | name name ;", "undefined-variable"),
        (
            "%stack Z\n%final q\nq, a, Z -> q, Z\nq, b; Z -> q, Z\nq, c; Z -> q, Z\nq, d; Z -> q, Z",
            "syntax-error",
        ),
    ] {
        assert_eq!(loud_codes(grammar), [code], "{grammar}");
        assert_eq!(diagnostics(grammar).iter().filter(|found| found["code"] == code).count(), 3);
        assert_eq!(prestar(&["check", "-"], grammar).code, 1);
    }
}

#[test]
fn a_bison_file_is_told_of_token_and_start() {
    let said = |grammar| prestar(&["check", "-"], grammar).stdout;
    assert!(said("%%\ns : 'a' name ;").contains("declare `%token name;`"));
    assert!(said("%%\nbit : '0' ;\nbits : bit | bit bits ;").contains("declare `%start bits;`"));
    assert!(!said("%start bit\n%%\nbit : '0' ;\nbits : bit | bit bits ;").contains("declare"));
}
