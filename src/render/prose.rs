//! The parts of a message, and the message for clients that show plain text.

pub(crate) enum Stretch<'a> {
    Words(&'a str),
    /// What is inside a Markdown code span.
    Code(&'a str),
}

pub(crate) fn stretches(message: &str) -> impl Iterator<Item = Stretch<'_>> {
    let mut rest = Some(message);
    let pairs = std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some((before, code, after)) = first_code_span(text) else {
            return Some([Some(Stretch::Words(text)), None]);
        };
        rest = Some(after);
        Some([Some(Stretch::Words(before)), Some(Stretch::Code(code))])
    });
    pairs.flatten().flatten().filter(|stretch| !matches!(stretch, Stretch::Words("")))
}

/// What is before it, in it and after it.
fn first_code_span(text: &str) -> Option<(&str, &str, &str)> {
    let (before, opened) = text.split_at(memchr::memchr(b'`', text.as_bytes())?);
    let inside = opened.trim_start_matches('`');
    let fence = &opened[..opened.len() - inside.len()];
    // `print::code` makes a fence longer than any run of backticks inside it.
    let mut ticks = memchr::memchr_iter(b'`', inside.as_bytes());
    let end = ticks.find(|&at| inside[at..].starts_with(fence))?;
    let (code, after) = (&inside[..end], &inside[end + fence.len()..]);
    let padded = code.strip_prefix(' ').and_then(|code| code.strip_suffix(' '));
    Some((before, padded.filter(|_| fence.len() > 1).unwrap_or(code), after))
}

/// `message` with each Markdown code span in quotation marks. What is inside stays as it is.
pub(crate) fn plain(message: &str) -> String {
    let mut shown = String::with_capacity(message.len() + 16);
    for stretch in stretches(message) {
        match stretch {
            Stretch::Words(words) => shown += words,
            Stretch::Code(code) => shown.extend(["‘", code, "’"]),
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::plain;
    use crate::syntax::print::code;

    #[test]
    fn code_spans_become_quotations_and_keep_their_text() {
        for text in ["a", "E'", "`", "``a`", " a ", "a ` b"] {
            let message = format!("{} is not {}", code(text), code("S"));
            assert_eq!(plain(&message), format!("‘{text}’ is not ‘S’"));
        }
        assert_eq!(plain("a lone ` stays"), "a lone ` stays");
    }
}
