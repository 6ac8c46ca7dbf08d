//! The terminals that are their own text, sorted, so that each byte read narrows a range of them.

use crate::grammar::Terminal;

pub(crate) struct Literals {
    texts: Vec<Box<[u8]>>,
    terminals: Vec<Terminal>,
    /// Where the texts with each first byte begin.
    by_first_byte: Vec<u32>,
}

impl Literals {
    pub(crate) fn new<'a>(literals: impl Iterator<Item = (&'a str, Terminal)>) -> Self {
        let mut sorted: Vec<_> = literals.filter(|(text, _)| !text.is_empty()).collect();
        sorted.sort_unstable();
        let (texts, terminals): (Vec<Box<[u8]>>, _) =
            sorted.into_iter().map(|(text, it)| (text.as_bytes().into(), it)).unzip();
        let by_first_byte = (0..=256)
            .map(|byte| texts.partition_point(|text| usize::from(text[0]) < byte) as u32)
            .collect();
        Self { texts, terminals, by_first_byte }
    }

    /// In order, with one entry for each terminal.
    pub(super) fn texts(&self) -> Vec<&[u8]> {
        self.texts.iter().map(|text| &**text).collect()
    }

    /// In the order of [`Self::texts`].
    pub(super) fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// Whether no text begins with another, so that at most one matches at any place.
    pub(super) fn is_prefix_free(&self) -> bool {
        self.texts.windows(2).all(|pair| !pair[1].starts_with(&pair[0]))
    }

    /// A literal and a token without a pattern that are spelt alike, as `"a"` and `a` are.
    pub(super) fn twins(&self) -> impl Iterator<Item = (Terminal, Terminal)> {
        let later =
            (1..self.texts.len()).filter(|&index| self.texts[index - 1] == self.texts[index]);
        later.map(|index| (self.terminals[index], self.terminals[index - 1]))
    }

    /// Reports the end and the terminals of each match at `start`, shortest first.
    /// Returns the number of bytes read.
    #[inline]
    pub(crate) fn matches<'a>(
        &'a self,
        text: &str,
        start: usize,
        mut report: impl FnMut(usize, &'a [Terminal]),
    ) -> usize {
        let rest = &text.as_bytes()[start..];
        let first = usize::from(rest[0]);
        let (mut low, mut high) =
            (self.by_first_byte[first] as usize, self.by_first_byte[first + 1] as usize);
        // Most first bytes have no text, or only themselves.
        if high == low + 1 && self.texts[low].len() == 1 {
            report(start + 1, &self.terminals[low..high]);
            return 1 + usize::from(rest.len() > 1);
        }
        let mut read = 1;
        while low < high {
            let whole = self.texts[low..high].iter().take_while(|text| text.len() == read).count();
            if whole > 0 {
                report(start + read, &self.terminals[low..low + whole]);
                low += whole;
            }
            let Some(&byte) = rest.get(read) else { break };
            high = low + self.texts[low..high].partition_point(|text| text[read] <= byte);
            low += self.texts[low..high].partition_point(|text| text[read] < byte);
            read += 1;
        }
        read
    }
}
