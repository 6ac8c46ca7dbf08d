//! The classes of grammars for which a deterministic parser can be made.

/// Each LR class holds those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl Class {
    pub(crate) const ALL: [Self; 5] = [Self::Ll1, Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// As options, assertions and JSON spell it.
    pub(crate) fn key(self) -> &'static str {
        ["ll1", "lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "LL(1)",
            Self::Lr0 => "LR(0)",
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 => "LR(1)",
        }
    }
}
