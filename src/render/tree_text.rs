//! A parse tree as text. Nothing here recurses.

use unicode_width::UnicodeWidthStr;

use crate::grammar::{Grammar, Occurrence, Shown, Symbol, Tree};
use crate::syntax::print::{Printer, quote, visible};

/// Lines are indented no further than this, so that the text stays linear in the tree.
const MAX_INDENT: usize = 120;

/// One node a line, except that an only child shares its parent's line.
pub(crate) fn draw(printer: Printer, tree: &Tree, max_lines: usize) -> String {
    let events = tree.folded();
    let mut child_counts = child_counts(&events).into_iter();
    /// An open node: its children to come, whether it has only one, and the indentation before it.
    struct Open(usize, bool, usize);
    let (mut text, mut indent, mut lines) = (String::new(), String::new(), 1);
    let mut open: Vec<Open> = Vec::new();
    let extend = |indent: &mut String, more: &str| {
        *indent += if indent.len() < MAX_INDENT { more } else { "" }
    };
    for event in events {
        let name = match event {
            Shown::Open(rule) => printer.symbol(printer.grammar.head(rule)),
            Shown::Leaf(symbol, text) => token_with_text(printer.grammar, symbol, text)
                .unwrap_or_else(|| {
                    written(printer, Occurrence::new(printer.grammar, symbol, text))
                }),
            Shown::Run(text) => quote(text),
            Shown::Close => {
                indent.truncate(open.pop().map_or(0, |Open(.., before)| before));
                continue;
            }
        };
        let before = indent.len();
        match open.last_mut() {
            _ if matches!(event, Shown::Run(_)) => text += " ",
            Some(Open(_, true, _)) => text += " ─ ",
            Some(Open(to_come, ..)) => {
                if lines == max_lines {
                    return text + "\n…";
                }
                (lines, *to_come) = (lines + 1, *to_come - 1);
                text.extend(["\n", &indent, if *to_come == 0 { "└─ " } else { "├─ " }]);
                extend(&mut indent, if *to_come == 0 { "   " } else { "│  " });
            }
            None => {}
        }
        let name = visible(&name);
        text += &name;
        let children = if let Shown::Open(_) = event { child_counts.next() } else { None };
        match children {
            None => indent.truncate(before),
            Some(0) => text += " ─ ε",
            Some(1) => extend(&mut indent, &" ".repeat(name.width().min(MAX_INDENT) + 3)),
            Some(_) => {}
        }
        open.extend(children.map(|count| Open(count, count == 1, before)));
        if max_lines < usize::MAX && text.len() > max_lines * 400 {
            return text + " …";
        }
    }
    text
}

/// For each inner node, in order.
fn child_counts(events: &[Shown]) -> Vec<usize> {
    let (mut counts, mut open) = (Vec::new(), Vec::new());
    for event in events {
        if *event == Shown::Close {
            open.pop();
            continue;
        }
        if let Some(&parent) = open.last() {
            counts[parent] += 1;
        }
        if let Shown::Open(_) = event {
            open.push(counts.len());
            counts.push(0);
        }
    }
    counts
}

/// `NUMBER "42"`, unless the token is written as its name.
pub(super) fn token_with_text(
    grammar: &Grammar,
    leaf: Symbol,
    text: Option<&str>,
) -> Option<String> {
    let (name, text) = (grammar.name(leaf), text?);
    (grammar.is_token(leaf.terminal()?) && text != name).then(|| format!("{name} {}", quote(text)))
}

/// In a word an atom is one character, and not its class.
fn written(printer: Printer, occurrence: Occurrence) -> String {
    match occurrence.symbol.terminal().and_then(|terminal| printer.grammar.atom(terminal)) {
        Some(_) => quote(&occurrence.name(printer.grammar)),
        None => printer.symbol(occurrence.symbol),
    }
}

/// A sentential form of a derivation; `ε` if it is empty.
pub(crate) fn form(printer: Printer, symbols: &[Occurrence]) -> String {
    if symbols.is_empty() {
        return printer.form(&[]);
    }
    let symbols = symbols.iter().map(|&symbol| written(printer, symbol));
    Vec::from_iter(symbols).join(printer.symbol_gap())
}
