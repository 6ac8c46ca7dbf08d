//! Tokens that no text ever is, decided on the automata of their patterns.

use rustc_hash::FxHashSet;

use super::glue::Glue;
use super::machine::{Alphabet, Machine, Neighbour, Neighbours};
use super::runs::{Others, find_text};
use super::shadow::{Cause, Shadow};
use super::{Sample, ScanMode, Scanner};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp};

/// For all tokens of a file. A token that needs more gets the benefit of the doubt.
const STEPS: u64 = 20_000_000;
const STEPS_A_TOKEN: u64 = 3_000_000;

/// Decides one token after another, and pays for each machine once.
struct Judge<'a> {
    scanner: &'a Scanner,
    mode: ScanMode,
    /// For each alphabet, the machines of the first patterns.
    machines: [Vec<Result<&'a Machine, GaveUp>>; 2],
}

impl<'a> Judge<'a> {
    fn new(scanner: &'a Scanner, mode: ScanMode) -> Self {
        Self { scanner, mode, machines: Default::default() }
    }

    fn shadow(&mut self, token: Terminal, budget: &mut Budget) -> Result<Option<Shadow>, GaveUp> {
        if self.own_text(token, budget)?.is_some() {
            return Ok(None);
        }
        let scanner = self.scanner;
        let own = self.places_of(token).map(|place| self.machine(place, Alphabet::Unicode, budget));
        let own = own.collect::<Result<Vec<_>, _>>()?;
        let mut escapes = Vec::new();
        let cause = match (find_text(&own, &[], Others::Miss, budget)?, self.mode) {
            (None, _) => Cause::NoMatch,
            (Some(text), ScanMode::Characters | ScanMode::Exact) => Cause::Skipped(text),
            (Some(text), ScanMode::Tokens) => {
                let Some(pairs) = scanner.escapes(token, &own, budget)? else { return Ok(None) };
                escapes = pairs;
                let taker = match scanner.cut(&text, budget)?[..] {
                    [taker] => Some(taker),
                    _ => None,
                };
                Cause::Taken(text, taker)
            }
        };
        Ok(Some(Shadow { token, cause, escapes }))
    }

    /// A text of `token` that nothing else takes. Nearly every token has one in ASCII.
    fn own_text(&mut self, token: Terminal, budget: &mut Budget) -> Result<Option<String>, GaveUp> {
        budget.spend(1 + self.scanner.lexicon.patterns.len() / 4)?;
        for alphabet in [Alphabet::Ascii, Alphabet::Unicode] {
            for place in self.places_of(token) {
                if let Some(text) = self.text_of_pattern(place, alphabet, budget)? {
                    return Ok(Some(text));
                }
            }
        }
        Ok(None)
    }

    fn text_of_pattern(
        &mut self,
        place: usize,
        alphabet: Alphabet,
        budget: &mut Budget,
    ) -> Result<Option<String>, GaveUp> {
        let (scanner, own) = (self.scanner, [self.machine(place, alphabet, budget)?]);
        if self.mode != ScanMode::Tokens {
            let skips = scanner.skips(self.mode).iter().map(|skip| skip.machine(alphabet, budget));
            let skips = skips.collect::<Result<Vec<_>, _>>()?;
            return find_text(&own, &skips, Others::MissEachBeginning, budget);
        }
        // A skip is no rival: it wins only if it is longer, which it is not where the text ends.
        // To leave out a pattern that is too large can only lose a warning.
        let (literals, _) = Machine::of_texts(&scanner.literals_of(&own, budget)?, budget)?;
        let earlier = self.machines[alphabet as usize][..place].iter().flatten().copied();
        find_text(&own, &Vec::from_iter(earlier.chain([&literals])), Others::Miss, budget)
    }

    /// A token may have several patterns.
    fn places_of(&self, token: Terminal) -> impl Iterator<Item = usize> + use<'a> {
        let patterns = &self.scanner.lexicon.patterns;
        (0..patterns.len()).filter(move |&place| patterns[place].0 == token)
    }

    /// Makes those of the earlier patterns too.
    fn machine(
        &mut self,
        place: usize,
        alphabet: Alphabet,
        budget: &mut Budget,
    ) -> Result<&'a Machine, GaveUp> {
        let made = &mut self.machines[alphabet as usize];
        while made.len() <= place {
            budget.spend(1)?;
            made.push(self.scanner.lexicon.patterns[made.len()].1.machine(alphabet, budget));
        }
        made[place]
    }
}

impl Scanner {
    /// Worked out once. `mode` is that of the file.
    pub(crate) fn shadows(&self, mode: ScanMode) -> &[Shadow] {
        self.shadows.get_or_init(|| {
            let (mut judge, mut budget) = (Judge::new(self, mode), Budget::new(STEPS));
            let mut seen = FxHashSet::default();
            let tokens = self.lexicon.patterns.iter().map(|&(token, _)| token);
            let shadow = |token| budget.share(STEPS_A_TOKEN, |budget| judge.shadow(token, budget));
            let results = tokens.filter(|&token| seen.insert(token)).map(shadow);
            results.filter_map(|result| result.ok().flatten()).collect()
        })
    }

    /// A text that is `token` in `tokens` mode, if one is found.
    pub(super) fn example_of(&self, token: Terminal) -> Option<String> {
        let budget = &mut Budget::new(STEPS_A_TOKEN);
        let text = Judge::new(self, ScanMode::Tokens).own_text(token, budget).ok()??;
        (self.cut(&text, budget).ok()? == [token]).then_some(text)
    }

    /// The literals that `machines` match.
    fn literals_of(
        &self,
        machines: &[&Machine],
        budget: &mut Budget,
    ) -> Result<Vec<&[u8]>, GaveUp> {
        let mut texts = self.literals.texts();
        budget.spend(texts.len() * machines.len())?;
        let matches = |machine: &Machine, text: &[u8]| {
            let neighbours =
                if machine.looks_behind() { &Neighbour::ALL[..] } else { &[Neighbour::Nothing] };
            neighbours.iter().any(|&before| {
                machine.matches_after(machine.start(before), text) != Neighbours::NONE
            })
        };
        texts.retain(|text| machines.iter().any(|machine| matches(machine, text)));
        Ok(texts)
    }

    /// See [`Shadow::escapes`]. `None` if `token` may escape beside a skip, and so anywhere.
    fn escapes(
        &self,
        token: Terminal,
        own: &[&Machine],
        budget: &mut Budget,
    ) -> Result<Option<Vec<[Terminal; 2]>>, GaveUp> {
        let (literals, mut pairs) = (self.literals_of(own, budget)?, Vec::new());
        if literals.is_empty() {
            return Ok(Some(pairs));
        }
        let patterns = self.lexicon.patterns.iter().map(|(_, pattern)| pattern);
        let machines = patterns
            .chain(&self.lexicon.skips)
            .map(|pattern| pattern.machine(Alphabet::Unicode, budget));
        let machines = machines.collect::<Result<Vec<_>, _>>()?;
        let (tokens, skips) = machines.split_at(self.lexicon.patterns.len());
        let glue = Glue::new(&literals, tokens, budget)?;
        for skip in skips {
            if glue.may_follow(skip, budget)? || glue.may_precede(skip, budget)? {
                return Ok(None);
            }
        }
        for (&(other, _), machine) in self.lexicon.patterns.iter().zip(tokens) {
            pairs.extend(glue.may_follow(machine, budget)?.then_some([other, token]));
            pairs.extend(glue.may_precede(machine, budget)?.then_some([token, other]));
        }
        pairs.sort_unstable();
        pairs.dedup();
        Ok(Some(pairs))
    }

    /// The terminals of `text` in `tokens` mode; none if part of it is unreadable.
    fn cut(&self, text: &str, budget: &mut Budget) -> Result<Vec<Terminal>, GaveUp> {
        // Each scan sets up a cache for each pattern.
        budget.spend(200 * self.lexicon.patterns.len())?;
        let scanned = self.scan(&Sample::of_text(text), ScanMode::Tokens, budget)?;
        let states = (0..scanned.lattice.end() as usize).map(|state| &scanned.lattice.hops[state]);
        let terminals = states.map(|hops| hops.first()?.symbol.terminal());
        Ok(terminals.collect::<Option<_>>().unwrap_or_default())
    }
}
