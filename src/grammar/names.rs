//! Readable names for new variables. Each costs constant time, besides its length.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Grammar;

/// Hands out names of letters, digits and `_` that differ from each other and from the reserved.
#[derive(Clone, Default)]
pub(crate) struct FreshNames {
    taken: FxHashSet<String>,
    /// The last number tried after each stem.
    numbers: FxHashMap<String, usize>,
}

impl FreshNames {
    /// Avoids the variables and tokens of `grammar`.
    pub(crate) fn beside(grammar: &Grammar) -> Self {
        let mut names = Self::default();
        for variable in grammar.named_variables() {
            names.reserve(grammar.name(variable));
        }
        for token in grammar.terminals().filter(|&terminal| grammar.is_token(terminal)) {
            names.reserve(grammar.name(token));
        }
        names
    }

    /// Returns whether `name` was free.
    pub(crate) fn reserve(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// `parts` joined by `_`, with punctuation spelt out, and a number if that is taken.
    pub(crate) fn fresh(&mut self, parts: &[&str]) -> String {
        let mut stem = parts.iter().map(|part| spelt_out(part)).collect::<Vec<_>>().join("_");
        if !stem.starts_with(char::is_alphabetic) {
            stem.insert(0, 'N');
        }
        // The second `x1` is `x1_2`, since `x12` would read as another number.
        let gap = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let mut name = stem.clone();
        while !self.reserve(&name) {
            let number = self.numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}{gap}{number}");
        }
        name
    }
}

/// `Proper-Noun` gives `Proper_Noun`, `E'` gives `E_prime` and `<=` gives `less_equals`.
fn spelt_out(text: &str) -> String {
    const MAX_CHARACTERS: usize = 48;
    let is_plain = |letter: char| letter.is_alphabetic() || letter.is_ascii_digit();
    let has_words = text.contains(is_plain);
    let mut spelt = String::new();
    for letter in text.chars().take(MAX_CHARACTERS) {
        if is_plain(letter) {
            spelt.push(letter);
        } else if has_words && letter != '\'' {
            spelt.push('_');
        } else {
            spelt.extend(["_", name_of(letter), "_"]);
        }
    }
    let words: Vec<&str> = spelt.split('_').filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "symbol".to_owned() } else { words.join("_") }
}

fn name_of(punctuation: char) -> &'static str {
    const MARKS: &str = " \t\n!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const NAMES: &str = "space tab newline bang quote hash dollar percent and prime lparen rparen \
        star plus comma minus dot slash colon semicolon less equals greater question at lbracket \
        backslash rbracket caret underscore backquote lbrace bar rbrace tilde";
    MARKS.find(punctuation).and_then(|index| NAMES.split(' ').nth(index)).unwrap_or("")
}

#[cfg(test)]
mod tests {
    use super::FreshNames;

    #[test]
    fn names_are_readable_and_distinct() {
        let mut names = FreshNames::default();
        names.reserve("E_tail2");
        let wanted: [&[&str]; 9] = [
            &["E", "tail"],
            &["E", "tail"],
            &["E'", "tail"],
            &["T", "<="],
            &["T", "~"],
            &["T", "→"],
            &["noun phrase", "1"],
            &["noun-phrase", "1"],
            &["0", "$", "1"],
        ];
        assert_eq!(
            wanted.map(|parts| names.fresh(parts)).join(" "),
            "E_tail E_tail3 E_prime_tail T_less_equals T_tilde T_symbol noun_phrase_1 \
             noun_phrase_1_2 N0_dollar_1"
        );
    }
}
