//! All that can be asked about one word: `prestar parse`, the server's test and the library's.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::Snapshot;
use super::json::{self, Form, NamedTree, Names};
use super::places::Place;
use super::possible::Possibilities;
use super::trial::{self, Mended, Trial, shown, typed_word, undecided_about};
use crate::analysis::table::Table;
use crate::automata::Lattice;
use crate::engine::{self, TreeCount};
use crate::formats::read_form;
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::Span;
use crate::syntax::scan::Sample;

/// What to work out beyond the verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Details {
    pub(crate) message: bool,
    pub(crate) count: bool,
    pub(crate) tree: bool,
    pub(crate) derivation: bool,
    /// Whether the derivation is the rightmost one.
    pub(crate) rightmost: bool,
    pub(crate) repair: bool,
    pub(crate) table: bool,
}

/// Where a word comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Typed,
    /// The line of a file with this number, from 1.
    Line(usize),
    /// A whole file, which is too long to be quoted.
    File,
}

pub(crate) struct Word {
    pub(crate) sample: Sample,
    pub(crate) origin: Origin,
}

impl Word {
    /// With `is_form`, the text is written as after `%accept`, and may name variables.
    pub(crate) fn new(
        snapshot: &Snapshot,
        text: String,
        origin: Origin,
        is_form: bool,
    ) -> Result<Self, String> {
        if is_form {
            // A form is read without its quotes, so places in it are not those of the file.
            return Ok(Self {
                sample: read_form(&text, snapshot.grammar())?,
                origin: Origin::Typed,
            });
        }
        Ok(Self { sample: typed_word(snapshot, text), origin })
    }
}

/// The texts of a file that has a word on each line.
pub(crate) fn each_line(file: &str) -> Vec<(String, Origin)> {
    let file = file.replace("\r\n", "\n").replace('\r', "\n");
    file.lines().map(String::from).zip((1..).map(Origin::Line)).collect()
}

/// The text of a file that is one word. The line end that closes the file is no part of it, unless
/// the grammar speaks of line ends.
pub(crate) fn whole_file(snapshot: &Snapshot, mut file: String) -> (String, Origin) {
    let (grammar, patterns) = (snapshot.grammar(), &snapshot.outline.lexicon.patterns);
    let has_line_ends =
        grammar.terminals().any(|terminal| grammar.name(terminal).contains(['\n', '\r']))
            || patterns.iter().any(|(_, pattern)| pattern.source.contains("\\n"))
            || trial::is_listed_in_class(grammar, '\n');
    if !has_line_ends {
        let kept = file.strip_suffix('\n').unwrap_or(&file);
        file.truncate(kept.strip_suffix('\r').unwrap_or(kept).len());
    }
    (file, Origin::File)
}

/// A detail is `None` if it was not asked for, does not apply, or was not reached.
#[derive(Default, Serialize)]
pub(crate) struct Parse<'a> {
    /// `None` if not even the verdict was reached.
    pub(crate) accepted: Option<bool>,
    #[serde(flatten)]
    pub(crate) rejection: Option<Rejection<'a>>,
    /// Why the verdict or a detail is missing.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::displayed")]
    pub(crate) undecided: Option<GaveUp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::displayed")]
    pub(crate) trees: Option<TreeCount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) derivation: Option<Vec<Form<'a>>>,
    #[serde(flatten)]
    pub(crate) repair: Option<Repair<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) table: Option<CykTable<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) tree: Option<NamedTree<'a>>,
}

/// The first place at which no word of the language can go on.
#[derive(Serialize)]
pub(crate) struct Rejection<'a> {
    /// From 0, in characters.
    pub(crate) offset: usize,
    #[serde(flatten)]
    pub(crate) place: Place,
    pub(crate) expected: Vec<Cow<'a, str>>,
    pub(crate) may_end: bool,
    /// What stands there. It is empty at the end.
    #[serde(skip)]
    pub(crate) span: Span,
}

/// A nearest word. All is `None` if the language is empty.
#[derive(Default, Serialize)]
pub(crate) struct Repair<'a> {
    repair: Option<Form<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) distance: Option<u64>,
    #[serde(skip)]
    pub(crate) sample: Option<Sample>,
}

pub(crate) struct CykTable<'a> {
    /// The text of each column.
    pub(crate) pieces: Vec<&'a str>,
    /// Those that are not empty, row by row.
    pub(crate) cells: Vec<Cell<'a>>,
}

/// The variables that derive the terminals `from` to `to`, counted from 1.
#[derive(Serialize)]
pub(crate) struct Cell<'a> {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) variables: Names<'a, Variable>,
}

impl Serialize for CykTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.cells.serialize(serializer)
    }
}

impl<'a> Parse<'a> {
    /// The verdict and each detail get a copy of `budget`, so that one costly detail spares the rest.
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        start: Variable,
        word: &'a Word,
        details: Details,
        budget: &Budget,
    ) -> Self {
        let subject = || match word.origin {
            Origin::File => "the text".to_owned(),
            Origin::Typed | Origin::Line(_) => shown(&word.sample),
        };
        let trial = match Trial::run(snapshot, start, &word.sample, &mut budget.clone()) {
            Ok(trial) => trial,
            Err(cause) => {
                let message = Some(undecided_about(&subject(), cause));
                return Self { undecided: Some(cause), message, ..Self::default() };
            }
        };
        let rejection = trial.rejection.as_ref();
        let mut answer = Self {
            accepted: Some(rejection.is_none()),
            rejection: rejection.map(|found| Rejection::new(snapshot, &trial, found, word.origin)),
            message: details.message.then(|| trial.message_about(&subject(), &mut budget.clone())),
            ..Self::default()
        };
        if details.count {
            answer.trees = answer.reached(trial.count(&mut budget.clone()));
        }
        if details.tree || details.derivation {
            answer.add_tree(snapshot, &trial, details, &mut budget.clone());
        }
        if details.repair {
            let nearest = answer.reached(trial.repair(&mut budget.clone()));
            answer.repair = nearest.map(|nearest| Repair::new(snapshot, nearest));
        }
        if details.table {
            let table = answer.reached(trial.table(&mut budget.clone()));
            answer.table = table.map(|table| CykTable::new(snapshot, &trial, table));
        }
        answer
    }

    fn add_tree(
        &mut self,
        snapshot: &'a Snapshot,
        trial: &Trial,
        details: Details,
        budget: &mut Budget,
    ) {
        let Some(Some(tree)) = self.reached(trial.tree(budget)) else { return };
        let grammar = snapshot.grammar();
        let derive =
            if details.rightmost { trial::rightmost_derivation } else { trial::derivation };
        if details.derivation
            && let Some(forms) = self.reached(derive(grammar, &tree))
        {
            self.derivation =
                Some(forms.into_iter().map(|symbols| Form { grammar, symbols }).collect());
        }
        if details.tree {
            self.tree = Some(NamedTree { grammar, tree });
        }
    }

    /// Notes why a detail is missing.
    fn reached<T>(&mut self, detail: Result<T, GaveUp>) -> Option<T> {
        detail.inspect_err(|&cause| self.undecided = Some(cause)).ok()
    }

    /// The verdict, if all that was asked for is there.
    pub(crate) fn complete_verdict(&self) -> Option<bool> {
        if self.undecided.is_some() { None } else { self.accepted }
    }
}

impl<'a> Rejection<'a> {
    fn new(
        snapshot: &'a Snapshot,
        trial: &Trial,
        found: &engine::Rejection,
        origin: Origin,
    ) -> Self {
        let (text, span) = (trial.text(), trial.failure(found));
        let mut place = Place::of(text, span.range().start);
        if let Origin::Line(line) = origin {
            place.line = line;
        }
        Self {
            offset: text[..span.range().start].chars().count(),
            place,
            expected: Possibilities::new(snapshot.printer()).names(&found.expected),
            may_end: found.may_end,
            span,
        }
    }
}

impl<'a> Repair<'a> {
    fn new(snapshot: &'a Snapshot, nearest: Option<Mended>) -> Self {
        let Some(Mended { symbols, sample, distance }) = nearest else { return Self::default() };
        let repair = Some(Form { grammar: snapshot.grammar(), symbols });
        Self { repair, distance: Some(distance), sample: Some(sample) }
    }
}

impl<'a> CykTable<'a> {
    fn new(snapshot: &'a Snapshot, trial: &Trial<'a>, table: Table) -> Self {
        let cells = table.into_iter().map(|((from, to), variables)| Cell {
            from: from as usize + 1,
            to: to as usize,
            variables: Names::new(snapshot.grammar(), variables),
        });
        Self { pieces: trial.pieces().collect(), cells: cells.collect() }
    }
}

/// Tests a word that is cut already. `None` in it is a terminal that the grammar lacks.
pub(crate) fn reject_terminals(
    snapshot: &Snapshot,
    word: impl Iterator<Item = Option<Symbol>>,
    budget: &mut Budget,
) -> Result<Option<engine::Rejection>, GaveUp> {
    let mut is_whole = true;
    let mut lattice = Lattice::line(word.map_while(|terminal| {
        is_whole = terminal.is_some();
        terminal
    }));
    if !is_whole {
        // No edge leads to this new last state.
        lattice.hops.push_row([]);
    }
    Ok(snapshot.model.recognise(snapshot.grammar().start(), &lattice, budget)?.err())
}
