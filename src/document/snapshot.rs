//! One version of a file, with all that is known about it.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::Outcome;
use super::suggestions::Suggestions;
use crate::analysis::classes::ParserConflicts;
use crate::analysis::{Causes, FirstFollow, Model};
use crate::formats::FileFormat;
use crate::grammar::{Characters, Derived, Grammar, Variable};
use crate::support::{GaveUp, IndexVec};
use crate::syntax::names::{Speller, canonical};
use crate::syntax::print::{Printer, code};
use crate::syntax::scan::{ScanMode, Scanner};
use crate::syntax::{self, Earlier, Edit, Lexeme, Lowered, Mention, Outline, Role, Source, Span};

pub(crate) struct Snapshot {
    pub(crate) format: FileFormat,
    pub(crate) source: Box<dyn Source>,
    pub(crate) outline: Outline,
    pub(crate) model: Arc<Model>,
    pub(crate) scan_mode: ScanMode,
    scanner: Arc<OnceLock<Scanner>>,
    first_follow: Arc<OnceLock<FirstFollow>>,
    causes: Arc<OnceLock<Causes>>,
    pub(super) suggestions: Arc<Suggestions>,
    /// One for each of the outline's checks.
    pub(super) outcomes: Vec<Arc<OnceLock<Outcome>>>,
    /// Those of the parser that Bison makes, once they are known.
    pub(super) conflicts: Arc<OnceLock<Result<ParserConflicts, GaveUp>>>,
    /// Whether some rule is written twice, once that is known; and whether one may have been in the version before.
    pub(super) has_copies: OnceLock<bool>,
    pub(super) had_copies: bool,
    homes: IndexVec<Variable, Option<Mention>>,
}

impl Snapshot {
    /// A `.cfg` file.
    pub(crate) fn new(text: String) -> Self {
        Self::open(FileFormat::Cfg, text)
    }

    pub(crate) fn open(format: FileFormat, text: String) -> Self {
        let source = format.open(text);
        Self::assemble(syntax::read(&*source), format, source, None)
    }

    #[cfg(test)]
    pub(crate) fn of_bison(text: &str) -> Self {
        Self::open(FileFormat::Bison, text.to_owned())
    }

    /// Rules that no file holds.
    pub(crate) fn of_grammar(grammar: Grammar) -> Self {
        let lowered = Lowered { grammar, outline: Outline::default() };
        Self::assemble(lowered, FileFormat::Cfg, FileFormat::Cfg.open(String::new()), None)
    }

    /// Equal to opening `text`. What the edit cannot have changed is not worked out again.
    pub(crate) fn updated(&self, text: String) -> Self {
        self.followed_by(self.source.updated(text))
    }

    /// The same for a known edit, which spares comparing the texts.
    pub(crate) fn edited(&self, edit: &Edit) -> Self {
        self.followed_by(self.source.edited(edit))
    }

    fn followed_by(&self, source: Box<dyn Source>) -> Self {
        let earlier = Earlier { grammar: self.grammar(), outline: &self.outline };
        Self::assemble(syntax::read_after(&*source, earlier), self.format, source, Some(self))
    }

    /// Makes each of `characters` that is in a class a terminal of its own. Variables keep their numbers.
    pub(crate) fn set_apart(&mut self, characters: Vec<char>) {
        if self.grammar().has_atoms() {
            let source = self.source.updated(self.text().to_owned());
            let mut parsed = source.parse();
            parsed.set_apart(characters);
            *self =
                Self::assemble(syntax::read_parsed(&*source, parsed), self.format, source, None);
        }
    }

    /// Its grammar with a terminal for each part into which `sets` and its own classes cut the characters.
    /// `None` if that is past a limit.
    pub(super) fn grammar_telling(&self, sets: &[Characters]) -> Option<Grammar> {
        let mut parsed = self.source.parse();
        sets.iter().for_each(|set| _ = parsed.classes.number(set.clone()));
        let Lowered { grammar, outline } = syntax::read_parsed(&*self.source, parsed);
        (!outline.is_blank && outline.fatal_problem().is_none()).then_some(grammar)
    }

    fn assemble(
        Lowered { grammar, outline }: Lowered,
        format: FileFormat,
        source: Box<dyn Source>,
        earlier: Option<&Self>,
    ) -> Self {
        let same_rules = earlier.filter(|earlier| earlier.model.grammar == grammar);
        // A sample is cut as before only if the lexicon and the notation are the same too.
        let same_words = same_rules.filter(|earlier| {
            earlier.outline.lexicon == outline.lexicon
                && earlier.outline.notation() == outline.notation()
        });
        let known = same_words.into_iter().flat_map(|earlier| {
            earlier.outline.checks.iter().map(|check| &check.text).zip(&earlier.outcomes)
        });
        let known: FxHashMap<_, _> = known.collect();
        let outcomes = outline
            .checks
            .iter()
            .map(|check| known.get(&check.text).copied().cloned().unwrap_or_default());

        let homes = outline.own_homes(grammar.variables().len());
        let reshaped = earlier
            .filter(|_| same_rules.is_none())
            .and_then(|earlier| Some((earlier, grammar.reshaped_since(earlier.grammar())?)));
        let (model, same_variables) = match (same_rules, reshaped) {
            (Some(same), _) => (same.model.clone(), earlier),
            (None, Some((alike, rules))) => (Arc::new(alike.model.after(grammar, &rules)), earlier),
            (None, None) => (Arc::new(Model::new(grammar)), None),
        };
        let unfinished =
            |outline: &Outline| Vec::from_iter(outline.unfinished.iter().map(|it| it.0));
        let same_causes =
            same_variables.filter(|earlier| unfinished(&earlier.outline) == unfinished(&outline));
        let same_names = earlier.filter(|earlier| {
            !earlier.suggestions.is_empty() && earlier.known_names().eq(known_names(&model.grammar))
        });
        Self {
            suggestions: same_names.map(|same| same.suggestions.clone()).unwrap_or_default(),
            outcomes: outcomes.collect(),
            scan_mode: outline.lexicon.mode(&model.grammar),
            model,
            scanner: same_words.map(|same| same.scanner.clone()).unwrap_or_default(),
            first_follow: same_rules.map(|same| same.first_follow.clone()).unwrap_or_default(),
            causes: same_causes.map(|same| same.causes.clone()).unwrap_or_default(),
            conflicts: same_rules.map(|same| same.conflicts.clone()).unwrap_or_default(),
            has_copies: OnceLock::new(),
            had_copies: earlier.is_none_or(|earlier| earlier.has_copies.get() != Some(&false)),
            format,
            source,
            outline,
            homes,
        }
    }

    pub(crate) fn text(&self) -> &str {
        self.source.text()
    }

    /// Those of the whole file.
    pub(crate) fn lexemes(&self) -> Vec<Lexeme> {
        self.source.lexemes(Span::new(0, self.text().len()))
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.model.grammar
    }

    pub(crate) fn scanner(&self) -> &Scanner {
        self.scanner.get_or_init(|| Scanner::new(self.grammar(), &self.outline.lexicon))
    }

    pub(crate) fn first_follow(&self) -> &FirstFollow {
        self.first_follow.get_or_init(|| FirstFollow::new(&self.model))
    }

    pub(crate) fn causes(&self) -> &Causes {
        self.causes.get_or_init(|| {
            let unfinished = self.outline.unfinished.iter().map(|&(variable, _)| variable);
            let unfinished = FxHashSet::from_iter(unfinished);
            Causes::new(&self.model, |variable| unfinished.contains(&variable))
        })
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer { grammar: self.grammar(), notation: self.outline.notation(), scan: self.scan_mode }
    }

    /// The head of the variable's first rule, or else its first mention.
    pub(crate) fn home(&self, variable: Variable) -> Span {
        let variable = self.grammar().owner(variable);
        let first_rule = self.grammar().rules_of(variable).first();
        match (self.homes[variable], first_rule.and_then(|&rule| self.outline.kept_head(rule))) {
            (Some(own), Some(kept)) if own.role == Role::Head => own.span.min(kept),
            (own, kept) => kept.or(own.map(|own| own.span)).unwrap_or_default(),
        }
    }

    /// The variable's name as a code span.
    pub(crate) fn name(&self, variable: Variable) -> String {
        match self.grammar().derived(variable) {
            Some(Derived::Exception { .. }) => code(&self.printer().symbol(variable)),
            _ => code(self.grammar().name(variable)),
        }
    }

    pub(crate) fn is_defined(&self, variable: Variable) -> bool {
        !self.grammar().rules_of(variable).is_empty()
    }

    /// The variables with rules, and the tokens.
    pub(crate) fn known_names(&self) -> impl Iterator<Item = &str> {
        known_names(self.grammar())
    }

    /// The variable that a user names, with or without its `<>`; by default the start variable.
    pub(crate) fn variable(&self, name: Option<&str>) -> Result<Variable, String> {
        let Some(name) = name else { return Ok(self.grammar().start()) };
        let grammar = self.grammar();
        let find = |name: &str| match self.outline.notation().ignores_case() {
            true => grammar
                .named_variables()
                .find(|&each| grammar.name(each).eq_ignore_ascii_case(name)),
            false => grammar.find_variable(&canonical(name)),
        };
        find(name).or_else(|| find(&format!("<{name}>"))).ok_or_else(|| {
            let hint = Speller::new(self.known_names())
                .suggest(name)
                .map_or(String::new(), |near| format!("; did you mean {}?", code(near)));
            format!("the grammar has no variable {}{hint}", code(name))
        })
    }
}

fn known_names(grammar: &Grammar) -> impl Iterator<Item = &str> {
    let heads = grammar.named_variables().filter(|&head| !grammar.rules_of(head).is_empty());
    let tokens = grammar.terminals().filter(|&terminal| grammar.is_token(terminal));
    heads.map(|head| grammar.name(head)).chain(tokens.map(|token| grammar.name(token)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::outcomes;
    use crate::support::Cancel;

    #[test]
    fn an_edit_that_leaves_the_rules_alone_reruns_only_its_own_sample() {
        let old = Snapshot::new("S -> aSb | ε\n%accept ab\n%accept aabb\n".to_owned());
        (0..2).for_each(|index| _ = outcomes::outcome(&old, index, &Cancel::default()));
        let new = old.updated("# note\nS ->   aSb | ε\n%accept ab\n%accept aab\n".to_owned());
        assert!(Arc::ptr_eq(&old.model, &new.model));
        assert_eq!(Vec::from_iter(new.outcomes.iter().map(|it| it.get().is_some())), [true, false]);
        assert!(old.updated("S -> aSb | c\n%accept ab\n".to_owned()).outcomes[0].get().is_none());
    }

    #[test]
    fn an_edit_of_a_terminal_keeps_the_other_rules_and_the_causes() {
        let text: String =
            (0..100).map(|n| format!("A{n} -> 'x' A{} | ε\n", (n + 1) % 100)).collect();
        let old = Snapshot::new(text.clone());
        let new = old.updated(text.replace("A50 ->", "A50 -> 'y'"));
        let read_again = new.outline.new_heads().unwrap().map(|head| new.grammar().name(head));
        assert_eq!(Vec::from_iter(read_again), ["A49", "A50"]);
        assert!(Arc::ptr_eq(&old.causes, &new.causes));
        assert!(!Arc::ptr_eq(
            &old.causes,
            &old.updated(text.replace("A50 ->", "A50 -> A1")).causes
        ));
    }

    #[test]
    fn a_suggestion_is_kept_until_the_known_names_change() {
        let help = |snapshot: &Snapshot| {
            let found = crate::document::diagnostics::diagnostics(snapshot).into_iter();
            found.filter(|it| it.code == syntax::Code::UndefinedVariable).find_map(|it| it.help)
        };
        let old = Snapshot::new("S -> Trem 'a'\nTerm -> 'b'\n".to_owned());
        assert_eq!(help(&old).as_deref(), Some("did you mean `Term`?"));
        let same_names = old.updated("S -> Trem S\nTerm -> 'b'\n".to_owned());
        assert!(Arc::ptr_eq(&old.suggestions, &same_names.suggestions));
        let renamed = old.updated("S -> Trem 'a'\nTram -> 'b'\n".to_owned());
        assert_eq!(help(&renamed).as_deref(), Some("did you mean `Tram`?"));
    }

    #[test]
    fn a_file_that_was_edited_all_over_is_read_whole_again() {
        let mut snapshot = Snapshot::new((0..400).map(|n| format!("A{n} -> 'x'\n")).collect());
        let read_again = (0..200).map(|n| {
            let head = format!("A{} ->", 2 * n);
            snapshot = snapshot.updated(snapshot.text().replace(&head, &format!("{head} 'y'")));
            snapshot.outline.new_heads().map_or(0, Iterator::count)
        });
        assert!((100..250).contains(&read_again.max().unwrap()));
    }
}
