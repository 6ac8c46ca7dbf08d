//! Terminals as possibilities: what is expected, or can come first. An atom shows as its class, since
//! its example would be only one of them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Characters, Construct, Terminal};
use crate::syntax::print::Printer;

/// The name of a terminal, or the class of an atom.
pub(crate) fn name(printer: Printer<'_>, terminal: Terminal) -> Cow<'_, str> {
    match printer.grammar.atom(terminal) {
        // As the classes that are merged from several.
        Some(_) if printer.notation.is_own_format() => {
            Printer::quoted(printer.grammar).symbol(terminal).into()
        }
        Some(_) => printer.symbol(terminal).into(),
        None => printer.grammar.name(terminal).into(),
    }
}

pub(crate) struct Possibility<'a> {
    /// For a class, one of its atoms.
    pub(crate) terminal: Terminal,
    pub(crate) name: Cow<'a, str>,
}

pub(crate) struct Possibilities<'a> {
    printer: Printer<'a>,
    /// The terminals of each class that literals have cut into, by its first atom.
    classes: FxHashMap<Terminal, FxHashSet<Vec<Terminal>>>,
}

impl<'a> Possibilities<'a> {
    /// Linear in the grammar if it has atoms.
    pub(crate) fn new(printer: Printer<'a>) -> Self {
        let grammar = printer.grammar;
        let mut classes: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
        if grammar.has_atoms() {
            let is_class = |&helper: &_| grammar.construct(helper) == Some(Construct::Class);
            for class in grammar.variables().filter(is_class) {
                let symbols = grammar.rules_of(class).iter().flat_map(|&rule| grammar.body(rule));
                let members = Vec::from_iter(symbols.filter_map(|symbol| symbol.terminal()));
                let is_atom = |member: &Terminal| grammar.atom(*member).is_some();
                if let Some(atom) = members.iter().copied().find(is_atom)
                    && !members.iter().all(is_atom)
                {
                    classes.entry(atom).or_default().insert(members);
                }
            }
        }
        Self { printer, classes }
    }

    /// The atoms become one class, which comes first. It takes in the literals that complete a class
    /// of the grammar, so that `[a-z]` stays whole beside a rule that has `"e"`.
    pub(crate) fn of(&self, terminals: &[Terminal]) -> Vec<Possibility<'a>> {
        let grammar = self.printer.grammar;
        let plain = |&terminal: &_| Possibility { terminal, name: grammar.name(terminal).into() };
        let atoms = terminals.iter().copied().filter(|&each| grammar.atom(each).is_some());
        let Some(first) = atoms.clone().next() else {
            return terminals.iter().map(plain).collect();
        };
        let present = FxHashSet::from_iter(terminals.iter().copied());
        let classes = atoms.clone().filter_map(|atom| self.classes.get(&atom)).flatten();
        let whole = classes.filter(|class| class.iter().all(|member| present.contains(member)));
        let merged = FxHashSet::from_iter(atoms.chain(whole.flatten().copied()));
        let sets = Vec::from_iter(merged.iter().filter_map(|&member| grammar.characters(member)));
        let is_w3c = self.printer.notation == crate::syntax::Notation::W3c;
        let name = crate::syntax::class_text::write(&Characters::union(&sets), is_w3c).into();
        let others = terminals.iter().filter(|terminal| !merged.contains(terminal)).map(plain);
        std::iter::once(Possibility { terminal: first, name }).chain(others).collect()
    }

    pub(crate) fn names(&self, terminals: &[Terminal]) -> Vec<Cow<'a, str>> {
        self.of(terminals).into_iter().map(|possibility| possibility.name).collect()
    }

    /// `None` is the end of the input, which keeps its side of the list.
    pub(crate) fn names_or_end(&self, members: &[Option<Terminal>]) -> Vec<Option<Cow<'a, str>>> {
        let terminals = Vec::from_iter(members.iter().flatten().copied());
        let mut names = Vec::from_iter(self.names(&terminals).into_iter().map(Some));
        if let Some(place) = members.iter().position(Option::is_none) {
            names.insert(if place == 0 { 0 } else { names.len() }, None);
        }
        names
    }
}
