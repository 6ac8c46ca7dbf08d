//! Messages for clients that show plain text.

/// `message` with each Markdown code span in quotation marks. What is inside stays as it is.
pub(crate) fn plain(message: &str) -> String {
    let (mut shown, mut rest) = (String::with_capacity(message.len() + 16), message);
    while let Some(start) = memchr::memchr(b'`', rest.as_bytes()) {
        let inside = rest[start..].trim_start_matches('`');
        let fence = &rest[start..rest.len() - inside.len()];
        // `print::code` makes a fence longer than any run of backticks inside it.
        let mut ticks = memchr::memchr_iter(b'`', inside.as_bytes());
        let Some(end) = ticks.find(|&at| inside[at..].starts_with(fence)) else { break };
        let (code, after) = (&inside[..end], &inside[end + fence.len()..]);
        let padded = code.strip_prefix(' ').and_then(|code| code.strip_suffix(' '));
        let code = padded.filter(|_| fence.len() > 1).unwrap_or(code);
        shown.extend([&rest[..start], "‘", code, "’"]);
        rest = after;
    }
    shown + rest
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
