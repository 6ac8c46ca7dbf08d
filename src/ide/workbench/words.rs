//! Words of the language: the shortest, some at random, or few that use every alternative.

use super::author::{Author, word_link};
use super::page::{Block, Line, Page, Piece, Style, joined};
use super::question::{Question, WordOrder};
use crate::document::generate::{Generated, Generation, Order, Request};
use crate::document::spelling::Spelling;
use crate::document::summary;
use crate::grammar::Variable;
use crate::render::notes;
use crate::support::Budget;
use crate::syntax::print::counted;
use crate::syntax::scan::Sample;

const WORDS: usize = 25;

pub(super) struct Found {
    pub(super) texts: Vec<String>,
    has_more: bool,
    /// Why some are missing.
    note: Option<String>,
}

pub(super) fn words(author: Author, question: &Question) -> Result<Page, String> {
    let (start, limit) = (question.start(author.snapshot)?, question.limit_or(WORDS));
    let order = match question.order {
        WordOrder::Shortest => Order::ShortestFirst,
        WordOrder::Random => Order::Random { seed: question.seed },
        WordOrder::Covering => Order::Covering,
    };
    let Found { texts, has_more, note } = generate(author, start, order, limit, Budget::DIRECTIVE);
    let mut blocks = Vec::new();
    let ending = match (note, question.order) {
        _ if has_more => Some(Block::Paragraph { line: vec![Piece::more(limit)] }),
        (Some(note), _) => Some(author.paragraph(&note)),
        (None, WordOrder::Shortest) => Some(Block::remark("These are all.")),
        (None, WordOrder::Covering) => {
            Some(Block::remark("Together they use every useful alternative."))
        }
        (None, WordOrder::Random) => None,
    };
    if !texts.is_empty() {
        let item = |text| vec![word_link(&Sample::of_text(text), Style::Code)];
        blocks.push(Block::List { items: texts.into_iter().map(item).collect() });
    }
    blocks.extend(ending);
    Ok(Page::of(blocks))
}

/// The shortest words of the start variable, on one line.
pub(super) fn first_few(author: Author) -> Line {
    /// The facts follow each edit, so they do not wait for more words than come at once.
    const STEPS: u64 = 1_000_000;
    let start = author.snapshot.grammar().start();
    let found = generate(author, start, Order::ShortestFirst, 5, STEPS);
    if found.texts.is_empty() {
        return author.prose(&summary::word_list(author.snapshot, start, 1));
    }
    let words = found.texts.iter().map(|text| word_link(&Sample::of_text(text), Style::Quotation));
    let are_all = !found.has_more && found.note.is_none();
    joined(words.chain((!are_all).then(|| Piece::plain("…"))), ", ")
}

/// Each word may take `steps`.
pub(super) fn generate(
    author: Author,
    start: Variable,
    order: Order,
    limit: usize,
    steps: u64,
) -> Found {
    let snapshot = author.snapshot;
    // Without patterns, the names of a word's terminals are a text of it, and the easiest to read.
    let lexicon = &snapshot.outline.lexicon;
    let needs_spelling = !lexicon.patterns.is_empty() || !lexicon.skips.is_empty();
    let spelling = needs_spelling.then(|| Spelling::new(snapshot, &mut author.budget()));
    let spelling = match spelling.transpose() {
        Ok(spelling) => spelling,
        Err(cause) => {
            let note = Some(format!("The tokens cannot be spelt out: {cause}"));
            return Found { texts: Vec::new(), has_more: false, note };
        }
    };
    let speller = spelling.as_ref().map(|spelling| spelling.speller(snapshot));
    let request = Request { start, max_length: None, limit: Some(limit + 1), order };
    let mut generation = Generation::new(snapshot, request, speller);
    generation.budget = author.budget().beside(steps);
    let mut note = generation.lack.as_ref().map(|lack| notes::lack(snapshot, start, lack));
    let mut texts = Vec::new();
    for generated in generation.by_ref() {
        match generated {
            Ok(Generated::Text(text)) => texts.push(text),
            Ok(Generated::Word(word)) => {
                texts.push(word.names.join(snapshot.printer().gap(&word.terminals)));
            }
            Err(cause) => {
                note = Some(format!("The next word is undecided: {cause}"));
                break;
            }
        }
    }
    if note.is_none() && generation.without_text > 0 {
        note = Some(format!("There is no text for {}", counted(generation.without_text, "word")));
    }
    let has_more = texts.len() > limit;
    texts.truncate(limit);
    Found { texts, has_more, note }
}
