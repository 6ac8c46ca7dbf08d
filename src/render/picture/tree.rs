//! Parse trees, with the word along the bottom. Linear; a large tree is cut off at `…`.

use std::fmt::Write;

use super::canvas::{Canvas, MARGIN, Shape, leaf_box, note, symbol_box, text_box};
use super::outline::Outline;
use crate::grammar::{Grammar, Shown, Tree};

const ROW_HEIGHT: i64 = 50;
const BOX_HEIGHT: i64 = 22;
const GAP: i64 = 10;
/// In a deeper tree, a leaf in the bottom row would be too far from its parent.
const MAX_ALIGNED_DEPTH: i64 = 16;

/// The trees side by side. Of two trees, the node where they part is highlighted.
pub(crate) fn trees(grammar: &Grammar, trees: &[&Tree]) -> String {
    trees_within(grammar, trees, i64::MAX).concat()
}

/// As [`trees`], but each tree has a picture of its own if together they are wider than `width`.
pub(crate) fn trees_within(grammar: &Grammar, trees: &[&Tree], width: i64) -> Vec<String> {
    let outlines: Vec<Outline> = trees.iter().map(|tree| Outline::new(grammar, tree)).collect();
    let parting = match &outlines[..] {
        [one, other] => one.parting(other),
        _ => None,
    };
    let (mut pictures, mut canvas, mut left) = (Vec::new(), Canvas::default(), MARGIN);
    for outline in &outlines {
        let mut cells = cells(grammar, outline, parting);
        let span = |cells: &[Cell]| cells.first().map_or(0, |root| root.span);
        place(&mut cells, left);
        if left > MARGIN && left + span(&cells) > width {
            pictures.push(std::mem::take(&mut canvas).finish());
            left = MARGIN;
            place(&mut cells, left);
        }
        draw(&cells, &mut canvas);
        left += span(&cells) + 4 * GAP;
    }
    pictures.push(canvas.finish());
    pictures
}

/// One box of the picture. Each comes after its parent, and after its elder siblings.
struct Cell {
    shape: Shape,
    parent: Option<usize>,
    row: i64,
    /// Whether it is a symbol of the word.
    is_leaf: bool,
    /// The width of the strip that it and its descendants have to themselves.
    span: i64,
    middle: i64,
}

fn cells(grammar: &Grammar, outline: &Outline, parting: Option<usize>) -> Vec<Cell> {
    let is_shown = outline.shown();
    // Where the trees part out of sight, the nearest node above stands in.
    let highlighted = std::iter::successors(parting, |&node| outline.nodes[node].parent)
        .find(|&node| is_shown[node]);
    let shown: Vec<usize> = (0..is_shown.len()).filter(|&index| is_shown[index]).collect();
    let cell = |shape, parent, depth: usize, is_leaf| Cell {
        shape,
        parent,
        row: depth as i64,
        is_leaf,
        span: 0,
        middle: 0,
    };
    let (mut cells, mut notes) = (Vec::new(), Vec::new());
    for &index in &shown {
        let node = &outline.nodes[index];
        let text = match outline.children(index).last() {
            None => node.is_inner.then_some("ε"),
            Some(last) => (!is_shown[last]).then_some("…"),
        };
        notes.extend(text.map(|text| cell(note(text), Some(cells.len()), node.depth + 1, false)));
        let parent = node.parent.and_then(|parent| shown.binary_search(&parent).ok());
        let shape = match node.event {
            Shown::Open(rule) => {
                symbol_box(grammar, grammar.head(rule).into(), highlighted == Some(index))
            }
            Shown::Leaf(symbol, text) => leaf_box(grammar, symbol, text),
            Shown::Run(text) => text_box(text, false),
            Shown::Close => continue,
        };
        cells.push(cell(shape, parent, node.depth, !node.is_inner));
    }
    cells.extend(notes);
    cells
}

/// Gives each cell a strip within its parent's, and sets it over the middle of its children.
fn place(cells: &mut [Cell], left: i64) {
    let mut below = vec![0; cells.len()];
    for (index, cell) in cells.iter_mut().enumerate().rev() {
        cell.span = below[index].max(cell.shape.width() + GAP);
        if let Some(parent) = cell.parent {
            below[parent] += cell.span;
        }
    }
    let mut starts = vec![left; cells.len()];
    let mut free = starts.clone();
    for (index, cell) in cells.iter().enumerate() {
        if let Some(parent) = cell.parent {
            starts[index] = free[parent];
            free[parent] += cell.span;
        }
        free[index] = starts[index] + (cell.span - below[index]) / 2;
    }
    let mut outer_children: Vec<Option<(i64, i64)>> = vec![None; cells.len()];
    for (index, cell) in cells.iter_mut().enumerate().rev() {
        let (start, half) = (starts[index], (cell.shape.width() + GAP) / 2);
        let wanted = outer_children[index].map_or(start, |(first, last)| (first + last) / 2);
        cell.middle = wanted.clamp(start + half, start + cell.span - half);
        if let Some(parent) = cell.parent {
            outer_children[parent].get_or_insert((0, cell.middle)).0 = cell.middle;
        }
    }
}

fn draw(cells: &[Cell], canvas: &mut Canvas) {
    let last_row = cells.iter().map(|cell| cell.row).max().unwrap_or(0);
    let top = |row| MARGIN + row * ROW_HEIGHT;
    let own_top = |cell: &Cell| {
        top(if cell.is_leaf && last_row <= MAX_ALIGNED_DEPTH { last_row } else { cell.row })
    };
    let mut path = String::new();
    for (cell, parent) in cells.iter().filter_map(|cell| Some((cell, &cells[cell.parent?]))) {
        let from = (parent.middle, top(parent.row) + BOX_HEIGHT);
        let to = (cell.middle, top(cell.row));
        let _ = write!(path, "M{} {}L{} {}V{}", from.0, from.1, to.0, to.1, own_top(cell));
    }
    canvas.edges(&path);
    for cell in cells {
        canvas.draw(&cell.shape, cell.middle - cell.shape.width() / 2, own_top(cell));
    }
}
