"""The inputs of the benchmark: from the corpus if PRESTAR_CORPUS is set, and otherwise made up."""

import json
import os
import random
from collections.abc import Iterator
from pathlib import Path

Rule = list[str]

JSON_RULES: list[Rule] = [
    rule.split()
    for rule in """value object; value array; value string; value number; value true; value null;
    object { }; object { members }; members member; members members , member;
    member string : value; array [ ]; array [ values ]; values value; values values , value
    """.split(";")
]

SMALL_JSON = {
    "abnf": """value = object / array / string / 1*DIGIT / "true" / "null"
object = "{" [member *("," *SP member)] "}"
member = string ":" *SP value
array = "[" [value *("," *SP value)] "]"
string = DQUOTE *(ALPHA / SP) DQUOTE
""",
    "gbnf": """root ::= object | array | string | [0-9]+ | "true" | "null"
object ::= "{" (member ("," " "* member)*)? "}"
member ::= string ":" " "* root
array ::= "[" (root ("," " "* root)*)? "]"
string ::= ["] [^"]* ["]
""",
}


def read(path: Path) -> str:
    """NLTK's grammars are in Latin-1, and the others in UTF-8."""
    try:
        return path.read_text("utf-8")
    except UnicodeDecodeError:
        return path.read_text("latin-1")


def corpus_file(name: str) -> Path | None:
    root = os.environ.get("PRESTAR_CORPUS")
    return Path(root, name) if root else None


def grammar(name: str, variables: int, rules_each: int, scratch: Path) -> Path:
    """A grammar of the corpus, or a made-up one of its size in NLTK's notation."""
    if real := corpus_file(name):
        return real
    rng = random.Random(variables)
    lines = []
    for head in range(variables):
        # Each variable leads to the next, so that all are reachable.
        lines.append(f'PHRASE_{head} -> "open{head % 97}" PHRASE_{(head + 1) % variables}')
        lines.append(f'PHRASE_{head} -> "word{rng.randrange(900)}"')
        for _ in range(rules_each - 2):
            # As in real grammars, a phrase begins with a smaller one, and the smallest with a word.
            smaller = 2 * head + rng.randint(1, 8)
            first = f"PHRASE_{smaller}" if smaller < variables else f'"word{rng.randrange(900)}"'
            rest = (f"PHRASE_{rng.randrange(variables)}" for _ in range(rng.randint(1, 3)))
            lines.append(f"PHRASE_{head} -> {first} {' '.join(rest)}")
    path = scratch / f"made-up-{Path(name).name}"
    path.write_text("\n".join(lines) + "\n")
    return path


def corpus_sentences() -> list[str] | None:
    path = corpus_file("nltk/atis_sentences.txt")
    if path is None:
        return None
    lines = path.read_text("latin-1").splitlines()
    return [line.split(" : ", 1)[1] for line in lines if " : " in line and line[0] != "#"]


def json_tokens(count: int) -> list[str]:
    """An array of random values with at least `count` tokens."""
    rng = random.Random(0)

    def value(depth: int) -> Iterator[str]:
        kind = rng.randrange(6 if depth < 5 else 4)
        if kind < 4:
            yield ("string", "number", "true", "null")[kind]
            return
        yield "{["[kind - 4]
        for index in range(rng.randrange(6)):
            yield from [","] * (index > 0) + ["string", ":"] * (kind == 4)
            yield from value(depth + 1)
        yield "}]"[kind - 4]

    tokens = ["[", "null"]
    while len(tokens) < count:
        tokens += [",", *value(0)]
    return [*tokens, "]"]


def json_text(length: int) -> str:
    """An object of about `length` characters, with the nesting of `json_tokens`."""
    rng, parts, written, depth = random.Random(0), [], 0, 0
    for token in json_tokens(length):
        depth += (token in "[{") - (token in "]}")
        if written >= length and (token, depth) == (",", 1):
            parts.append("]")
            break
        if token == "string":
            token = '"' + "".join(rng.choices("abcdefghij klmnop", k=rng.randrange(20))) + '"'
        elif token == "number":
            token = str(rng.randrange(1_000_000))
        parts.append(token + " " * (token in ",:"))
        written += len(parts[-1])
    return f'{{"items": {"".join(parts)}}}'


def json_grammar(extension: str, scratch: Path) -> Path:
    """That of RFC 8259 or of llama.cpp, or a smaller one that takes `json_text`."""
    if real := corpus_file(
        {"abnf": "abnf/json.abnf", "gbnf": "gbnf/llama.cpp/json.gbnf"}[extension]
    ):
        return real
    path = scratch / f"made-up-json.{extension}"
    path.write_text(SMALL_JSON[extension])
    return path


def abnf_cases(scratch: Path) -> dict[Path, dict[str, list[str]]]:
    """The texts for each grammar and start rule."""
    folder = corpus_file("abnf")
    if folder is None:
        return {json_grammar("abnf", scratch): {"value": [json_text(n) for n in range(100, 400)]}}
    cases: dict[Path, dict[str, list[str]]] = {}
    for path in sorted(folder.glob("cases/*.jsonl")):
        for case in map(json.loads, path.read_bytes().splitlines()):
            # The others are too much for the peer.
            if case["oracle"] is not None:
                by_start = cases.setdefault(folder / case["grammar"], {})
                by_start.setdefault(case["start"], []).append(case["input"])
    return cases


def scaling(size: int, scratch: Path) -> dict[str, tuple[Path, str]]:
    """A grammar and a word for each shape that must take linear time."""

    def saved(name: str, rules: str) -> Path:
        (path := scratch / f"{name}-{size}.cfg").write_text(rules)
        return path

    expressions = "E -> T R\nR -> + T R | ε\nT -> F U\nU -> * F U | ε\nF -> ( E ) | x\n"
    length, deep = size // 10, "(" * (size // 2) + "x" + ")" * (size // 2)
    chain = "".join(f"A{n} -> 'b' | A{n + 1}\n" for n in range(length)) + f"A{length} -> 'a'\n"
    return {
        "left list": (saved("left", "L -> La | a\n"), "a" * size),
        "right list": (saved("right", "R -> aR | a\n"), "a" * size),
        "LL(1) expression": (saved("sums", expressions), "x*(x+x)+" * (size // 8) + "x"),
        "brackets within brackets": (saved("deep", "S -> (S) | x\n"), deep),
        "chain of rules": (saved("chain", chain), "a"),
        "JSON under ABNF": (json_grammar("abnf", scratch), json_text(size)),
        "JSON under GBNF": (json_grammar("gbnf", scratch), json_text(size)),
    }


def hostile() -> dict[str, tuple[bytes, str]]:
    """Each file, with the code that `check` must give for it."""
    doubling = "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(200)) + "A200 -> 'a'\n"
    misspelt = "".join(f"name{n} -> 'a' | nmae{n + 1}\n" for n in range(30_000))
    ranges = [f"\\u{{{low:X}}}-\\u{{{low + 4:X}}}" for low in range(0x10000, 0x10000 + 30_000, 3)]
    texts = {
        "a count of a million": ("S -> 'x'{1000000}", "limit-exceeded"),
        "counts of 9,000, three deep": ("S -> (('x'{2,9000}){2,9000}){2,9000}", "finite-language"),
        "10,000 classes": (
            "S -> 'x'" + "".join(f" | [{one}]" for one in ranges),
            "finite-language",
        ),
        "10,000 negated classes": (
            "S -> 'x'" + "".join(f" | [^{one}]" for one in ranges),
            "limit-exceeded",
        ),
        "a claim about texts with 2^40 states": ("S -> 'a'*\n%never-text /.*a.{40}/", "undecided"),
        "an exception with 2^40 states": (
            "S -> [a-b]* - ([a-b]* 'a' [a-b]{40})",
            "limit-exceeded",
        ),
        "100,000 nested brackets": (f"S -> {'(' * 100_000}'a'{')' * 100_000}", "limit-exceeded"),
        "an alternative of 500,000 symbols": ("S ->" + " 'a'" * 500_000, "finite-language"),
        "5,000 nullable symbols in a row, and a sample": (
            f"S ->{' A' * 5000}\nA -> 'a' | ε\n%accept '{'a' * 100}'",
            "ambiguous-sample",
        ),
        "a shortest word of 2^200 terminals": (doubling + "%never .*", "assertion-failed"),
        "a complement of 2^40 states": ("S -> aS | bS | ε\n%always .* a" + " ." * 39, "undecided"),
        "a highly ambiguous sample of 200,000 characters": (
            "S -> SS | a\n%accept " + "a" * 200_000,
            "undecided",
        ),
        "30,000 misspelt names": (misspelt, "undefined-variable"),
        "a tree 500,000 deep": (
            f"S -> (S) | ε\n%reject {'(' * 500_000}{')' * 500_000}",
            "sample-failed",
        ),
    }
    files = {name: (text.encode(), code) for name, (text, code) in texts.items()}
    return files | {"random bytes": (random.Random(0).randbytes(1 << 20), "not-a-grammar")}
