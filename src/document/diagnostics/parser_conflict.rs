//! `parser-conflict`: what Bison would say of the conflicts that precedence leaves.

use super::context::Context;
use crate::analysis::classes::{Choice, ConflictGroup, ParserConflicts};
use crate::document::{Snapshot, classes, conflicts};
use crate::syntax::print::{code, counted};
use crate::syntax::tree::{Expectation, Expectations};
use crate::syntax::{Change, Code, Diagnostic, Mistake, Span};

/// The conflicts of one kind, against what the file expects.
struct Balance {
    choice: Choice,
    found: usize,
    expected: Option<Expectation>,
    /// The declaration that can cover them, if there is one for this parser.
    directive: Option<&'static str>,
}

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let (Some(expectations), Some(known)) =
        (&snapshot.outline.origin.expectations, conflicts::known(snapshot))
    else {
        return;
    };
    let ParserConflicts { count, groups } = match known {
        Ok(conflicts) => conflicts,
        Err(cause) => {
            let message = format!("whether the parser has conflicts is undecided: {cause}");
            let problem = context.at_head(Code::Undecided, snapshot.grammar().start(), message);
            return context.found.push(problem);
        }
    };
    let balances = [
        Balance {
            choice: Choice::ShiftReduce,
            found: count.shift_reduce,
            expected: expectations.shift_reduce,
            directive: Some("%expect"),
        },
        Balance {
            choice: Choice::ReduceReduce,
            found: count.reduce_reduce,
            expected: expectations.reduce_reduce.filter(|_| expectations.is_glr),
            directive: expectations.is_glr.then_some("%expect-rr"),
        },
    ];
    for balance in balances {
        match balance.expected {
            Some(expected) if balance.found == expected.count => {}
            Some(expected) if balance.found < expected.count => {
                let problem = Diagnostic::new(Code::ParserConflict, expected.span, balance.total())
                    .with_help("Bison wants the exact number");
                context.found.push(balance.with_fix(problem, snapshot, expectations));
            }
            _ => {
                for group in groups.iter().filter(|group| balance.includes(group)) {
                    let problem = balance.at_rule(snapshot, group);
                    let problem = with_rivals(context, problem, group);
                    context.found.push(balance.with_fix(problem, snapshot, expectations));
                }
            }
        }
    }
}

impl Balance {
    /// To Bison, accepting is shifting the end of the input.
    fn includes(&self, group: &ConflictGroup) -> bool {
        (group.first.choice == Choice::ReduceReduce) == (self.choice == Choice::ReduceReduce)
    }

    fn total(&self) -> String {
        let found = counted(self.found, &format!("{} conflict", self.choice.name()));
        match self.expected.zip(self.directive) {
            Some((Expectation { count, .. }, directive)) => {
                format!("the parser has {found}, and `{directive}` says {count}")
            }
            None => format!("the parser has {found}"),
        }
    }

    fn at_rule(&self, snapshot: &Snapshot, group: &ConflictGroup) -> Diagnostic {
        let (grammar, conflict) = (snapshot.grammar(), &group.first);
        let (rule, kind) = (conflict.rules[0], self.choice.name());
        let described = classes::describe(snapshot, conflict);
        let message = format!("{kind} conflict: {described} ({})", self.total());
        let help = match (self.choice, conflict.lookahead) {
            _ if conflict.at_action.contains(&true) => {
                "move the action to where the parser knows which rule it is in".to_owned()
            }
            (Choice::ReduceReduce, _) => {
                "Bison ends the earlier rule; merge the two, or let the next token tell them apart"
                    .to_owned()
            }
            (_, None) => "Bison accepts; rewrite the rule so that it cannot repeat".to_owned(),
            (_, Some(next)) => {
                let name = code(&snapshot.printer().symbol(next));
                let remedy = match (grammar.level(rule), grammar.precedence().of_terminal(next)) {
                    (Some(_), Some(_)) => format!("give {name} a `%left` or `%right`"),
                    (Some(_), None) => format!("give {name} a precedence"),
                    (None, Some(_)) => "give the rule a precedence with `%prec`".to_owned(),
                    (None, None) => format!("give the rule and {name} a precedence"),
                };
                format!("Bison reads on; to choose, {remedy}")
            }
        };
        Diagnostic::new(Code::ParserConflict, snapshot.outline.rule_span(rule), message)
            .with_help(help)
            .with_mistake(Mistake::Single)
            .about(grammar.head(rule))
    }

    fn with_fix(&self, problem: Diagnostic, snapshot: &Snapshot, all: &Expectations) -> Diagnostic {
        let Some(directive) = self.directive else { return problem };
        let line = format!("{directive} {}", self.found);
        let change = match self.expected {
            Some(expected) => Change::Replace(expected.span, self.found.to_string()),
            None => Change::Replace(Span::at(all.place), line.clone() + snapshot.source.line_end()),
        };
        problem.with_fix(format!("Declare {}", code(&line)), change)
    }
}

/// Points `problem` to the other rules of its conflicts, and each of those back with a hint.
fn with_rivals(
    context: &mut Context,
    mut problem: Diagnostic,
    group: &ConflictGroup,
) -> Diagnostic {
    let (snapshot, ended) = (context.snapshot, group.first.rules[0]);
    let ended_text = code(&snapshot.printer().rule(ended));
    let does = if group.first.choice == Choice::ReduceReduce { "end too" } else { "go on" };
    for &rival in &group.rivals {
        let span = snapshot.outline.rule_span(rival);
        let message = format!("this rule can {does} where {ended_text} can end");
        problem = problem.with_related(span, &message);
        let hint = Diagnostic::new(Code::ParserConflict, span, message)
            .about(snapshot.grammar().head(ended));
        context.found.push(hint.caused_by(problem.span, "the conflict is told here"));
    }
    problem
}
