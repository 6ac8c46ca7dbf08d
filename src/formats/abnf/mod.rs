//! ABNF, as RFC 5234 and RFC 7405 define it.

mod core_rules;
mod lexer;
mod reader;
#[cfg(test)]
mod tests;
mod values;

pub(super) use reader::Abnf;
