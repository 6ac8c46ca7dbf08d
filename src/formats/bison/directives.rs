//! The directives of Bison 3.8, by what they mean for the rules.

use crate::grammar::Associativity;
use crate::syntax::names::Speller;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directive {
    Token,
    /// `%left` and its kin, which declare tokens too.
    Precedence(Associativity),
    Start,
    /// It says something about the symbols that it lists, as `%type` does.
    Listing,
    /// `%default-prec` or `%no-default-prec`.
    DefaultPrec(bool),
    /// Another declaration that may stand between rules.
    Declaration,
    /// It concerns only the generated parser, and stands before the rules.
    Setting,
    /// Two settings that bear on conflicts.
    Define,
    GlrParser,
    /// These two stand before the rules or inside one.
    Expect,
    ExpectRr,
    Empty,
    Prec,
    Dprec,
    Merge,
}

const DIRECTIVES: [(Directive, &str); 19] = [
    (Directive::Token, "%token %term"),
    (Directive::Precedence(Associativity::Left), "%left"),
    (Directive::Precedence(Associativity::Right), "%right"),
    (Directive::Precedence(Associativity::Nonassoc), "%nonassoc %binary"),
    (Directive::Precedence(Associativity::Unspecified), "%precedence"),
    (Directive::Start, "%start"),
    (Directive::Listing, "%nterm %type %destructor %printer"),
    (Directive::Declaration, "%code %union"),
    (Directive::DefaultPrec(true), "%default-prec"),
    (Directive::DefaultPrec(false), "%no-default-prec"),
    (Directive::Define, "%define"),
    (Directive::GlrParser, "%glr-parser"),
    (
        Directive::Setting,
        "%debug %defines %error-verbose %file-prefix %fixed-output-files \
         %header %initial-action %language %lex-param %locations %name-prefix %no-lines \
         %nondeterministic-parser %output %param %parse-param %pure-parser %require %skeleton \
         %token-table %verbose %yacc",
    ),
    (Directive::Expect, "%expect"),
    (Directive::ExpectRr, "%expect-rr"),
    (Directive::Empty, "%empty"),
    (Directive::Prec, "%prec"),
    (Directive::Dprec, "%dprec"),
    (Directive::Merge, "%merge"),
];

/// In these, and in no others, Bison still takes `_` for `-`.
const WITH_UNDERSCORES: &str = "%default-prec %no-default-prec %error-verbose %expect-rr \
    %fixed-output-files %name-prefix %no-lines %pure-parser %token-table";

fn all() -> impl Iterator<Item = (Directive, &'static str)> {
    DIRECTIVES.into_iter().flat_map(|(kind, names)| names.split(' ').map(move |name| (kind, name)))
}

impl Directive {
    /// `written` has its `%`.
    pub(super) fn named(written: &str) -> Option<Self> {
        let dashed = written.replace('_', "-");
        let is_spelt_right =
            dashed == written || WITH_UNDERSCORES.split(' ').any(|name| name == dashed);
        all().find(|&(_, name)| is_spelt_right && name == dashed).map(|(kind, _)| kind)
    }

    /// Each with its `%`.
    pub(super) fn names() -> impl Iterator<Item = &'static str> {
        all().map(|(_, name)| name)
    }

    /// The directive that `written` is probably a slip for.
    pub(super) fn nearest(written: &str) -> Option<&'static str> {
        Speller::new(Self::names()).suggest(written)
    }
}
