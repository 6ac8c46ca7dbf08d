//! Each text is saved in a code page, and must come back as it was.

use encoding_rs::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{code_page, decode, decode_beside, without_ascii_ends};
use crate::testing::for_seeds;

#[track_caller]
fn reads_back(page: &'static Encoding, text: &str) {
    let (bytes, _, is_lossy) = page.encode(text);
    assert!(!is_lossy, "{} cannot hold {text}", page.name());
    let (read, encoding) = decode(bytes.to_vec());
    assert_eq!(read, text, "{} was read as {:?}", page.name(), encoding.guessed_name());
    assert_eq!(encoding.encode(&read).as_deref(), Some(&*bytes));
}

#[test]
fn an_arrow_or_an_empty_word_tells_an_east_asian_code_page() {
    for page in [GBK, BIG5, SHIFT_JIS, EUC_JP, EUC_KR] {
        for text in ["S → aSb | ε", "S→aS|b\r\n", "S -> aSb | ε\n", "E' → +TE' | λ", "S->aS|ε"]
        {
            reads_back(page, text);
        }
    }
}

#[test]
fn words_tell_a_code_page() {
    let chinese =
        "句子 -> 主语 谓语\n主语 -> \"我\" | \"你\" | \"学生\"\n谓语 -> \"学习\" | \"工作\"\n";
    reads_back(GBK, chinese);
    reads_back(GBK, "S -> N V\nN -> '我' | '你' | '他'\nV -> '吃' | '喝'\n");
    reads_back(BIG5, "句子 -> 主語 謂語\n主語 -> \"我\" | \"學生\"\n謂語 -> \"學習\" | \"工作\"\n");
    for page in [SHIFT_JIS, EUC_JP] {
        // The second byte of `表` and of `ソ` in Shift_JIS is a backslash.
        reads_back(page, "文 -> 名詞 \"は\" 名詞 \"です\"\n名詞 -> \"表\" | \"ソ\" | \"わたし\"\n");
        reads_back(page, "S -> N 'です' | ε\nN -> 'ねこ' | 'いぬ'\n");
    }
    reads_back(EUC_KR, "문장 -> 주어 동사\n주어 -> \"나는\" | \"학생이\"\n동사 -> \"간다\"\n");
    for page in [WINDOWS_1251, KOI8_R, IBM866, ISO_8859_5] {
        reads_back(page, "<число> ::= <цифра> | <цифра> <число>\n<цифра> ::= 0 | 1\n");
        reads_back(page, "S -> N V\nN -> 'кошка' | 'собака'\nV -> 'спит' | 'бежит'\n");
    }
    for page in [WINDOWS_1253, ISO_8859_7] {
        reads_back(page, "πρόταση -> όνομα ρήμα | ε\nόνομα -> γάτα | σκύλος\nρήμα -> τρέχει\n");
        reads_back(page, "# Γραμματική για παρενθέσεις\nS -> (S)S | ε\n");
    }
}

#[test]
fn a_few_accents_stay_windows_1252() {
    for text in [
        "S -> 'é'",
        "S -> aS | å",
        "S -> é S | è | à\n%accept ééè\n%accept éééà\n",
        "S -> 'ção' | 'são' | 'ações'",
        "S -> 'éa' | 'ça' | 'às'",
        "S -> '¡único!' | '¿qué?'\n  | ¡útil\n",
        "S -> '«' S '»' | '«»' | '×' | '÷' | '¬' S | '§§'",
        "%token WORT /[äöüÄÖÜß]+/\n%token VOCAL /[áéíóúàèìòù]/\nS -> WORT VOCAL",
        "S -> '°C' | '°F' | 'µm' | 'µs'",
        "S -> 'áéíóú' | 'ÁÉÍÓÚ'",
        "S -> 'größe' | 'süß' | 'Äöü'",
        "S -> 'þú' | 'ég' | 'á' | 'í' | 'því' | 'það'",
        "S -> 'pää' | 'yö' | 'äänestää' | 'öö'",
        "S -> “a” S | ‘b’ – ’",
    ] {
        reads_back(WINDOWS_1252, text);
    }
}

#[test]
fn a_word_is_read_as_its_grammar_was() {
    let (_, grammar) = decode(WINDOWS_1251.encode("S -> 'кошка' | 'собака' | 'я'").0.to_vec());
    assert_eq!(decode_beside(WINDOWS_1251.encode("я").0.to_vec(), grammar).0, "я");
    assert_eq!(decode_beside("я".into(), grammar).0, "я");
}

#[test]
fn a_stray_byte_leaves_utf_8_alone() {
    let (text, encoding) = decode(["句子 → 主语 # caf".as_bytes(), b"\xE9"].concat());
    assert_eq!(text, "句子 → 主语 # café");
    assert_eq!(encoding.encode(&text), None);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn words_with_an_accent_each_stay_windows_1252(
        words in prop::collection::vec("[a-z]{0,3}[àáâãäåæçèéêëíîïñóôõöøùúûüßÉÄÖÜ][a-z]{0,3}", 1..5),
    ) {
        reads_back(WINDOWS_1252, &format!("S -> '{}'\n", words.join("' | '")));
    }

    #[test]
    fn what_is_written_back_is_what_was_read(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        let (text, encoding) = decode(bytes.clone());
        prop_assert!(encoding.encode(&text).is_none_or(|written| written == bytes));
    }
}

#[test]
fn no_line_beyond_ascii_is_lost_with_the_plain_ends() {
    for_seeds(2000, |rng| {
        let pieces: [&[u8]; 5] = [&[b'a'; 50], b"b", b"\n", b"\r", b"\xE9"];
        let bytes = Vec::from_iter((0..rng.usize(..14)).map(|_| pieces[rng.usize(..5)])).concat();
        let lines = |bytes| Vec::from_iter(code_page::lines_beyond_ascii(bytes));
        assert_eq!(lines(without_ascii_ends(&bytes)), lines(&bytes));
    });
}
