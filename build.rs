//! Lists the ranges of word characters. To test each character at run time would take longer than
//! most proofs about texts do.

#[path = "src/syntax/scan/word_character.rs"]
mod word_character;

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let mut ranges: Vec<(char, char)> = Vec::new();
    for character in ('\0'..=char::MAX).filter(|&each| word_character::is_letter(each)) {
        match ranges.last_mut() {
            Some((_, high)) if u32::from(*high) + 1 == u32::from(character) => *high = character,
            _ => ranges.push((character, character)),
        }
    }
    println!("cargo::rerun-if-changed=src/syntax/scan/word_character.rs");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets this"));
    std::fs::write(folder.join("word_characters.rs"), format!("{ranges:?}"))
}
