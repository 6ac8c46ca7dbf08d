//! The two searches that may take seconds: for ambiguity, and for a difference from another file.

use super::author::{Author, word_link};
use super::page::{Block, Mood, Page, Piece, Style};
use crate::analysis::compare::Question;
use crate::document::Snapshot;
use crate::document::ambiguity::{self, Answer};
use crate::document::compare::{self, Compared, Comparison};
use crate::document::trial::Trial;
use crate::grammar::{Shown, Tree};
use crate::support::Budget;
use crate::syntax::scan::Sample;

pub(super) const PROOF_LINES: usize = 200;

pub(crate) struct Search<'a> {
    pub(crate) budget: Budget,
    /// It is told up to which length every word has been tried.
    pub(crate) progress: &'a mut dyn FnMut(usize),
    /// For a comparison: the page's own file, and the other.
    pub(crate) files: Option<[Compared<'a>; 2]>,
}

/// A proof about the rules that could be read would mislead.
pub(super) fn require_whole(snapshot: &Snapshot, name: &str) -> Result<(), String> {
    match snapshot.outline.fatal_problem() {
        Some(problem) => Err(format!("{name} has a syntax error: {}", problem.one_line())),
        None if snapshot.outline.is_blank => Err(format!("{name} has no rules")),
        None => Ok(()),
    }
}

pub(super) fn ambiguity(author: Author, mut search: Search) -> Result<Page, String> {
    require_whole(author.snapshot, "the file")?;
    let Answer { finding, trees, .. } =
        Answer::new(author.snapshot, None, &mut search.budget, search.progress);
    let (mood, verdict) = match finding.verdict {
        ambiguity::Conclusion::Ambiguous => (Mood::No, "Ambiguous"),
        ambiguity::Conclusion::Unambiguous => (Mood::Yes, "Unambiguous"),
        ambiguity::Conclusion::Unknown => (Mood::Unknown, "Unknown"),
    };
    let line = author.prose(&format!("{verdict}: {}", finding.message));
    let mut blocks = vec![Block::Verdict { mood, line }];
    if let Some(trees) = trees.map(|both| both.map(|named| named.tree)) {
        blocks.extend(author.trees(&trees));
        if trees[0] == trees[1] {
            let how =
                if finding.text.is_some() { "the text is cut" } else { "the EBNF is matched" };
            blocks.push(Block::remark(&format!("The trees differ only in how {how}.")));
        }
        let text = finding.text.unwrap_or_else(|| text_of(author.snapshot, &trees[0]));
        blocks.push(offer(&Sample::of_text(text)));
    }
    Ok(Page::of(blocks))
}

fn text_of(snapshot: &Snapshot, tree: &Tree) -> String {
    let texts = tree.in_full().filter_map(|event| match event {
        Shown::Leaf(symbol, text) => Some(text.unwrap_or(snapshot.grammar().name(symbol))),
        _ => None,
    });
    Vec::from_iter(texts).join(snapshot.printer().gap(&tree.word()))
}

fn offer(sample: &Sample) -> Block {
    let button = Piece { text: "Try this word".to_owned(), ..word_link(sample, Style::Button) };
    Block::Paragraph { line: vec![button] }
}

/// `limit` bounds the lines of a proof.
pub(super) fn compare(author: Author, mut search: Search, limit: usize) -> Result<Page, String> {
    let files = search.files.ok_or("a comparison needs the key `other`")?;
    for file in files {
        require_whole(file.snapshot, file.name)?;
    }
    let question = Question { max_length: None, is_subset: false };
    let answer = Comparison::new(files, question, &mut search.budget, search.progress);
    let (mood, verdict) = match answer.verdict {
        compare::Conclusion::Different => (Mood::No, "Different"),
        compare::Conclusion::Equal => (Mood::Yes, "Equal"),
        compare::Conclusion::Subset => (Mood::Yes, "Subset"),
        compare::Conclusion::Unknown => (Mood::Unknown, "Unknown"),
    };
    let line = author.prose(&format!("{verdict}: {}", answer.message));
    let mut page = Page::of(vec![Block::Verdict { mood, line }]);
    if answer.verdict != compare::Conclusion::Different {
        let steps = answer.steps.iter().take(limit).map(|step| author.paragraph(step));
        let more = Block::more(limit, answer.steps.len(), "lines");
        return Ok(page.with("Proof", steps.chain(more).collect()));
    }
    // The file that has the word comes first.
    let order = if answer.only_in == Some(files[0].name) { [0, 1] } else { [1, 0] };
    for side in order {
        let Compared { name, snapshot } = files[side];
        let author = if side == 0 { author } else { Author { snapshot, text: None, ..author } };
        let Some(sample) = telling_sample(snapshot, &answer) else { continue };
        page = page.with(format!("In {name}"), evidence(author, &sample));
    }
    Ok(page)
}

/// The word that tells the files apart, unless this file lacks one of its terminals.
fn telling_sample(snapshot: &Snapshot, answer: &Comparison) -> Option<Sample> {
    if let Some(text) = &answer.text {
        return Some(Sample::of_text(text));
    }
    let grammar = snapshot.grammar();
    let by_name = grammar.terminals().map(|terminal| (grammar.name(terminal), terminal));
    let by_name = rustc_hash::FxHashMap::from_iter(by_name);
    let mut sample = Sample::default();
    for name in answer.word.as_ref()? {
        let &terminal = by_name.get(&**name)?;
        match grammar.is_token(terminal) {
            true => sample.push_symbol(name, terminal.into()),
            false => sample.push_text(name),
        }
    }
    Some(sample)
}

/// The word's tree, or why it has none.
fn evidence(author: Author, sample: &Sample) -> Vec<Block> {
    let (snapshot, mut budget) = (author.snapshot, author.budget());
    let Ok(trial) = Trial::run(snapshot, snapshot.grammar().start(), sample, &mut budget) else {
        return Vec::new();
    };
    let shown = match trial.tree(&mut budget) {
        Ok(Some(tree)) => author.trees(&[tree]),
        _ => vec![author.paragraph(&trial.message(&mut budget))],
    };
    shown.into_iter().chain(author.text.map(|_| offer(sample))).collect()
}
