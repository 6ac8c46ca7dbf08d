//! Small grammars with helpers, read from regular expressions.

use fastrand::Rng;

use crate::grammar::{Builder, Construct, Grammar, Symbol, Variable};

/// The bodies of `A`, `B` and so on: one character a symbol, with `| ( ) ? * +` and `[range]`.
pub(crate) fn ebnf(bodies: &[&str]) -> Grammar {
    let mut builder = Builder::default();
    let names = ('A'..).take(bodies.len());
    let heads: Vec<Variable> = names.map(|name| builder.variable(&name.to_string())).collect();
    for (&head, text) in heads.iter().zip(bodies) {
        read_alternatives(&mut builder, head, head, &mut text.chars());
    }
    builder.finish(heads[0], &[])
}

fn read_alternatives(
    builder: &mut Builder,
    owner: Variable,
    head: Variable,
    text: &mut std::str::Chars,
) {
    let mut body: Vec<Symbol> = Vec::new();
    while let Some(letter) = text.next().filter(|&letter| letter != ')') {
        let construct = match letter {
            '(' => Construct::Group,
            '[' => Construct::Range,
            '?' => Construct::Optional,
            '*' => Construct::Star,
            '+' => Construct::Plus,
            _ => {
                match letter {
                    '|' => _ = builder.rule(head, body.drain(..)),
                    'A'..='Z' => body.push(builder.variable(&letter.to_string()).into()),
                    _ => body.push(builder.literal(&letter.to_string()).into()),
                }
                continue;
            }
        };
        let helper = builder.helper(construct, owner);
        if construct == Construct::Group {
            read_alternatives(builder, owner, helper, text);
        } else if construct == Construct::Range {
            for letter in text.take_while(|&letter| letter != ']') {
                let terminal = builder.literal(&letter.to_string());
                builder.rule(helper, [terminal.into()]);
            }
        } else {
            let operand = body.pop().expect("an operator follows a symbol");
            builder.rule(helper, (construct == Construct::Plus).then_some(operand));
            let before = (construct != Construct::Optional).then_some(helper.into());
            builder.rule(helper, before.into_iter().chain([operand]));
        }
        body.push(helper.into());
    }
    builder.rule(head, body);
}

/// Two variables over `a` to `d`, with every construct.
pub(crate) fn random_ebnf(rng: &mut Rng) -> Grammar {
    fn alternatives(rng: &mut Rng, depth: usize) -> String {
        let symbol = |rng: &mut Rng| {
            let atom = match rng.usize(..10) {
                0 | 1 if depth > 0 => format!("({})", alternatives(rng, depth - 1)),
                2 => ["[ab]", "[bcd]"][rng.usize(..2)].to_string(),
                3 | 4 => rng.char('A'..='B').to_string(),
                _ => rng.char('a'..='d').to_string(),
            };
            atom + ["", "", "", "", "", "?", "*", "+"][rng.usize(..8)]
        };
        let body = |rng: &mut Rng| (0..rng.usize(..=3)).map(|_| symbol(rng)).collect::<String>();
        Vec::from_iter((0..rng.usize(1..=2)).map(|_| body(rng))).join("|")
    }
    ebnf(&[&alternatives(rng, 2), &alternatives(rng, 1)])
}
