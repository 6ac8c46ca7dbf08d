//! How GBNF is read and written.

use crate::document::Snapshot;
use crate::document::convert::{Conversion, Target};
use crate::formats::FileFormat::{self, Gbnf};
use crate::formats::bnf::tests::{Expression, accepted, loud, same_texts, texts_over};
use crate::testing::for_seeds;

fn written(expression: &Expression) -> String {
    match expression {
        Expression::Text(text) => format!("\"{text}\""),
        Expression::Range(low, high) => format!("[\\x{:02x}-{high}]", u32::from(*low)),
        Expression::Sequence(parts) => format!("({}\n{})", written(&parts[0]), written(&parts[1])),
        Expression::Choice(parts) => format!("({} | {})", written(&parts[0]), written(&parts[1])),
        Expression::Repeat(inner, 1, None) => format!("({})+", written(inner)),
        Expression::Repeat(inner, least, most) => {
            format!(
                "({}){{{least}, {}}}",
                written(inner),
                most.map_or(String::new(), |most| most.to_string())
            )
        }
    }
}

fn exported(format: FileFormat, text: &str) -> Result<String, String> {
    let export =
        Conversion::to_format(&Snapshot::open(format, text.to_owned()), Target::Gbnf)?.text;
    let refusals = Vec::from_iter(
        loud(Gbnf, &export).into_iter().filter(|message| message.contains("llama.cpp")),
    );
    assert_eq!(refusals, [""; 0], "{text}\n{export}");
    Ok(export)
}

#[test]
fn random_rules_and_their_conversions_have_the_texts_of_their_expressions() {
    for_seeds(60, |rng| {
        let expression = Expression::random(rng, 3);
        let text = format!("root ::= {}\n", written(&expression));
        same_texts(Gbnf, &text, &expression);
        same_texts(Gbnf, &exported(Gbnf, &text).unwrap(), &expression);
        let as_cfg = Conversion::to_format(&Snapshot::open(Gbnf, text), Target::Cfg).unwrap().text;
        same_texts(FileFormat::Cfg, &as_cfg, &expression);
    });
}

#[test]
fn an_export_has_the_same_texts_however_they_are_scanned() {
    let texts = texts_over("ab1 ", 4);
    let texts = Vec::from_iter(texts.iter().map(String::as_str));
    for_seeds(40, |rng| {
        let mut text = format!(
            "%scan {}\n%token N /1+/\n%token W /[ab]1*/\n",
            ["exact", "characters", "tokens"][rng.usize(..3)]
        );
        for head in ["S", "S", "A", "A"] {
            let symbols = ["S", "A", "'a'", "'ab'", "N", "W", "A*", "' '?"];
            let body = (0..rng.usize(..4)).map(|_| symbols[rng.usize(..symbols.len())]);
            text += &format!("{head} -> {}\n", Vec::from_iter(body).join(" "));
        }
        let expected = accepted(FileFormat::Cfg, &text, &texts);
        match exported(FileFormat::Cfg, &text) {
            Ok(export) => assert!(accepted(Gbnf, &export, &texts) == expected, "{text}\n{export}"),
            Err(_) => assert!(!expected.contains(&true), "{text}"),
        }
    });
}

#[test]
fn an_export_keeps_the_rules_and_the_samples_where_it_can() {
    let text = "%token N /[0-9]+/\n%skip / /\nList -> \"[\" N (\",\" N)* \"]\"\n%accept \"[1, 2]\"\n%assert ll1";
    assert_eq!(
        exported(FileFormat::Cfg, text).unwrap(),
        "root ::= List end\nList ::= lbracket N (comma N)* rbracket\nend ::= \" \"*\nlbracket ::= \" \"* \"[\"\n\
         N ::= \" \"* [0-9] [0-9]*\ncomma ::= \" \"* \",\"\nrbracket ::= \" \"* \"]\"\n\n#%accept \"[1, 2]\"\n"
    );
    let awkward = exported(FileFormat::Abnf, "top = root 4500%x2D-5E\nroot = %x22.5C.00").unwrap();
    assert_eq!(
        awkward,
        "root ::= top\ntop ::= root2 [\\x2D-\\x5E]{2000} [\\x2D-\\x5E]{2000} [\\x2D-\\x5E]{500}\nroot2 ::= \"\\\"\\\\\\x00\"\n"
    );
    assert_eq!(exported(Gbnf, "root ::= <think> !<[7]>*").unwrap(), "root ::= <think> !<[7]>*\n");
}

#[test]
fn lines_end_as_they_do_for_llama_cpp() {
    let text = "root ::=\n  a | # note\n  \"x\ny\"\na ::= | [-a^-]\n";
    assert_eq!(loud(Gbnf, text), [""; 0]);
    assert_eq!(accepted(Gbnf, text, &["", "-", "^", "x\ny", "b"]), [true, true, true, true, false]);
}

#[test]
fn one_message_names_each_slip() {
    for (line, says) in [
        ("root ::= b\n  b \"y\"", "a line may end only"),
        ("root ::= b\n  | b b", "begins with `|`"),
        ("root ::= b |", "ends in `|`"),
        ("root ::= b{2001}", "above 2000"),
        ("root ::= b{,2}", "first number"),
        ("root ::= b{x}", "expected a count"),
        ("root ::= b [a\\-]", "the escape `\\-`"),
        ("root ::= b [\\d]", "no escape `\\d`"),
        ("root ::= b \"\\x4\"", "2 hexadecimal digits"),
        ("root ::= b [a_- ]", "runs backwards"),
        ("root ::= b [a-z", "closing `]`"),
        ("root ::= b \"x", "closing quote"),
        ("root ::= b 'x'", "only double quotes"),
        ("root ::= b 'é", "found `'é`"),
        ("root ::= b;", "ends with its line"),
        ("root ::= (b |)*", "repeat what has an empty alternative"),
        ("root ::= c? root b | b\nc ::= \"c\"", "left recursion"),
        ("top ::= b", "without `root`"),
        ("root ::= b\nb ::= c", "defined again"),
        ("root ::= b c", "`c` has no rule; write a rule for it"),
    ] {
        let found = loud(Gbnf, &format!("{line}\nb ::= \"x\"\n"));
        assert!(matches!(&found[..], [only] if only.contains(says)), "{line}: {found:?}");
    }
}
