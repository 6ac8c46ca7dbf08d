//! What the rules of an ABNF file mean together. Linear.

use rustc_hash::FxHashMap;

use super::{core_rules, lexer, values};
use crate::formats::bnf::{Item, Kind, LineBreak, Reader, Rule, Syntax, Token};
use crate::formats::faults::{bound, syntax_error};
use crate::grammar::Variable;
use crate::support::{Components, IndexJagged, IndexVec};
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Notation, Span, spelling};

pub(crate) struct Abnf;

impl Syntax for Abnf {
    fn notation(&self) -> Notation {
        Notation::Abnf
    }

    fn comment_sign(&self) -> &'static str {
        ";"
    }

    fn arrow(&self) -> &'static str {
        "="
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        lexer::tokens(text)
    }

    /// The standard asks for an indent. Without one, a line goes on only where nothing else can be meant.
    fn goes_on(&self, line: &LineBreak) -> bool {
        line.is_indented
            || line.is_in_brackets
            || [line.before, line.after]
                .iter()
                .any(|kind| matches!(kind, Kind::Bar | Kind::Defines))
    }

    fn how_to_go_on(&self) -> &'static str {
        "indent a line that goes on with a rule, and begin a comment with `;`"
    }

    fn explain(&self, text: &str, found: Token) -> Option<Diagnostic> {
        let written = found.span.of(text);
        let (help, instead) = match written.as_bytes() {
            b"|" => ("ABNF parts alternatives with `/`", Some("/".to_owned())),
            [b'\'', _, .., b'\''] => (
                "ABNF has only double quotes",
                Some(spelling::text(Notation::Abnf, &written[1..written.len() - 1])),
            ),
            b"?" => ("an option is written `[x]`", None),
            b"+" => ("one or more is written `1*x`", None),
            b"{" => ("a repetition is written `*x`, and a count `2*5x`", None),
            _ => return None,
        };
        let problem =
            syntax_error(found.span, format!("{} is not ABNF", code(written))).with_help(help);
        Some(match instead {
            Some(instead) => problem.with_fix(
                format!("Change to {}", code(&instead)),
                Change::Replace(found.span, instead),
            ),
            None => problem,
        })
    }

    fn built_in(&self) -> Vec<&'static str> {
        core_rules::names().collect()
    }

    fn read(&self, reader: &mut Reader, rules: &[Rule]) {
        let text = reader.text;
        // The first definition with `=` of each variable, and any definition at all.
        let (mut defined, mut written) = (FxHashMap::default(), FxHashMap::default());
        for rule in rules {
            let head = reader.head_of(rule);
            written.entry(head).or_insert(rule.head);
            if rule.arrow.of(text) == "=" {
                let first = *defined.entry(head).or_insert(rule.head);
                reader
                    .parsed
                    .problems
                    .extend((first != rule.head).then(|| defined_again(text, rule, first)));
            }
            if refers_to_core_rule(text, rule) {
                core_rules::add(reader, rule.head.of(text), rule.tokens[2].span);
            } else {
                reader.parsed.problems.extend(empty_alternative(text, rule));
                reader.alternatives(&rule.alternatives);
            }
            reader.end_production(rule);
        }
        for name in core_rules::names() {
            let Some(head) = reader.find(name).and_then(|symbol| symbol.variable()) else {
                continue;
            };
            if !defined.contains_key(&head) {
                let mut tokens = rules.iter().flat_map(|rule| &rule.tokens);
                let first_use = tokens.find(|token| token.span.of(text).eq_ignore_ascii_case(name));
                core_rules::add(reader, name, first_use.map_or(Span::at(0), |token| token.span));
                reader.parsed.tree.end_production(head, None, None);
            }
        }
        reader.parsed.entries = entries(reader, rules, |head| written.contains_key(&head));
    }

    fn leaf(&self, reader: &mut Reader, Token { kind, span }: Token) {
        match kind {
            Kind::Text => values::text(reader, span),
            Kind::Characters => values::numbers(reader, span),
            _ => prose(reader, span),
        }
    }

    fn bounds(&self, reader: &mut Reader, sign: Span, operand: &Item) -> (u32, Option<u32>) {
        let written = sign.of(reader.text);
        let (least, most) = written.split_once(['*', '#']).unwrap_or((written, written));
        let (least, most) = (bound(least).unwrap_or(0), bound(most));
        if written.contains('#') {
            let problem = http_list(reader, sign, operand.span, (least, most));
            reader.parsed.problems.push(problem);
        }
        (least, most)
    }
}

/// `DIGIT = <Defined in RFC 5234>`
fn refers_to_core_rule(text: &str, rule: &Rule) -> bool {
    matches!(rule.tokens[2..], [Token { kind: Kind::Angled, .. }])
        && rule.arrow.of(text) == "="
        && core_rules::names().any(|name| name.eq_ignore_ascii_case(rule.head.of(text)))
}

fn defined_again(text: &str, rule: &Rule, first: Span) -> Diagnostic {
    let message = format!(
        "{} is defined a second time, and is read with the alternatives of both",
        code(rule.head.of(text))
    );
    Diagnostic::new(Code::UnclearNotation, rule.head, message)
        .with_help("further alternatives are added with `=/`; names ignore case")
        .with_related(first, "first defined here")
        .with_fix("Change to `=/`", Change::Replace(rule.arrow, "=/".to_owned()))
}

/// ABNF has none, so it is a rule that is half typed or cut short.
fn empty_alternative(text: &str, rule: &Rule) -> Option<Diagnostic> {
    let mut leads = rule.tokens.iter().enumerate().filter(|(_, token)| {
        matches!(token.kind, Kind::Defines | Kind::Bar | Kind::OpenGroup | Kind::OpenOption)
    });
    let is_empty = |&(at, _): &(usize, &Token)| {
        rule.tokens.get(at + 1).is_none_or(|next| next.kind == Kind::Bar || next.kind.closes())
    };
    let (_, lead) = leads.find(is_empty).filter(|_| rule.is_whole)?;
    let problem = syntax_error(
        lead.span,
        format!("expected an alternative after {}", code(lead.span.of(text))),
    );
    Some(problem.with_help("the empty word is written `\"\"`"))
}

fn prose(reader: &mut Reader, span: Span) {
    let inner = span.of(reader.text).trim_matches(['<', '>']);
    if reader.find(inner).is_some_and(|symbol| reader.has_rule(symbol)) {
        let message = format!(
            "{} is read as prose, though {} has a rule",
            code(span.of(reader.text)),
            code(inner)
        );
        let problem = Diagnostic::new(Code::UnclearNotation, span, message)
            .with_help("a name is written without `<>`");
        reader.parsed.problems.push(problem.with_fix(
            format!("Change to {}", code(inner)),
            Change::Replace(span, inner.to_owned()),
        ));
    }
    reader.opaque(span);
}

/// `1#x`. The fix writes what a sender must produce.
fn http_list(
    reader: &Reader,
    sign: Span,
    operand: Span,
    (least, most): (u32, Option<u32>),
) -> Diagnostic {
    let (element, blanks) =
        (operand.of(reader.text), if reader.find("OWS").is_some() { "OWS" } else { "*WSP" });
    let more =
        spelling::abnf_bounds(least.saturating_sub(1), most.map(|most| most.saturating_sub(1)));
    let list = format!("{element} {more}( {blanks} \",\" {blanks} {element} )");
    let list = if least == 0 { format!("[ {list} ]") } else { format!("( {list} )") };
    syntax_error(sign, "`#` is HTTP's notation for lists (RFC 9110, section 5.6.1), and not ABNF")
        .with_help("`1#x` stands for `x *( OWS \",\" OWS x )`")
        .with_fix("Write the list out", Change::Replace(sign.to(operand), list))
}

/// The first rule, and then each rule that no other leads to. Of rules that only use each other, the first.
fn entries(
    reader: &mut Reader,
    rules: &[Rule],
    is_written: impl Fn(Variable) -> bool,
) -> Vec<Variable> {
    let mut uses = Vec::new();
    for rule in rules {
        let head = reader.head_of(rule);
        let names = rule.tokens[2..].iter().filter(|token| token.kind == Kind::Name);
        let used = names.filter_map(|name| reader.find(name.span.of(reader.text))?.variable());
        uses.extend(used.map(|used| (head, used)));
    }
    let graph = IndexJagged::grouped(reader.parsed.symbols.variables().len(), uses.iter().copied());
    let components = Components::new(&graph);
    let mut is_reached = IndexVec::filled(components.members.rows(), false);
    for (head, used) in uses {
        is_reached[components.of[used]] |= components.of[head] != components.of[used];
    }
    let mut entries = Vec::new();
    for head in reader.parsed.symbols.variables().filter(|&head| is_written(head)) {
        let was_reached = std::mem::replace(&mut is_reached[components.of[head]], true);
        entries.extend((!was_reached || head.index() == 0).then_some(head));
    }
    entries
}
