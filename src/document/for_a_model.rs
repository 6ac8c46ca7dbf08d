//! A file as GBNF that llama.cpp loads, with the same texts.

use super::Snapshot;
use super::tokens::without_pattern;
use crate::analysis::Model;
use crate::analysis::left_recursion::{LeftRecursion, repetitions};
use crate::analysis::texts::text_grammar;
use crate::analysis::transform::{Form, transform};
use crate::automata::Texts;
use crate::formats::FileFormat;
use crate::formats::gbnf::{self, Tokens};
use crate::grammar::{Builder, Grammar};
use crate::support::{Budget, GaveUp};
use crate::syntax::scan::ScanMode;
use crate::syntax::{Check, Claim};

pub(super) struct Export {
    pub(super) text: String,
    pub(super) spelt_by_name: Vec<String>,
}

/// The error says why there is none.
pub(super) fn export(snapshot: &Snapshot, budget: &mut Budget) -> Result<Export, String> {
    let too_large = |cause| format!("the grammar is too large for GBNF: {cause}");
    let model = over_texts(snapshot, budget)
        .and_then(|grammar| top_down(grammar, budget))
        .map_err(too_large)?;
    if !model.facts.is_productive(model.grammar.start()) {
        return Err("GBNF cannot hold a grammar without any text".to_owned());
    }
    let tokens = if snapshot.format == FileFormat::Gbnf { Tokens::OfAModel } else { Tokens::Texts };
    let mut text = gbnf::write(&model, tokens);
    for (index, check) in
        snapshot.outline.checks.iter().filter(|check| is_about_texts(snapshot, check)).enumerate()
    {
        text.extend([
            if index == 0 { "\n#" } else { "#" },
            check.text.trim_start_matches('#'),
            "\n",
        ]);
    }
    let grammar = snapshot.grammar();
    let bare =
        without_pattern(snapshot, grammar.start()).into_iter().filter(|_| tokens == Tokens::Texts);
    let spelt_by_name = bare.map(|token| grammar.name(token).to_owned()).collect();
    Ok(Export { text, spelt_by_name })
}

/// A grammar whose words are the texts of the file.
fn over_texts(snapshot: &Snapshot, budget: &mut Budget) -> Result<Grammar, GaveUp> {
    let (scanner, mode, lexicon) =
        (snapshot.scanner(), snapshot.scan_mode, &snapshot.outline.lexicon);
    let are_words_texts = mode != ScanMode::Tokens
        && scanner.skips(mode).is_empty()
        && lexicon.patterns.is_empty()
        && lexicon.aliases.is_empty();
    if are_words_texts {
        return Ok(snapshot.grammar().with_one_entry());
    }
    let letters = scanner.letters(mode, Vec::new())?;
    let names = Vec::from_iter(letters.iter().map(|letter| letters.spell(&[letter])));
    let texts = Texts::new(scanner.transducer(mode, &letters, budget)?, budget)?;
    let over_letters = text_grammar(&snapshot.model, &texts, &names, budget)?;
    // The same, with all the members of each letter.
    let mut builder = Builder::default();
    letters.iter().for_each(|letter| _ = builder.part(letters.members(letter).clone()));
    builder.copy_variables(&over_letters);
    for rule in over_letters.rules() {
        builder.rule(over_letters.head(rule), over_letters.body(rule).iter().copied());
    }
    Ok(builder.finish(over_letters.start(), &[]))
}

/// The rules stay as they are, unless a parser that works from the top down would loop in them.
fn top_down(grammar: Grammar, budget: &mut Budget) -> Result<Model, GaveUp> {
    let model = Model::new(grammar);
    let facts = &model.facts;
    let loops = repetitions(&model)
        .any(|(helper, operand)| facts.is_useful(helper) && facts.is_nullable(operand))
        || LeftRecursion::new(&model).firsts.iter().any(|&first| facts.is_reachable(first));
    if !loops {
        return Ok(model);
    }
    transform(&model.grammar, Form::NoLeftRecursion, &[], budget).map(Model::new)
}

fn is_about_texts(snapshot: &Snapshot, check: &Check) -> bool {
    snapshot.outline.mentions_in(check.span).is_empty()
        && match &check.claim {
            Claim::Sample { sample, .. } => sample.parts().count() <= 1,
            claim => matches!(claim, Claim::Text(..)),
        }
}
