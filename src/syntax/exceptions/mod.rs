//! Gives `a - b` its rules: the product of `a` with the complement of an automaton for `b`.
//!
//! The automaton is deterministic, so each tree of `a` that is left stays exactly one tree.
//! Exceptions within others go first, and are plain rules by the time the outer one reads them.

mod product;
mod regular;
mod table;

use self::product::Product;
use self::regular::Recogniser;
use self::table::Table;
use super::diagnostic::{Change, Code, Diagnostic};
use super::notation::Notation;
use super::outline::Outline;
use super::print::code;
use super::span::Span;
use crate::grammar::{Builder, Variable};
use crate::support::{Budget, Components, GaveUp, IndexJagged};

/// For all exceptions of a file, which are made anew at each edit.
const STEPS: u64 = 40_000_000;

/// An exception whose variable has no rules yet.
pub(super) struct Exception {
    pub(super) variable: Variable,
    pub(super) kept: Variable,
    pub(super) excepted: Variable,
    pub(super) span: Span,
    pub(super) sign: Span,
}

/// Why an exception has no meaning.
enum Refusal {
    WithinItself,
    /// This variable of what is excepted holds itself between other symbols.
    NotRegular(Variable),
    /// It would have to look into the pattern of this token.
    Token(String),
    TooLarge(GaveUp),
}

impl From<GaveUp> for Refusal {
    fn from(cause: GaveUp) -> Self {
        Self::TooLarge(cause)
    }
}

/// What an exception has taken from the texts of its left side.
#[derive(PartialEq)]
enum Taken {
    Nothing,
    Some,
    All,
}

pub(super) fn expand(mut exceptions: Vec<Exception>, builder: &mut Builder, outline: &mut Outline) {
    let mut table = Table::new(builder, outline);
    let sides = exceptions
        .iter()
        .flat_map(|each| [each.kept, each.excepted].map(|side| (each.variable, side)));
    let uses = IndexJagged::grouped(table.variables().len(), table.uses().chain(sides));
    let components = Components::new(&uses);
    exceptions.sort_by_key(|exception| components.of[exception.variable]);
    let mut budget = Budget::new(STEPS);
    for exception in &exceptions {
        let is_within_itself = components.members[components.of[exception.variable]].len() > 1;
        let result = match is_within_itself {
            true => Err(Refusal::WithinItself),
            false => Recogniser::new(&table, exception.excepted, &mut budget)
                .and_then(|excepted| Product::write(&mut table, exception, excepted, &mut budget)),
        };
        if result.is_err() {
            // So the rest of the file can still be checked.
            table.add_rule(exception.variable, vec![exception.kept.into()], exception.span);
        }
        let problem = report(exception, result, &table);
        table.outline.problems.extend(problem);
    }
}

fn report(
    exception: &Exception,
    result: Result<Taken, Refusal>,
    table: &Table,
) -> Option<Diagnostic> {
    let is_quoted = table.outline.notation() == Notation::Quoted;
    let (kind, message) = match result {
        Ok(Taken::Some) => return None,
        Ok(Taken::Nothing) if is_like_a_range(exception, table) => {
            return Some(range_doubt(exception, table));
        }
        // In the EBNF of a standard, any other `-` is surely meant as an exception.
        Ok(Taken::Nothing) if !is_quoted => return None,
        Ok(Taken::Nothing) => {
            (Code::UnclearNotation, "this `-` is read as an exception, which takes no text away".to_owned())
        }
        Ok(Taken::All) => (Code::UnproductiveVariable, "this exception leaves no text".to_owned()),
        Err(Refusal::WithinItself) => (
            Code::SyntaxError,
            "expected an exception with a regular right side and outside any recursion, but a side of this `-` leads back to it".to_owned(),
        ),
        Err(Refusal::NotRegular(variable)) => (
            Code::SyntaxError,
            format!(
                "expected something regular after this `-`, but {} holds itself between other symbols",
                code(table.builder.name(variable))
            ),
        ),
        Err(Refusal::Token(name)) => (
            Code::SyntaxError,
            format!(
                "an exception cannot look into the token {}; write its texts as a rule with classes",
                code(&name)
            ),
        ),
        Err(Refusal::TooLarge(cause)) => {
            (Code::LimitExceeded, format!("this exception is too large: {cause}"))
        }
    };
    let owner = table.builder.owner(exception.variable);
    if !is_quoted || kind == Code::LimitExceeded {
        return Some(Diagnostic::new(kind, exception.sign, message).about(owner));
    }
    let as_terminal = Change::Replace(exception.sign, "\"-\"".to_owned());
    Some(
        Diagnostic::new(kind, exception.sign, message)
            .about(owner)
            .with_help("as a terminal it is written `\"-\"`")
            .with_fix("Change to `\"-\"`", as_terminal),
    )
}

/// `"0" - "9"`: two single characters, with others between them.
fn is_like_a_range(exception: &Exception, table: &Table) -> bool {
    let character = |side: Variable| {
        let &[rule] = table.rules_of(side) else { return None };
        let &[symbol] = table.body(rule) else { return None };
        table.text(symbol.terminal()?).ok()?.parse::<char>().ok()
    };
    let bounds = character(exception.kept).zip(character(exception.excepted));
    bounds.is_some_and(|(low, high)| u32::from(low) + 1 < u32::from(high))
}

fn range_doubt(exception: &Exception, table: &Table) -> Diagnostic {
    let message = "this `-` is read as an exception, which leaves only the first character";
    let replace = |text: &str| Change::Replace(exception.sign, text.to_owned());
    let doubt = Diagnostic::new(Code::UnclearNotation, exception.sign, message)
        .about(table.builder.owner(exception.variable))
        .with_help("a range is written `\"a\"..\"z\"`")
        .with_fix("It is a range: change it to `..`", replace(".."));
    match table.outline.notation() {
        Notation::Quoted => doubt.with_fix("Change to `\"-\"`", replace("\"-\"")),
        _ => doubt,
    }
}
