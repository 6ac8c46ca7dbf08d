//! From the syntax tree to a grammar and its outline, for every format. Linear in the result.

use super::claims::Allow;
use super::diagnostic::{Code, Diagnostic};
use super::outline::{Definition, Lowered, Mention, Outline, Role};
use super::span::Span;
use super::tree::{
    Directive, DirectiveKind, Kind, Parsed, Part, Production, Repetition, SyntaxTree,
};
use crate::grammar::{Builder, Construct, Symbol, Variable};

/// The most rules and symbols that ranges and counts may expand a grammar to.
pub(crate) const MAX_SIZE: usize = 10_000_000;

struct Lowering {
    builder: Builder,
    outline: Outline,
    /// The bodies that are being gathered, innermost last.
    body: Vec<Symbol>,
    /// Whether an operand is being lowered once more, so that its symbols are mentioned already.
    is_copying: bool,
    /// The copies that counts have made so far.
    copies: usize,
}

pub(crate) fn lower(parsed: Parsed) -> Lowered {
    let Parsed { symbols, tree, entries, origin, lexicon, silenced, problems, unfinished } = parsed;
    let allows = silenced.into_iter().map(|code| Allow { code, subject: None }).collect();
    let outline = Outline { origin, lexicon, allows, problems, unfinished, ..Outline::default() };
    let mut lowering =
        Lowering { builder: symbols, outline, body: Vec::new(), is_copying: false, copies: 0 };
    lowering.outline.mentions.reserve(tree.nodes().size_hint().0);
    lowering.outline.definitions.reserve(tree.productions.len());
    for (index, production) in tree.productions.iter().enumerate() {
        lowering.production(&tree, production, index);
    }
    if lowering.is_too_large() {
        let message = format!(
            "its ranges and counts make the grammar larger than {MAX_SIZE} symbols; a `%token` pattern can stand for them"
        );
        return lower(Parsed::refused(Diagnostic::new(Code::LimitExceeded, Span::at(0), message)));
    }
    tree.directives.iter().for_each(|directive| lowering.directive(directive));
    let Lowering { builder, mut outline, .. } = lowering;
    outline.tree = tree;
    let Some((&start, further_entries)) = entries.split_first() else { return blank(outline) };
    // Nearly sorted already.
    if !outline.mentions.is_sorted_by_key(|mention| mention.span.start) {
        outline.mentions.sort_by_key(|mention| mention.span.start);
    }
    Lowered { grammar: builder.finish(start, further_entries), outline }
}

/// A file without rules has no symbols to speak of.
fn blank(Outline { problems, mut allows, tree, .. }: Outline) -> Lowered {
    allows.retain(|allow| allow.subject.is_none());
    let mut builder = Builder::default();
    let start = builder.variable("S");
    let outline = Outline { problems, allows, tree, is_blank: true, ..Outline::default() };
    Lowered { grammar: builder.finish(start, &[]), outline }
}

impl Lowering {
    fn is_too_large(&self) -> bool {
        self.builder.size() + self.copies > MAX_SIZE
    }

    fn production(&mut self, tree: &SyntaxTree, production: &Production, index: usize) {
        let (head, first_rule) = (production.head, self.outline.rule_spans.len());
        if let Some(span) = production.head_span {
            self.mention(span, head.into(), Role::Head);
        }
        for alternative in tree.alternatives(production) {
            self.alternative(head, alternative, head);
        }
        if let Some((head_span, layout)) = production.head_span.zip(production.layout) {
            let rules = first_rule as u32..self.outline.rule_spans.len() as u32;
            let production = index as u32;
            self.outline.definitions.push(Definition {
                head,
                head_span,
                span: layout.span,
                rules,
                production,
            });
        }
    }

    /// `owner` is the named variable in whose rule `head` stands.
    fn alternative(&mut self, head: Variable, alternative: Part, owner: Variable) {
        let (start, mut actions) = (self.body.len(), Vec::new());
        for item in alternative.children() {
            match item.kind() {
                Kind::Action => actions.push(self.body.len() - start),
                _ => self.item(item, owner),
            }
        }
        let rule = self.builder.rule(head, self.body.drain(start..));
        self.outline.rule_spans.push(alternative.span());
        actions.into_iter().for_each(|place| self.builder.inner_action(rule, place));
    }

    /// Readers bound the depth of their trees, and so this recursion.
    #[inline]
    fn item(&mut self, item: Part, owner: Variable) {
        match item.kind() {
            Kind::Symbol(symbol) => {
                self.mention(item.span(), symbol, Role::Body(owner));
                self.body.push(symbol);
            }
            Kind::Implied(symbol) => self.body.push(symbol),
            Kind::Group => self.group(item, owner),
            Kind::Repeat(repetition) => self.repeat(item, repetition, owner),
            Kind::Count(times) => self.count(item, times, owner),
            Kind::Range(low, high) => self.range(item.span(), low, high, owner),
            Kind::Empty | Kind::Weight | Kind::Action | Kind::Alternative { .. } => {}
        }
    }

    fn group(&mut self, group: Part, owner: Variable) {
        let helper = self.builder.helper(Construct::Group, owner);
        group.children().for_each(|alternative| self.alternative(helper, alternative, owner));
        self.body.push(helper.into());
    }

    fn repeat(&mut self, repeat: Part, repetition: Repetition, owner: Variable) {
        let start = self.body.len();
        repeat.children().for_each(|operand| self.item(operand, owner));
        // A count of something is several symbols, and a helper has one operand.
        if self.body.len() > start + 1 {
            let group = self.builder.helper(Construct::Group, owner);
            self.builder.rule(group, self.body.drain(start..));
            self.outline.rule_spans.push(repeat.span());
            self.body.push(group.into());
        }
        let Some(operand) = self.body.drain(start..).next() else { return };
        let construct = match repetition {
            Repetition::Optional => Construct::Optional,
            Repetition::Star => Construct::Star,
            Repetition::Plus => Construct::Plus,
        };
        let helper = self.builder.helper(construct, owner);
        let longer = [helper.into(), operand];
        let (first, second): (&[Symbol], &[Symbol]) = match repetition {
            Repetition::Optional => (&[], &[operand]),
            Repetition::Star => (&[], &longer),
            Repetition::Plus => (&[operand], &longer),
        };
        for body in [first, second] {
            self.builder.rule(helper, body.iter().copied());
            self.outline.rule_spans.push(repeat.span());
        }
        self.body.push(helper.into());
    }

    /// The operand is lowered anew each time, since a helper stands at one place.
    fn count(&mut self, count: Part, times: u32, owner: Variable) {
        let was_copying = self.is_copying;
        for _ in 0..times {
            if self.is_too_large() {
                break;
            }
            count.children().for_each(|operand| self.item(operand, owner));
            self.is_copying = true;
            self.copies += count.size();
        }
        self.is_copying = was_copying;
    }

    fn range(&mut self, span: Span, low: char, high: char, owner: Variable) {
        let helper = self.builder.helper(Construct::Range, owner);
        if !self.is_too_large() {
            for character in low..=high {
                let terminal = self.builder.literal(character.encode_utf8(&mut [0; 4]));
                self.builder.rule(helper, [terminal.into()]);
                self.outline.rule_spans.push(span);
            }
        }
        self.body.push(helper.into());
    }

    #[inline]
    fn mention(&mut self, span: Span, symbol: Symbol, role: Role) {
        if !self.is_copying {
            self.outline.mentions.push(Mention { span, symbol, role });
        }
    }

    fn directive(&mut self, Directive { kind, names, .. }: &Directive) {
        let role =
            if matches!(kind, DirectiveKind::Tokens(_)) { Role::Head } else { Role::Directive };
        names.iter().for_each(|&(span, symbol)| self.mention(span, symbol, role));
        let outline = &mut self.outline;
        match *kind {
            DirectiveKind::Tokens(ref patterns) => {
                outline.lexicon.patterns.extend_from_slice(patterns)
            }
            DirectiveKind::Skip(ref pattern) => outline.lexicon.skips.push(pattern.clone()),
            DirectiveKind::Scan(mode) => outline.lexicon.mode = Some(mode),
            DirectiveKind::Check(ref check) => outline.checks.push((**check).clone()),
            DirectiveKind::Allow(code) => {
                let subjects = names.iter().map(|&(_, symbol)| Some(symbol));
                outline.allows.extend(subjects.map(|subject| Allow { code, subject }));
            }
            DirectiveKind::AllowEverywhere(code) => {
                _ = outline.allows.insert(Allow { code, subject: None })
            }
            DirectiveKind::Start | DirectiveKind::Other => {}
        }
    }
}
