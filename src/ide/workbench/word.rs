//! All about one word: its verdict, trees, derivations, CYK table and saturation.

use super::author::{Author, word_link};
use super::page::{Block, Cell, Layout, Line, Link, Mood, Page, Piece, Style, Table};
use super::question::Question;
use super::{saturation, words};
use crate::document::generate::Order;
use crate::document::trial::{self, Trial};
use crate::grammar::{Occurrence, Tree, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::counted;
use crate::syntax::scan::Sample;
use crate::syntax::{Check, Claim};

/// The table and the automaton are quadratic in the word.
const MAX_PIECES: usize = 40;
/// The variables that a cell of the table shows at first.
const IN_CELL: usize = 5;
const MAX_STEPS: usize = 300;
const MAX_DERIVATION_SYMBOLS: usize = 8_000;

pub(super) fn word(author: Author, question: &Question) -> Result<Page, String> {
    let snapshot = author.snapshot;
    let start = question.start(snapshot)?;
    let (sample, chosen) = given_or_chosen(author, question, start)?;
    let mut page = match Trial::run(snapshot, start, &sample, &mut author.budget()) {
        Ok(trial) => about(author, &trial, start, &sample, question.limit_or(IN_CELL)),
        Err(cause) => {
            let line = author.prose(&trial::undecided_message(&sample, cause));
            Page::of(vec![Block::Verdict { mood: Mood::Unknown, line }])
        }
    };
    page.word = chosen;
    Ok(page)
}

/// Without a word to ask about, one of the file's samples or a short word shows what there is to see.
pub(super) fn given_or_chosen(
    author: Author,
    question: &Question,
    start: Variable,
) -> Result<(Sample, Option<String>), String> {
    if question.word.is_some() {
        return Ok((question.sample(author.snapshot)?, None));
    }
    let checks = author.snapshot.outline.checks.iter().filter(|check| check.start == start);
    let mut samples = checks.filter_map(|check| match &check.claim {
        Claim::Sample { sample, is_derivable: true, .. } if !sample.has_names() => Some(sample),
        _ => None,
    });
    let text = match samples.find(|sample| sample.parts().count() == 1) {
        Some(sample) => sample.text().to_owned(),
        None => {
            let mut texts =
                words::generate(author, start, Order::ShortestFirst, 3, Budget::DIRECTIVE).texts;
            texts.pop().unwrap_or_default()
        }
    };
    Ok((Sample::of_text(&text), Some(text)))
}

fn about(author: Author, trial: &Trial, start: Variable, sample: &Sample, in_cell: usize) -> Page {
    let trees = trial.trees(&mut author.budget());
    let mut lead = vec![verdict(author, trial, trees.as_deref().unwrap_or_default())];
    lead.extend(nearest(author, trial));
    lead.push(keeping(author, trial, start, sample));
    let mut page = Page::of(lead);
    match &trees {
        Ok(trees) => {
            let mut blocks = author.trees(trees);
            if matches!(&trees[..], [one, other] if one == other) {
                blocks.push(Block::remark(
                    "They differ only in how the EBNF is matched, or the text is cut.",
                ));
            }
            page = page.with(if trees.len() > 1 { "Trees" } else { "Tree" }, blocks);
        }
        Err(cause) => page = page.with("Tree", vec![undecided(cause)]),
    }
    let pieces = Vec::from_iter(trial.pieces().take(MAX_PIECES + 1));
    let (automaton, table) = if pieces.len() > MAX_PIECES {
        let too_long = format!("This is shown for words of up to {MAX_PIECES} terminals.");
        (vec![Block::remark(&too_long)], vec![Block::remark(&too_long)])
    } else {
        let automaton = saturation::blocks(author, start, sample);
        (
            automaton.unwrap_or_else(|cause| vec![undecided(&cause)]),
            Vec::from_iter(cyk_table(author, trial, start, &pieces, in_cell)),
        )
    };
    let derivations = derivations(author, trees.as_deref().unwrap_or_default());
    page.with("Saturation", automaton).with("Derivations", derivations).with("CYK table", table)
}

fn undecided(cause: &GaveUp) -> Block {
    Block::remark(&format!("This is undecided: {cause}."))
}

fn verdict(author: Author, trial: &Trial, trees: &[Tree]) -> Block {
    let mut message = trial.message(&mut author.budget());
    let mut mood = if trial.rejection.is_some() { Mood::No } else { Mood::Yes };
    if trees.len() > 1 {
        let count = trial.count(&mut author.budget()).ok();
        message += &format!(", with {}", trial::briefly_counted_trees(count.as_ref()));
        mood = Mood::Doubt;
    }
    Block::Verdict { mood, line: author.prose(&message) }
}

fn nearest(author: Author, trial: &Trial) -> Option<Block> {
    trial.rejection.as_ref()?;
    let mended = match trial.repair(&mut author.budget()) {
        Ok(mended) => mended?,
        Err(cause) => {
            return Some(Block::remark(&format!("The nearest word is undecided: {cause}.")));
        }
    };
    let edits = Piece::plain(&format!(" ({})", counted(mended.distance, "edit")));
    let word = word_link(&mended.sample, Style::Quotation);
    Some(Block::Paragraph { line: vec![Piece::plain("Nearest word: "), word, edits] })
}

fn keeping(author: Author, trial: &Trial, start: Variable, sample: &Sample) -> Block {
    let is_this = |check: &&Check| match &check.claim {
        Claim::Sample { sample: kept, .. } => {
            check.start == start && kept.quoted() == sample.quoted()
        }
        _ => false,
    };
    let line = match author.snapshot.outline.checks.iter().find(is_this) {
        Some(check) => {
            let lead = Piece::styled("This is a ", Style::Faint);
            let place = author.at(check.span, Piece::plain("sample"));
            vec![lead, place, Piece::styled(" of the file.", Style::Faint)]
        }
        None => {
            let keyword = if trial.rejection.is_none() { "%accept" } else { "%reject" };
            vec![Piece::styled(&format!("Keep as {keyword}"), Style::Button).linked(Link::Keep)]
        }
    };
    Block::Paragraph { line }
}

fn derivations(author: Author, trees: &[Tree]) -> Vec<Block> {
    let grammar = author.snapshot.grammar();
    let mut blocks = Vec::new();
    for (tree, ordinal) in trees.iter().zip([", of the first tree", ", of the second tree"]) {
        let whose = if trees.len() > 1 { ordinal } else { "" };
        blocks.push(Block::remark(&format!("Leftmost{whose}")));
        blocks.push(derivation(author, tree.sentential_forms(grammar)));
        blocks.push(Block::remark(&format!("Rightmost{whose}")));
        blocks.push(derivation(author, tree.rightmost_forms(grammar)));
    }
    blocks
}

fn derivation(author: Author, forms: impl Iterator<Item = Vec<Occurrence>>) -> Block {
    let (mut lines, mut symbols) = (Vec::new(), 0);
    for form in forms {
        symbols += form.len();
        if lines.len() > MAX_STEPS || symbols > MAX_DERIVATION_SYMBOLS {
            lines.push(vec![Piece::styled("⇒ …", Style::Faint)]);
            break;
        }
        let arrow = Piece::styled(if lines.is_empty() { "  " } else { "⇒ " }, Style::Faint);
        lines.push([vec![arrow], author.form(&form)].concat());
    }
    Block::Listing { lines }
}

/// Row `i`, column `j` has the variables that derive terminals `i` to `j`.
fn cyk_table(
    author: Author,
    trial: &Trial,
    start: Variable,
    pieces: &[&str],
    in_cell: usize,
) -> Option<Block> {
    let table = match trial.table(&mut author.budget()) {
        Ok(table) => table,
        Err(cause) => return Some(undecided(&cause)),
    };
    let last = pieces.len() as u32;
    let label = |state: u32| -> Line {
        let number = Piece::styled(&format!("{}: ", state + 1), Style::Faint);
        vec![number, Piece::styled(pieces[state as usize], Style::Terminal)]
    };
    let cell = |from: u32, to: u32| {
        let mut variables = table.get(&(from, to)).cloned().unwrap_or_default();
        variables.sort_by_key(|&variable| variable != start);
        let shown = variables.iter().take(in_cell).map(|&variable| author.variable(variable));
        let hidden = variables.len().saturating_sub(in_cell);
        let last_line = match hidden {
            0 if variables.is_empty() && from < to => Some(Piece::styled("·", Style::Faint)),
            0 => None,
            _ => Some(Piece { text: format!("{hidden} more"), ..Piece::more(in_cell) }),
        };
        let accepts = (from, to) == (0, last) && variables.contains(&start);
        let lines = shown.chain(last_line).map(|piece| vec![piece]).collect();
        Cell { lines, mood: accepts.then_some(Mood::Yes) }
    };
    let row = |from: u32| {
        std::iter::once(label(from).into()).chain((1..=last).map(|to| cell(from, to))).collect()
    };
    let header = std::iter::once(vec![Piece::plain("from \\ to")]).chain((0..last).map(label));
    let rows = (0..last).map(row).collect();
    (last > 0).then(|| Block::Table(Table { layout: Layout::Grid, header: header.collect(), rows }))
}
