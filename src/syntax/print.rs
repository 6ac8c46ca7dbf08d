//! Symbols, words and rules as text.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::Notation;
use super::scan::{ScanMode, has_blank_terminal};
use super::{class_text, spelling};
use crate::grammar::{Characters, Construct, Derived, Grammar, Rule, Symbol, Terminal, Variable};

/// The most characters of the author's text that one code span shows.
pub(crate) const MAX_SHOWN: usize = 160;

/// Whether a terminal would act on the character and not show it: a control character, a line
/// separator, or one that changes the direction of the text around it.
pub(crate) fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
}

/// `text` on one line, with its hidden characters as escapes.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    escaped(text, is_hidden)
}

/// As [`visible`], but tabs and line feeds stay.
pub(crate) fn visible_lines(text: &str) -> Cow<'_, str> {
    escaped(text, |character| is_hidden(character) && !matches!(character, '\t' | '\n'))
}

fn escaped(text: &str, needs_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if needs_escape(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// `text` on one line, as a Markdown code span that nothing in it can close.
pub(crate) fn code(text: &str) -> String {
    if (1..=MAX_SHOWN).contains(&text.len())
        && !text.contains(|it: char| it == '`' || is_hidden(it))
    {
        return ["`", text, "`"].concat();
    }
    let mut shown = String::with_capacity(text.len().min(MAX_SHOWN) + 2);
    shown.push('`');
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == MAX_SHOWN => {
                shown.push('…');
                break;
            }
            _ if is_hidden(character) => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    if !shown[1..].contains('`') && shown.len() > 1 {
        return shown + "`";
    }
    let fence = "`".repeat(longest_backtick_run(&shown[1..]) + 1);
    format!("{fence} {} {fence}", &shown[1..])
}

pub(crate) fn longest_backtick_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// `text` as a quoted terminal.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if is_hidden(character) => quoted.extend(character.escape_default()),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// `a, b or c`; past `limit` items, `a, b or 5 more`.
pub(crate) fn list(
    items: impl IntoIterator<Item = String>,
    limit: usize,
    conjunction: &str,
) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(limit + 1).collect();
    let hidden = items.count();
    if hidden > 0 {
        shown[limit] = format!("{} more", hidden + 1);
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => shown.concat(),
    }
}

/// `1 rule`, `2 rules`. `u64::MAX` is what saturated lengths end at.
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        u64::MAX => format!("more than 10^19 {noun}s"),
        count => format!("{count} {noun}s"),
    }
}

/// `{3}`, `{2,5}` or `{2,}`.
pub(crate) fn bounds(least: u32, most: Option<u32>) -> String {
    match most {
        Some(most) if most == least => format!("{{{least}}}"),
        Some(most) => format!("{{{least},{most}}}"),
        None => format!("{{{least},}}"),
    }
}

/// Writes the symbols of one grammar the way its author does.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) notation: Notation,
    pub(crate) scan: ScanMode,
}

impl<'a> Printer<'a> {
    pub(crate) fn quoted(grammar: &'a Grammar) -> Self {
        Self { grammar, notation: Notation::Quoted, scan: ScanMode::Tokens }
    }

    /// As in a rule. A helper is written as its EBNF.
    pub(crate) fn symbol(&self, symbol: impl Into<Symbol>) -> String {
        let symbol = symbol.into();
        let name = self.grammar.name(symbol);
        match symbol {
            Symbol::Variable(variable) => match self.grammar.construct(variable) {
                Some(construct) => self.construct(variable, construct),
                None => self.derived(variable).unwrap_or_else(|| name.to_owned()),
            },
            Symbol::Terminal(terminal) if self.grammar.atom(terminal).is_some() => {
                self.class(&self.grammar.characters(terminal).unwrap_or_default())
            }
            Symbol::Terminal(token) if self.grammar.is_token(token) => name.to_owned(),
            Symbol::Terminal(_) if self.notation.is_own_format() => {
                spelling::text(self.notation, name)
            }
            Symbol::Terminal(_) if !self.notation.is_bare() => quote(name),
            Symbol::Terminal(_) => name.to_owned(),
        }
    }

    /// A body or a sentential form; `ε` if it is empty.
    pub(crate) fn form(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        Vec::from_iter(symbols.iter().map(|&symbol| self.symbol(symbol))).join(self.symbol_gap())
    }

    /// What goes between the symbols of a body.
    pub(crate) fn symbol_gap(&self) -> &'static str {
        if self.notation == Notation::Compact { "" } else { " " }
    }

    /// `A → β`, with `{…}` for an inner action. For a helper's rule, the owner and that part of its body.
    pub(crate) fn rule(&self, rule: Rule) -> String {
        let head = self.grammar.head(rule);
        let items = self.grammar.body_with_actions(rule).take(MAX_SHOWN);
        let items = items.map(|item| item.map_or("{…}".to_owned(), |symbol| self.symbol(symbol)));
        let (name, items) = (self.grammar.name(head), Vec::from_iter(items));
        let body = if items.is_empty() { self.form(&[]) } else { items.join(self.symbol_gap()) };
        if self.grammar.shown_as(head).is_none() {
            format!("{name} → … {body} …")
        } else {
            format!("{name} → {body}")
        }
    }

    /// As a sample would have it; `ε` if it is empty.
    pub(crate) fn word(&self, word: &[Terminal]) -> String {
        if word.is_empty() {
            "ε".to_owned()
        } else {
            self.grammar.names(word).join(self.gap(word))
        }
    }

    /// What goes between the terminals of `word` in a sample.
    pub(crate) fn gap(&self, word: &[Terminal]) -> &'static str {
        let is_letter = |&terminal: &Terminal| self.grammar.name(terminal).chars().nth(1).is_none();
        let has_blank = || has_blank_terminal(self.grammar, self.grammar.terminals());
        match self.scan {
            ScanMode::Exact => "",
            ScanMode::Characters if word.iter().all(is_letter) || has_blank() => "",
            ScanMode::Characters | ScanMode::Tokens => " ",
        }
    }

    fn class(&self, members: &Characters) -> String {
        match self.notation.is_own_format() {
            true => spelling::class(self.notation, members),
            false => class_text::write(members, self.notation == Notation::W3c),
        }
    }

    /// `operand` with the sign that the other notations put after it.
    fn repeated(
        &self,
        operand: Option<Symbol>,
        least: u32,
        most: Option<u32>,
        sign: &str,
    ) -> String {
        let Some(operand) = operand else { return String::new() };
        let written = self.symbol(operand);
        if self.notation != Notation::Abnf {
            return written + sign;
        }
        let is_group = operand
            .variable()
            .is_some_and(|inner| self.grammar.construct(inner) == Some(Construct::Group));
        match written.strip_prefix('(').filter(|_| is_group) {
            Some(inside) if sign == "?" => format!("[{}]", &inside[..inside.len() - 1]),
            None if sign == "?" => format!("[{written}]"),
            _ if written.starts_with(|first: char| first == '*' || first.is_ascii_digit()) => {
                format!("{}({written})", spelling::abnf_bounds(least, most))
            }
            _ => spelling::abnf_bounds(least, most) + &written,
        }
    }

    /// The text of a group that is what ABNF makes of `"id"`.
    fn caseless_text(&self, rules: &[Rule]) -> Option<String> {
        let (grammar, &[only]) = (self.grammar, rules) else { return None };
        let piece = |symbol: &Symbol| match *symbol {
            Symbol::Variable(class) if grammar.construct(class) == Some(Construct::Class) => {
                spelling::caseless_letter(&grammar.class(class)).map(String::from)
            }
            Symbol::Terminal(literal)
                if !grammar.is_token(literal) && grammar.atom(literal).is_none() =>
            {
                let has_no_case =
                    |sign: char| spelling::fits_abnf_quotes(sign) && !sign.is_ascii_alphabetic();
                grammar
                    .name(literal)
                    .chars()
                    .all(has_no_case)
                    .then(|| grammar.name(literal).to_owned())
            }
            _ => None,
        };
        grammar.body(only).iter().map(piece).collect()
    }

    /// `None` for a variable that goes by a name.
    fn derived(&self, variable: Variable) -> Option<String> {
        let side = |holder: Variable| {
            let rules = self.grammar.rules_of(holder);
            self.form(rules.first().map_or(&[], |&rule| self.grammar.body(rule)))
        };
        Some(match self.grammar.derived(variable)? {
            Derived::Count { operand, least, most } => {
                self.repeated(Some(operand), least, most, &bounds(least, most))
            }
            Derived::Exception { kept, excepted } => {
                format!("({} - {})", side(kept), side(excepted))
            }
            Derived::Copy(_) => return None,
            Derived::Part => "…".to_owned(),
        })
    }

    fn construct(&self, helper: Variable, construct: Construct) -> String {
        let rules = self.grammar.rules_of(helper);
        let last_of = |rule: Option<&Rule>| self.grammar.body(*rule?).last().copied();
        let end = |rule| last_of(rule).map(|end| self.symbol(end)).unwrap_or_default();
        match construct {
            Construct::Group => {
                if self.notation == Notation::Abnf
                    && let Some(text) = self.caseless_text(rules)
                {
                    return format!("\"{text}\"");
                }
                let body = |&rule: &Rule| match self.grammar.body(rule) {
                    [] => self.notation.empty_word().to_owned(),
                    symbols => self.form(symbols),
                };
                format!("({})", Vec::from_iter(rules.iter().map(body)).join(self.notation.bar()))
            }
            Construct::Range => format!("{}..{}", end(rules.first()), end(rules.last())),
            Construct::Class => self.class(&self.grammar.class(helper)),
            Construct::Optional => self.repeated(last_of(rules.last()), 0, Some(1), "?"),
            Construct::Star => self.repeated(last_of(rules.last()), 0, None, "*"),
            Construct::Plus => self.repeated(last_of(rules.last()), 1, None, "+"),
        }
    }
}

/// Rows of cells, with their columns lined up.
pub(crate) fn columns(rows: &[Vec<String>]) -> String {
    const MAX_WIDTH: usize = 60;
    let rows: Vec<Vec<Cow<str>>> =
        rows.iter().map(|row| row.iter().map(|cell| visible(cell)).collect()).collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (width, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[width] = widths[width].max(cell.width().min(MAX_WIDTH));
    }
    let line = |row: &Vec<Cow<str>>| {
        let padded = row.iter().zip(&widths).map(|(cell, width)| {
            format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
        });
        padded.collect::<String>().trim_end().to_owned()
    };
    Vec::from_iter(rows.iter().map(line)).join("\n")
}
