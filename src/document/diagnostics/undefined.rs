//! `undefined-variable`: each use of a name that has no rule, and what it was likely meant to be.

mod pattern;

use std::collections::BTreeMap;
use std::sync::Arc;

use self::pattern::{glued_text, with_token};
use super::context::Context;
use super::repeats::MANY;
use crate::document::Snapshot;
use crate::document::suggestions::Suggester;
use crate::grammar::{Construct, Rule, Symbol, Variable};
use crate::syntax::names::{is_in_capitals, without_angles};
use crate::syntax::print::{MAX_SHOWN, code, list};
use crate::syntax::{Change, Code, Diagnostic, Edit, Fix, Mention, Mistake, Notation, Role, Span};

/// The most diagnostics that get a copy of one fix for many places. All of them would be quadratic.
pub(super) const MAX_SWEEPS: usize = 50;

/// What a name without a rule was likely meant to be.
#[derive(PartialEq, Eq)]
enum Guess {
    /// Its rule may be in text that could not be read.
    Unfinished,
    /// `e`, `null`, or a capital that looks like `ε`.
    EmptyWord,
    /// The `r` of `r"[0-9]+"`.
    Pattern,
    /// The `/` that parts alternatives in ABNF and in parsing expressions.
    Bar,
    /// A misspelling of this name.
    Slip(Arc<str>),
    /// `a-z`
    Range(char, char),
    /// A terminal without its quotes.
    BareWord,
    /// A terminal that a lexer supplies.
    Token,
    /// A variable whose rule is still to be written.
    Variable,
}

/// How the rules use a name without a rule.
#[derive(Default)]
struct Uses {
    mentions: Vec<Mention>,
    /// Whether it is somewhere less than one whole alternative among several.
    is_part: bool,
    /// Whether another alternative beside it is such a name alone.
    has_bare_sibling: bool,
    /// Whether another alternative beside it is more than one terminal or one such name.
    has_compound_sibling: bool,
}

struct Name<'a> {
    variable: Variable,
    text: &'a str,
    mentions: Vec<Mention>,
    guess: Guess,
}

/// What is said of one name, or of all names with one guess.
#[derive(Default)]
struct Remedy {
    help: Option<String>,
    /// Each mends all the names at once.
    sweeps: Vec<Fix>,
    /// If the names count as one mistake.
    shared: Option<Mistake>,
}

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    if snapshot.grammar().named_variables().all(|variable| snapshot.is_defined(variable)) {
        return;
    }
    let guesser = Guesser::new(context);
    let mut suggester = Suggester::new(&snapshot.suggestions, snapshot.known_names());
    let names = uses(snapshot).into_iter().map(|(variable, uses)| Name {
        variable,
        text: snapshot.grammar().name(variable),
        guess: guesser.guess(variable, &uses, |name| suggester.suggest(name)),
        mentions: uses.mentions,
    });
    // What is allowed to have no rule is no part of a fix for the others.
    let names = Vec::from_iter(
        names.filter(|name| !context.is_allowed(Code::UndefinedVariable, Some(name.variable))),
    );
    for slash in names.iter().filter(|name| name.guess == Guess::Bar).flat_map(|bar| &bar.mentions)
    {
        if let Role::Body(owner) = slash.role {
            context.run_together.entry(owner).or_insert(slash.span);
        }
    }
    let with_guess = |guess| Vec::from_iter(names.iter().filter(|name| name.guess == guess));
    let (words, tokens) = (with_guess(Guess::BareWord), with_guess(Guess::Token));
    report(context, &words, &for_bare_words(snapshot, &words));
    if tokens.len() >= MANY {
        let remedy = for_tokens(snapshot, &tokens, &tokens);
        report(context, &tokens, &Remedy { shared: Some(Mistake::UndeclaredTokens), ..remedy });
    } else {
        // A few names may well be as many forgotten rules.
        for &token in &tokens {
            report(context, &[token], &for_tokens(snapshot, &[token], &tokens));
        }
    }
    for name in names.iter().filter(|name| !matches!(name.guess, Guess::BareWord | Guess::Token)) {
        report(context, &[name], &for_one(name));
    }
}

fn report(context: &mut Context, names: &[&Name], remedy: &Remedy) {
    let snapshot = context.snapshot;
    let places = names.iter().flat_map(|&name| name.mentions.iter().map(move |at| (name, at.span)));
    let mut places = Vec::from_iter(places);
    places.sort_by_key(|&(_, span)| span);
    for (count, (name, span)) in places.into_iter().enumerate() {
        let message = format!("{} has no rule", code(name.text));
        let mut problem = Diagnostic::new(Code::UndefinedVariable, span, message)
            .about(name.variable)
            .with_mistake(remedy.shared.unwrap_or(Mistake::Name(name.variable)));
        problem.help = remedy.help.as_deref().map(Box::from);
        match &name.guess {
            Guess::Unfinished => problem = context.blame(problem, name.variable),
            Guess::Slip(near) => {
                let change = Change::Replace(span, near.to_string());
                problem = problem.with_fix(format!("Change to {}", code(near)), change);
            }
            Guess::Pattern if count < MAX_SWEEPS => problem = with_token(snapshot, problem),
            _ => {}
        }
        if count < MAX_SWEEPS {
            problem.fixes.extend_from_slice(&remedy.sweeps);
        }
        context.found.push(problem);
    }
}

fn uses(snapshot: &Snapshot) -> BTreeMap<Variable, Uses> {
    let grammar = snapshot.grammar();
    let lacks_rules = Vec::from_iter(grammar.variables().map(|name| !snapshot.is_defined(name)));
    let undefined = |symbol: Symbol| symbol.variable().filter(|name| lacks_rules[name.index()]);
    // Few variables use such a name, and only their rules need a closer look.
    let mut uses_one = vec![false; lacks_rules.len()];
    let mut found: BTreeMap<Variable, Uses> = BTreeMap::new();
    let mentions = snapshot.outline.mentions_with_undefined(grammar).iter();
    for mention in mentions.filter(|mention| mention.role != Role::Head) {
        if let Some(variable) = undefined(mention.symbol) {
            found.entry(variable).or_default().mentions.push(*mention);
            if let Role::Body(owner) = mention.role {
                uses_one[owner.index()] = true;
            }
        }
    }
    let lone = |rule: &Rule| match grammar.body(*rule) {
        &[only] => Some(only),
        _ => None,
    };
    let is_word = |symbol: Symbol| symbol.terminal().is_some() || undefined(symbol).is_some();
    for head in grammar.variables().filter(|&head| uses_one[grammar.owner(head).index()]) {
        let rules = grammar.rules_of(head);
        let is_choice =
            rules.len() > 1 && matches!(grammar.construct(head), None | Some(Construct::Group));
        let bare = rules.iter().filter_map(lone).filter_map(undefined).count();
        let are_words = rules.iter().all(|rule| lone(rule).is_some_and(is_word));
        for rule in rules {
            for variable in grammar.body(*rule).iter().copied().filter_map(undefined) {
                let Some(uses) = found.get_mut(&variable) else { continue };
                uses.is_part |= !is_choice || lone(rule).is_none();
                uses.has_bare_sibling |= bare > 1;
                uses.has_compound_sibling |= !are_words;
            }
        }
    }
    found
}

struct Guesser<'a, 'c> {
    context: &'c Context<'a>,
    heads_are_capitalised: bool,
    heads_are_letters: bool,
    has_truth_values: bool,
}

impl<'a, 'c> Guesser<'a, 'c> {
    fn new(context: &'c Context<'a>) -> Self {
        let grammar = context.snapshot.grammar();
        let heads = || context.defined().map(|head| grammar.name(head));
        Self {
            context,
            heads_are_capitalised: heads().all(|head| !head.starts_with(char::is_lowercase)),
            heads_are_letters: heads().all(is_letter),
            has_truth_values: grammar
                .terminals()
                .any(|terminal| grammar.name(terminal).eq_ignore_ascii_case("true")),
        }
    }

    fn guess(
        &self,
        variable: Variable,
        uses: &Uses,
        suggest: impl FnOnce(&str) -> Option<Arc<str>>,
    ) -> Guess {
        let snapshot = self.context.snapshot;
        let name = snapshot.grammar().name(variable);
        let is_in_rules = uses.mentions.iter().any(|mention| mention.role != Role::Directive);
        if self.context.unfinished.contains_key(&variable) {
            return Guess::Unfinished;
        }
        if is_in_rules && self.may_be_empty_word(name, uses) {
            return Guess::EmptyWord;
        }
        if name == "r"
            && snapshot.outline.origin.has_own_scanner
            && !snapshot.outline.notation().is_own_format()
            && uses.mentions.iter().all(|r| glued_text(snapshot, r.span).is_some())
        {
            return Guess::Pattern;
        }
        if is_in_rules && name == "/" {
            return Guess::Bar;
        }
        if is_in_rules && is_number(name) {
            return Guess::BareWord;
        }
        if let Some(near) = suggest(name) {
            return Guess::Slip(near);
        }
        match snapshot.outline.notation() {
            Notation::Abnf if is_in_rules => return Guess::Token,
            // A model has no lexer.
            Notation::Abnf | Notation::Gbnf => return Guess::Variable,
            _ => {}
        }
        if let &[low, b'-', high] = name.as_bytes()
            && low < high
        {
            return Guess::Range(low.into(), high.into());
        }
        // No token can have blanks in its name, unless that is in `<>`.
        let has_blanks = name.contains(' ') && !name.starts_with('<');
        if !is_in_rules
            || has_blanks
            || (self.heads_are_letters && is_letter(name))
            || snapshot.grammar().entries().contains(&variable)
        {
            return Guess::Variable;
        }
        let is_in_list_of_words = !uses.is_part && !uses.has_compound_sibling;
        // In the standard notations it is a name that the text around the grammar defines.
        let is_unlike_heads = self.heads_are_capitalised
            && name.starts_with(char::is_lowercase)
            && snapshot.outline.notation() == Notation::Quoted;
        if may_lack_quotes(snapshot, name) && (is_in_list_of_words || is_unlike_heads) {
            return Guess::BareWord;
        }
        Guess::Token
    }

    /// Not the `e` of `d | e | f`, nor the `null` of a grammar that has `"true"`.
    fn may_be_empty_word(&self, name: &str, uses: &Uses) -> bool {
        let word = without_angles(name);
        let is_null = word.eq_ignore_ascii_case("null") || word.eq_ignore_ascii_case("nil");
        self.context.snapshot.outline.origin.has_own_scanner
            && !self.context.snapshot.outline.notation().is_own_format()
            && (["e", "Є", "Ɛ", "ℇ"].contains(&word) || (is_null && !self.has_truth_values))
            && !uses.is_part
            && !uses.has_bare_sibling
    }
}

/// `A`, `E'` or `S0`.
fn is_letter(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.matches(char::is_alphabetic).count() == 1
}

fn is_number(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// A Bison file declares its words, and a file without quotes needs none.
fn may_lack_quotes(snapshot: &Snapshot, name: &str) -> bool {
    snapshot.outline.origin.has_own_scanner
        && !snapshot.outline.notation().is_bare()
        && !snapshot.outline.notation().is_own_format()
        && !name.starts_with('<')
        && !is_in_capitals(name)
}

fn for_one(name: &Name) -> Remedy {
    let help = match &name.guess {
        Guess::EmptyWord => {
            let edits = in_rules(name).map(|span| Edit::new(span, "ε"));
            let title = format!("{} is the empty word: change it to `ε`", code(name.text));
            return Remedy {
                help: Some("if it is the empty word, write `ε`".to_owned()),
                sweeps: vec![Fix { title, change: Change::Edits(edits.collect()) }],
                shared: None,
            };
        }
        Guess::Bar => {
            let sweep = |title: &str, sign| {
                let edits = in_rules(name).map(|span| Edit::new(span, sign));
                Fix { title: title.to_owned(), change: Change::Edits(edits.collect()) }
            };
            return Remedy {
                help: Some(
                    "alternatives are parted by `|`, and as a terminal it is written `\"/\"`"
                        .to_owned(),
                ),
                sweeps: vec![
                    sweep("Change each `/` to `|`", "|"),
                    sweep("Put each `/` in quotes", "\"/\""),
                ],
                shared: None,
            };
        }
        Guess::Pattern => "a pattern needs a `%token` line".to_owned(),
        Guess::Slip(near) => format!("did you mean {}?", code(near)),
        Guess::Range(low, high) => {
            format!("a range is written {}", code(&format!("\"{low}\"..\"{high}\"")))
        }
        Guess::Variable => "write a rule for it".to_owned(),
        Guess::Unfinished | Guess::BareWord | Guess::Token => return Remedy::default(),
    };
    Remedy { help: Some(help), ..Remedy::default() }
}

fn for_bare_words(snapshot: &Snapshot, words: &[&Name]) -> Remedy {
    let quoted = |word: &&Name| code(&snapshot.source.spell_terminal(word.text));
    let quoted = list(words.iter().map(quoted), 3, "and");
    let mut help = format!("a terminal needs quotes, as in {quoted}");
    let mut sweeps = Vec::from_iter(quote_all(snapshot, words));
    let texts = texts(words);
    if !texts.iter().copied().any(is_number) {
        help += &format!("; or declare {}", if_a_lexer_supplies(snapshot, &texts));
        sweeps.extend(declare_all(&texts));
    }
    Remedy { help: Some(help), sweeps, shared: Some(Mistake::BareWords) }
}

/// The help speaks of `named`, and the fixes mend `all`.
fn for_tokens(snapshot: &Snapshot, named: &[&Name], all: &[&Name]) -> Remedy {
    let may_be_words =
        |names: &[&Name]| names.iter().all(|name| may_lack_quotes(snapshot, name.text));
    let mut sweeps = Vec::from_iter(declare_all(&texts(all)));
    if may_be_words(all) {
        sweeps.extend(quote_all(snapshot, all));
    }
    let quotes = if may_be_words(named) { ", put it in quotes" } else { "" };
    let help = format!(
        "write a rule for it{quotes}, or declare {}",
        if_a_lexer_supplies(snapshot, &texts(named))
    );
    Remedy { help: Some(help), sweeps, shared: None }
}

fn texts<'a>(names: &[&Name<'a>]) -> Vec<&'a str> {
    names.iter().map(|name| name.text).collect()
}

fn in_rules(name: &Name) -> impl Iterator<Item = Span> {
    let mentions = name.mentions.iter().filter(|mention| mention.role != Role::Directive);
    mentions.map(|mention| mention.span)
}

fn if_a_lexer_supplies(snapshot: &Snapshot, names: &[&str]) -> String {
    let source = if snapshot.outline.notation() == Notation::Abnf {
        "another document defines"
    } else {
        "a lexer supplies"
    };
    let line = |names| snapshot.source.spell_directive(&directive("%token", names));
    let whole = line(names);
    match names.len() {
        1 => format!("{} if {source} it", code(&whole)),
        // Half a line is of no use to copy, and the quick fix has it whole.
        count if whole.chars().count() > MAX_SHOWN => {
            format!("all {count} names, as in {}, if {source} them", code(&line(&names[..1])))
        }
        _ => format!("{} if {source} these names", code(&whole)),
    }
}

/// A directive has a name with blanks in `<>`.
pub(super) fn directive(keyword: &str, names: &[&str]) -> String {
    let mut line = keyword.to_owned();
    for name in names {
        if name.contains(' ') && !name.starts_with('<') {
            line.extend([" <", name, ">"]);
        } else {
            line.extend([" ", name]);
        }
    }
    line
}

/// `None` for a single name, which has a fix of its own.
pub(super) fn declare_all(names: &[&str]) -> Option<Fix> {
    (names.len() > 1).then(|| Fix {
        title: format!("Declare all {} names as tokens", names.len()),
        change: Change::Declare(directive("%token", names)),
    })
}

/// `None` for a single place, which has a fix of its own.
fn quote_all(snapshot: &Snapshot, names: &[&Name]) -> Option<Fix> {
    let mut edits = Vec::new();
    for name in names {
        let quoted = snapshot.source.spell_terminal(name.text);
        edits.extend(in_rules(name).map(|span| Edit::new(span, &quoted)));
    }
    (edits.len() > 1).then(|| Fix {
        title: format!("Put all {} bare words in quotes", edits.len()),
        change: Change::Edits(edits),
    })
}
