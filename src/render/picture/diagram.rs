//! Railroad diagrams, with EBNF as loops and bypasses. Linear, up to the limits below.

use railroad::{
    Choice, Empty, LabeledBox, MultiChoice, Node, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use super::canvas::{Canvas, MARGIN, Shape, label, note, symbol_box};
use crate::grammar::{Construct, Derived, Grammar, Rule, Symbol, Variable};
use crate::syntax::print::{Printer, bounds};

/// The most symbols and alternatives in a picture, and in the diagram of one variable.
const MAX_PARTS: usize = 40_000;
const MAX_PARTS_OF_VARIABLE: usize = 3_000;
/// Deeper constructs are left out, which also bounds the recursion here and in the renderer.
const MAX_DEPTH: usize = 24;
/// What a diagram keeps within, unless it is given a width.
pub(crate) const WIDTH: u16 = 930;
/// What the margins, the ends of the track and the rails of a choice take of the width.
const FRAME: i64 = 170;
const NARROWEST_ROW: i64 = 200;
/// More alternatives than this are set in columns, if they are narrow enough.
const COLUMN_HEIGHT: usize = 12;

/// The diagrams of `variables`, one below the other.
pub(crate) fn railroad(grammar: &Grammar, variables: &[Variable]) -> String {
    railroad_within(grammar, variables, WIDTH)
}

/// A sequence that would make the picture wider than `width` pixels goes on in another row.
pub(crate) fn railroad_within(grammar: &Grammar, variables: &[Variable], width: u16) -> String {
    let row_width = (i64::from(width) - FRAME).max(NARROWEST_ROW);
    let mut canvas = Canvas::default();
    let mut parts_left = MAX_PARTS;
    for (index, &variable) in variables.iter().enumerate() {
        let top = canvas.height + if index == 0 { MARGIN } else { 2 * MARGIN };
        if parts_left < MAX_PARTS_OF_VARIABLE {
            canvas.draw(
                &note(format!("… {} more variables", variables.len() - index)),
                MARGIN,
                top,
            );
            break;
        }
        let mut drawing = Drawing { grammar, row_width, parts_left: MAX_PARTS_OF_VARIABLE };
        let track = match grammar.rules_of(variable) {
            [] => note("no rules"),
            rules => {
                let track = drawing.choice(rules, 0);
                Box::new(Sequence::new(vec![
                    Box::new(SimpleStart) as Shape,
                    track,
                    Box::new(SimpleEnd),
                ]))
            }
        };
        canvas.title(grammar.name(variable), MARGIN, top);
        canvas.draw(&track, MARGIN, canvas.height + MARGIN / 2);
        parts_left = parts_left.saturating_sub(1 + MAX_PARTS_OF_VARIABLE - drawing.parts_left);
    }
    canvas.finish()
}

struct Drawing<'a> {
    grammar: &'a Grammar,
    row_width: i64,
    parts_left: usize,
}

impl Drawing<'_> {
    fn take_part(&mut self) -> bool {
        self.parts_left.checked_sub(1).map(|left| self.parts_left = left).is_some()
    }

    fn choice(&mut self, rules: &[Rule], depth: usize) -> Shape {
        let mut tracks = Vec::new();
        for (index, &rule) in rules.iter().enumerate() {
            if !self.take_part() {
                tracks.push(note(format!("… {} more", rules.len() - index)));
                break;
            }
            tracks.push(self.sequence(self.grammar.body(rule), depth));
        }
        if tracks.len() == 1 {
            return tracks.remove(0);
        }
        let widest = tracks.iter().map(width).max().unwrap_or(0);
        let columns =
            tracks.len().div_ceil(COLUMN_HEIGHT).min((self.row_width / (widest + 30)) as usize);
        if columns < 2 {
            return Box::new(Choice::new(tracks));
        }
        let height = tracks.len().div_ceil(columns);
        let mut tracks = tracks.into_iter().peekable();
        let column = || tracks.peek().is_some().then(|| tracks.by_ref().take(height).collect());
        Box::new(MultiChoice::new(std::iter::from_fn(column).collect()))
    }

    fn sequence(&mut self, mut symbols: &[Symbol], depth: usize) -> Shape {
        let mut rows: Vec<Vec<Shape>> = Vec::new();
        let mut room = 0;
        while let [first, rest @ ..] = symbols {
            let shape;
            (shape, symbols) = if !self.take_part() {
                (note(format!("… {} more", symbols.len())), &[][..])
            } else if let Some(separator) =
                rest.first().and_then(|&next| self.separator(*first, next))
            {
                let [item, separator] = [*first, separator].map(|part| self.symbol(part, depth));
                (Box::new(Repeat::new(item, separator)) as Shape, &rest[1..])
            } else {
                (self.symbol(*first, depth), rest)
            };
            let needed = width(&shape) + 10;
            match rows.last_mut() {
                Some(row) if needed <= room => row.push(shape),
                _ => {
                    rows.push(vec![shape]);
                    room = self.row_width;
                }
            }
            room -= needed;
        }
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(Sequence::new(rows.remove(0))),
            _ => Box::new(rows.into_iter().map(Sequence::new).collect::<Stack<_>>()),
        }
    }

    /// The `s` of `item (s item)*`, which is drawn as one loop with `s` on the way back.
    fn separator(&self, item: Symbol, next: Symbol) -> Option<Symbol> {
        let grammar = self.grammar;
        let helper = |symbol: Symbol, construct| {
            symbol.variable().filter(|&helper| grammar.construct(helper) == Some(construct))
        };
        let group = helper(self.operand(helper(next, Construct::Star)?)?, Construct::Group)?;
        let [rule] = *grammar.rules_of(group) else { return None };
        let [separator, repeated] = *grammar.body(rule) else { return None };
        // The way back runs from right to left, so it may hold single symbols only.
        let is_plain = |part: Symbol| part.variable().is_none_or(|inner| grammar.is_named(inner));
        let is_single = |&rule: &Rule| matches!(*grammar.body(rule), [only] if is_plain(only));
        let is_short = is_plain(separator)
            || helper(separator, Construct::Group)
                .is_some_and(|choice| grammar.rules_of(choice).iter().all(is_single));
        (repeated == item && is_short).then_some(separator)
    }

    fn class(&self, symbol: Symbol) -> Shape {
        let mut shape = Terminal::new(label(&Printer::quoted(self.grammar).symbol(symbol)));
        shape.attr("data-token".to_owned()).or_default();
        Box::new(shape)
    }

    fn derived(&mut self, derived: Derived, depth: usize) -> Shape {
        match derived {
            Derived::Count { operand, least, most } if depth < MAX_DEPTH => {
                let once = self.sequence(&[operand], depth + 1);
                let repeated = Repeat::new(once, note(bounds(least, most)));
                if least == 0 { Box::new(Optional::new(repeated)) } else { Box::new(repeated) }
            }
            Derived::Exception { kept, excepted } if depth < MAX_DEPTH => {
                let [kept, excepted] = [kept, excepted]
                    .map(|side| self.choice(self.grammar.rules_of(side), depth + 1));
                Box::new(Sequence::new(vec![
                    kept,
                    Box::new(LabeledBox::new(excepted, note("but not"))),
                ]))
            }
            _ => note("…"),
        }
    }

    /// The `X` of `X?`, `X*` or `X+`.
    fn operand(&self, helper: Variable) -> Option<Symbol> {
        self.grammar.body(*self.grammar.rules_of(helper).last()?).last().copied()
    }

    fn symbol(&mut self, symbol: Symbol, depth: usize) -> Shape {
        let grammar = self.grammar;
        if let Some(derived) = symbol.variable().and_then(|variable| grammar.derived(variable)) {
            return self.derived(derived, depth);
        }
        if symbol.terminal().is_some_and(|terminal| grammar.atom(terminal).is_some()) {
            return self.class(symbol);
        }
        let Some((helper, construct)) =
            symbol.variable().and_then(|helper| Some((helper, grammar.construct(helper)?)))
        else {
            return symbol_box(grammar, symbol, false);
        };
        if depth == MAX_DEPTH {
            return note("…");
        }
        let rules = grammar.rules_of(helper);
        let operand = self.operand(helper);
        let mut inner = || self.sequence(operand.as_slice(), depth + 1);
        match construct {
            Construct::Optional => Box::new(Optional::new(inner())),
            Construct::Star => Box::new(Optional::new(Repeat::new(inner(), Empty))),
            Construct::Plus => Box::new(Repeat::new(inner(), Empty)),
            Construct::Class => self.class(symbol),
            Construct::Range if rules.len() > 1 => {
                let ends = [rules[0], rules[rules.len() - 1]];
                let ends = ends.iter().flat_map(|&rule| grammar.body(rule));
                let ends: Vec<String> = ends.map(|&end| label(grammar.name(end))).collect();
                Box::new(Terminal::new(ends.join(" … ")))
            }
            Construct::Group | Construct::Range => self.choice(rules, depth + 1),
        }
    }
}

/// [`Node::width`] would measure nested shapes again at each level.
fn width(shape: &Shape) -> i64 {
    shape.compute_geometry().width
}
