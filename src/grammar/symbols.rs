//! The numbers by which the parts of a grammar are known.

use crate::support::index_type;

index_type!(pub(crate) struct Variable);
index_type!(pub(crate) struct Terminal);
index_type!(pub(crate) struct Rule with niche);

/// Variables sort before terminals, and tables that are split by kind rely on that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Variable(Variable),
    Terminal(Terminal),
}

impl Symbol {
    #[inline]
    pub(crate) fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Terminal(_) => None,
        }
    }

    #[inline]
    pub(crate) fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Variable(_) => None,
        }
    }
}

impl From<Variable> for Symbol {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

/// The symbols that a word of `form` can begin in: up to the first one that is not nullable.
#[inline]
pub(crate) fn leading_symbols(form: &[Symbol], is_nullable: impl Fn(Symbol) -> bool) -> &[Symbol] {
    let last = form.iter().position(|&symbol| !is_nullable(symbol));
    last.map_or(form, |last| &form[..=last])
}
