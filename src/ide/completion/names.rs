//! The symbols of a grammar, as items.

use rustc_hash::FxHashSet;

use super::item::{Item, ItemKind};
use crate::document::Snapshot;
use crate::grammar::{Symbol, Variable};
use crate::syntax::print::counted;
use crate::syntax::{LabelKind, Role, Span};

fn variable_item(snapshot: &Snapshot, variable: Variable) -> Item {
    let detail = match snapshot.grammar().rules_of(variable).len() {
        0 => "no rule yet".to_owned(),
        count => counted(count, "alternative"),
    };
    Item::new(snapshot.grammar().name(variable), ItemKind::Variable, detail)
}

pub(super) fn defined(snapshot: &Snapshot) -> impl Iterator<Item = Item> {
    let variables = snapshot.grammar().named_variables();
    let defined = variables.filter(|&variable| snapshot.is_defined(variable));
    defined.map(|variable| variable_item(snapshot, variable))
}

/// Those without a rule too, but not the one that is being typed at `typing`.
pub(super) fn variables(snapshot: &Snapshot, typing: Span) -> impl Iterator<Item = Item> {
    let unfinished = only_at(snapshot, typing);
    let variables = snapshot.grammar().named_variables();
    let others = variables.filter(move |&variable| Some(variable.into()) != unfinished);
    others.map(|variable| variable_item(snapshot, variable))
}

/// Without the one that is being typed at `typing`.
pub(super) fn terminals(snapshot: &Snapshot, typing: Span) -> impl Iterator<Item = Item> {
    let (grammar, unfinished) = (snapshot.grammar(), only_at(snapshot, typing));
    let others = grammar.terminals().filter(move |&terminal| Some(terminal.into()) != unfinished);
    others.map(|terminal| {
        let detail = if grammar.is_token(terminal) { "token" } else { "terminal" };
        Item::new(snapshot.printer().symbol(terminal), ItemKind::Terminal, detail)
    })
}

/// The terminals as a rule writes them, and the names that need no declaration or have one already.
pub(super) fn in_rules(snapshot: &Snapshot, typing: Span) -> impl Iterator<Item = Item> {
    let (grammar, unfinished) = (snapshot.grammar(), only_at(snapshot, typing));
    let mentioned =
        FxHashSet::from_iter(snapshot.outline.mentions().iter().map(|mention| mention.symbol));
    // The pieces that classes are cut into are nothing that the author has written.
    let has_classes = grammar.has_classes();
    let terminals = grammar.terminals().filter(move |&terminal| {
        Some(terminal.into()) != unfinished
            && (!has_classes || mentioned.contains(&terminal.into()))
    });
    let terminals = terminals.map(|terminal| match grammar.is_token(terminal) {
        true => Item::new(grammar.name(terminal), ItemKind::Terminal, "token"),
        false => Item::new(
            snapshot.source.spell_terminal(grammar.name(terminal)),
            ItemKind::Terminal,
            "terminal",
        ),
    });
    let unused = snapshot
        .source
        .unused_names()
        .into_iter()
        .filter(|name| grammar.find_variable(name).is_none());
    terminals.chain(unused.map(|name| Item::new(name, ItemKind::Variable, "not in use yet")))
}

/// As they are first written, without the one that is being typed at `typing`.
pub(super) fn labels(
    snapshot: &Snapshot,
    kind: LabelKind,
    typing: Span,
) -> impl Iterator<Item = Item> {
    let (item_kind, detail) = match kind {
        LabelKind::State => (ItemKind::Variable, "state"),
        LabelKind::StackSymbol => (ItemKind::Terminal, "stack symbol"),
        LabelKind::Input => (ItemKind::Terminal, "input"),
        LabelKind::Level => (ItemKind::Terminal, "precedence"),
    };
    let mut seen = FxHashSet::default();
    let others = snapshot.source.labels().into_iter().filter(move |label| {
        label.kind == kind && label.span.start != typing.start && seen.insert(label.name.clone())
    });
    others.map(move |label| Item::new(label.span.of(snapshot.text()), item_kind, detail))
}

/// The symbol that exists only because it stands at `span`.
fn only_at(snapshot: &Snapshot, span: Span) -> Option<Symbol> {
    let symbol = snapshot.outline.mentions_in(span).first()?.symbol;
    let mut mentions = snapshot.outline.mentions().iter().filter(|other| other.symbol == symbol);
    mentions.nth(1).is_none().then_some(symbol)
}

/// The names that are used and have no rule. Until it has one, such a name may be read as an
/// implicit token, or in `spaced` notation as a terminal.
pub(super) fn without_rule(snapshot: &Snapshot) -> impl Iterator<Item = Item> {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    let heads = outline.mentions().iter().filter(|mention| mention.role == Role::Head);
    let declared: FxHashSet<Symbol> = heads.map(|mention| mention.symbol).collect();
    let has_small_heads = outline.notation().is_bare()
        && !outline.notation().is_tight()
        && outline
            .definitions
            .iter()
            .any(|rule| !grammar.name(rule.head).starts_with(char::is_uppercase));
    let terminals = grammar.terminals().filter(move |&terminal| {
        let name = grammar.name(terminal);
        let may_be_variable = has_small_heads
            && name.starts_with(char::is_alphabetic)
            && snapshot.source.is_name(name);
        grammar.is_token(terminal) || may_be_variable
    });
    let symbols = grammar.named_variables().map(Symbol::from).chain(terminals.map(Symbol::from));
    let open = symbols.filter(move |symbol| !outline.is_blank && !declared.contains(symbol));
    open.map(|symbol| Item::new(grammar.name(symbol), ItemKind::Variable, "no rule yet"))
}
