"""Reads [tool, grammar, start, texts] for each job, and prints the verdicts of that tool."""

import json
import re
import sys
import textwrap

import abnf
import llguidance

CORE_RULES = "ALPHA BIT CHAR CR CRLF CTL DIGIT DQUOTE HEXDIG HTAB LF LWSP OCTET SP VCHAR WSP"


def by_abnf(grammar, start, texts):
    class Rule(abnf.Rule):
        pass

    grammar = textwrap.dedent(grammar.replace("\r\n", "\n"))
    # It refuses a file that defines a core rule anew.
    for name in CORE_RULES.split():
        if re.search(rf"^{name} *=", grammar, re.MULTILINE):
            grammar = re.sub(rf"(?<![A-Za-z-]){name}(?![\w-])", f"own-{name}", grammar)
    Rule.load_grammar(grammar.replace("\n", "\r\n") + "\r\n")

    def accepts(text):
        try:
            Rule(start).parse_all(text)
        except abnf.ParseError:
            return False
        return True

    return [accepts(text) for text in texts]


def by_llguidance(grammar, _start, texts):
    tokenizer = llguidance.LLTokenizer("byte")
    fresh = llguidance.LLMatcher(tokenizer, llguidance.grammar_from("gbnf", grammar), log_level=0)
    assert not fresh.is_error(), fresh.get_error()

    def accepts(text):
        matcher = fresh.deep_copy()
        return matcher.consume_tokens(list(text.encode())) and matcher.is_accepting()

    return [accepts(text) for text in texts]


sys.setrecursionlimit(20_000)
TOOLS = {"abnf": by_abnf, "llguidance": by_llguidance}
print(json.dumps([TOOLS[tool](*job) for tool, *job in json.load(sys.stdin)]))
