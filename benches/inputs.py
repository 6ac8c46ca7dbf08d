"""The inputs of the benchmark: from the corpus if PRESTAR_CORPUS is set, and otherwise made up."""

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


def scaling(size: int) -> dict[str, tuple[str, str]]:
    """A grammar and a word for each shape that must take linear time."""
    expressions = "E -> T R\nR -> + T R | ε\nT -> F U\nU -> * F U | ε\nF -> ( E ) | x\n"
    length = size // 10
    chain = "".join(f"A{n} -> 'b' | A{n + 1}\n" for n in range(length)) + f"A{length} -> 'a'\n"
    return {
        "left list": ("L -> La | a\n", "a" * size),
        "right list": ("R -> aR | a\n", "a" * size),
        "LL(1) expression": (expressions, "x*(x+x)+" * (size // 8) + "x"),
        "chain of rules": (chain, "a"),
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
