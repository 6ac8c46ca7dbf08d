//! Random expressions with classes, counts and exceptions, and the trees of a text by brute force.

use fastrand::Rng;

const CLASSES: [(&str, &str); 5] = [
    ("[a-b]", "ab"),
    ("[b-c]", "bc"),
    ("[a-c]", "abc"),
    ("[\\x61c]", "ac"),
    ("[^a\\x00-`d-\\u{10FFFF}]", "bc"),
];
const LITERALS: [&str; 5] = ["a", "b", "c", "ab", "bc"];

#[derive(Clone)]
pub(crate) enum Expression {
    Literal(&'static str),
    Class(usize),
    /// The variable `T`, whose rule is `T -> "a" T "b" | "c"`.
    Nested,
    Both(Box<[Self; 2]>),
    Either(Box<[Self; 2]>),
    Count(Box<Self>, usize, Option<usize>),
    Except(Box<[Self; 2]>),
}

impl Expression {
    pub(crate) fn draw(rng: &mut Rng, depth: u32, is_regular: bool) -> Self {
        let pair = |rng: &mut Rng, second_is_regular| {
            Box::new([
                Self::draw(rng, depth - 1, is_regular),
                Self::draw(rng, depth - 1, second_is_regular),
            ])
        };
        match rng.u32(..if depth == 0 { 3 } else { 9 }) {
            0 => Self::Literal(LITERALS[rng.usize(..LITERALS.len())]),
            1 if !is_regular => Self::Nested,
            1 | 2 => Self::Class(rng.usize(..CLASSES.len())),
            3 | 4 => Self::Both(pair(rng, is_regular)),
            5 => Self::Either(pair(rng, is_regular)),
            6 => Self::Except(pair(rng, true)),
            _ => {
                let (operand, least) = (Self::draw(rng, depth - 1, is_regular), rng.usize(..3));
                // To repeat what can be empty without end would give infinitely many trees.
                let most = (operand.trees("") > 0 || rng.bool()).then(|| least + rng.usize(..3));
                Self::Count(operand.into(), least, most)
            }
        }
    }

    pub(crate) fn written(&self) -> String {
        match self {
            Self::Literal(text) => format!("\"{text}\""),
            Self::Class(index) => CLASSES[*index].0.to_owned(),
            Self::Nested => "T".to_owned(),
            Self::Both(sides) => format!("({} {})", sides[0].written(), sides[1].written()),
            // Equal alternatives would be one tree, which the inner brackets prevent.
            Self::Either(sides) => format!("(({}) | ({}))", sides[0].written(), sides[1].written()),
            Self::Except(sides) => format!("({} - {})", sides[0].written(), sides[1].written()),
            Self::Count(operand, least, most) => {
                format!(
                    "({}){{{least},{}}}",
                    operand.written(),
                    most.map_or(String::new(), |most| most.to_string())
                )
            }
        }
    }

    pub(crate) fn trees(&self, text: &str) -> u64 {
        match self {
            Self::Literal(own) => u64::from(*own == text),
            Self::Class(index) => u64::from(text.len() == 1 && CLASSES[*index].1.contains(text)),
            Self::Nested => match text.strip_prefix('a').and_then(|rest| rest.strip_suffix('b')) {
                Some(inner) => self.trees(inner),
                None => u64::from(text == "c"),
            },
            Self::Both(sides) => (0..=text.len())
                .map(|at| sides[0].trees(&text[..at]) * sides[1].trees(&text[at..]))
                .sum(),
            Self::Either(sides) => sides[0].trees(text) + sides[1].trees(text),
            Self::Except(sides) => sides[0].trees(text) * u64::from(sides[1].trees(text) == 0),
            Self::Count(operand, least, most) => (*least..=most.unwrap_or(text.len()))
                .map(|times| operand.repeated(times, text))
                .sum(),
        }
    }

    /// A file in which it is the one rule of `S`, below the directives in `head`.
    pub(crate) fn file(&self, head: &str) -> String {
        format!("%notation quoted\n{head}\nS -> {}\nT -> \"a\" T \"b\" | \"c\"\n", self.written())
    }

    fn repeated(&self, times: usize, text: &str) -> u64 {
        let Some(fewer) = times.checked_sub(1) else { return u64::from(text.is_empty()) };
        let after = |at: usize| match self.trees(&text[..at]) {
            0 => 0,
            first => first * self.repeated(fewer, &text[at..]),
        };
        (0..=text.len()).map(after).sum()
    }
}

/// Shortest first.
pub(crate) fn texts(alphabet: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for index in 0.. {
        let Some(shorter) = all.get(index).filter(|text| text.len() < longest).cloned() else {
            break;
        };
        all.extend(alphabet.chars().map(|letter| format!("{shorter}{letter}")));
    }
    all
}
