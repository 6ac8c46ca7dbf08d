"""Reads [tool, grammar, start, texts] for each job, and prints that tool's verdicts on the texts."""

import json
import sys
import textwrap

import abnf
import llguidance


def by_abnf(grammar, start, texts):
    class Rule(abnf.Rule):
        pass

    lines = textwrap.dedent(grammar.replace("\r\n", "\n")).split("\n")
    Rule.load_grammar("\r\n".join([*lines, ""]))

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
