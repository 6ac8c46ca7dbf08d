//! From the tokens of a block to those that the parser is to see.

use std::borrow::Cow;

use crate::formats::cfg::dialect::{Dialect, Family};
use crate::formats::cfg::token::{Kind, Token};
use crate::syntax::names::{is_blank, is_epsilon_sign, is_epsilon_word};

/// A rule on one line is parsed from its own tokens, without a copy.
pub(crate) fn of_block<'t>(text: &str, tokens: &'t [Token], dialect: Dialect) -> Cow<'t, [Token]> {
    if !is_simple_rule(tokens, dialect) {
        return input(text, tokens, dialect).collect();
    }
    let is_significant = |token: &Token| !token.kind.is_trivia();
    let rule = &tokens[..tokens.iter().rposition(is_significant).map_or(0, |last| last + 1)];
    if rule.iter().all(is_significant) {
        return Cow::Borrowed(rule);
    }
    rule.iter().copied().filter(is_significant).collect()
}

/// Most rules are names, literals, bars and groups, which all stay as they are.
fn is_simple_rule(tokens: &[Token], dialect: Dialect) -> bool {
    let is_simple = |&Token { kind, .. }: &Token| {
        matches!(kind, Kind::Name | Kind::Literal | Kind::Bar | Kind::OpenParen | Kind::CloseParen)
            || kind.is_postfix()
            || kind.is_trivia()
    };
    let [head, arrow, first, rest @ ..] = tokens else { return false };
    (head.kind, arrow.kind) == (Kind::Name, Kind::Arrow)
        && matches!(first.kind, Kind::Name | Kind::Literal | Kind::OpenParen)
        && !dialect.is_bare
        && !dialect.family.is_standard()
        && rest.iter().all(is_simple)
}

/// Without quotes only the head, arrow, bars, weights and closing `;` have a meaning of their own.
/// Each run of other tokens becomes one [`Kind::Other`], which lowering cuts into symbols.
pub(crate) fn input(text: &str, tokens: &[Token], dialect: Dialect) -> impl Iterator<Item = Token> {
    let mut input: Vec<Token> = Vec::with_capacity(tokens.len());
    let (mut line_ended, mut run_ended, mut has_lead) = (false, true, false);
    for (index, &token) in tokens.iter().enumerate() {
        if token.kind.is_trivia() {
            line_ended |= token.kind == Kind::Newline;
            run_ended = true;
            continue;
        }
        let in_body =
            input.len() >= 2 && (input[0].kind, input[1].kind) == (Kind::Name, Kind::Arrow);
        let follows_arrow = in_body && input.len() == 2 && !has_lead;
        if std::mem::take(&mut line_ended) && follows_arrow && token.kind == Kind::Bar {
            has_lead = true;
            continue;
        }
        if let Some(prec) = input.last_mut().filter(|last| last.kind == Kind::Prec)
            && is_argument(text, *prec, &tokens[index - 1..], dialect)
        {
            prec.span.end = token.span.end;
        } else if !dialect.is_bare || !in_body || is_structure(text, token, &tokens[index + 1..]) {
            input.push(token);
            run_ended = true;
        } else if let Some(run) = input.last_mut().filter(|_| !run_ended) {
            run.span.end = token.span.end;
        } else {
            input.push(Token { kind: Kind::Other, ..token });
            run_ended = false;
        }
    }
    let is_rule = input.first().is_none_or(|first| first.kind != Kind::Directive);
    let has_signs =
        || input.iter().any(|token| matches!(token.kind, Kind::Other | Kind::OpenBrace));
    if is_rule && dialect.family.is_standard() {
        input = standard(text, tokens, input, dialect);
    } else if is_rule && !dialect.is_bare && has_signs() {
        input = with_counts_and_exceptions(text, &input, dialect);
    }
    if input.iter().any(|token| token.kind == Kind::DotDot) {
        input = without_bars_of_elisions(text, &input);
    }
    input.into_iter()
}

/// Whether the second of `tokens` is the argument of `prec`, or more of it: `<=` is two tokens.
fn is_argument(text: &str, prec: Token, tokens: &[Token], dialect: Dialect) -> bool {
    let [before, token, ref rest @ ..] = *tokens else { return false };
    let is_first = before.kind == Kind::Prec;
    if dialect.is_bare {
        (is_first || prec.span.end == token.span.start) && !is_structure(text, token, rest)
    } else {
        is_first && matches!(token.kind, Kind::Name | Kind::Literal)
    }
}

/// In `quoted`: a `{2,5}` or a `-` has its meaning only after an operand.
fn with_counts_and_exceptions(text: &str, tokens: &[Token], dialect: Dialect) -> Vec<Token> {
    let is_symbol = |kind| matches!(kind, Kind::Name | Kind::Literal | Kind::Class);
    let (mut input, mut at): (Vec<Token>, _) = (Vec::with_capacity(tokens.len()), 0);
    while let Some(&(mut token)) = tokens.get(at) {
        let follows_operand = input.len() > 2
            && input.last().is_some_and(|&Token { kind, .. }| {
                is_symbol(kind) || kind.closes() || kind.is_postfix() || kind == Kind::Bounds
            });
        let begins_operand = |next: &Token| is_symbol(next.kind) || next.kind.opens();
        if follows_operand
            && token.span.of(text) == "-"
            && tokens.get(at + 1).is_some_and(begins_operand)
        {
            token.kind = Kind::Minus;
        } else if follows_operand && let Some(length) = bounds_length(text, &tokens[at..], dialect)
        {
            at += length - 1;
            token = Token { kind: Kind::Bounds, span: token.span.to(tokens[at].span) };
        }
        input.push(token);
        at += 1;
    }
    input
}

/// The number of tokens of the count that `tokens` begin with.
fn bounds_length(text: &str, tokens: &[Token], dialect: Dialect) -> Option<usize> {
    if tokens[0].kind != Kind::OpenBrace {
        return None;
    }
    let shapes = tokens.iter().take(5).map(|token| match token.span.of(text) {
        written if written.bytes().all(|digit| digit.is_ascii_digit()) => "0",
        written => written,
    });
    match Vec::from_iter(shapes)[..] {
        ["{", "0", "}", ..] if !dialect.has_odd_names => Some(3),
        ["{", "0", ",", "}", ..] | ["{", ",", "0", "}", ..] => Some(4),
        ["{", "0", ",", "0", "}"] => Some(5),
        _ => None,
    }
}

/// Makes the range `"b" ... "z"` of `"a" | "b" | ... | "z"`.
fn without_bars_of_elisions(text: &str, tokens: &[Token]) -> Vec<Token> {
    let is_beside_elision = |at: usize| {
        is_elision(text, tokens, at + 1)
            || at.checked_sub(1).is_some_and(|at| is_elision(text, tokens, at))
    };
    let kept = (0..tokens.len()).filter(|&at| !is_beside_elision(at));
    kept.map(|at| tokens[at]).collect()
}

/// Whether the token at `dots` plainly stands for the digits or letters between its neighbours.
fn is_elision(text: &str, tokens: &[Token], dots: usize) -> bool {
    let token = |distance: isize| tokens.get(dots.checked_add_signed(distance)?);
    let kind = |distance| token(distance).map(|token| token.kind);
    let character = |distance| match token(distance)?.span.of(text).as_bytes() {
        &[b'"' | b'\'', only, _] => Some(only),
        _ => None,
    };
    if [kind(-1), kind(0), kind(1)] != [Kind::Bar, Kind::DotDot, Kind::Bar].map(Some) {
        return false;
    }
    let (Some(low), Some(high)) = (character(-2), character(2)) else { return false };
    let alphabets = [b'0'..=b'9', b'a'..=b'z', b'A'..=b'Z'];
    let Some(alphabet) = alphabets.iter().find(|all| all.contains(&low) && all.contains(&high))
    else {
        return false;
    };
    let are_whole_alternatives = kind(-3)
        .is_some_and(|lead| matches!(lead, Kind::Arrow | Kind::Bar) || lead.opens())
        && kind(3).is_none_or(|end| matches!(end, Kind::Bar | Kind::Semicolon) || end.closes());
    // `"0" | "2" | ... | "8"` leaves some out.
    let has_gaps = kind(-3) == Some(Kind::Bar)
        && character(-4).is_some_and(|before| alphabet.contains(&before) && before + 1 != low);
    low < high && are_whole_alternatives && !has_gaps
}

/// In `iso` and `w3c`: joins the words of a name, refuses the arrows of other notations, and
/// makes prose of a body that is only a comment.
fn standard(text: &str, all: &[Token], significant: Vec<Token>, dialect: Dialect) -> Vec<Token> {
    let is_closed = significant.last().is_some_and(|last| last.kind == Kind::Semicolon);
    let is_own_arrow = |arrow: &str| match dialect.family {
        // Without its closer, a rule with `::=` is BNF, where a comma is rather a terminal.
        Family::Iso => arrow == "=" || (is_closed && matches!(arrow, "::=" | ":=")),
        _ => arrow == "::=",
    };
    let mut input: Vec<Token> = Vec::with_capacity(significant.len());
    for token in significant {
        match (input.last_mut(), token.kind) {
            (Some(last), Kind::Name)
                if dialect.joins_words
                    && last.kind == Kind::Name
                    && !last.span.of(text).starts_with('<') =>
            {
                last.span.end = token.span.end;
            }
            (_, Kind::Arrow) if !is_own_arrow(token.span.of(text)) => {
                input.push(Token { kind: Kind::Other, ..token })
            }
            (Some(last), Kind::Semicolon)
                if last.kind == Kind::Arrow && dialect.family == Family::Iso =>
            {
                let between =
                    all[all.partition_point(|other| other.span.start < last.span.end)..].iter();
                let comment = between
                    .take_while(|other| other.span != token.span)
                    .find(|other| other.kind == Kind::Comment);
                let prose = comment.filter(|comment| !means_nothing(comment.span.of(text)));
                input.extend(prose.map(|comment| Token { kind: Kind::Prose, ..*comment }));
                input.push(token);
            }
            _ => input.push(token),
        }
    }
    input
}

/// `/* empty */` is the custom for an empty body.
fn means_nothing(comment: &str) -> bool {
    let words = comment.trim_matches(|sign: char| !sign.is_alphanumeric());
    words.is_empty()
        || is_epsilon_word(words)
        || is_epsilon_sign(words)
        || words.eq_ignore_ascii_case("nothing")
}

fn is_structure(text: &str, token: Token, rest: &[Token]) -> bool {
    let mut rest = rest.iter().map(|token| token.kind).filter(|kind| !kind.is_trivia());
    match token.kind {
        Kind::Bar | Kind::Prec => true,
        Kind::Semicolon => rest.next().is_none(),
        // `A[1]` and `[0]` are terminals.
        Kind::Weight => {
            token.span.of(text).contains('.')
                && text[..token.span.start as usize].ends_with(is_blank)
                && matches!(
                    (rest.next(), rest.next()),
                    (None | Some(Kind::Bar), _) | (Some(Kind::Semicolon), None)
                )
        }
        _ => false,
    }
}
