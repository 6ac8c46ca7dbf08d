//! The ways in which a file writes its symbols.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Notation {
    #[default]
    Quoted,
    Compact,
    Spaced,
    Iso,
    W3c,
    /// These two are formats of their own.
    Abnf,
    Gbnf,
}

impl Notation {
    /// Those of `.cfg`.
    pub(crate) const ALL: [Self; 5] =
        [Self::Quoted, Self::Compact, Self::Spaced, Self::Iso, Self::W3c];

    pub(crate) fn name(self) -> &'static str {
        ["quoted", "compact", "spaced", "iso", "w3c", "abnf", "gbnf"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|notation| notation.name() == name)
    }

    /// Whether terminals go without quotes. There are then no groups and no repetitions.
    pub(crate) fn is_bare(self) -> bool {
        matches!(self, Self::Compact | Self::Spaced)
    }

    pub(crate) fn is_own_format(self) -> bool {
        matches!(self, Self::Abnf | Self::Gbnf)
    }

    /// Whether `rule` and `Rule` are one name.
    pub(crate) fn ignores_case(self) -> bool {
        self == Self::Abnf
    }

    /// Whether a count stands before its operand, which it must touch.
    pub(crate) fn has_leading_counts(self) -> bool {
        self == Self::Abnf
    }

    /// Whether a bar must end its line, and may not begin the next.
    pub(crate) fn has_trailing_bars(self) -> bool {
        self == Self::Gbnf
    }

    /// Whether the grammar is for a language model, which begins at `root` and has no lexer.
    pub(crate) fn is_for_a_model(self) -> bool {
        self == Self::Gbnf
    }

    /// What parts two alternatives, with its blanks.
    pub(crate) fn bar(self) -> &'static str {
        if self == Self::Abnf { " / " } else { " | " }
    }

    /// How a rule writes the empty word.
    pub(crate) fn empty_word(self) -> &'static str {
        if self.is_own_format() { "\"\"" } else { "ε" }
    }

    /// Whether each character is a symbol of its own.
    pub(crate) fn is_tight(self) -> bool {
        self == Self::Compact
    }
}

/// How to take the signs that have two readings, when a file is put in quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Reading {
    /// As the file is read now.
    Literal,
    /// The `*` of `b*` repeats, and brackets around a bar are a group.
    Repetition,
    /// A `λ` beside other symbols is a terminal.
    Lambda,
    /// As `Repetition`, and `{ }` repeats and `[ ]` is an option.
    Brackets,
    /// As `Repetition`, and `( )` is an option.
    Options,
    /// `id` is one terminal, though the notation is `compact`.
    Words,
}

impl Reading {
    pub(crate) fn has_ebnf(self) -> bool {
        matches!(self, Self::Repetition | Self::Brackets | Self::Options)
    }
}
