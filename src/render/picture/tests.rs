//! Pictures are well-formed, bounded, and show what they are given.

use roxmltree::{Document, Node};

use super::{railroad, trees};
use crate::grammar::{Builder, Construct, Grammar, Rule, Step, Symbol, Tree, Variable};
use crate::testing::*;

fn whole(grammar: &Grammar) -> String {
    railroad(grammar, &Vec::from_iter(grammar.named_variables()))
}

fn texts<'a>(node: Node<'a, '_>) -> Vec<&'a str> {
    let elements = node.descendants().filter(|it| it.has_tag_name("text"));
    elements.filter_map(|it| it.text()).map(str::trim).collect()
}

/// The tree of the leftmost derivation that applies the rules with these indices.
fn tree(grammar: &Grammar, rules: impl IntoIterator<Item = usize>) -> Tree {
    let mut rules = rules.into_iter().map(Rule::new);
    let (mut steps, mut rest) = (Vec::new(), vec![Symbol::from(grammar.start())]);
    while let Some(symbol) = rest.pop() {
        match symbol.variable().and_then(|_| rules.next()) {
            None => steps.push(Step::Keep(symbol)),
            Some(rule) => {
                steps.push(Step::Apply(rule));
                rest.extend(grammar.body(rule).iter().rev());
            }
        }
    }
    Tree::new(grammar, &steps)
}

/// Parses `svg`, and checks that it is inert and that its boxes lie apart and inside it.
fn checked(svg: &str) -> Document<'_> {
    let document = Document::parse(svg).unwrap();
    let elements = Vec::from_iter(document.descendants().filter(Node::is_element));
    for element in &elements {
        assert!(["svg", "style", "g", "rect", "path", "text"].contains(&element.tag_name().name()));
        assert!(!element.has_attribute("style"));
    }
    assert_eq!(elements.iter().filter(|it| it.has_tag_name("style")).count(), 1);
    let number = |node: &Node, name| node.attribute(name).unwrap().parse::<i64>().unwrap();
    let boxes = elements.iter().filter(|it| it.has_tag_name("rect") && it.has_attribute("x"));
    let boxes =
        Vec::from_iter(boxes.map(|it| ["x", "y", "width", "height"].map(|n| number(it, n))));
    let [width, height] = ["width", "height"].map(|name| number(&elements[0], name));
    for (index, &[x, y, w, h]) in boxes.iter().enumerate() {
        assert!(x > 0 && y > 0 && x + w < width && y + h < height);
        let is_apart = |&[a, b, c, d]: &[i64; 4]| a + c < x || x + w < a || b + d < y || y + h < b;
        assert!(boxes[..index].iter().rev().take(300).all(is_apart));
    }
    document
}

#[test]
fn hostile_text_stays_text() {
    let mut builder = Builder::default();
    let head = builder.variable("a\"><script>&\u{1}");
    let body = ["</svg><script>", "\0\n\u{ffff}", " ", "]]>"].map(|it| builder.literal(it).into());
    builder.rule(head, body);
    let grammar = builder.finish(head, &[]);
    for svg in [whole(&grammar), trees(&grammar, &[&tree(&grammar, [0])])] {
        let document = checked(&svg);
        assert_eq!(
            texts(document.root()),
            ["a\"><script>&\\u{1}", "</svg><script>", "\\u{0}\\n\\u{ffff}", "␣", "]]>"]
        );
        let name = document.descendants().find_map(|it| it.attribute("data-variable"));
        assert_eq!(name, Some("a\"><script>&\u{fffd}"));
    }
}

#[test]
fn diagrams_name_the_written_variables_and_no_helper() {
    for_seeds(300, |rng| {
        let grammar = random_ebnf_grammar(rng);
        let svg = whole(&grammar);
        let document = checked(&svg);
        let count =
            |class| document.descendants().filter(|it| it.attribute("class") == class).count();
        let is_loop = |&it: &Variable| {
            matches!(grammar.construct(it), Some(Construct::Star | Construct::Plus))
        };
        assert_eq!(count(Some("repeat")), grammar.variables().filter(is_loop).count());
        assert_eq!(count(Some("title")), grammar.named_variables().count());
        for group in document.descendants().filter(|it| it.has_attribute("data-variable")) {
            assert_eq!(texts(group), [group.attribute("data-variable").unwrap()]);
        }
    });
}

#[test]
fn a_tree_shows_its_nodes_and_its_empty_rules() {
    let grammar = letters("S -> aSb | ");
    let svg = trees(&grammar, &[&tree(&grammar, [0, 0, 1])]);
    assert_eq!(texts(checked(&svg).root()).concat(), "SaSaSbbε");
    assert!(!svg.contains("data-highlight="));
}

#[test]
fn two_trees_are_highlighted_where_they_part() {
    let grammar = letters("S -> (E); E -> E+E | n");
    let both = [[0, 1, 1, 2, 2, 2], [0, 1, 2, 1, 2, 2]].map(|rules| tree(&grammar, rules));
    let svg = trees(&grammar, &[&both[0], &both[1]]);
    let document = checked(&svg);
    let variables = document.descendants().filter(|it| it.has_attribute("data-variable"));
    let marks = variables.map(|it| if it.has_attribute("data-highlight") { '!' } else { '.' });
    assert_eq!(String::from_iter(marks), ".!.....!....");
}

#[test]
fn huge_trees_are_cut_off() {
    let deep = letters("S -> aS | ");
    let wide = letters(&format!("S -> {}", "a".repeat(100_000)));
    for (grammar, depth) in [(deep, 1_000_000), (wide, 1)] {
        let svg = trees(&grammar, &[&tree(&grammar, std::iter::repeat_n(0, depth))]);
        assert!(svg.len() < 1_000_000);
        assert!(texts(checked(&svg).root()).contains(&"…"));
    }
}

#[test]
fn huge_grammars_are_cut_off() {
    let mut builder = Builder::default();
    let start = builder.variable("S");
    let letter = Symbol::from(builder.literal(&"a".repeat(1000)));
    let mut nested = letter;
    for _ in 0..50_000 {
        let group = builder.helper(Construct::Group, start);
        builder.rule(group, [nested, letter]);
        builder.rule(group, []);
        nested = group.into();
    }
    builder.rule(start, [nested]);
    builder.rule(start, vec![letter; 50_000]);
    for index in 0..50_000 {
        let head = builder.variable(&format!("A{index}"));
        builder.rule(head, [letter]);
        builder.rule(start, [head.into()]);
    }
    let svg = whole(&builder.finish(start, &[]));
    assert!(svg.len() < 20_000_000);
    assert!(texts(checked(&svg).root()).last().unwrap().ends_with("more variables"));
}
