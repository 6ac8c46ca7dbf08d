//! The picture for a place in a file: a variable's railroad diagram, or a sample's trees.

use super::labels::Named;
use super::navigation;
use crate::document::trial::{self, Trial};
use crate::document::{Snapshot, outcomes};
use crate::grammar::{Tree, TreeEvent, Variable};
use crate::render::prose::plain;
use crate::render::{picture, tree_text};
use crate::support::{Budget, Cancel};
use crate::syntax::print::Printer;
use crate::syntax::scan::Sample;
use crate::syntax::{Claim, Notation, Span};

pub(crate) struct Preview {
    pub(crate) title: String,
    /// For a sample or an assertion. It has code spans.
    pub(crate) verdict: Option<String>,
    /// SVG.
    pub(crate) picture: Option<String>,
    /// The picture as text.
    pub(crate) drawing: String,
    /// The variables that the picture may show.
    pub(crate) variables: Vec<Variable>,
}

impl Preview {
    pub(crate) fn text(&self) -> String {
        let drawing = self.picture.is_some().then(|| self.drawing.clone());
        Vec::from_iter(self.verdict.as_deref().map(plain).into_iter().chain(drawing)).join("\n\n")
    }
}

pub(crate) fn preview(snapshot: &Snapshot, offset: u32, cancel: &Cancel) -> Option<Preview> {
    within(snapshot, offset, picture::WIDTH, cancel)
}

/// A diagram is laid out for `width` pixels.
pub(super) fn within(
    snapshot: &Snapshot,
    offset: u32,
    width: u16,
    cancel: &Cancel,
) -> Option<Preview> {
    let outline = &snapshot.outline;
    // On a move, the state that it leaves.
    let line = Span::at(offset).lines(snapshot.text());
    let indent = line.of(snapshot.text()).find(|sign: char| !sign.is_whitespace()).unwrap_or(0);
    let state = |at| Named::at(snapshot, at)?.moves_as_rules(snapshot);
    if let Some(moves) = state(offset).or_else(|| state(line.start + indent as u32)) {
        return Some(Preview {
            variables: Vec::new(),
            ..of_variable(
                Printer { notation: Notation::Spaced, ..Printer::quoted(&moves) },
                moves.start(),
                width,
            )
        });
    }
    if let Some(variable) = outline
        .mention_at(offset)
        .and_then(|mention| mention.symbol.variable())
        .filter(|&variable| snapshot.is_defined(variable))
    {
        return Some(of_variable(snapshot.printer(), variable, width));
    }
    if let Some(index) = outline.check_at(offset) {
        let check = &outline.checks[index];
        return Some(match &check.claim {
            Claim::Sample { sample, .. } => of_word(snapshot, check.start, sample, cancel),
            _ => {
                let outcome = outcomes::outcome(snapshot, index, cancel)?;
                of_trees(snapshot, check.text.clone(), outcome.message.clone(), &outcome.trees)
            }
        });
    }
    match navigation::quoted_in_comment(snapshot, offset) {
        Some((_, sample)) => Some(of_word(snapshot, snapshot.grammar().start(), &sample, cancel)),
        None => Some(of_variable(snapshot.printer(), outline.definition_at(offset)?.head, width)),
    }
}

pub(super) fn of_variable(printer: Printer, variable: Variable, width: u16) -> Preview {
    let grammar = printer.grammar;
    let shown =
        grammar.reached_from([variable], |rule| grammar.owner(grammar.head(rule)) == variable);
    Preview {
        title: grammar.name(variable).to_owned(),
        verdict: None,
        picture: Some(picture::railroad_within(grammar, &[variable], width)),
        drawing: Vec::from_iter(grammar.rules_of(variable).iter().map(|&rule| printer.rule(rule)))
            .join("\n"),
        variables: grammar.named_variables().filter(|other| shown[other.index()]).collect(),
    }
}

fn of_word(snapshot: &Snapshot, start: Variable, sample: &Sample, cancel: &Cancel) -> Preview {
    let mut budget = Budget::new(Budget::DIRECTIVE).cancelled_by(cancel);
    let tried = Trial::run(snapshot, start, sample, &mut budget);
    let (verdict, trees) = match &tried {
        Ok(trial) => (trial.message(&mut budget), trial.trees(&mut budget).unwrap_or_default()),
        Err(cause) => (trial::undecided_message(sample, *cause), Vec::new()),
    };
    let verdict =
        verdict + if trees.len() > 1 { ", but ambiguous: these are two of its trees" } else { "" };
    let title = if sample.text().is_empty() {
        "ε".to_owned()
    } else {
        sample.text().chars().take(200).collect()
    };
    of_trees(snapshot, title, verdict, &trees)
}

fn of_trees(snapshot: &Snapshot, title: String, verdict: String, trees: &[Tree]) -> Preview {
    let grammar = snapshot.grammar();
    let heads = trees.iter().flat_map(Tree::events).filter_map(|event| match event {
        TreeEvent::Open(rule) => Some(grammar.head(*rule)),
        _ => None,
    });
    let drawn = trees.iter().map(|tree| tree_text::draw(snapshot.printer(), tree, 5000));
    Preview {
        title,
        verdict: Some(verdict),
        picture: (!trees.is_empty()).then(|| picture::trees(grammar, &Vec::from_iter(trees))),
        drawing: Vec::from_iter(drawn).join("\n\n"),
        variables: std::collections::BTreeSet::from_iter(heads).into_iter().collect(),
    }
}
