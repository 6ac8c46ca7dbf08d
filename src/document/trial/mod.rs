//! "Is this word derivable?", for every caller: samples, hovers, code actions and `parse`.

mod leaves;
mod lexical;
mod reason;
mod repair;

use super::Snapshot;
use crate::analysis::permitted;
use crate::analysis::table::{Table, cyk_table};
use crate::engine::{Forest, Keep, Rejection, TreeCount};
use crate::grammar::{Grammar, Occurrence, Terminal, Tree, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::Span;
use crate::syntax::print::code;
use crate::syntax::scan::{Sample, ScanMode, Scanned};

use leaves::{Preference, Reader};

pub(crate) use leaves::{with_examples, with_texts};
pub(crate) use repair::Mended;

pub(crate) struct Trial<'a> {
    snapshot: &'a Snapshot,
    start: Variable,
    sample: &'a Sample,
    scanned: Scanned,
    /// `None` if the sample is derivable.
    pub(crate) rejection: Option<Rejection>,
}

/// The sample for a word as a user types it, where `ε` is the empty word.
pub(crate) fn typed_word(snapshot: &Snapshot, word: String) -> Sample {
    let grammar = snapshot.grammar();
    let is_terminal = || {
        grammar.terminals().any(|terminal| grammar.name(terminal) == word)
            || word.parse().is_ok_and(|sign| is_listed_in_class(grammar, sign))
    };
    let is_empty = crate::syntax::names::is_epsilon_sign(&word) && !is_terminal();
    Sample::of_text(if is_empty { String::new() } else { word })
}

/// Whether a class asks for the character, unlike `[^"]`, which merely does not refuse it.
pub(super) fn is_listed_in_class(grammar: &Grammar, character: char) -> bool {
    let mut atoms = grammar.terminals().filter_map(|terminal| grammar.atom(terminal));
    atoms.any(|atom| atom.contains(character) && !atom.contains(char::MAX))
}

/// A sample as a code span.
pub(crate) fn shown(sample: &Sample) -> String {
    code(if sample.text().is_empty() { "ε" } else { sample.text() })
}

pub(crate) fn undecided_message(sample: &Sample, cause: GaveUp) -> String {
    undecided_about(&shown(sample), cause)
}

pub(super) fn undecided_about(subject: &str, cause: GaveUp) -> String {
    format!("{subject} is undecided: {cause}")
}

impl<'a> Trial<'a> {
    pub(crate) fn run(
        snapshot: &'a Snapshot,
        start: Variable,
        sample: &'a Sample,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Self::in_mode(snapshot, start, sample, snapshot.scan_mode, budget)
    }

    fn in_mode(
        snapshot: &'a Snapshot,
        start: Variable,
        sample: &'a Sample,
        mode: ScanMode,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let scanned = snapshot.scanner().scan(sample, mode, budget)?;
        let rejection = snapshot.model.recognise(start, &scanned.lattice, budget)?.err();
        Ok(Self { snapshot, start, sample, scanned, rejection })
    }

    /// The trees that precedence permits. `None` if there are none.
    pub(crate) fn forest(&self, keep: Keep, budget: &mut Budget) -> Result<Option<Forest>, GaveUp> {
        if self.rejection.is_some() {
            return Ok(None);
        }
        permitted::forest(&self.snapshot.model, self.start, &self.scanned.lattice, keep, budget)
    }

    /// Whether the sample is derivable, and precedence is known to forbid each of its trees.
    fn has_only_forbidden_trees(&self, budget: &mut Budget) -> bool {
        !self.snapshot.grammar().precedence().is_empty()
            && self.rejection.is_none()
            && matches!(self.forest(Keep::TwoTrees, budget), Ok(None))
    }

    /// A tree of the rules, for a derivable sample that has no permitted one.
    fn forbidden_tree(&self, budget: &mut Budget) -> Result<Option<Tree>, GaveUp> {
        if self.rejection.is_some() {
            return Ok(None);
        }
        let (model, lattice) = (&self.snapshot.model, &self.scanned.lattice);
        let forest = model.parse(self.start, lattice, Keep::TwoTrees, budget)?.ok();
        forest.map(|forest| self.first_tree(&forest, budget)).transpose()
    }

    fn first_tree(&self, forest: &Forest, budget: &mut Budget) -> Result<Tree, GaveUp> {
        let tree = Tree::new(self.snapshot.grammar(), &forest.derivation()?);
        self.reader().fill(tree, Preference::LongestFirst, budget)
    }

    /// `None` if the sample is not derivable.
    pub(crate) fn tree(&self, budget: &mut Budget) -> Result<Option<Tree>, GaveUp> {
        match self.forest(Keep::TwoTrees, budget)? {
            Some(forest) => self.first_tree(&forest, budget).map(Some),
            None => self.forbidden_tree(budget),
        }
    }

    fn reader(&self) -> Reader<'_> {
        Reader::new(self.snapshot, self.sample, &self.scanned)
    }

    /// One tree, or two if the sample is ambiguous, or none.
    pub(crate) fn trees(&self, budget: &mut Budget) -> Result<Vec<Tree>, GaveUp> {
        let Some(forest) = self.forest(Keep::TwoTrees, budget)? else {
            return Ok(Vec::from_iter(self.forbidden_tree(budget)?));
        };
        let (grammar, mut reader) = (self.snapshot.grammar(), self.reader());
        let bare = Tree::new(grammar, &forest.derivation()?);
        let Some(steps) = forest.other_derivation()? else {
            return Ok(vec![reader.fill(bare, Preference::LongestFirst, budget)?]);
        };
        let other = Tree::new(grammar, &steps);
        // Trees that look alike may differ in how the text is cut.
        let cut = if other == bare { Preference::ShortestFirst } else { Preference::LongestFirst };
        let one = reader.fill(bare, Preference::LongestFirst, budget)?;
        Ok(leaves::told_apart(vec![one, reader.fill(other, cut, budget)?]))
    }

    pub(crate) fn count(&self, budget: &mut Budget) -> Result<TreeCount, GaveUp> {
        let none = Ok(TreeCount::Finite(0u8.into()));
        self.forest(Keep::EveryTree, budget)?.map_or(none, |forest| forest.count(budget))
    }

    /// One way to cut the sample: a word of the language if it has one, and else with long terminals
    /// first. With it comes the rest of the text, from where that spells no terminal.
    pub(crate) fn cut(
        &self,
        budget: &mut Budget,
    ) -> Result<(Vec<Terminal>, Option<&'a str>), GaveUp> {
        if let Some(tree) = self.tree(budget)? {
            return Ok((tree.word(), None));
        }
        let lattice = &self.scanned.lattice;
        let (word, last) = leaves::longest_reading(lattice);
        let rest = &self.text()[self.scanned.offsets[last as usize] as usize..];
        Ok((word, (last != lattice.end()).then_some(rest)))
    }

    /// The text between each two neighbouring states of the table.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &'a str> {
        let text = self.sample.text();
        let ends = self.scanned.offsets.windows(2);
        // A blank can be a character of a class.
        let has_classes = self.snapshot.grammar().has_classes();
        ends.map(move |ends| match (Span { start: ends[0], end: ends[1] }).of(text) {
            blank if has_classes && blank.trim().is_empty() => blank,
            piece => piece.trim(),
        })
    }

    pub(crate) fn text(&self) -> &'a str {
        self.sample.text()
    }

    pub(crate) fn table(&self, budget: &mut Budget) -> Result<Table, GaveUp> {
        cyk_table(&self.snapshot.model, &self.scanned.lattice, budget)
    }
}

/// `1 tree`, `14 trees`, `infinitely many trees`.
pub(crate) fn counted_trees(count: &TreeCount) -> String {
    match count.to_string() {
        _ if *count == TreeCount::Infinite => "infinitely many trees".to_owned(),
        one if one == "1" => "1 tree".to_owned(),
        many => format!("{many} trees"),
    }
}

/// As [`counted_trees`], but `many trees` if the number is not known or would fill the line.
pub(crate) fn briefly_counted_trees(count: Option<&TreeCount>) -> String {
    const MAX_LENGTH: usize = 40;
    let counted = count.map(counted_trees).filter(|counted| counted.len() < MAX_LENGTH);
    counted.unwrap_or_else(|| "many trees".to_owned())
}

/// The sentential forms of the leftmost derivation.
pub(crate) fn derivation(grammar: &Grammar, tree: &Tree) -> Result<Vec<Vec<Occurrence>>, GaveUp> {
    within_limit(tree.sentential_forms(grammar))
}

pub(crate) fn rightmost_derivation(
    grammar: &Grammar,
    tree: &Tree,
) -> Result<Vec<Vec<Occurrence>>, GaveUp> {
    within_limit(tree.rightmost_forms(grammar))
}

/// The forms of a derivation are together quadratic in the word.
fn within_limit(
    forms: impl Iterator<Item = Vec<Occurrence>>,
) -> Result<Vec<Vec<Occurrence>>, GaveUp> {
    let mut symbols = 0;
    let counted = |form: Vec<Occurrence>| {
        symbols += form.len();
        GaveUp::unless_within(symbols, 10_000_000, "symbols to write the derivation").map(|()| form)
    };
    forms.map(counted).collect()
}
