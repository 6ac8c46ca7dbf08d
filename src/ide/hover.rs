//! Hover: a variable's rule and facts, the verdict on a word, the evidence for an assertion.
//!
//! An editor shows the diagnostics at the cursor beside the hover, so it says only what they do not.

use super::labels::Named;
use super::{navigation, why};
use crate::analysis::Language;
use crate::analysis::left_recursion::LeftRecursion;
use crate::document::left_recursion::Cycle;
use crate::document::possible::Possibilities;
use crate::document::trial::{self, Trial};
use crate::document::{Snapshot, outcomes, summary};
use crate::grammar::{Symbol, Terminal, Tree, TreeEvent, Variable};
use crate::render::markdown::{self, Block};
use crate::render::tree_text;
use crate::support::{Budget, Cancel};
use crate::syntax::print::{code, counted, list};
use crate::syntax::scan::Sample;
use crate::syntax::{Claim, Code, Diagnostic, Span};

/// Hover is to feel instant, so it tries less hard than the diagnostics do.
const STEPS: u64 = Budget::DIRECTIVE / 4;

pub(crate) struct Hover {
    pub(crate) span: Span,
    blocks: Vec<Block>,
}

impl Hover {
    pub(crate) fn render(&self, is_markdown: bool) -> String {
        markdown::page(&self.blocks, is_markdown)
    }
}

/// The codes of the diagnostics at the cursor.
#[derive(Default)]
struct Said(Vec<Code>);

impl Said {
    fn any(&self, codes: &[Code]) -> bool {
        codes.iter().any(|code| self.0.contains(code))
    }
}

/// `shown` are the diagnostics that the editor has for the file.
pub(crate) fn hover(
    snapshot: &Snapshot,
    offset: u32,
    shown: &[Diagnostic],
    cancel: &Cancel,
) -> Option<Hover> {
    if snapshot.outline.is_blank {
        return None;
    }
    let here = shown.iter().filter(|diagnostic| diagnostic.span.touches(Span::at(offset)));
    let said = Said(here.map(|diagnostic| diagnostic.code).collect());
    let (span, blocks) = describe(snapshot, offset, &said, cancel)?;
    (!blocks.is_empty()).then_some(Hover { span, blocks })
}

fn describe(
    snapshot: &Snapshot,
    offset: u32,
    said: &Said,
    cancel: &Cancel,
) -> Option<(Span, Vec<Block>)> {
    let budget = Budget::new(STEPS).cancelled_by(cancel);
    if let Some(named) = Named::at(snapshot, offset) {
        return Some((named.here.span, named.describe(snapshot)));
    }
    if let Some(mention) = snapshot.outline.mention_at(offset) {
        match mention.symbol {
            Symbol::Variable(variable) => {
                return Some((mention.span, describe_variable(snapshot, variable, said)));
            }
            Symbol::Terminal(_) if said.any(&[Code::ImplicitToken]) => return None,
            Symbol::Terminal(token) if snapshot.grammar().is_token(token) => {
                return Some((mention.span, describe_token(snapshot, token)));
            }
            Symbol::Terminal(_) => {}
        }
    }
    let Some(index) = snapshot.outline.check_at(offset) else {
        let (span, sample) = navigation::quoted_in_comment(snapshot, offset)?;
        let start = snapshot.grammar().start();
        return Some((span, describe_word(snapshot, start, &sample, &Said::default(), &budget)));
    };
    if said.any(&[Code::Undecided]) {
        return None;
    }
    let check = &snapshot.outline.checks[index];
    if let Claim::Sample { sample, .. } = &check.claim {
        return Some((check.span, describe_word(snapshot, check.start, sample, said, &budget)));
    }
    let outcome = outcomes::outcome(snapshot, index, cancel)?;
    let mut blocks = Vec::new();
    if said.0.is_empty() {
        blocks.push(Block::Prose(outcome.message.clone()));
    }
    blocks.extend(outcome.trees.iter().map(|tree| drawn(snapshot, tree)));
    Some((check.span, blocks))
}

fn drawn(snapshot: &Snapshot, tree: &Tree) -> Block {
    Block::Drawing(tree_text::draw(snapshot.printer(), tree, 60))
}

/// The verdict is always there, in a few words. Its reason is left to a diagnostic that has it.
fn describe_word(
    snapshot: &Snapshot,
    start: Variable,
    sample: &Sample,
    said: &Said,
    budget: &Budget,
) -> Vec<Block> {
    let trial = match Trial::run(snapshot, start, sample, &mut budget.clone()) {
        Ok(trial) => trial,
        Err(cause) => return vec![Block::Prose(trial::undecided_message(sample, cause))],
    };
    let is_said = said.any(&[Code::SampleFailed, Code::AmbiguousSample]);
    let mut verdict = match (is_said, &trial.rejection) {
        (false, _) => trial.message(&mut budget.clone()),
        (true, None) => "This word is derivable".to_owned(),
        (true, Some(_)) => "This word is not derivable".to_owned(),
    };
    if trial.rejection.is_some() {
        let repair = trial.repair(&mut budget.clone()).ok().flatten();
        let nearest = repair.map(|mended| {
            let edits = counted(mended.distance, "edit");
            format!("Nearest word: {} ({edits})", trial::shown(&mended.sample))
        });
        return [Some(verdict), nearest].into_iter().flatten().map(Block::Prose).collect();
    }
    let trees = trial.trees(&mut budget.clone()).unwrap_or_default();
    if trees.len() > 1 && said.any(&[Code::AmbiguousSample]) {
        verdict += " in these ways:";
    } else if trees.len() > 1 {
        let count = trial.count(&mut budget.clone()).ok();
        verdict += &format!(", with {}", trial::briefly_counted_trees(count.as_ref()));
    }
    let mut blocks = vec![Block::Prose(verdict)];
    blocks.extend(trees.iter().map(|tree| drawn(snapshot, tree)));
    if let [tree] = &trees[..] {
        blocks.extend(short_derivation(snapshot, tree).map(Block::Prose));
    }
    blocks
}

/// The derivation, if it fits on a line.
fn short_derivation(snapshot: &Snapshot, tree: &Tree) -> Option<String> {
    let grammar = snapshot.grammar();
    let steps = tree.events().iter().filter(|event| matches!(event, TreeEvent::Open(_)));
    if tree.events().len() >= 100 || steps.count() > 8 {
        return None;
    }
    let forms =
        tree.sentential_forms(grammar).map(|form| tree_text::form(snapshot.printer(), &form));
    let line = Vec::from_iter(forms).join(" ⇒ ");
    (line.chars().count() < 120).then(|| code(&line))
}

fn describe_token(snapshot: &Snapshot, token: Terminal) -> Vec<Block> {
    let patterns = snapshot.outline.lexicon.patterns.iter().filter(|(owner, _)| *owner == token);
    let patterns =
        list(patterns.map(|(_, pattern)| code(&format!("/{}/", pattern.source))), 4, "or");
    let how = if patterns.is_empty() {
        "samples write by its name".to_owned()
    } else {
        format!("matches {patterns}")
    };
    vec![Block::Prose(format!("{} is a token that {how}", code(snapshot.grammar().name(token))))]
}

fn describe_variable(snapshot: &Snapshot, variable: Variable, said: &Said) -> Vec<Block> {
    if !snapshot.is_defined(variable) {
        let message = format!("{} has no rule, so it derives no word", snapshot.name(variable));
        let is_said = said.any(&[Code::UndefinedVariable]);
        return if is_said { Vec::new() } else { vec![Block::Prose(message)] };
    }
    let facts = facts(snapshot, variable, said).into_iter().map(Block::Prose);
    std::iter::once(Block::Rules(rule(snapshot, variable))).chain(facts).collect()
}

/// On one line if that is short, else with an alternative a line.
fn rule(snapshot: &Snapshot, variable: Variable) -> String {
    const MAX_ALTERNATIVES: usize = 8;
    const SHORT_LINE: usize = 60;
    const LONG_LINE: usize = 120;
    let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
    let (name, rules) = (grammar.name(variable), grammar.rules_of(variable));
    let clipped = |text: String| match text.char_indices().nth(LONG_LINE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    };
    let bodies = rules.iter().take(MAX_ALTERNATIVES).map(|&rule| grammar.body(rule));
    let bodies: Vec<String> =
        bodies.map(|body| clipped(printer.form(&body[..body.len().min(LONG_LINE + 1)]))).collect();
    let name = clipped(name.to_owned());
    let mut text = format!("{name} → {}", bodies.join(printer.notation.bar()));
    if text.chars().count() > SHORT_LINE {
        let bar = format!("\n{}{}", " ".repeat(name.chars().count()), printer.notation.bar());
        text = format!("{name} → {}", bodies.join(&bar));
    }
    if rules.len() > MAX_ALTERNATIVES {
        text += &format!("\n# and {} more", rules.len() - MAX_ALTERNATIVES);
    }
    text
}

/// That a variable is productive or not nullable goes without saying.
fn facts(snapshot: &Snapshot, variable: Variable, said: &Said) -> Vec<String> {
    let (facts, language) = (&snapshot.model.facts, snapshot.model.language_of(variable));
    let mut lines = Vec::new();
    if !facts.is_reachable(variable) {
        if !said.any(&[Code::UnreachableVariable]) {
            lines.push("No entry point leads to it".to_owned());
        }
    } else if language != Language::Empty
        && !facts.is_needed(variable)
        && !said.any(&[Code::UselessVariable])
    {
        lines.push("It is in no derivation of a word".to_owned());
    }
    lines.extend(why::reached(snapshot, variable).map(|how| format!("It is reached {how}")));
    if facts.is_nullable(variable) && !said.any(&[Code::NullableVariable]) {
        lines.push(format!("It is nullable: {}", summary::vanishing(snapshot, variable)));
    }
    if !said.any(&[Code::CyclicVariable, Code::NotPortable])
        && let Some(cycle) = Cycle::of(snapshot, &LeftRecursion::new(&snapshot.model), variable)
    {
        lines.push(format!("It is left-recursive, {}", cycle.reason()));
    }
    let language_is_said = said.any(&[
        Code::UnproductiveVariable,
        Code::EmptyLanguage,
        Code::FiniteLanguage,
        Code::InfiniteLanguage,
    ]);
    let (words, are_all) = match language {
        Language::Empty => (Vec::new(), false),
        _ => summary::shortest_words(snapshot, variable, 5),
    };
    if !language_is_said && !are_all {
        lines.push(format!("Its language is {}", why::extent(snapshot, variable)));
    }
    match (language, are_all) {
        (Language::Empty, _) => return lines,
        (_, true) => lines.push(format!("Words: {}", words.join(", "))),
        (_, false) => lines.push(format!("Shortest words: {}, …", words.join(", "))),
    }
    lines.extend(first_and_follow(snapshot, variable));
    lines
}

fn first_and_follow(snapshot: &Snapshot, variable: Variable) -> impl Iterator<Item = String> {
    let sets = snapshot.first_follow();
    let first = sets.first(variable).into_iter().map(Some).collect();
    let possibilities = Possibilities::new(snapshot.printer());
    let sets = [("FIRST", first), ("FOLLOW", sets.follow(variable))];
    let filled = sets.into_iter().filter(|(_, members)| !members.is_empty());
    filled.map(move |(title, members)| {
        let names = possibilities.names_or_end(&members).into_iter();
        let names = names.map(|name| name.map_or("the end".to_owned(), |name| code(&name)));
        format!("{title}: {}", list(names, 20, "and"))
    })
}
