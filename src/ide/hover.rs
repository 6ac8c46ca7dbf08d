//! Hover: the facts of a variable, the verdict on a word, the outcome of an assertion.

use super::trial::{self, Trial};
use super::{Snapshot, navigation, outcomes, summary, tree_text};
use crate::analysis::Language;
use crate::grammar::{Symbol, Terminal, Tree, Variable};
use crate::support::{Budget, Cancel};
use crate::syntax::print::{code, counted, list, longest_backtick_run};
use crate::syntax::scan::Sample;
use crate::syntax::{Claim, Span};

/// Hover is to feel instant, so it tries less hard than the diagnostics do.
const STEPS: u64 = Budget::DIRECTIVE / 4;

pub(crate) struct Hover {
    pub(crate) span: Span,
    blocks: Vec<Block>,
}

enum Block {
    /// The author's text in it is in code spans.
    Prose(String),
    Verbatim(String),
}

impl Hover {
    pub(crate) fn render(&self, is_markdown: bool) -> String {
        let blocks = self.blocks.iter().map(|block| match block {
            Block::Verbatim(text) if is_markdown => {
                let fence = "`".repeat(longest_backtick_run(text).max(2) + 1);
                format!("{fence}text\n{text}\n{fence}")
            }
            Block::Prose(text) | Block::Verbatim(text) => text.clone(),
        });
        Vec::from_iter(blocks).join("\n\n")
    }
}

pub(crate) fn hover(snapshot: &Snapshot, offset: u32, cancel: &Cancel) -> Option<Hover> {
    if snapshot.outline.is_blank {
        return None;
    }
    let budget = Budget::new(STEPS).cancelled_by(cancel);
    if let Some(mention) = snapshot.outline.mention_at(offset) {
        let blocks = match mention.symbol {
            Symbol::Variable(variable) => Some(describe_variable(snapshot, variable)),
            Symbol::Terminal(terminal) => {
                snapshot.grammar().is_token(terminal).then(|| describe_token(snapshot, terminal))
            }
        };
        if let Some(blocks) = blocks {
            return Some(Hover { span: mention.span, blocks });
        }
    }
    if let Some(index) = snapshot.outline.check_at(offset) {
        let check = &snapshot.outline.checks[index];
        let blocks = match &check.claim {
            Claim::Sample { sample, .. } => describe_word(snapshot, check.start, sample, &budget),
            _ => {
                let outcome = outcomes::outcome(snapshot, index, cancel)?;
                let trees = outcome.trees.iter().map(|tree| drawn(snapshot, tree));
                std::iter::once(Block::Prose(outcome.message.clone())).chain(trees).collect()
            }
        };
        return Some(Hover { span: check.span, blocks });
    }
    let (span, sample) = navigation::quoted_in_comment(snapshot, offset)?;
    Some(Hover {
        span,
        blocks: describe_word(snapshot, snapshot.grammar().start(), &sample, &budget),
    })
}

fn drawn(snapshot: &Snapshot, tree: &Tree) -> Block {
    Block::Verbatim(tree_text::draw(snapshot.printer(), tree, 60))
}

fn describe_word(
    snapshot: &Snapshot,
    start: Variable,
    sample: &Sample,
    budget: &Budget,
) -> Vec<Block> {
    let trial = match Trial::run(snapshot, start, sample, &mut budget.clone()) {
        Ok(trial) => trial,
        Err(cause) => return vec![Block::Prose(trial::undecided_message(sample, cause))],
    };
    let mut verdict = trial.message(&mut budget.clone());
    if trial.rejection.is_some() {
        let repair = trial.repair(&mut budget.clone()).ok().flatten();
        let nearest = repair.map(|it| {
            format!("Nearest word: {} ({})", trial::shown(&it.sample), counted(it.distance, "edit"))
        });
        return [Some(verdict), nearest].into_iter().flatten().map(Block::Prose).collect();
    }
    let trees = trial.trees(&mut budget.clone()).unwrap_or_default();
    if trees.len() > 1 {
        let count = trial.count(&mut budget.clone()).ok().map(|count| trial::counted_trees(&count));
        verdict += &format!(
            ", with {}",
            count.filter(|it| it.len() < 40).as_deref().unwrap_or("many trees")
        );
    }
    let mut blocks = vec![Block::Prose(verdict)];
    blocks.extend(trees.iter().map(|tree| drawn(snapshot, tree)));
    if let [tree] = &trees[..] {
        let short = tree.events().len() < 100 && tree.rewrites(snapshot.grammar()).len() <= 8;
        let forms = short.then(|| {
            Vec::from_iter(
                tree.sentential_forms(snapshot.grammar()).map(|it| snapshot.printer().form(&it)),
            )
        });
        blocks.extend(
            forms
                .map(|forms| forms.join(" ⇒ "))
                .filter(|it| it.chars().count() < 120)
                .map(|it| Block::Prose(code(&it))),
        );
    }
    blocks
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

fn describe_variable(snapshot: &Snapshot, variable: Variable) -> Vec<Block> {
    const MAX_RULES: usize = 8;
    let (grammar, facts, printer) = (snapshot.grammar(), &snapshot.model.facts, snapshot.printer());
    let (name, rules) = (snapshot.name(variable), grammar.rules_of(variable));
    if rules.is_empty() {
        return vec![Block::Prose(format!("{name} has no rule, so it derives no word"))];
    }
    let clipped = |line: String| {
        if line.chars().nth(120).is_some() {
            line.chars().take(120).chain(['…']).collect()
        } else {
            line
        }
    };
    let mut lines: Vec<String> =
        rules.iter().take(MAX_RULES).map(|&rule| clipped(printer.rule(rule))).collect();
    lines.extend(
        (rules.len() > MAX_RULES).then(|| format!("… and {} more", rules.len() - MAX_RULES)),
    );
    let yes_or = |holds, yes, no| if holds { yes } else { no };
    let mut prose = vec![format!(
        "{name} is {}, {}, {} and {}",
        yes_or(facts.is_productive(variable), "productive", "unproductive"),
        yes_or(facts.is_reachable(variable), "reachable", "unreachable"),
        yes_or(facts.is_useful(variable), "useful", "useless"),
        if facts.is_nullable(variable) {
            format!("nullable: {}", summary::vanishing(snapshot, variable))
        } else {
            "not nullable".to_owned()
        },
    )];
    prose.push(summary::language(snapshot, variable).replacen("the language", "Its language", 1));
    if snapshot.model.language_of(variable) != Language::Empty {
        let sets = snapshot.first_follow();
        let set = |members: Vec<Option<Terminal>>| {
            let names = members
                .into_iter()
                .map(|it| it.map_or("the end".to_owned(), |it| code(grammar.name(it))));
            Some(list(names, 20, "and")).filter(|it| !it.is_empty()).unwrap_or("nothing".to_owned())
        };
        prose.push(format!("Shortest words: {}", summary::word_list(snapshot, variable, 5)));
        prose.push(format!("FIRST: {}", set(sets.first(variable).into_iter().map(Some).collect())));
        prose.push(format!("FOLLOW: {}", set(sets.follow(variable))));
    }
    prose.into_iter().map(Block::Prose).chain([Block::Verbatim(lines.join("\n"))]).collect()
}
