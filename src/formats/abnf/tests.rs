//! How ABNF is read.

use crate::formats::FileFormat::Abnf;
use crate::formats::bnf::tests::{Expression, accepted, loud, same_texts};
use crate::testing::for_seeds;

fn written(expression: &Expression) -> String {
    match expression {
        Expression::Text(text) => format!("%s\"{text}\""),
        Expression::Range(low, high) => format!("%d{}-{}", u32::from(*low), u32::from(*high)),
        Expression::Sequence(parts) => format!("({} {})", written(&parts[0]), written(&parts[1])),
        Expression::Choice(parts) => format!("({}\n / {})", written(&parts[0]), written(&parts[1])),
        Expression::Repeat(inner, 0, Some(1)) => format!("[{}]", written(inner)),
        Expression::Repeat(inner, least, most) => {
            format!(
                "{least}*{}({})",
                most.map_or(String::new(), |most| most.to_string()),
                written(inner)
            )
        }
    }
}

#[test]
fn random_rules_have_the_texts_of_their_expressions() {
    for_seeds(60, |rng| {
        let expression = Expression::random(rng, 3);
        same_texts(Abnf, &format!("top = {}\r\n", written(&expression)), &expression);
    });
}

#[test]
fn texts_and_numbers() {
    assert_eq!(
        accepted(Abnf, "a = \"a-B\" %i\"c\" %S\"d\"", &["A-bCd", "a-bcD", "a -bcd"]),
        [true, false, false]
    );
    assert_eq!(
        accepted(
            Abnf,
            "a = \"\\\" %x41.42 %B1100001 %xD7FF-E000",
            &["\\ABa\u{E000}", "\\abA\u{E000}"]
        ),
        [true, false]
    );
    assert_eq!(
        accepted(Abnf, "a = 0<pchar> / %x80-7FFFFFFF", &["", "𝜀", "<pchar>"]),
        [true, true, false]
    );
    // No accent is composed.
    assert_eq!(accepted(Abnf, "a = %xE9", &["é", "e\u{301}"]), [true, false]);
}

#[test]
fn core_rules_are_there_unless_the_file_has_its_own() {
    assert_eq!(
        accepted(Abnf, "a = hexdig LWSP \".\"", &["f.", "F \r\n\t.", "f\r\n.", "g."]),
        [true, true, false, false]
    );
    assert_eq!(accepted(Abnf, "a = DIGIT HEXDIG\nDIGIT = \"0\"", &["09", "90"]), [true, false]);
    assert_eq!(accepted(Abnf, "a = DIGIT\nDIGIT =/ \"x\"", &["7", "x"]), [true, true]);
    assert_eq!(accepted(Abnf, "a = SP\nSP = <Defined in RFC 5234>", &[" "]), [true]);
}

#[test]
fn many_roots_are_quiet() {
    for text in [
        "a = \"1\"\nb = c\nc = \"2\"\nd = \"(\" [e] \")\"\ne = d",
        "capability =/ \"X\"\nb\n  = <some\n  prose>",
        "a = b-c\n;%token b-c\n;%x20 is a blank\n;%accept(A) b-c",
    ] {
        assert_eq!(loud(Abnf, text), [""; 0], "{text}");
    }
    assert!(loud(Abnf, ";%start a\na = \"1\"\nb = \"2\"")[0].starts_with("`b` cannot be reached"));
}

#[test]
fn one_message_names_each_slip_and_the_next_rule_is_read() {
    for (line, says) in [
        ("a = 1#b", "HTTP's notation for lists"),
        ("a = b | b", "alternatives with `/`"),
        ("a = 'x' b", "only double quotes"),
        ("a = b '笫", "found `'笫`"),
        ("a = b+", "`1*x`"),
        ("a = (b", "`)` to close"),
        ("a = \"x b", "closing quote"),
        ("a = b /", "expected an alternative"),
        ("a = b 2*", "what is repeated"),
        ("a = 3*2b", "lower number"),
        ("a = 10001b", "at most 10000"),
        ("a = b %x5A-41", "lower number"),
        ("a = b %xZZ", "expected numbers"),
        ("a = b / %xD800", "no Unicode character"),
        ("a = b\nb b", "indent a line"),
        ("a ::= b", "expected `=` after `a`"),
        ("a = b\nA = b b", "second time"),
        ("a = <b>", "read as prose"),
        ("a = b\n;%acept \"x\"", "did you mean `%accept`"),
    ] {
        let text = format!("{line}\nb = \"x\"\n;%accept(b) \"x\"");
        assert!(
            matches!(&loud(Abnf, &text)[..], [only] if only.contains(says)),
            "{line}: {:?}",
            loud(Abnf, &text)
        );
    }
    assert!(loud(Abnf, "one two\nthree four")[0].starts_with("this is not ABNF"));
    assert!(loud(Abnf, &format!("a = {}", "(".repeat(100_000)))[0].contains("nested"));
}

#[test]
fn prose_leaves_a_claim_about_all_texts_undecided() {
    let found = loud(Abnf, "a = \"x\" <anything>\n;%never-text /.*\\t.*/");
    assert!(
        matches!(&found[..], [only] if only.contains("neither proved nor refuted")),
        "{found:?}"
    );
}
