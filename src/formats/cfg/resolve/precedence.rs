//! `%left` and its kin, and `%prec`. None of them makes a terminal: the rules do.

use rustc_hash::FxHashSet;

use super::resolver::{Operator, Resolver};
use crate::formats::cfg::ast::DirectiveKind;
use crate::formats::cfg::reading::Placed;
use crate::formats::cfg::token::{Kind as TokenKind, Token};
use crate::grammar::{Associativity, Level, Terminal};
use crate::syntax::names::{canonical, composed, is_epsilon_sign, unquote};
use crate::syntax::print::code;
use crate::syntax::tree::{self, Kind};
use crate::syntax::{Code, Diagnostic, Label, LabelKind, Span};

impl Resolver<'_> {
    fn operator(&self, span: Span, quoted: Option<&str>) -> Operator {
        let text = match quoted {
            Some(text) if self.is_exact => text.to_owned(),
            Some(text) => composed(text).into_owned(),
            None => canonical(span.of(self.text)).into_owned(),
        };
        Operator { text, is_quoted: quoted.is_some() }
    }

    fn declared_operator(&self, token: Token, offset: u32) -> (Span, Operator) {
        let span = token.span.shifted(offset);
        let quoted =
            (token.kind == TokenKind::Literal).then(|| unquote(span.of(self.text), |_, _| ()));
        (span, self.operator(span, quoted.as_deref()))
    }

    /// The lines that declare levels, each with its operators.
    fn level_lines(&self, directives: &[Placed]) -> Vec<LevelLine> {
        let lines = directives.iter().filter_map(|placed| {
            let DirectiveKind::Precedence(associativity, tokens) = &placed.block.directive()?.kind
            else {
                return None;
            };
            let operators =
                tokens.iter().map(|&token| self.declared_operator(token, placed.offset));
            Some(LevelLine {
                span: placed.block.span()?.shifted(placed.offset),
                associativity: *associativity,
                operators: operators.collect(),
            })
        });
        lines.collect()
    }

    /// Before the rules, whose `%prec` needs them.
    pub(super) fn declare_levels(&mut self, directives: &[Placed]) {
        for line in self.level_lines(directives) {
            let level = self.parsed.symbols.precedence.add_level(line.associativity);
            for (_, operator) in line.operators {
                self.levels.entry(operator).or_insert(level);
            }
        }
    }

    /// The operator as it was declared, which may be with quotes or without.
    fn as_declared(&self, operator: Operator) -> Option<(Operator, Level)> {
        let other = Operator { is_quoted: !operator.is_quoted, ..operator.clone() };
        [operator, other].into_iter().find_map(|form| {
            let level = *self.levels.get(&form)?;
            Some((form, level))
        })
    }

    /// `span` is that of `%prec X`.
    pub(super) fn prec(&mut self, span: Span) {
        let argument = span.of(self.text)["%prec".len()..].trim_start();
        let place = Span { start: span.end - argument.len() as u32, ..span };
        let is_quoted =
            !self.notation().is_bare() && argument.starts_with(['"', '\'', '“', '„', '‘']);
        let operator = self.operator(place, is_quoted.then(|| self.unquoted(place)).as_deref());
        let declared = self.as_declared(operator);
        self.parsed.tree.leaf(span, Kind::Prec(declared.as_ref().map(|&(_, level)| level)));
        match declared {
            Some((operator, _)) => self.prec_uses.push((place, operator)),
            None if argument.is_empty() => {
                self.error(span, "expected a terminal or a name after this, as in `%prec NEG`")
            }
            None if is_epsilon_sign(argument) => {}
            None => {
                let message =
                    format!("{} has no precedence, so this alternative has none", code(argument));
                let help = format!("declare it, as in {}", code(&format!("%left {argument}")));
                let problem = Diagnostic::new(Code::UnknownTerminal, place, message);
                self.parsed.problems.push(problem.with_help(help));
            }
        }
    }

    /// A word without quotes is a token if there is one, and else the terminal that it spells.
    fn terminal_of(&self, Operator { text, is_quoted }: &Operator) -> Option<Terminal> {
        let find = |is_token| self.parsed.symbols.find_terminal(text, is_token);
        find(!is_quoted).or_else(|| find(*is_quoted))
    }

    /// After the rules: gives their terminals the levels. Returns the names that are no terminals.
    pub(super) fn assign_levels(&mut self, directives: &[Placed]) -> Vec<Label> {
        let lines = self.level_lines(directives);
        if lines.is_empty() {
            return Vec::new();
        }
        let operators = lines.iter().flat_map(|line| &line.operators);
        self.parsed.set_apart(operators.filter_map(|(_, operator)| operator.text.parse().ok()));
        let uses = std::mem::take(&mut self.prec_uses);
        let used = FxHashSet::from_iter(uses.iter().map(|(_, operator)| operator));
        let (mut labels, mut seen) = (Vec::new(), FxHashSet::default());
        for line in &lines {
            let mut names = Vec::new();
            for (span, operator) in &line.operators {
                let (level, terminal) = (self.levels[operator], self.terminal_of(operator));
                if !seen.insert(terminal.ok_or(operator)) {
                    let message = format!("{} has a precedence already", code(span.of(self.text)));
                    let problem = Diagnostic::new(Code::SyntaxError, *span, message);
                    self.parsed.problems.push(problem.with_help("keep it on one line only"));
                } else if let Some(terminal) = terminal {
                    self.parsed.symbols.precedence.set_terminal(terminal, level);
                    names.push((*span, terminal.into()));
                } else if let Some(problem) = self.misuse(*span, operator, used.contains(operator))
                {
                    self.parsed.problems.push(problem);
                } else if !operator.is_quoted {
                    self.parsed.symbols.precedence.add_label(level, &operator.text);
                    labels.push(label(*span, operator, true));
                }
            }
            let kind = tree::DirectiveKind::Other;
            self.parsed.tree.directives.push(tree::Directive { span: line.span, kind, names });
        }
        for (span, operator) in &uses {
            match self.terminal_of(operator) {
                Some(terminal) => self.parsed.tree.annotations.push((*span, terminal.into())),
                None if operator.is_quoted => {}
                None => labels.push(label(*span, operator, false)),
            }
        }
        labels.sort_by_key(|label| label.span);
        labels
    }

    /// What is wrong with declaring an operator that is no terminal.
    fn misuse(&self, span: Span, operator: &Operator, is_used: bool) -> Option<Diagnostic> {
        let name = code(span.of(self.text));
        if !operator.is_quoted && self.head_named(&operator.text).is_some() {
            let message = format!("{name} has a rule, and only a terminal has a precedence");
            let help = "name its terminals here, and write them in the rule that has the operands";
            return Some(Diagnostic::new(Code::SyntaxError, span, message).with_help(help));
        }
        let message = format!("no rule has the terminal {name}, and no `%prec` names it");
        // The rule that has it may be one that could not be read, or is still to be written.
        let is_whole = self.source.errors() == 0 && !self.heads.is_empty();
        (is_whole && !is_used).then(|| Diagnostic::new(Code::UnknownTerminal, span, message))
    }
}

struct LevelLine {
    span: Span,
    associativity: Associativity,
    operators: Vec<(Span, Operator)>,
}

fn label(span: Span, operator: &Operator, is_definition: bool) -> Label {
    Label { span, kind: LabelKind::Level, name: operator.text.clone(), is_definition }
}
