//! A proof of equality or inclusion in words.

use crate::analysis::compare::{Argument, Lemma, Proof, Term};
use crate::analysis::transform::Form;
use crate::document::Snapshot;
use crate::syntax::print::code;

/// What follows a variable, to tell which file it is from.
const MARKS: [char; 2] = ['₁', '₂'];

/// The name of the proof, and its reason. Of two different arguments, the deeper one gives both.
pub(super) fn summary(proof: &Proof, is_subset: bool) -> (&'static str, &'static str) {
    let depth = |argument: &&Argument| match argument {
        Argument::SameRules => 0,
        Argument::Regular => 1,
        Argument::OneLetter => 2,
        Argument::NormalForm { .. } => 3,
        Argument::Induction(_) => 4,
    };
    let deepest = match proof {
        Proof::Inclusions(arguments) => arguments.iter().max_by_key(depth),
        Proof::Exhausted => None,
    };
    let (name, for_equal, for_subset) = match deepest {
        None => (
            "exhausted",
            "both languages are finite and have the same words",
            "the first language is finite and the second has each of its words",
        ),
        Some(Argument::SameRules) => (
            "same-rules",
            "each derives the rules of the other",
            "the second derives the rules of the first",
        ),
        Some(Argument::Regular) => (
            "regular",
            "each is within the other, as a finite automaton shows: a grammar without self-embedding has one",
            "the second has no self-embedding, and its finite automaton accepts every word of the first",
        ),
        Some(Argument::OneLetter) => (
            "one-letter",
            "each is within the other, as a finite automaton shows: a language over one letter has one",
            "the second has only one letter, and so a finite automaton, which accepts every word of the first",
        ),
        Some(Argument::NormalForm { .. }) => (
            "normal-form",
            "each is within the other, as a transformation shows that keeps the language",
            "the second derives the rules of the first after a transformation that keeps the language",
        ),
        Some(Argument::Induction(_)) => (
            "induction",
            "each is within the other, as an induction shows",
            "an induction shows that the second has every word of the first",
        ),
    };
    (name, if is_subset { for_subset } else { for_equal })
}

/// A line for each inclusion. The claims of an induction follow it, indented, if there are `snapshots`.
pub(super) fn steps(
    proof: &Proof,
    names: [&str; 2],
    snapshots: Option<[&Snapshot; 2]>,
) -> Vec<String> {
    let Proof::Inclusions(arguments) = proof else { return Vec::new() };
    if arguments.iter().all(|argument| matches!(argument, Argument::SameRules | Argument::Regular))
    {
        return Vec::new();
    }
    let mut lines = Vec::new();
    for (inner, argument) in arguments.iter().enumerate() {
        let (own, other) = (names[inner], names[1 - inner]);
        let why = match argument {
            Argument::SameRules => format!("{other} derives each of its rules."),
            Argument::Regular => {
                format!(
                    "{other} has no self-embedding, and its finite automaton accepts every word of {own}."
                )
            }
            Argument::OneLetter => {
                format!(
                    "{other} has only one letter, and a finite automaton for its derivations accepts every word of {own}."
                )
            }
            Argument::NormalForm { form, changed } => {
                format!(
                    "{other} derives each of its rules, once {} {}.",
                    names[*changed],
                    done(*form)
                )
            }
            Argument::Induction(_) if snapshots.is_none() => {
                "an induction on the characters of its texts shows it.".to_owned()
            }
            Argument::Induction(_) => format!(
                "these claims hold together by induction, where {} marks a variable of {} and {} one of {}.",
                MARKS[0], names[0], MARKS[1], names[1]
            ),
        };
        lines.push(format!("{own} is within {other}: {why}"));
        if let (Argument::Induction(lemmas), Some(snapshots)) = (argument, snapshots) {
            let speller = Speller { snapshots, inner };
            lines.extend(lemmas.iter().map(|lemma| format!("  {}", speller.lemma(lemma))));
        }
    }
    lines
}

fn done(form: Form) -> &'static str {
    match form {
        Form::Trim => "has no useless rules",
        Form::Bnf => "has no EBNF",
        Form::NoEpsilon => "has its ε-rules removed",
        Form::NoUnit => "has its unit rules removed",
        Form::Cnf => "is in Chomsky normal form",
        Form::Gnf => "is in Greibach normal form",
        Form::NoLeftRecursion => "has its left recursion removed",
        Form::LeftFactored => "is left-factored",
    }
}

struct Speller<'a> {
    snapshots: [&'a Snapshot; 2],
    inner: usize,
}

impl Speller<'_> {
    fn lemma(&self, Lemma { form, pivot, within }: &Lemma) -> String {
        let claim = code(&format!("{} ⊆ {}", self.form(form), self.term(within)));
        let count = |terms: &[Term]| terms.iter().filter(|&term| *term == form[*pivot]).count();
        let which = match (count(&form[..*pivot]), count(form)) {
            (_, 1) => "",
            (0, _) => "the first ",
            (1, _) => "the second ",
            _ => "the third ",
        };
        format!("{claim}, for each rule of {which}{}", code(&self.term(&form[*pivot])))
    }

    fn form(&self, terms: &[Term]) -> String {
        Vec::from_iter(terms.iter().map(|term| self.term(term))).join(" ")
    }

    fn term(&self, term: &Term) -> String {
        let outer = 1 - self.inner;
        let marked = |side: usize, variable| {
            format!("{}{}", self.snapshots[side].printer().symbol(variable), MARKS[side])
        };
        match term {
            Term::Terminal(terminal) => self.snapshots[outer].printer().symbol(*terminal),
            Term::Inner(variable) => marked(self.inner, *variable),
            Term::Outer(variable) => marked(outer, *variable),
            Term::Optional(variable) => format!("⟨{} or ε⟩", marked(outer, *variable)),
            Term::Part(terms) => format!("⟨{}⟩", self.form(terms)),
        }
    }
}
