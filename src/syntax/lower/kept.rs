//! Copies rules that an edit did not touch from the version before it, with all their places.

use crate::grammar::{Builder, Renaming};
use crate::syntax::outline::{Definition, Earlier, Outline};
use crate::syntax::tree::KeptRun;

/// Adds what lowering `run` again would, but for the mentions.
pub(super) fn copy(
    run: &KeptRun,
    earlier: Earlier,
    renaming: &mut Renaming,
    builder: &mut Builder,
    outline: &mut Outline,
) {
    let definitions = &earlier.outline.definitions[run.definitions.clone()];
    let (first, rules) = (&definitions[0], earlier.rules_of(run.definitions.clone()));
    let (shift, base) = (run.shift, outline.rule_spans.len() as u32);
    builder.copy_rules(earlier.grammar, rules.clone(), renaming);
    outline.first_head.get_or_insert(renaming.variable(first.head));
    let spans = earlier.outline.rule_spans[rules].iter();
    outline.rule_spans.extend(spans.map(|span| span.moved(shift)));

    let renumbered = |rule: u32| rule - first.rules.start + base;
    outline.definitions.extend(definitions.iter().map(|definition| Definition {
        head: renaming.variable(definition.head),
        head_span: definition.head_span.moved(shift),
        span: definition.span.moved(shift),
        rules: renumbered(definition.rules.start)..renumbered(definition.rules.end),
        production: definition.production.moved(shift),
    }));
}
