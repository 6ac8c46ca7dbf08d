//! A `.cfg` file as a [`Source`].

use std::sync::Arc;

use super::dialect::Family;
use super::reading::Blocks;
use super::{doubts, formatter, inference, lexemes, lexer, refusal, requote, resolve};
use crate::grammar::Grammar;
use crate::syntax::print::quote;
use crate::syntax::{
    Diagnostic, Earlier, Edit, Label, Lexeme, Lowered, Notation, Outline, Parsed, Reading, Source,
    Span, read,
};

pub(crate) struct CfgFile {
    /// Kept even where it loses, since the next version is updated from it.
    plain: Blocks,
    better: Option<Blocks>,
    /// Whether the version before this one had the plain reading, in the same dialect.
    follows_plain: bool,
}

impl CfgFile {
    pub(crate) fn new(text: String) -> Self {
        Self::of(Blocks::new(Arc::new(text), Family::Plain))
    }

    fn of(plain: Blocks) -> Self {
        Self { better: inference::better_reading(&plain), plain, follows_plain: false }
    }

    fn followed_by(&self, plain: Blocks) -> Box<dyn Source> {
        let follows_plain = self.better.is_none() && plain.dialect() == self.plain.dialect();
        Box::new(Self { follows_plain, ..Self::of(plain) })
    }

    fn resolved(&self, earlier: Option<Earlier>) -> Parsed {
        refusal::refusal(self.blocks())
            .map_or_else(|| resolve::resolve_after(self.blocks(), earlier).0, Parsed::refused)
    }

    fn blocks(&self) -> &Blocks {
        self.better.as_ref().unwrap_or(&self.plain)
    }
}

impl Source for CfgFile {
    fn text(&self) -> &str {
        self.plain.text()
    }

    fn updated(&self, text: String) -> Box<dyn Source> {
        self.followed_by(self.plain.updated(Arc::new(text)))
    }

    fn edited(&self, edit: &Edit) -> Box<dyn Source> {
        self.followed_by(self.plain.edited(edit))
    }

    fn parse(&self) -> Parsed {
        self.resolved(None)
    }

    fn parse_after(&self, earlier: Earlier) -> Parsed {
        // Without quotes, one new head can change where every word is cut.
        let can_keep = self.follows_plain
            && self.better.is_none()
            && !self.plain.dialect().is_bare
            && !earlier.outline.is_blank;
        self.resolved(can_keep.then_some(earlier))
    }

    fn doubts(&self, read: &Lowered) -> Vec<Diagnostic> {
        doubts::find(self.blocks(), read)
    }

    fn lexemes(&self, span: Span) -> Vec<Lexeme> {
        lexemes::around(self.blocks(), span)
    }

    fn labels(&self) -> Vec<Label> {
        let has_precedence = self.blocks().evidence().has_precedence;
        if has_precedence { resolve::resolve(self.blocks()).1 } else { Vec::new() }
    }

    fn is_name(&self, name: &str) -> bool {
        match self.blocks().dialect().joins_words && !name.starts_with('<') {
            true => name.split(' ').all(lexer::is_name),
            false => lexer::is_name(name),
        }
    }

    fn spell_terminal(&self, text: &str) -> String {
        let dialect = self.blocks().dialect();
        match (dialect.family.is_standard(), text.contains('"')) {
            _ if dialect.is_bare => text.to_owned(),
            (false, _) => quote(text),
            (true, false) => format!("\"{text}\""),
            (true, true) => format!("'{text}'"),
        }
    }

    fn separator(&self) -> &'static str {
        if self.blocks().dialect().joins_words { ", " } else { " " }
    }

    /// A file whose directives hide from other tools in comments keeps it so.
    fn spell_directive(&self, line: &str) -> String {
        let mut keywords = self
            .blocks()
            .directives()
            .filter_map(|placed| Some(placed.block.directive()?.keyword.of(placed.text)));
        match keywords.find(|keyword| !keyword.starts_with('%')) {
            Some(keyword) if keyword.starts_with("(*") => format!("(*{line}*)"),
            // After the other openers, only some directives count.
            Some(_) => format!("#{line}"),
            None => line.to_owned(),
        }
    }

    /// With precedence, rules for the same words may have other trees.
    fn can_rewrite_rules(&self) -> bool {
        !self.blocks().evidence().has_precedence
    }

    fn just_begun(&self) -> Option<Vec<Diagnostic>> {
        refusal::just_begun(self.blocks())
    }

    fn formatted(&self) -> Option<String> {
        let before = read(self);
        if before.outline.fatal_problem().is_some() {
            return None;
        }
        let text = formatter::format(self.blocks(), &before.outline);
        // Blanks carry meaning in a few odd places; such a file is better left as it is.
        let after = read(&Self::new(text.clone()));
        let is_same = after.grammar == before.grammar
            && after.outline.notation() == before.outline.notation()
            && after.outline.fatal_problem().is_none();
        Some(if is_same { text } else { self.text().to_owned() })
    }

    fn requoted(
        &self,
        grammar: &Grammar,
        outline: &Outline,
        reading: Reading,
    ) -> Option<Vec<Edit>> {
        match outline.notation() {
            Notation::Quoted => Some(Vec::new()),
            Notation::Compact | Notation::Spaced => {
                Some(requote::requote(self.blocks(), grammar, outline, reading))
            }
            _ => None,
        }
    }
}
