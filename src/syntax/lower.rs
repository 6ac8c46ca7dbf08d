//! From the syntax tree to a grammar and its outline, for every format. Linear in the result.

mod kept;

use std::sync::Arc;

use super::claims::Allow;
use super::diagnostic::{Code, Diagnostic};
use super::exceptions::{self, Exception};
use super::mentions::{Mention, Mentions, Role};
use super::outline::{Definition, Earlier, Lowered, Outline};
use super::span::Span;
use super::tree::{
    Directive, DirectiveKind, Kept, Kind, Parsed, Part, Production, Repetition, SyntaxTree,
};
use super::written::{Stored, Trees};
use crate::grammar::{Builder, Construct, Derived, Symbol, Terminal, Variable};

/// The most rules and symbols that ranges, classes and counts may expand a grammar to.
pub(crate) const MAX_SIZE: usize = 10_000_000;

struct Lowering {
    builder: Builder,
    outline: Outline,
    mentions: Vec<Mention>,
    /// The bodies that are being gathered, innermost last.
    body: Vec<Symbol>,
    /// The terminals of each class.
    classes: Vec<Vec<Terminal>>,
    exceptions: Vec<Exception>,
}

/// `earlier` is the version that has the kept rules, if there are any.
pub(crate) fn lower(parsed: Parsed, earlier: Option<Earlier>) -> Lowered {
    let apart = if parsed.classes.is_empty() { Vec::new() } else { excepted_characters(&parsed) };
    let Parsed {
        mut symbols,
        mut tree,
        kept,
        entries,
        classes,
        origin,
        lexicon,
        silenced,
        problems,
        unfinished,
    } = parsed;
    let classes = match classes.terminals(apart.into_iter(), &mut symbols) {
        Ok(classes) => classes,
        Err(cause) => return too_large(format!("its classes overlap in too many ways: {cause}")),
    };
    let allows = silenced.into_iter().map(|code| Allow { code, subject: None }).collect();
    let outline = Outline { origin, lexicon, allows, problems, unfinished, ..Outline::default() };
    let mut lowering = Lowering {
        builder: symbols,
        outline,
        mentions: Vec::new(),
        body: Vec::new(),
        classes,
        exceptions: Vec::new(),
    };
    let mut kept =
        kept.map(|kept| (kept, earlier.expect("only an earlier version has rules to keep")));
    lowering.reserve(&tree, kept.as_ref().map(|&(_, earlier)| earlier));
    lowering.rules_and_directives(&tree, &mut kept);
    if lowering.is_too_large() {
        return too_large(format!(
            "its ranges, classes and counts make the grammar larger than {MAX_SIZE} symbols"
        ));
    }
    for &(span, symbol) in &tree.annotations {
        lowering.mention(span, symbol, Role::Directive);
    }
    let Lowering { mut builder, mut outline, mut mentions, exceptions, .. } = lowering;
    if !exceptions.is_empty() {
        exceptions::expand(exceptions, &mut builder, &mut outline);
    }
    outline.directives = std::mem::take(&mut tree.directives);
    outline.unread = std::mem::take(&mut tree.unread);
    if !mentions.is_sorted_by_key(|mention| mention.span.start) {
        mentions.sort_by_key(|mention| mention.span.start);
    }
    (outline.trees, outline.mentions) = match kept {
        Some((Kept { renaming, .. }, Earlier { outline: earlier, .. })) => {
            let trees = Trees { shared: earlier.trees.shared.clone(), own: Some(tree) };
            (trees, earlier.mentions.next(mentions, renaming))
        }
        None => (Trees { shared: Arc::new(tree), own: None }, Mentions::whole(mentions)),
    };
    let Some((&start, further_entries)) = entries.split_first() else { return blank(outline) };
    Lowered { grammar: builder.finish(start, further_entries), outline }
}

fn too_large(message: String) -> Lowered {
    lower(Parsed::refused(Diagnostic::new(Code::LimitExceeded, Span::at(0), message)), None)
}

/// An exception such as `- "if"` tells `i` and `f` from the other letters. Any literal may be
/// among what is excepted, by way of a variable.
fn excepted_characters(parsed: &Parsed) -> Vec<char> {
    if !parsed.tree.nodes().any(|(_, kind)| matches!(kind, Kind::Exception { .. })) {
        return Vec::new();
    }
    let names = parsed.terminals_in_rules().map(|terminal| parsed.symbols.name(terminal));
    let mut characters = Vec::from_iter(names.flat_map(str::chars));
    characters.sort_unstable();
    characters.dedup();
    characters
}

/// A file without rules has no symbols to speak of.
fn blank(Outline { problems, mut allows, trees, directives, unread, .. }: Outline) -> Lowered {
    allows.retain(|allow| allow.subject.is_none());
    let mut builder = Builder::default();
    let start = builder.variable("S");
    let outline = Outline {
        problems,
        allows,
        trees,
        directives,
        unread,
        is_blank: true,
        ..Outline::default()
    };
    Lowered { grammar: builder.finish(start, &[]), outline }
}

impl Lowering {
    fn is_too_large(&self) -> bool {
        self.builder.size() > MAX_SIZE
    }

    /// Makes room, so that a large grammar is not moved while it grows.
    fn reserve(&mut self, tree: &SyntaxTree, earlier: Option<Earlier>) {
        let nodes = tree.nodes().size_hint().0;
        let in_directives: usize = tree.directives.iter().map(|each| each.names.len()).sum();
        // Each production has at least one node that is an alternative, and one mention that is no node.
        let (mut rules, mut symbols) = (nodes / 2, nodes.saturating_sub(tree.productions.len()));
        let mut definitions = tree.productions.len();
        if let Some(Earlier { grammar, outline }) = earlier {
            rules += grammar.rules().len();
            symbols += grammar.size() - grammar.rules().len();
            definitions += outline.definitions.len();
        }
        self.builder.reserve(rules, symbols);
        self.outline.rule_spans.reserve(rules);
        self.mentions.reserve(nodes + in_directives + tree.annotations.len());
        self.outline.definitions.reserve(definitions);
    }

    /// In the order of the text, so that the mentions seldom need sorting.
    fn rules_and_directives(&mut self, tree: &SyntaxTree, kept: &mut Option<(Kept, Earlier)>) {
        let mut directives = tree.directives.iter().peekable();
        let mut directives_before = |this: &mut Self, start: u32| {
            while let Some(directive) = directives.next_if(|next| next.span.start < start) {
                this.directive(directive);
            }
        };
        let is_whole = kept.is_none();
        let stored =
            |index| if is_whole { Stored::Shared { index, shift: 0 } } else { Stored::Own(index) };
        let runs = kept.as_mut().map(|(kept, _)| std::mem::take(&mut kept.runs));
        let mut runs = runs.into_iter().flatten().peekable();
        for index in 0..=tree.productions.len() {
            while let Some((Kept { renaming, .. }, earlier)) = kept
                && let Some(run) = runs.next_if(|run| run.before == index)
            {
                let first = &earlier.outline.definitions[run.definitions.start];
                directives_before(self, first.head_span.moved(run.shift).start);
                kept::copy(&run, *earlier, renaming, &mut self.builder, &mut self.outline);
            }
            if let Some(production) = tree.productions.get(index) {
                directives_before(self, production.head_span.unwrap_or_default().start);
                self.production(tree, production, stored(index as u32));
            }
        }
        directives_before(self, u32::MAX);
    }

    fn production(&mut self, tree: &SyntaxTree, production: &Production, stored: Stored) {
        let (head, first_rule) = (production.head, self.outline.rule_spans.len());
        self.outline.first_head.get_or_insert(head);
        if let Some(span) = production.head_span {
            self.mention(span, head.into(), Role::Head);
        }
        for alternative in tree.alternatives(production) {
            self.alternative(head, alternative, head);
        }
        if let Some((head_span, layout)) = production.head_span.zip(production.layout) {
            let rules = first_rule as u32..self.outline.rule_spans.len() as u32;
            self.outline.definitions.push(Definition {
                head,
                head_span,
                span: layout.span,
                rules,
                production: stored,
            });
        }
    }

    /// `owner` is the named variable in whose rule `head` stands.
    fn alternative(&mut self, head: Variable, alternative: Part, owner: Variable) {
        // Nearly all of a large grammar, and it needs no body gathered.
        if let Some(symbols) = alternative.symbols_alone() {
            let mention = |(span, symbol)| Mention { span, symbol, role: Role::Body(owner) };
            self.mentions.extend(symbols.clone().map(mention));
            return self.add_rule(head, symbols.map(|(_, symbol)| symbol), alternative.span());
        }
        let (start, mut actions) = (self.body.len(), Vec::new());
        let mut prec = None;
        for item in alternative.children() {
            match item.kind() {
                Kind::Action => actions.push(self.body.len() - start),
                Kind::Prec(level) => prec = Some(level),
                _ => self.item(item, owner),
            }
        }
        let rule = self.builder.rule(head, self.body.drain(start..));
        self.outline.rule_spans.push(alternative.span());
        actions.into_iter().for_each(|place| self.builder.inner_action(rule, place));
        if let Some(level) = prec {
            self.builder.precedence.set_rule(rule, level);
        }
    }

    /// Readers bound the depth of their trees, and so this recursion.
    #[inline(always)]
    fn item(&mut self, item: Part, owner: Variable) {
        match item.kind() {
            Kind::Symbol(symbol) => {
                self.mention(item.span(), symbol, Role::Body(owner));
                self.body.push(symbol);
            }
            Kind::Implied(symbol) => self.body.push(symbol),
            Kind::Group => self.group(item, owner),
            Kind::Repeat(repetition) => self.repeat(item, repetition, owner),
            Kind::Count(least, most) => self.count(item, least, most, owner),
            Kind::Exception { sign } => self.exception(item, sign, owner),
            Kind::Class(index) => self.class(item.span(), index as usize, owner),
            Kind::Range(low, high) => self.range(item.span(), low, high, owner),
            Kind::Empty
            | Kind::Weight
            | Kind::Prec(_)
            | Kind::Action
            | Kind::Alternative { .. } => {}
        }
    }

    fn group(&mut self, group: Part, owner: Variable) {
        let helper = self.builder.helper(Construct::Group, owner);
        group.children().for_each(|alternative| self.alternative(helper, alternative, owner));
        self.body.push(helper.into());
    }

    /// The one symbol that `item` becomes. The empty word has none.
    fn operand(&mut self, item: Option<Part>, owner: Variable) -> Option<Symbol> {
        let start = self.body.len();
        self.item(item?, owner);
        self.body.drain(start..).next()
    }

    #[inline]
    fn add_rule(&mut self, head: Variable, body: impl IntoIterator<Item = Symbol>, span: Span) {
        self.builder.rule(head, body);
        self.outline.rule_spans.push(span);
    }

    fn repeat(&mut self, repeat: Part, repetition: Repetition, owner: Variable) {
        if let Some(operand) = self.operand(repeat.children().next(), owner) {
            let helper = self.repetition(operand, repetition, repeat.span(), owner);
            self.body.push(helper.into());
        }
    }

    fn repetition(
        &mut self,
        operand: Symbol,
        repetition: Repetition,
        span: Span,
        owner: Variable,
    ) -> Variable {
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
            self.add_rule(helper, body.iter().copied(), span);
        }
        helper
    }

    /// `X{2,4}` is `X X T2`, with `T2 → ε | X T1` and `T1 → ε | X`. So it has one tree for each number of
    /// repetitions, and counts within counts add up where copies would multiply.
    fn count(&mut self, count: Part, least: u32, most: Option<u32>, owner: Variable) {
        let span = count.span();
        let Some(operand) = self.operand(count.children().next(), owner) else { return };
        if self.is_too_large() {
            return;
        }
        let mut each = operand;
        // A helper may stand at one place only.
        if operand.variable().is_some_and(|variable| self.builder.shown_as(variable).is_none()) {
            let shared = self.builder.derived(Derived::Part, owner);
            self.add_rule(shared, [operand], span);
            each = shared.into();
        }
        let mut more = most.is_none().then(|| self.repetition(each, Repetition::Star, span, owner));
        for _ in least..most.unwrap_or(least) {
            let longer = self.builder.derived(Derived::Part, owner);
            self.add_rule(longer, [], span);
            self.add_rule(longer, [each].into_iter().chain(more.map(Symbol::from)), span);
            more = Some(longer);
        }
        let whole = self.builder.derived(Derived::Count { operand, least, most }, owner);
        let needed = std::iter::repeat_n(each, least as usize);
        self.add_rule(whole, needed.chain(more.map(Symbol::from)), span);
        self.body.push(whole.into());
    }

    /// Its rules come once those of all its variables are known.
    fn exception(&mut self, exception: Part, sign: Span, owner: Variable) {
        let (span, mut sides) = (exception.span(), exception.children());
        let [kept, excepted] = [sides.next(), sides.next()].map(|side| {
            let (symbol, holder) =
                (self.operand(side, owner), self.builder.helper(Construct::Group, owner));
            self.add_rule(holder, symbol, side.map_or(span, Part::span));
            holder
        });
        let variable = self.builder.derived(Derived::Exception { kept, excepted }, owner);
        self.exceptions.push(Exception { variable, kept, excepted, span, sign });
        self.body.push(variable.into());
    }

    fn class(&mut self, span: Span, index: usize, owner: Variable) {
        let helper = self.builder.helper(Construct::Class, owner);
        if !self.is_too_large() {
            for &terminal in &self.classes[index] {
                self.builder.rule(helper, [terminal.into()]);
                self.outline.rule_spans.push(span);
            }
        }
        self.body.push(helper.into());
    }

    fn range(&mut self, span: Span, low: char, high: char, owner: Variable) {
        let helper = self.builder.helper(Construct::Range, owner);
        if !self.is_too_large() {
            for character in low..=high {
                let terminal = self.builder.character(character);
                self.add_rule(helper, [terminal.into()], span);
            }
        }
        self.body.push(helper.into());
    }

    #[inline]
    fn mention(&mut self, span: Span, symbol: Symbol, role: Role) {
        self.mentions.push(Mention { span, symbol, role });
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
