//! The doubts. `docs/diagnostics.md` lists them for users, and `tests.rs` has an example of each.

use super::file::{File, Sighting};
use super::{
    alternatives, ebnf, empty_word, layout, look_alikes, notation_change, overquoted, remarks,
    symbols,
};
use crate::syntax::{Code, Notation, Reading};

pub(super) struct Doubt {
    pub(super) code: Code,
    pub(super) notations: &'static [Notation],
    pub(super) seen: fn(&File) -> Vec<Sighting>,
    /// Here, in the help and in the titles of fixes, `{}` is the text that was seen.
    pub(super) says: &'static str,
    pub(super) help: &'static str,
    pub(super) fixes: &'static [(&'static str, Remedy)],
}

#[derive(Clone, Copy)]
pub(super) enum Remedy {
    Pin(Notation),
    PinAsRead,
    /// The notation that the sighting names.
    PinOther,
    /// Declares what was seen to be the empty word.
    Epsilon,
    Requote(Reading),
    /// The sighting's edits with this index.
    Mend(usize),
}

impl Remedy {
    pub(super) fn pins(self) -> bool {
        matches!(self, Self::Pin(_) | Self::PinAsRead | Self::PinOther)
    }
}

const QUOTED: &[Notation] = &[Notation::Quoted];
const COMPACT: &[Notation] = &[Notation::Compact];
const SPACED: &[Notation] = &[Notation::Spaced];
const BARE: &[Notation] = &[Notation::Compact, Notation::Spaced];
const PLAIN: &[Notation] = &[Notation::Quoted, Notation::Compact, Notation::Spaced];
const WITH_QUOTES: &[Notation] = &[Notation::Quoted, Notation::Iso, Notation::W3c];
const ALL: &[Notation] =
    &[Notation::Quoted, Notation::Compact, Notation::Spaced, Notation::Iso, Notation::W3c];

const IN_QUOTES: Remedy = Remedy::Requote(Reading::Literal);
const EITHER_NOTATION: &[(&str, Remedy)] = &[
    ("Each character is a symbol", Remedy::Pin(Notation::Compact)),
    ("Blanks part the symbols", Remedy::Pin(Notation::Spaced)),
];

const fn unclear(
    notations: &'static [Notation],
    seen: fn(&File) -> Vec<Sighting>,
    says: &'static str,
    help: &'static str,
    fixes: &'static [(&'static str, Remedy)],
) -> Doubt {
    Doubt { code: Code::UnclearNotation, notations, seen, says, help, fixes }
}

pub(super) const DOUBTS: &[Doubt] = &[
    unclear(
        QUOTED,
        notation_change::stray_quotes,
        "{} puts the whole file in `quoted` notation, where every terminal needs quotes",
        "put every terminal in quotes, or keep the rest of the file in {other} notation with `%notation`",
        &[("Keep the old notation", Remedy::PinOther)],
    ),
    unclear(
        SPACED,
        notation_change::long_head,
        "{} is read as one symbol, since the head {other} is no single capital",
        "it may be meant as several",
        EITHER_NOTATION,
    ),
    unclear(
        SPACED,
        notation_change::other_notation,
        "{} is read as one symbol, since most of the file has blanks between symbols",
        "it may be meant as several",
        EITHER_NOTATION,
    ),
    unclear(
        COMPACT,
        notation_change::other_notation,
        "{} is read as one symbol a character, like most of the file",
        "it may be meant as one symbol",
        EITHER_NOTATION,
    ),
    unclear(
        PLAIN,
        notation_change::lost_tie,
        "the rule of {} looks like the EBNF of W3C, but is not read so, since the file would then have an error",
        "if it is W3C's, add the line `%notation w3c` to see that error",
        &[
            ("It is W3C's EBNF", Remedy::Pin(Notation::W3c)),
            ("It is meant as it is read", Remedy::PinAsRead),
        ],
    ),
    unclear(
        SPACED,
        symbols::joined_terminals,
        "{} is read as one terminal, though each of its characters is a terminal too",
        "it may be meant as {other}",
        &[("Change to {other}", Remedy::Mend(0)), ("{} is one terminal", Remedy::PinAsRead)],
    ),
    unclear(
        QUOTED,
        notation_change::lone_infix_sign,
        "{} repeats the symbol before it",
        "as a terminal it is written {other}",
        &[
            ("Change to {other}", Remedy::Mend(0)),
            ("{} repeats: join it to its symbol", Remedy::Mend(1)),
        ],
    ),
    unclear(
        BARE,
        empty_word::lone_marks,
        "{} is read as a terminal",
        "if it is the empty word, write `ε` or declare {other}",
        &[
            ("{} is the empty word", Remedy::Epsilon),
            ("{} is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        WITH_QUOTES,
        overquoted::empty_word,
        "{} is read as a terminal, since it is in quotes",
        "the empty word is `ε` without quotes",
        &[("It is the empty word: write `ε`", Remedy::Mend(0))],
    ),
    unclear(
        QUOTED,
        overquoted::pattern,
        "{} is read as exactly that text, since it is in quotes",
        "for the characters that it describes, write {other}",
        &[("It describes characters: write {other}", Remedy::Mend(0))],
    ),
    unclear(
        BARE,
        empty_word::described,
        "{} is read as terminal text",
        "if it is the empty word, write `ε`",
        &[
            ("It is the empty word: change it to `ε`", Remedy::Mend(0)),
            ("It is terminal text: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        COMPACT,
        symbols::word_in_letters,
        "{} is read as one terminal for each letter",
        "for one terminal, put the terminals in quotes, or blanks between all symbols",
        &[
            ("{} is one terminal: put the terminals in quotes", Remedy::Requote(Reading::Words)),
            ("Each character is a symbol", Remedy::PinAsRead),
        ],
    ),
    unclear(
        BARE,
        ebnf::optional_phrase,
        "the brackets of {} are read as terminals",
        "an optional part is written `[…]`, in a file whose terminals are in quotes",
        &[
            (
                "Brackets mark what is optional: put the terminals in quotes",
                Remedy::Requote(Reading::Options),
            ),
            ("Brackets are terminals", Remedy::PinAsRead),
        ],
    ),
    unclear(
        BARE,
        ebnf::postfix_sign,
        "{} is read as a terminal",
        "it repeats only in a file whose terminals are in quotes",
        &[
            ("{} repeats: put the terminals in quotes", Remedy::Requote(Reading::Repetition)),
            ("{} is a terminal", Remedy::PinAsRead),
        ],
    ),
    unclear(
        BARE,
        ebnf::bar_in_brackets,
        "the brackets of {} are read as terminals, so its `|` ends an alternative of the rule",
        "brackets make a group only in a file whose terminals are in quotes",
        &[
            ("It is a group: put the terminals in quotes", Remedy::Requote(Reading::Repetition)),
            ("Brackets are terminals", Remedy::PinAsRead),
        ],
    ),
    unclear(
        BARE,
        ebnf::class_as_terminals,
        "{} is read as terminal text",
        "it is a class only in a file whose terminals are in quotes",
        &[
            ("It is a class", Remedy::Pin(Notation::Quoted)),
            ("It is terminal text", Remedy::PinAsRead),
        ],
    ),
    unclear(
        BARE,
        ebnf::brackets,
        "{} is read as a terminal",
        "brackets are EBNF only in a file whose terminals are in quotes",
        &[
            ("Brackets are EBNF: put the terminals in quotes", Remedy::Requote(Reading::Brackets)),
            ("Brackets are terminals", Remedy::PinAsRead),
        ],
    ),
    unclear(
        BARE,
        alternatives::range,
        "{} is read as text, and not as a range",
        "write each alternative, or `\"a\"..\"z\"` in a file whose terminals are in quotes",
        &[
            ("It is a range: write each alternative", Remedy::Mend(0)),
            ("It is text: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        alternatives::dots,
        "these dots are read as terminal text",
        "write each alternative, or `\"a\"..\"z\"` in a file whose terminals are in quotes",
        &[("Put the terminals in quotes", IN_QUOTES)],
    ),
    unclear(
        BARE,
        alternatives::double_bar,
        "{} is read as terminal text",
        "an empty alternative is written `| ε |`",
        &[
            ("It is an empty alternative", Remedy::Mend(0)),
            ("It is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        alternatives::slash_as_bar,
        "{} is read as a terminal",
        "alternatives are parted by `|`",
        &[
            ("Change each {} to `|`", Remedy::Mend(0)),
            ("It is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        alternatives::other_bar,
        "{} is read as terminal text",
        "alternatives are parted by `|`",
        &[
            ("Change each such sign to `|`", Remedy::Mend(0)),
            ("It is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        alternatives::list_of_words,
        "{} is read as one alternative, with its commas as terminals",
        "alternatives are parted by `|`",
        &[
            ("Each word is an alternative", Remedy::Mend(0)),
            ("The commas are terminals: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        empty_word::lambda_beside_symbols,
        "{} is read as the empty word, which adds nothing beside other symbols",
        "remove it, or put the terminals in quotes",
        &[
            ("{} is a terminal: put the terminals in quotes", Remedy::Requote(Reading::Lambda)),
            ("{} is the empty word: remove it", Remedy::Mend(0)),
        ],
    ),
    unclear(
        BARE,
        layout::second_rule,
        "what follows is read as more of this rule",
        "each rule needs a line of its own",
        &[
            ("Begin a new line here", Remedy::Mend(0)),
            ("It is one rule: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        layout::repeated_arrow,
        "this {} is read as a terminal, in the alternative above",
        "a line with another alternative begins with `|`",
        &[
            ("Change each such arrow to `|`", Remedy::Mend(0)),
            ("It is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        layout::comment_of_symbols,
        "this is read as a comment",
        "{other} is a terminal here only in a file whose terminals are in quotes",
        &[("Put the terminals in quotes", IN_QUOTES)],
    ),
    unclear(
        BARE,
        layout::comment_in_brackets,
        "this is read as terminals",
        "if it is a comment, write it as `/* … */`",
        &[
            ("It is a comment", Remedy::Mend(0)),
            ("These are terminals: put them in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        layout::closing_mark,
        "this {} is read as a terminal",
        "if it only ends the rule, remove it",
        &[
            ("It ends the rule: remove each such mark", Remedy::Mend(0)),
            ("It is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        layout::missing_semicolon,
        "this rule has no `;` at its end, so the `;` that ends most rules is read as a terminal",
        "end each rule with `;`",
        &[
            ("End each rule with `;`", Remedy::Mend(0)),
            ("`;` is a terminal: put the terminals in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        layout::weight_in_parentheses,
        "{} is read as terminals",
        "a weight is written {other}",
        &[
            ("These are weights", Remedy::Mend(0)),
            ("These are terminals: put them in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        remarks::remarks,
        "{} is read as more of the rule",
        "if it is a remark, put `#` before it",
        &[
            ("Make each such remark a comment", Remedy::Mend(0)),
            ("These are terminals: put them in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        BARE,
        layout::trailing_numbers,
        "every alternative ends in a number, which is read as a terminal",
        "a weight is written `[0.5]`",
        &[
            ("These are weights", Remedy::Mend(0)),
            ("These are terminals: put them in quotes", IN_QUOTES),
        ],
    ),
    unclear(
        PLAIN,
        layout::aligned_lines,
        "this line is read as more of the alternative above",
        "one of its own begins with `|`",
        &[
            ("Each line is an alternative", Remedy::Mend(0)),
            ("The lines are one alternative", Remedy::Mend(1)),
        ],
    ),
    unclear(
        ALL,
        layout::bar_on_both_lines,
        "this bar and the one that begins the next line are read with an empty alternative between them",
        "remove one of the bars",
        &[
            ("Remove this bar", Remedy::Mend(0)),
            ("The empty alternative is meant: give it a line", Remedy::Mend(1)),
        ],
    ),
    unclear(
        BARE,
        layout::list_of_symbols,
        "this is read as the first rule",
        "if it only lists symbols, make it a comment",
        &[
            ("Make it a comment", Remedy::Mend(0)),
            ("It is a rule: give it the arrow of the others", Remedy::Mend(1)),
        ],
    ),
    unclear(
        BARE,
        symbols::context_in_head,
        "{} is read as one name",
        "a context-free rule has a single variable before its arrow",
        &[],
    ),
    unclear(
        ALL,
        look_alikes::twins,
        "{} has a Cyrillic or Greek letter, and so is another symbol than {other}",
        "if the two are one, write it in Latin letters",
        &[("Write it in Latin letters", Remedy::Mend(0))],
    ),
    Doubt {
        code: Code::ProbableTypo,
        notations: SPACED,
        seen: symbols::typos,
        says: "{} is read as a terminal",
        help: "did you mean the variable {other}?",
        fixes: &[("Change to {other}", Remedy::Mend(0))],
    },
];
