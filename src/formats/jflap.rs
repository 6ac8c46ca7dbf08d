//! Reads JFLAP's `.jff` files: grammars, pushdown automata and finite automata. Linear, besides
//! the conversion of an automaton to a grammar.
//!
//! To JFLAP every character is a symbol, capitals are variables, and the stack starts with `Z`.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::automaton::{Numbering, Places, with_rules};
use super::faults::{not_a_grammar, syntax_error};
use crate::automata::{Acceptance, Input, Move, Pushdown, State};
use crate::grammar::{Symbol, Terminal};
use crate::syntax::names::{composed, is_epsilon_sign};
use crate::syntax::print::code;
use crate::syntax::tree::Kind;
use crate::syntax::{Code, Diagnostic, Parsed, Span};

/// A range is one move for each of its characters.
const MAX_MOVES: usize = 1_000_000;

pub(super) fn read(text: &str) -> Parsed {
    // XML allows nothing before its declaration, but a pasted file may have blank lines there.
    let xml = text.replacen("<?xml ", "<?jff ", 1);
    let document = match Document::parse(&xml) {
        Ok(document) => document,
        Err(error) => {
            let cause = code(error.to_string().split(" at ").next().unwrap_or_default());
            let message = format!("a JFLAP file is XML, and this is not: {cause}");
            return Parsed::refused(syntax_error(place_of(&error, text), message));
        }
    };
    let root = document.root_element();
    let Some(kind) = child(root, "type").filter(|_| root.has_tag_name("structure")) else {
        return not_a_grammar(opening(root), "this is XML, but no JFLAP file: it has no `<type>`");
    };
    let outcome = match kind.text().unwrap_or_default().trim() {
        "grammar" => grammar(root),
        "pda" => automaton(root, true),
        "fa" => automaton(root, false),
        other => {
            let what = match other {
                "turing" | "turingbb" => "a Turing machine".to_owned(),
                "mealy" | "moore" => "a machine with output".to_owned(),
                "re" => "a regular expression".to_owned(),
                "lsystem" => "an L-system".to_owned(),
                _ => format!("the type {}", code(other)),
            };
            let readable = "grammars, pushdown automata and finite automata";
            let message = format!("this JFLAP file has {what}; only {readable} can be read");
            Err(Diagnostic::new(Code::NotAGrammar, content(kind), message))
        }
    };
    outcome.unwrap_or_else(Parsed::refused)
}

fn grammar(root: Node) -> Result<Parsed, Diagnostic> {
    let mut parsed = Parsed::default();
    for production in root.children().filter(|it| it.has_tag_name("production")) {
        let left = child(production, "left").map_or(opening(production), content);
        let right = child(production, "right").map_or(left, content);
        let (name, letters) = (field(production, "left"), field(production, "right"));
        if name.is_empty() && letters.is_empty() {
            continue;
        }
        if name.chars().count() != 1 || !name.starts_with(char::is_uppercase) {
            let message = format!(
                "this is an unrestricted grammar, not a context-free one: the left side {} is not \
                 a single capital",
                code(&name)
            );
            return Err(Diagnostic::new(Code::NotAGrammar, left, message));
        }
        let head = parsed.symbols.variable(&name);
        let alternative =
            parsed.tree.open(right, Kind::Alternative { lead: Span::at(right.start) });
        // With entities in the text, a letter's place is known only roughly.
        let is_verbatim = right.of(root.document().input_text()) == letters;
        for (at, letter) in letters.match_indices(|_| true) {
            let symbol: Symbol = match letter.starts_with(char::is_uppercase) {
                true => parsed.symbols.variable(letter).into(),
                false => parsed.symbols.literal(letter).into(),
            };
            let exact = Span::new(at, at + letter.len()).shifted(right.start);
            let span = if is_verbatim { exact } else { right };
            parsed.tree.leaf(span, Kind::Symbol(symbol));
        }
        parsed.tree.close(alternative);
        parsed.tree.end_production(head, Some(left), None);
        parsed.problems.extend(doubt(&letters, &[' ', '|'], right));
    }
    let first = parsed.tree.productions.first();
    let start =
        first.ok_or_else(|| syntax_error(opening(root), "the grammar has no productions"))?.head;
    Ok(Parsed { entries: vec![start], ..parsed })
}

fn automaton(root: Node, has_stack: bool) -> Result<Parsed, Diagnostic> {
    // Before JFLAP 6, states and transitions had no element around them.
    let parent = child(root, "automaton").unwrap_or(root);
    let States { names, numbers, start, finals } = States::new(parent)?;
    let (mut inputs, mut stack_symbols) = (Numbering::default(), Numbering::default());
    let numbered = |numbering: &mut Numbering, letters: &str| -> Vec<u32> {
        letters.matches(|_| true).map(|letter| numbering.number(letter)).collect()
    };
    let initial_stack = numbered(&mut stack_symbols, "Z");
    let mut places = Places { start: start.1, moves: Vec::new() };
    let (mut moves, mut parsed) = (Vec::new(), Parsed::default());
    for transition in parent.children().filter(|it| it.has_tag_name("transition")) {
        let span = opening(transition);
        let [from, to] = ["from", "to"].map(|end| {
            let number = numbers.get(field(transition, end).trim()).copied();
            let span = child(transition, end).map_or(span, content);
            number.ok_or_else(|| syntax_error(span, format!("`<{end}>` must be the id of a state")))
        });
        let (from, to, letters) = (from?, to?, field(transition, "read"));
        parsed.problems.extend(doubt(&letters, &[' ', ','], span));
        let choices = choices(letters, has_stack, span, &mut parsed.problems);
        if moves.len() + choices.len() > MAX_MOVES {
            let message = format!("the automaton has more than {MAX_MOVES} moves");
            return Err(Diagnostic::new(Code::LimitExceeded, span, message));
        }
        for letters in choices {
            let read = numbered(&mut inputs, &letters);
            let read = read.into_iter().map(|it| Terminal::new(it as usize)).collect();
            let [pop, push] =
                ["pop", "push"].map(|name| numbered(&mut stack_symbols, &field(transition, name)));
            moves.push(Move { from, read, pop, to, push });
            places.moves.push(span);
        }
    }
    // JFLAP asks at each run how to accept, so the file tells only by having final states or not.
    let by_empty_stack = has_stack && finals.is_empty();
    let automaton = Pushdown {
        states: names,
        stack_symbols: stack_symbols.names,
        inputs: inputs.names.into_iter().map(|name| Input { name, is_token: false }).collect(),
        start: start.0,
        initial_stack,
        acceptance: if by_empty_stack {
            Acceptance::EmptyStack
        } else {
            Acceptance::FinalState(finals)
        },
        moves,
    };
    Ok(with_rules(automaton, &places, parsed))
}

/// The strings that a transition can read: its `label`, or each character of a range like `[a-z]`.
fn choices(
    label: String,
    has_stack: bool,
    span: Span,
    problems: &mut Vec<Diagnostic>,
) -> Vec<String> {
    let mut doubt = |message| problems.push(Diagnostic::new(Code::UnclearNotation, span, message));
    let letters = Vec::from_iter(label.chars());
    if let (&['[', first, '-', last, ']'], false) = (&letters[..], has_stack) {
        if first > last {
            doubt(format!("the range {} runs backwards, so it has no character", code(&label)));
        }
        return (first..=last).map(|letter| composed(&letter.to_string()).into_owned()).collect();
    }
    if letters.windows(4).any(|run| matches!(run, ['[', _, '-', _])) && label.contains(']') {
        doubt(format!(
            "{} is read character by character; only the whole label of a finite automaton can be \
             a range, such as `[a-z]`",
            code(&label)
        ));
    }
    vec![label]
}

struct States<'a> {
    /// All different, though JFLAP lets states share a name.
    names: Vec<String>,
    /// By id.
    numbers: FxHashMap<&'a str, State>,
    start: (State, Span),
    finals: Vec<State>,
}

impl<'a> States<'a> {
    fn new(parent: Node<'a, '_>) -> Result<Self, Diagnostic> {
        let (mut names, mut numbers) = (Numbering::default(), FxHashMap::default());
        let (mut start, mut finals) = (None, Vec::new());
        for state in parent.children().filter(|it| it.has_tag_name("state")) {
            let (id, span) = (state.attribute("id").unwrap_or_default().trim(), opening(state));
            let written = state.attribute("name").filter(|name| !name.is_empty());
            let mut name = written.map_or(format!("q{id}"), |name| composed(name).into_owned());
            while names.find(&name).is_some() {
                name = format!("{name}_{id}");
            }
            let number = names.number(&name);
            if id.is_empty() || numbers.insert(id, number).is_some() {
                return Err(syntax_error(span, "each state needs an `id` of its own"));
            }
            if child(state, "initial").is_some() && start.replace((number, span)).is_some() {
                return Err(syntax_error(span, "this is a second initial state"));
            }
            finals.extend(child(state, "final").map(|_| number));
        }
        let lack = || syntax_error(opening(parent), "the automaton has no initial state");
        Ok(Self { names: names.names, numbers, start: start.ok_or_else(lack)?, finals })
    }
}

/// People write these `separators` between symbols, and JFLAP takes them for symbols.
fn doubt(letters: &str, separators: &[char], span: Span) -> Option<Diagnostic> {
    let separator = letters.matches(separators).next().filter(|&it| it != letters)?;
    let what = if separator == " " { "the blank".to_owned() } else { code(separator) };
    let message = format!("{what} in {} is a terminal, as it is to JFLAP", code(letters));
    Some(Diagnostic::new(Code::UnclearNotation, span, message))
}

fn child<'a, 'i>(parent: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    parent.children().find(|child| child.has_tag_name(name))
}

/// The text of a child element. JFLAP shows an empty one as `λ`, so people also type that.
fn field(parent: Node, name: &str) -> String {
    let text = child(parent, name).and_then(|child| child.text()).unwrap_or_default();
    if is_epsilon_sign(text) { String::new() } else { composed(text).into_owned() }
}

/// The `<name` that opens an element.
fn opening(element: Node) -> Span {
    let start = element.range().start;
    let rest = &element.document().input_text()[element.range()];
    Span::new(start, start + rest.find([' ', '>', '\t', '\r', '\n']).unwrap_or(0))
}

fn content(element: Node) -> Span {
    element.first_child().unwrap_or(element).range().into()
}

fn place_of(error: &roxmltree::Error, text: &str) -> Span {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    if matches!(error, UnclosedRootNode | UnexpectedEndOfStream) {
        return Span::at(text.trim_end().len() as u32);
    }
    let (row, column) = (error.pos().row as usize, error.pos().col as usize);
    let line: usize = text.split_inclusive('\n').take(row.saturating_sub(1)).map(str::len).sum();
    let before = text[line..].chars().take(column.saturating_sub(1));
    Span::at((line + before.map(char::len_utf8).sum::<usize>()) as u32)
}
