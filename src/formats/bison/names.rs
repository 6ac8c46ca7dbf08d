//! The names of a Bison file that the grammar does not show: unused tokens, and those in its code.

use rustc_hash::FxHashSet;

use super::code::without_comments_and_strings;
use super::directives::Directive;
use super::lexer::Token;
use super::parser::{Declaration, File, Lexeme};
use super::terminals::{Key, PREDEFINED, Terminals};
use crate::syntax::print::code;
use crate::syntax::{Label, LabelKind};

/// Each place at which a token is named that no rule has among its symbols, in order.
pub(super) fn unused_tokens(file: &File, text: &str) -> Vec<Lexeme> {
    let terminals = Terminals::new(file, text, []);
    let symbols = file.alternatives().flat_map(|alternative| &alternative.symbols);
    let used = FxHashSet::from_iter(symbols.map(|&lexeme| terminals.key(lexeme, text)));
    let declared = file.declarations.iter().flat_map(Declaration::symbols);
    let named = declared.chain(file.alternatives().filter_map(|alternative| alternative.prec));
    let mut unused = Vec::from_iter(named.filter(|&lexeme| {
        let key = terminals.key(lexeme, text);
        let is_token = matches!(key, Key::Name(name) if terminals.is_declared(name));
        lexeme.0 == Token::Name && is_token && !used.contains(&key)
    }));
    unused.sort_by_key(|&(_, span)| span);
    unused
}

/// The unused tokens that stand for a level of precedence, such as `NEG`.
pub(super) fn labels(file: &File, text: &str) -> Vec<Label> {
    let lines = file.declarations.iter();
    let levels = lines.filter(|line| matches!(line.directive, Directive::Precedence(_)));
    let definitions = FxHashSet::from_iter(levels.flat_map(Declaration::symbols).map(|(_, at)| at));
    let names = FxHashSet::from_iter(definitions.iter().map(|span| span.of(text)));
    let places = unused_tokens(file, text).into_iter().map(|(_, span)| span);
    let labels = places.filter(|span| names.contains(span.of(text))).map(|span| Label {
        span,
        kind: LabelKind::Level,
        name: span.of(text).to_owned(),
        is_definition: definitions.contains(&span),
    });
    labels.collect()
}

/// Why `name` must stay, if it must. `tokens` are those of the whole file.
pub(super) fn rename_obstacle(
    file: &File,
    tokens: &[Lexeme],
    text: &str,
    name: &str,
) -> Option<String> {
    if PREDEFINED.contains(&name) {
        return Some(format!("{} is a name of Bison's own", code(name)));
    }
    let is_token = file.tokens.iter().any(|declared| declared.symbol.1.of(text) == name);
    let prefix = token_prefix(file, text);
    let is_use = |before: &str, after: &str| {
        let stem = before.trim_end_matches(is_in_identifier);
        let glued = &before[stem.len()..];
        // `$name`, `@name`, `$[name]` and `$<type>name`.
        let sign = stem.strip_suffix('[').unwrap_or(stem);
        let is_reference = glued.is_empty() && (sign.ends_with(['$', '@']) || is_typed_value(sign));
        let is_constant = match is_token {
            true => glued.is_empty() || glued.ends_with('_') || glued == prefix,
            false => matches!(glued, "YYSYMBOL_" | "S_"),
        };
        !after.starts_with(is_in_identifier) && (is_reference || is_constant)
    };
    let mut codes = tokens.iter().filter(|(token, _)| token.is_code());
    let &(_, span) = codes.find(|(_, span)| {
        let code = without_comments_and_strings(span.of(text));
        // What is glued before a name is short, and a bound keeps this linear.
        let before = |at: usize| &code[at.saturating_sub(200)..at];
        code.match_indices(name).any(|(at, _)| is_use(before(at), &code[at + name.len()..]))
    })?;
    let line = 1 + text[..span.start as usize].matches('\n').count();
    Some(format!("the code from line {line} on uses {}, and prestar edits no code", code(name)))
}

fn is_in_identifier(sign: char) -> bool {
    sign.is_ascii_alphanumeric() || sign == '_'
}

/// Whether `code` ends in `$<type>`.
fn is_typed_value(code: &str) -> bool {
    code.ends_with('>')
        && code.rsplit_once('$').is_some_and(|(_, tag)| {
            tag.starts_with('<') && tag.matches('<').count() == tag.matches('>').count()
        })
}

/// What `%define api.token.prefix` puts before each token's name in code.
fn token_prefix<'a>(file: &File, text: &'a str) -> &'a str {
    let value = file.declarations.iter().find_map(|line| match line.arguments[..] {
        [(_, name), (_, value)] if name.of(text) == "api.token.prefix" => Some(value.of(text)),
        _ => None,
    });
    value.unwrap_or_default().trim_matches(|sign| !is_in_identifier(sign))
}
