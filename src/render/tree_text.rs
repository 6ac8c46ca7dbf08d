//! A parse tree as text. Nothing here recurses.

use unicode_width::UnicodeWidthStr;

use crate::grammar::{Symbol, Tree, TreeEvent};
use crate::syntax::print::{Printer, visible};

/// Lines are indented no further than this, so that the text stays linear in the tree.
const MAX_INDENT: usize = 120;

/// One node a line, except that an only child shares its parent's line.
pub(crate) fn draw(printer: Printer, tree: &Tree, max_lines: usize) -> String {
    let mut child_counts =
        tree.rewrites(printer.grammar).into_iter().map(|(_, children)| children.len());
    /// An open node: its children to come, whether it has only one, and the indentation before it.
    struct Open(usize, bool, usize);
    let (mut text, mut indent, mut lines) = (String::new(), String::new(), 1);
    let mut open: Vec<Open> = Vec::new();
    let extend = |indent: &mut String, more: &str| {
        *indent += if indent.len() < MAX_INDENT { more } else { "" }
    };
    for &event in tree.events() {
        let symbol: Symbol = match event {
            TreeEvent::Open(rule) => printer.grammar.head(rule).into(),
            TreeEvent::Leaf(symbol) => symbol,
            TreeEvent::Close => {
                indent.truncate(open.pop().map_or(0, |Open(.., before)| before));
                continue;
            }
        };
        let before = indent.len();
        match open.last_mut() {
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
        let name = visible(&printer.symbol(symbol)).into_owned();
        text += &name;
        let children = if let TreeEvent::Open(_) = event { child_counts.next() } else { None };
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
