//! Finds where C code in a Bison file ends, as Bison's own scanner does. Linear.
//!
//! Each function gets the text after the opening mark, and returns the length up to and with the
//! closing one. `Err` has the length that was read in vain.

/// The bytes of C code, without its splices: a backslash at the end of a line joins the next to it.
struct Spliced<'a> {
    code: &'a [u8],
    at: usize,
}

impl Spliced<'_> {
    fn peek(&mut self) -> Option<u8> {
        while let [b'\\', rest @ ..] = &self.code[self.at..] {
            let blanks = rest.iter().take_while(|byte| b" \t\x0b\x0c".contains(byte)).count();
            match rest[blanks..] {
                [b'\r', b'\n', ..] => self.at += blanks + 3,
                [b'\n' | b'\r', ..] => self.at += blanks + 2,
                _ => break,
            }
        }
        self.code.get(self.at).copied()
    }

    fn next(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        self.at += 1;
        Some(byte)
    }

    fn take(&mut self, wanted: u8) -> bool {
        let is_next = self.peek() == Some(wanted);
        self.at += usize::from(is_next);
        is_next
    }

    fn next_in_line(&mut self) -> Option<u8> {
        if matches!(self.peek()?, b'\n' | b'\r') { None } else { self.next() }
    }

    /// The next byte that is in no comment, string or character literal.
    fn next_significant(&mut self) -> Option<u8> {
        loop {
            match self.next()? {
                quote @ (b'"' | b'\'') => self.skip_quoted(quote),
                b'/' if self.take(b'/') => while self.next_in_line().is_some() {},
                b'/' if self.take(b'*') => self.skip_comment()?,
                byte => return Some(byte),
            }
        }
    }

    /// A quote that is never closed ends with its line.
    fn skip_quoted(&mut self, quote: u8) {
        while let Some(byte) = self.next_in_line().filter(|&byte| byte != quote) {
            if byte == b'\\' {
                self.next_in_line();
            }
        }
    }

    fn skip_comment(&mut self) -> Option<()> {
        while !(self.next()? == b'*' && self.take(b'/')) {}
        Some(())
    }
}

/// The ASCII of `code` that the compiler takes for names and signs.
pub(super) fn without_comments_and_strings(code: &str) -> String {
    let mut bytes = Spliced { code: code.as_bytes(), at: 0 };
    std::iter::from_fn(|| bytes.next_significant()).filter(u8::is_ascii).map(char::from).collect()
}

/// After `%{`.
pub(super) fn prologue_length(code: &[u8]) -> Result<usize, usize> {
    let mut bytes = Spliced { code, at: 0 };
    while let Some(byte) = bytes.next_significant() {
        if byte == b'%' && code.get(bytes.at) == Some(&b'}') {
            return Ok(bytes.at + 1);
        }
    }
    Err(code.len())
}

/// After `{`. The digraphs `<%` and `%>` count as braces, but only a real `}` ends an action.
pub(super) fn action_length(code: &[u8]) -> Result<usize, usize> {
    let (mut bytes, mut depth) = (Spliced { code, at: 0 }, 1isize);
    while let Some(byte) = bytes.next_significant() {
        match byte {
            b'{' => depth += 1,
            b'}' if depth <= 1 => return Ok(bytes.at),
            b'}' => depth -= 1,
            // `<<%` is a shift and a remainder.
            b'<' if bytes.take(b'<') => {}
            b'<' if bytes.take(b'%') => depth += 1,
            b'%' if bytes.take(b'>') => depth -= 1,
            _ => {}
        }
    }
    Err(code.len())
}
