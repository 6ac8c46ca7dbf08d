"""The peers that read texts: llguidance for GBNF, and PyPI's `abnf`."""

import re
import sys
import textwrap
import time
from typing import Any

import abnf
import llguidance

CORE_RULES = "ALPHA BIT CHAR CR CRLF CTL DIGIT DQUOTE HEXDIG HTAB LF LWSP OCTET SP VCHAR WSP"


def llguidance_matches(grammar: str, text: str) -> tuple[float, bool]:
    """The time of the matcher alone, and its verdict."""
    tokenizer, tokens = llguidance.LLTokenizer("byte"), list(text.encode())
    matcher = llguidance.LLMatcher(tokenizer, llguidance.grammar_from("gbnf", grammar), log_level=0)
    started = time.perf_counter()
    is_accepted = matcher.consume_tokens(tokens) and matcher.is_accepting()
    return time.perf_counter() - started, bool(is_accepted)


def abnf_parses(grammar: str, cases: dict[str, list[str]]) -> tuple[float, dict[str, list[bool]]]:
    """The time to load the grammar and parse the texts of each start rule, and the verdicts."""
    rule: Any = type("Rule", (abnf.Rule,), {})
    grammar = textwrap.dedent(grammar)
    # It refuses a file that defines a core rule anew.
    for name in CORE_RULES.split():
        if re.search(rf"^{name} *=", grammar, re.MULTILINE):
            grammar = re.sub(rf"(?<![A-Za-z-]){name}(?![\w-])", f"own-{name}", grammar)

    def accepts(start: str, text: str) -> bool:
        try:
            rule(start).parse_all(text)
        except abnf.ParseError:
            return False
        return True

    sys.setrecursionlimit(20_000)
    started = time.perf_counter()
    rule.load_grammar(grammar.replace("\n", "\r\n") + "\r\n")
    verdicts = {start: [accepts(start, text) for text in texts] for start, texts in cases.items()}
    return time.perf_counter() - started, verdicts
