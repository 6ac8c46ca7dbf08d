//! All that was asked about one word, as JSON and as text.

use serde_json::{Map, Value, json};

use super::reason::Place;
use super::{Mended, Trial, counted_trees, shown, undecided_about};
use crate::analysis::table::Table;
use crate::document::{Snapshot, tree_text};
use crate::engine::TreeCount;
use crate::grammar::{Symbol, Tree, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::Span;
use crate::syntax::print::counted;
use crate::syntax::scan::Sample;

/// What to work out beyond the verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Details {
    pub(crate) message: bool,
    pub(crate) count: bool,
    pub(crate) tree: bool,
    pub(crate) derivation: bool,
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

pub(crate) struct Report<'a> {
    snapshot: &'a Snapshot,
    origin: Origin,
    /// `None` if not even the verdict was reached.
    trial: Option<Trial<'a>>,
    /// Why the verdict or a detail is missing.
    pub(crate) gave_up: Option<GaveUp>,
    pub(crate) message: Option<String>,
    pub(crate) count: Option<TreeCount>,
    pub(crate) tree: Option<Tree>,
    derivation: Option<Vec<Vec<Symbol>>>,
    repair: Option<Option<Mended>>,
    table: Option<Table>,
}

impl<'a> Report<'a> {
    /// The verdict and each detail get a copy of `budget`, so that one costly detail spares the rest.
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        start: Variable,
        sample: &'a Sample,
        details: Details,
        budget: &Budget,
    ) -> Self {
        Self::with_origin(snapshot, start, sample, Origin::Typed, details, budget)
    }

    pub(crate) fn with_origin(
        snapshot: &'a Snapshot,
        start: Variable,
        sample: &'a Sample,
        origin: Origin,
        details: Details,
        budget: &Budget,
    ) -> Self {
        let subject = || if origin == Origin::File { "the text".to_owned() } else { shown(sample) };
        let mut report = Self {
            snapshot,
            origin,
            trial: None,
            gave_up: None,
            message: None,
            count: None,
            tree: None,
            derivation: None,
            repair: None,
            table: None,
        };
        let trial = match Trial::run(snapshot, start, sample, &mut budget.clone()) {
            Ok(trial) => trial,
            Err(cause) => {
                return Self {
                    gave_up: Some(cause),
                    message: Some(undecided_about(&subject(), cause)),
                    ..report
                };
            }
        };
        report.message =
            details.message.then(|| trial.message_about(&subject(), &mut budget.clone()));
        report.count = report.detail(details.count, || trial.count(&mut budget.clone()));
        let first_tree = || trial.tree(&mut budget.clone());
        if let Some(tree) = report.detail(details.tree || details.derivation, first_tree).flatten()
        {
            report.derivation = report
                .detail(details.derivation, || tree_text::derivation(snapshot.grammar(), &tree));
            report.tree = details.tree.then_some(tree);
        }
        report.repair = report.detail(details.repair, || trial.repair(&mut budget.clone()));
        report.table = report.detail(details.table, || trial.table(&mut budget.clone()));
        Self { trial: Some(trial), ..report }
    }

    fn detail<T>(
        &mut self,
        is_wanted: bool,
        work: impl FnOnce() -> Result<T, GaveUp>,
    ) -> Option<T> {
        is_wanted.then(work)?.inspect_err(|&cause| self.gave_up = Some(cause)).ok()
    }

    pub(crate) fn is_accepted(&self) -> Option<bool> {
        self.trial.as_ref().map(|trial| trial.rejection.is_none())
    }

    /// The stretch of a rejected word with which no word can go on, and where that begins.
    pub(crate) fn failure(&self) -> Option<(Span, Place)> {
        let trial = self.trial.as_ref()?;
        let span = trial.failure(trial.rejection.as_ref()?);
        let mut place = Place::of(trial.sample.text(), span.start as usize);
        if let Origin::Line(line) = self.origin {
            place.line = line;
        }
        Some((span, place))
    }

    /// One line.
    pub(crate) fn json(&self) -> String {
        let mut json = Value::from(self.fields()).to_string();
        if let Some(tree) = &self.tree {
            json.pop();
            json.extend([r#","tree":"#, &tree_text::json(self.snapshot.grammar(), tree), "}"]);
        }
        json
    }

    /// The fields of [`Self::json`] but the tree, which may be too deep for a `Value`.
    pub(crate) fn fields(&self) -> Map<String, Value> {
        let grammar = self.snapshot.grammar();
        let names =
            |symbols: &[Symbol]| Value::from_iter(symbols.iter().map(|&it| grammar.name(it)));
        let mut fields = Map::new();
        let mut add = |key: &str, value: Option<Value>| {
            fields.extend(value.map(|value| (key.to_owned(), value)))
        };
        add("accepted", Some(self.is_accepted().into()));
        if let Some((trial, rejection)) =
            self.trial.as_ref().and_then(|it| Some((it, it.rejection.as_ref()?)))
            && let Some((span, place)) = self.failure()
        {
            add("offset", Some(trial.sample.text()[..span.start as usize].chars().count().into()));
            add("line", Some(place.line.into()));
            add("column", Some(place.column.into()));
            add("expected", Some(grammar.names(&rejection.expected).into()));
            add("may_end", Some(rejection.may_end.into()));
        }
        add("undecided", self.gave_up.map(|cause| cause.to_string().into()));
        add("message", self.message.clone().map(Value::from));
        add("trees", self.count.as_ref().map(|count| count.to_string().into()));
        add(
            "derivation",
            self.derivation.as_ref().map(|forms| forms.iter().map(|form| names(form)).collect()),
        );
        add(
            "repair",
            self.repair.as_ref().map(|repair| repair.as_ref().map(|it| names(&it.symbols)).into()),
        );
        add("distance", self.repair.iter().flatten().next().map(|repair| repair.distance.into()));
        let cell = |(&(from, to), variables): (&(u32, u32), &Vec<Variable>)| json!({"from": from + 1, "to": to, "variables": Vec::from_iter(variables.iter().map(|&it| grammar.name(it)))});
        add("table", self.table.as_ref().map(|table| table.iter().map(cell).collect()));
        fields
    }

    pub(crate) fn text(&self) -> String {
        let printer = self.snapshot.printer();
        let mut first = self.message.clone().unwrap_or_default();
        first.extend(
            self.count
                .as_ref()
                .filter(|_| self.is_accepted() == Some(true))
                .map(|it| format!(", with {}", counted_trees(it))),
        );
        let mut parts = vec![first];
        parts.extend(self.tree.as_ref().map(|tree| tree_text::draw(printer, tree, usize::MAX)));
        parts.extend(self.derivation.as_ref().map(|forms| {
            format!("  {}", Vec::from_iter(forms.iter().map(|it| printer.form(it))).join("\n⇒ "))
        }));
        let repairs = self.repair.iter().flatten().filter(|repair| repair.distance > 0);
        parts.extend(repairs.map(|it| {
            format!("nearest word: {} ({})", shown(&it.sample), counted(it.distance, "edit"))
        }));
        parts.extend(
            self.table
                .as_ref()
                .zip(self.trial.as_ref())
                .map(|(table, trial)| self.table_text(table, trial)),
        );
        parts.extend(
            self.gave_up
                .filter(|_| self.trial.is_some())
                .map(|cause| format!("a detail is undecided: {cause}")),
        );
        parts.join("\n")
    }

    /// Row `i`, column `j` has the variables that derive terminals `i` to `j`.
    fn table_text(&self, table: &Table, trial: &Trial) -> String {
        const MAX_COLUMNS: u32 = 40;
        let (end, offsets) = (trial.scanned.lattice.end(), &trial.scanned.offsets);
        let names = |cell: &[Variable]| {
            Vec::from_iter(cell.iter().map(|&it| self.snapshot.grammar().name(it))).join(",")
        };
        if end > MAX_COLUMNS {
            return Vec::from_iter(
                table
                    .iter()
                    .map(|((from, to), cell)| format!("{}..{to}: {}", from + 1, names(cell))),
            )
            .join("\n");
        }
        let piece =
            |to: usize| trial.sample.text()[offsets[to - 1] as usize..offsets[to] as usize].trim();
        let header = std::iter::once(String::new())
            .chain((1..=end as usize).map(|to| format!("{to}:{}", piece(to))));
        let mut rows = vec![Vec::from_iter(header)];
        for from in 0..end {
            let cell = |to| {
                table
                    .get(&(from, to))
                    .map_or(if to > from { "·" } else { "" }.to_owned(), |it| names(it))
            };
            rows.push(std::iter::once((from + 1).to_string()).chain((1..=end).map(cell)).collect());
        }
        crate::syntax::print::columns(&rows)
    }
}
