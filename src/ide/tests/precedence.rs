//! Editing a `.cfg` file that has precedence.

use super::*;
use crate::ide::rename::rename;
use crate::syntax::Edit;
use crate::testing::for_seeds;

const TEXT: &str = "%token POW\n%left \"-\"\n%precedence NEG\n%right POW\n\
    E -> E \"-\" E | \"-\" E %prec NEG | E POW E | \"!\" E %prec POW | \"n\"\n";

#[test]
fn a_name_is_renamed_in_its_declaration_and_after_prec() {
    let snapshot = Snapshot::new(TEXT.to_owned());
    for name in ["NEG", "POW"] {
        let edits = rename(&snapshot, TEXT.rfind(name).unwrap() as u32, "NEW").unwrap();
        assert_eq!(Edit::apply(TEXT, &edits), TEXT.replace(name, "NEW"));
    }
    assert!(rename(&snapshot, TEXT.find("NEG").unwrap() as u32, "POW").is_err());
}

#[test]
fn an_updated_file_equals_a_fresh_one() {
    let pieces =
        ["", "%left ", "%prec ", "\n", "\n  ", " | ", "\"", "é", "(", ")", " ;", "<=", "#"];
    for_seeds(150, |rng| {
        let mut text = if rng.bool() { TEXT.to_owned() } else { TEXT.replace('"', "") };
        let mut snapshot = Snapshot::new(text.clone());
        for _ in 0..4 {
            let at = text.floor_char_boundary(rng.usize(..text.len()));
            let end = text.floor_char_boundary(at + rng.usize(..6));
            text.replace_range(at..end, pieces[rng.usize(..pieces.len())]);
            snapshot = snapshot.updated(text.clone());
            let fresh = Snapshot::new(text.clone());
            assert_eq!(snapshot.grammar(), fresh.grammar(), "{text}");
            assert_eq!(diagnose(&snapshot), diagnose(&fresh), "{text}");
            assert_eq!(snapshot.source.labels(), fresh.source.labels(), "{text}");
        }
    });
}
