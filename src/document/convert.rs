//! A file in another format or form, with what that loses: `prestar convert` and `transform`.

use super::losses::{Loss, Losses, Written};
use super::transformed::transformed;
use super::{Snapshot, for_a_model};
use crate::analysis::pushdown::from_grammar;
use crate::analysis::transform::Form;
use crate::formats::automaton::write_pushdown;
use crate::formats::{FileFormat, MAX_LISTED, bison, cfg, nltk};
use crate::support::{Budget, GaveUp};
use crate::syntax::{Check, Claim, Edit, Reading};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Cfg,
    Pda,
    Nltk,
    Bison,
    Gbnf,
}

pub(crate) struct Conversion {
    pub(crate) text: String,
    /// Whether the language has no word, which the text hardly shows.
    pub(crate) is_empty: bool,
    pub(crate) losses: Losses,
    /// The tokens without a pattern, where the result has only texts.
    pub(crate) spelt_by_name: Vec<String>,
}

impl Conversion {
    /// The error says why the target cannot hold the grammar.
    pub(crate) fn to_format(snapshot: &Snapshot, target: Target) -> Result<Self, String> {
        let (text, written) = match target {
            Target::Gbnf => return Self::to_gbnf(snapshot),
            Target::Cfg => (quoted(snapshot), Written::Cfg),
            Target::Pda => (automaton(snapshot), Written::Foreign(FileFormat::Pushdown)),
            Target::Nltk => (nltk::write(snapshot.grammar()), Written::Nltk),
            Target::Bison => {
                let text = bison::write(&snapshot.model).map_err(|cause| cause.to_string())?;
                (text, Written::Foreign(FileFormat::Bison))
            }
        };
        let mut conversion = Self::new(snapshot, text, written);
        if let Some(automaton) = &snapshot.outline.origin.pushdown
            && target != Target::Pda
        {
            let comment = if target == Target::Bison { "//" } else { "#" };
            let acceptance = automaton.acceptance.name();
            let line = format!("{comment} From an automaton that accepts by {acceptance}.\n");
            conversion.text.insert_str(0, &line);
        }
        Ok(conversion)
    }

    fn to_gbnf(snapshot: &Snapshot) -> Result<Self, String> {
        let export = for_a_model::export(snapshot, &mut Budget::new(Budget::COMMAND))?;
        let mut conversion = Self::new(snapshot, export.text, Written::Foreign(FileFormat::Gbnf));
        // All that cuts a text is spelt out in the rules.
        conversion.losses.renamed.clear();
        conversion.losses.dropped.retain(|loss| {
            !matches!(
                loss,
                Loss::Patterns(_) | Loss::Skips | Loss::ScanMode | Loss::Aliases | Loss::Classes
            )
        });
        Ok(Self { spelt_by_name: export.spelt_by_name, ..conversion })
    }

    pub(crate) fn to_form(
        snapshot: &Snapshot,
        form: Form,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Ok(Self::new(snapshot, transformed(snapshot, form, budget)?, Written::Cfg))
    }

    fn new(source: &Snapshot, text: String, written: Written) -> Self {
        let is_empty = !source.model.facts.is_productive(source.grammar().start());
        Self {
            is_empty,
            losses: Losses::new(source, &text, written),
            text,
            spelt_by_name: Vec::new(),
        }
    }
}

/// A `.cfg` file keeps its comments and its layout, unless quotes would give those a new meaning.
fn quoted(snapshot: &Snapshot) -> String {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    if let Some(edits) = snapshot.source.requoted(grammar, outline, Reading::Literal) {
        let text = Edit::apply(snapshot.text(), &edits);
        let reread = FileFormat::Cfg.read(&text);
        if reread.outline.fatal_problem().is_none() && reread.grammar == *grammar {
            return text;
        }
    }
    cfg::write(grammar, Some((grammar, outline)))
}

/// With the samples and assertions that speak of the language alone.
fn automaton(snapshot: &Snapshot) -> String {
    let outline = &snapshot.outline;
    let mut text = match &outline.origin.pushdown {
        Some(automaton) => write_pushdown(automaton, &outline.lexicon),
        None => write_pushdown(
            &from_grammar(&snapshot.grammar().without_atoms(MAX_LISTED)),
            &outline.lexicon,
        ),
    };
    let is_about_language = |check: &&Check| {
        outline.mentions_in(check.span).iter().all(|named| named.symbol.terminal().is_some())
            && !matches!(check.claim, Claim::Property(property) if property.is_about_rules())
    };
    for (index, check) in outline.checks.iter().filter(is_about_language).enumerate() {
        text.extend([if index == 0 { "\n" } else { "" }, &check.text, "\n"]);
    }
    text
}
