//! What the rules of a GBNF file mean together, and which of them llama.cpp would not take. Linear.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::limits::{self, MAX_COUNT, not_portable};
use super::{lexer, values};
use crate::formats::bnf::{Item, Kind, LineBreak, Reader, Rule, Syntax, Token};
use crate::formats::faults::{bound, count, syntax_error};
use crate::grammar::Variable;
use crate::syntax::print::code;
use crate::syntax::tree::{Directive, DirectiveKind};
use crate::syntax::{Change, Diagnostic, Edit, Mistake, Notation, Span, line_end, spelling};

/// The most diagnostics that get a copy of one fix for many places. All of them would be quadratic.
const MAX_SWEEPS: usize = 50;

pub(crate) struct Gbnf;

impl Syntax for Gbnf {
    fn notation(&self) -> Notation {
        Notation::Gbnf
    }

    fn comment_sign(&self) -> &'static str {
        "#"
    }

    fn arrow(&self) -> &'static str {
        "::="
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        lexer::tokens(text)
    }

    fn goes_on(&self, line: &LineBreak) -> bool {
        line.is_in_brackets
            || matches!(line.before, Kind::Bar | Kind::Defines)
            || line.after == Kind::Bar
    }

    fn how_to_go_on(&self) -> &'static str {
        "a line may end only after `::=`, after `|` or within round brackets"
    }

    fn explain(&self, text: &str, found: Token) -> Option<Diagnostic> {
        let written = found.span.of(text);
        let problem = syntax_error(found.span, format!("{} is not GBNF", code(written)));
        Some(match written.as_bytes() {
            [b'\'', .., b'\''] => {
                let quoted = spelling::text(Notation::Gbnf, &written[1..written.len() - 1]);
                let title = format!("Change to {}", code(&quoted));
                let problem = problem
                    .with_help("GBNF has only double quotes")
                    .with_mistake(Mistake::BareWords);
                if written.contains('\\') {
                    problem
                } else {
                    problem.with_fix(title, Change::Replace(found.span, quoted))
                }
            }
            b";" => problem
                .with_help("a rule ends with its line, and a comment begins with `#`")
                .with_fix("Remove it", Change::Replace(found.span, String::new())),
            b"/" => {
                problem.with_help("alternatives are parted by `|`, and a comment begins with `#`")
            }
            b"{" => syntax_error(found.span, "expected a count such as `{3}`, `{2,5}` or `{2,}`"),
            _ => return None,
        })
    }

    fn built_in(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn read(&self, reader: &mut Reader, rules: &[Rule]) {
        let last: FxHashMap<Variable, Span> =
            rules.iter().map(|rule| (reader.head_of(rule), rule.head)).collect();
        for (index, rule) in rules.iter().enumerate() {
            let winner = last[&reader.head_of(rule)];
            if winner == rule.head {
                reader.alternatives(&rule.alternatives);
                reader.end_production(rule);
            } else {
                replaced(reader, rule, winner);
            }
            let problems = &mut reader.parsed.problems;
            problems.extend(leading_bars(reader.text, rule));
            problems.extend(open_end(reader.text, rule).filter(|_| index + 1 < rules.len()));
        }
        underscores(reader, rules);
        let root = reader.find("root").filter(|&root| reader.has_rule(root));
        reader.parsed.entries =
            vec![root.and_then(|root| root.variable()).unwrap_or(Variable::new(0))];
        reader.parsed.problems.extend(root.is_none().then(|| no_root(reader.text, &rules[0])));
    }

    fn leaf(&self, reader: &mut Reader, Token { kind, span }: Token) {
        match kind {
            Kind::Text => values::text(reader, span),
            Kind::Characters => values::class(reader, span),
            _ => reader.opaque(span),
        }
    }

    fn bounds(&self, reader: &mut Reader, sign: Span, operand: &Item) -> (u32, Option<u32>) {
        let (least, most) = match sign.of(reader.text) {
            "*" => return (0, None),
            "+" => return (1, None),
            "?" => return (0, Some(1)),
            written => written.split_once(',').unwrap_or((written, written)),
        };
        if bound(least).is_none() {
            let zero = Change::Replace(Span::at(sign.start + 1), "0".to_owned());
            let problem = not_portable(sign, "llama.cpp refuses a count without its first number");
            reader.parsed.problems.push(problem.with_fix("Begin it with `0`", zero));
        }
        let (least, most) = (bound(least).unwrap_or(0), bound(most));
        if most.unwrap_or(least) > MAX_COUNT && count(sign, least, most).is_ok() {
            let parts = limits::counted(operand.span.of(reader.text), least, most).join(" ");
            let problem = not_portable(
                sign,
                format!("llama.cpp refuses a count above {MAX_COUNT}, or takes it for no limit"),
            );
            let split = Change::Replace(operand.span.to(sign), format!("({parts})"));
            reader.parsed.problems.push(
                problem.with_help("write it as several counts").with_fix("Split the count", split),
            );
        }
        (least, most)
    }
}

/// A rule that a later one replaces is no part of the grammar, but its names are still renamed.
fn replaced(reader: &mut Reader, rule: &Rule, winner: Span) {
    let text = reader.text;
    let names = rule.tokens.iter().filter(|token| token.kind == Kind::Name);
    let names = names.filter_map(|name| Some((name.span, reader.find(name.span.of(text))?)));
    let names = names.filter(|&(_, symbol)| reader.has_rule(symbol)).collect();
    reader.parsed.tree.directives.push(Directive {
        span: rule.span(),
        kind: DirectiveKind::Other,
        names,
    });
    let message = format!(
        "{} is defined again below, and llama.cpp drops this definition",
        code(rule.head.of(text))
    );
    let mut problem = not_portable(rule.head, message)
        .with_help("put the alternatives of both in one rule, or remove this one")
        .with_related(winner, "this one counts");
    let whole = rule.span().lines(text);
    let rest_of_line = Span { start: rule.span().end, ..whole };
    if rest_of_line.of(text).trim().is_empty() {
        problem = problem.with_fix(
            "Remove this definition",
            Change::Replace(whole.with_line_end(text), String::new()),
        );
    }
    reader.parsed.problems.push(problem);
}

/// The bars outside brackets that begin a line, after one that cannot end as it does.
fn leading_bars(text: &str, rule: &Rule) -> Vec<Diagnostic> {
    let (mut depth, mut bars, mut edits) = (0usize, Vec::new(), Vec::new());
    for pair in rule.tokens.windows(2) {
        let [before, bar] = [pair[0], pair[1]];
        depth += usize::from(before.kind == Kind::OpenGroup);
        depth = depth.saturating_sub(usize::from(before.kind.closes()));
        let begins_line =
            || Span { start: before.span.end, end: bar.span.start }.of(text).contains(['\n', '\r']);
        if bar.kind == Kind::Bar
            && depth == 0
            && !matches!(before.kind, Kind::Bar | Kind::Defines)
            && begins_line()
        {
            bars.push(bar.span);
            edits.extend([Edit::new(Span::at(before.span.end), " |"), Edit::new(bar.span, " ")]);
        }
    }
    let problem = |(index, bar)| {
        let problem = not_portable(bar, "llama.cpp refuses a line that begins with `|`")
            .with_help("put it at the end of the line above");
        if index < MAX_SWEEPS {
            problem.with_fix("Move the bars of this rule up", Change::Edits(edits.clone()))
        } else {
            problem
        }
    };
    bars.into_iter().enumerate().map(problem).collect()
}

/// After a last `|`, llama.cpp reads the next rule as more of this one.
fn open_end(text: &str, rule: &Rule) -> Option<Diagnostic> {
    let last = rule
        .tokens
        .last()
        .filter(|last| rule.is_whole && matches!(last.kind, Kind::Bar | Kind::Defines))?;
    let message = format!(
        "llama.cpp refuses a rule that ends in {}, since it reads on into the next",
        code(last.span.of(text))
    );
    let empty_word = Change::Replace(Span::at(last.span.end), " \"\"".to_owned());
    Some(
        not_portable(last.span, message)
            .with_help("the empty word is written `\"\"`")
            .with_fix("Add `\"\"`", empty_word),
    )
}

/// Each name is told of once, and one fix renames them all.
fn underscores(reader: &mut Reader, rules: &[Rule]) {
    let text = reader.text;
    let names = rules.iter().flat_map(|rule| &rule.tokens).filter(|token| token.kind == Kind::Name);
    let places =
        Vec::from_iter(names.map(|name| name.span).filter(|name| name.of(text).contains('_')));
    let dashed = |name: &Span| name.of(text).replace('_', "-");
    let firsts: BTreeMap<&str, Span> =
        places.iter().rev().map(|&name| (name.of(text), name)).collect();
    let is_free =
        firsts.values().all(|name| reader.parsed.symbols.find_variable(&dashed(name)).is_none());
    let mut firsts = Vec::from_iter(firsts.into_values());
    firsts.sort_unstable();
    for (index, first) in firsts.into_iter().enumerate() {
        let mut problem = not_portable(first, "llama.cpp refuses `_` in a name")
            .with_help("write `-` in its place");
        if is_free && index < MAX_SWEEPS {
            let in_directives =
                reader.in_directives.iter().filter(|name| name.of(text).contains('_'));
            let edits = places
                .iter()
                .chain(in_directives)
                .map(|name| Edit::new(*name, dashed(name)))
                .collect();
            problem = problem.with_fix("Write `-` for `_` in all names", Change::Edits(edits));
        }
        reader.parsed.problems.push(problem);
    }
}

fn no_root(text: &str, first: &Rule) -> Diagnostic {
    let line = format!("root ::= {}", first.head.of(text));
    let above = Span::at(first.head.lines(text).start);
    not_portable(
        first.head,
        "llama.cpp refuses a grammar without `root`; the first rule is taken as the start",
    )
    .with_help(format!("add {}", code(&line)))
    .with_fix(format!("Add {}", code(&line)), Change::Replace(above, line + line_end(text)))
}
