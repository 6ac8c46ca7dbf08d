//! Replaces each use of a variable by its alternatives, and removes its rules.

use super::placing::delete_definition;
use crate::document::Snapshot;
use crate::grammar::{Symbol, Variable};
use crate::syntax::written::{Form, Item};
use crate::syntax::{Edit, Role, Span};

/// Without quotes there are no groups, so an alternative is written once for each choice.
const MAX_COPIES: usize = 64;

/// It must be in use, and be named by no directive and by none of its own rules.
pub(crate) fn is_possible(snapshot: &Snapshot, variable: Variable) -> bool {
    let roles = || {
        snapshot
            .outline
            .mentions()
            .iter()
            .filter(|it| it.symbol == variable.into())
            .map(|it| it.role)
    };
    snapshot.is_defined(variable)
        && variable != snapshot.grammar().start()
        && roles().any(|role| role != Role::Head)
        && roles().all(|role| role != Role::Directive && role != Role::Body(variable))
}

pub(crate) fn inline(snapshot: &Snapshot, variable: Variable) -> Result<Vec<Edit>, String> {
    let definitions = snapshot.outline.definitions.iter().filter(|it| it.head == variable);
    let mut edits: Vec<Edit> =
        definitions.map(|definition| delete_definition(snapshot, definition)).collect();
    edits.extend(if !snapshot.outline.notation().is_bare() {
        in_place(snapshot, variable)
    } else {
        multiplied(snapshot, variable)?
    });
    Ok(edits)
}

fn in_place(snapshot: &Snapshot, variable: Variable) -> Vec<Edit> {
    let grammar = snapshot.grammar();
    let (outline, text) = (&snapshot.outline, snapshot.text());
    let own = outline.definitions.iter().filter(|definition| definition.head == variable);
    let written = |alternative: Item| {
        let items = Vec::from_iter(alternative.items().map(|item| item.span().of(text)));
        if items.is_empty() {
            outline.notation().empty_word().to_owned()
        } else {
            items.join(snapshot.source.separator())
        }
    };
    let bodies =
        Vec::from_iter(own.flat_map(|definition| outline.written(definition)).map(written));
    let mut operands = rustc_hash::FxHashSet::default();
    let mut parts = Vec::from_iter(
        outline.definitions.iter().flat_map(|definition| outline.written(definition)),
    );
    while let Some(part) = parts.pop() {
        if matches!(part.form(), Form::Repeat(_) | Form::Operation) {
            operands.extend(part.children().map(Item::span));
        }
        parts.extend(part.children());
    }
    let is_one_symbol = matches!(grammar.rules_of(variable), &[only] if matches!(grammar.body(only), [symbol] if symbol.variable().is_none_or(|it| grammar.is_named(it))));
    let uses = snapshot
        .outline
        .mentions()
        .iter()
        .filter(|it| it.symbol == variable.into() && it.role != Role::Head);
    let replace = |span: Span| {
        let needs_group = bodies.len() > 1 || (operands.contains(&span) && !is_one_symbol);
        let text = if needs_group {
            format!("({})", bodies.join(outline.notation().bar()))
        } else {
            bodies.concat()
        };
        // `A'x'B` has nothing between its symbols but their quotes.
        let is_glued = |neighbour: Option<char>| {
            if neighbour.is_some_and(|it| it.is_alphanumeric() || "'\">".contains(it)) {
                " "
            } else {
                ""
            }
        };
        let (before, after) =
            (&snapshot.text()[..span.start as usize], &snapshot.text()[span.end as usize..]);
        let last = before
            .chars()
            .next_back()
            .filter(|_| !(operands.contains(&span) && outline.notation().has_leading_counts()));
        Edit::new(span, [is_glued(last), &text, is_glued(after.chars().next())].concat())
    };
    uses.map(|mention| replace(mention.span)).collect()
}

fn multiplied(snapshot: &Snapshot, variable: Variable) -> Result<Vec<Edit>, String> {
    let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
    // `S` and `1` must not come together as the head `S1`.
    let has_long_name = grammar
        .named_variables()
        .any(|it| grammar.name(it).trim_end_matches('\'').chars().nth(1).is_some());
    let gap = if has_long_name { " " } else { printer.symbol_gap() };
    let write = |form: &Vec<Symbol>| {
        if form.is_empty() {
            "ε".to_owned()
        } else {
            Vec::from_iter(form.iter().map(|&it| printer.symbol(it))).join(gap)
        }
    };
    let mut edits = Vec::new();
    for definition in &snapshot.outline.definitions {
        for rule in definition
            .alternatives(grammar)
            .filter(|&rule| grammar.body(rule).contains(&variable.into()))
        {
            let mut forms: Vec<Vec<Symbol>> = vec![Vec::new()];
            for &symbol in grammar.body(rule) {
                if symbol != variable.into() {
                    forms.iter_mut().for_each(|form| form.push(symbol));
                } else if forms.len() * grammar.rules_of(variable).len() > MAX_COPIES {
                    return Err(format!("one alternative would become more than {MAX_COPIES}"));
                } else {
                    let choices = || grammar.rules_of(variable).iter().map(|&it| grammar.body(it));
                    forms = forms
                        .iter()
                        .flat_map(|form| choices().map(move |body| [form, body].concat()))
                        .collect();
                }
            }
            let span = snapshot.outline.rule_span(rule);
            let lead =
                snapshot.outline.layout(definition).arrow.end == span.start && !gap.is_empty();
            edits.push(Edit::new(
                span,
                if lead { " " } else { "" }.to_owned()
                    + &Vec::from_iter(forms.iter().map(write)).join(" | "),
            ));
        }
    }
    Ok(edits)
}
