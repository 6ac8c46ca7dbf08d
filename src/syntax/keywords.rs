//! The directives, which are the same in every format.

use crate::grammar::Associativity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Start,
    Token,
    Skip,
    Notation,
    Scan,
    Epsilon,
    Accept,
    Reject,
    Always,
    Never,
    AlwaysText,
    NeverText,
    Assert,
    Allow,
    Left,
    Right,
    Nonassoc,
    Precedence,
}

/// Each keyword in the order of [`Keyword`], with an example and its meaning.
pub(crate) const KEYWORDS: [(Keyword, &str, &str, &str); 18] = [
    (Keyword::Start, "start", "%start Expr", "the start variable, and further entry points"),
    (Keyword::Token, "token", "%token NUMBER /[0-9]+/", "a terminal that goes by a name"),
    (Keyword::Skip, "skip", "%skip /\\s+/", "what samples may have between terminals"),
    (Keyword::Notation, "notation", "%notation quoted", "how the rules are written"),
    (Keyword::Scan, "scan", "%scan tokens", "how a sample is cut into terminals"),
    (Keyword::Epsilon, "epsilon", "%epsilon $", "another spelling of the empty word"),
    (Keyword::Accept, "accept", "%accept \"a + b\"", "a word that must be derivable"),
    (Keyword::Reject, "reject", "%reject \"a +\"", "a word that must not be derivable"),
    (Keyword::Always, "always", "%always .* \";\"", "a pattern that every word matches"),
    (Keyword::Never, "never", "%never .* \",\" \")\" .*", "a pattern that no word matches"),
    (
        Keyword::AlwaysText,
        "always-text",
        "%always-text /[ -~]*/",
        "a regular expression that every text matches",
    ),
    (
        Keyword::NeverText,
        "never-text",
        "%never-text /.*\\t.*/",
        "a regular expression that no text matches",
    ),
    (Keyword::Assert, "assert", "%assert infinite", "a property of the grammar"),
    (Keyword::Allow, "allow", "%allow unreachable-variable A", "a diagnostic to silence"),
    (Keyword::Left, "left", "%left \"+\" \"-\"", "operators that group to the left"),
    (Keyword::Right, "right", "%right \"^\"", "operators that group to the right"),
    (Keyword::Nonassoc, "nonassoc", "%nonassoc \"<\"", "operators that do not chain"),
    (Keyword::Precedence, "precedence", "%precedence NEG", "a level without associativity"),
];

/// The name and the meaning of each keyword that is wanted.
pub(crate) fn described(is_wanted: impl Fn(Keyword) -> bool) -> Vec<(&'static str, &'static str)> {
    let wanted = KEYWORDS.iter().filter(|entry| is_wanted(entry.0));
    wanted.map(|&(_, name, _, meaning)| (name, meaning)).collect()
}

impl Keyword {
    pub(crate) fn named(name: &str) -> Option<Self> {
        KEYWORDS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// From the text of a directive token, such as `% start` or `#%accept`.
    pub(crate) fn of(token: &str) -> Option<Self> {
        Self::named(token.trim_start_matches(|it: char| !it.is_alphanumeric()))
    }

    /// What it declares, if that is a level of precedence.
    pub(crate) fn associativity(self) -> Option<Associativity> {
        match self {
            Self::Left => Some(Associativity::Left),
            Self::Right => Some(Associativity::Right),
            Self::Nonassoc => Some(Associativity::Nonassoc),
            Self::Precedence => Some(Associativity::Unspecified),
            _ => None,
        }
    }

    pub(crate) fn example(self) -> &'static str {
        KEYWORDS[self as usize].2
    }
}
