//! A sentential form that stands on its own.

use crate::formats::cfg::dialect::Dialect;
use crate::formats::cfg::lexer::Lexer;
use crate::formats::cfg::token::Kind;
use crate::grammar::{Grammar, Symbol};
use crate::syntax::names::{self, canonical, unquote};
use crate::syntax::print::code;
use crate::syntax::scan::Sample;

/// Reads quoted text and names, as after `%accept`.
pub(crate) fn read_form(text: &str, grammar: &Grammar) -> Result<Sample, String> {
    let has_primes =
        grammar.named_variables().any(|variable| grammar.name(variable).ends_with('\''));
    let mut sample = Sample::default();
    for token in Lexer::tokens(text, Dialect::quoted(has_primes)) {
        let (written, name) = (token.span.of(text), canonical(token.span.of(text)));
        match token.kind {
            Kind::Literal => sample.push_text(&unquote(written, |_, _| ())),
            kind if kind.is_trivia() || kind == Kind::Empty || names::is_epsilon_sign(written) => {}
            _ => {
                let named_token = || {
                    grammar.terminals().find(|&it| grammar.is_token(it) && grammar.name(it) == name)
                };
                let symbol = grammar
                    .find_variable(&name)
                    .map(Symbol::from)
                    .or_else(|| named_token().map(Symbol::from));
                let unknown = || {
                    format!("expected a variable, a token or quoted text, found {}", code(written))
                };
                sample.push_symbol(written, symbol.ok_or_else(unknown)?);
            }
        }
    }
    Ok(sample)
}
