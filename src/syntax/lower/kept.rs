//! Copies rules that an edit did not touch from the version before it, with all their places.

use crate::grammar::{Builder, Renaming};
use crate::syntax::outline::{Definition, Earlier, Mention, Outline, Role};
use crate::syntax::tree::KeptRun;

/// Adds what lowering `run` again would.
pub(super) fn copy(
    run: &KeptRun,
    earlier: Earlier,
    renaming: &mut Renaming,
    builder: &mut Builder,
    outline: &mut Outline,
) {
    let definitions = &earlier.outline.definitions[run.definitions.clone()];
    let (Some(first), Some(last)) = (definitions.first(), definitions.last()) else { return };
    let rules = first.rules.start as usize..last.rules.end as usize;
    let (shift, base) = (run.shift, outline.rule_spans.len() as u32);
    builder.copy_rules(earlier.grammar, rules.clone(), renaming);
    outline.first_head.get_or_insert(renaming.variable(first.head));
    let spans = earlier.outline.rule_spans[rules].iter();
    outline.rule_spans.extend(spans.map(|span| span.moved(shift)));

    let mentions = earlier.outline.mentions_in(first.span.to(last.span)).iter();
    outline.mentions.extend(mentions.map(|&Mention { span, symbol, role }| Mention {
        span: span.moved(shift),
        symbol: renaming.symbol(symbol),
        role: match role {
            Role::Body(owner) => Role::Body(renaming.variable(owner)),
            other => other,
        },
    }));

    let renumbered = |rule: u32| rule - first.rules.start + base;
    outline.definitions.extend(definitions.iter().map(|definition| Definition {
        head: renaming.variable(definition.head),
        head_span: definition.head_span.moved(shift),
        span: definition.span.moved(shift),
        rules: renumbered(definition.rules.start)..renumbered(definition.rules.end),
        production: definition.production,
    }));
}
