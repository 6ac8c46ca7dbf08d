"""Prints the table of docs/performance.md. A peer that answers otherwise than we do is an error."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import nltk
import text_peers
from measure import PEERS, PRESTAR, edit_latencies, process

# The work, our figure, the peer's, the ratio, the target, and whether it is met.
Row = tuple[str, str, str, str, str, bool]


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def faster(work: str, ours: float, peer: str, theirs: float, target: float, more: str = "") -> Row:
    ratio = theirs / ours
    figures = (duration(ours) + more, f"{peer}, {duration(theirs)}", f"{ratio:.3g}× faster")
    return (work, *figures, f"{target:g}×", ratio >= target)


def agree(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        sys.exit(f"{what}: prestar has {ours}, and the peer has {theirs}")


def facts(path: Path) -> Any:
    return json.loads(process(PRESTAR, "info", path, "--format=json", runs=1).stdout)


def nltk_load(path: Path) -> tuple[float, Any]:
    text, started = inputs.read(path), time.perf_counter()
    grammar = nltk.CFG.fromstring(text)
    return time.perf_counter() - started, grammar


def in_process(peer: str, rules: list[inputs.Rule], words: list[list[str]]) -> tuple[float, float]:
    job = json.dumps({"peer": peer, "rules": rules, "words": words})
    result = json.loads(subprocess.check_output([PEERS], input=job, text=True))
    agree(f"the verdicts of {peer}", *result["answers"])
    return result["ours"], result["peer"]


def edit(scratch: Path) -> Iterator[Row]:
    def row(
        path: Path, edits: int, peer: str, time_peer: Callable[[], float], target: float
    ) -> Row:
        # They take turns, so that both meet the same noise.
        seconds, theirs = [], []
        for _ in range(5):
            theirs.append(time_peer())
            seconds += edit_latencies(inputs.read(path), edits)
        tail = f" (p99 {duration(statistics.quantiles(seconds, n=100)[98])})"
        work = f"an edit to its diagnostics, {path.name}"
        return faster(
            work, statistics.median(seconds), peer, statistics.median(theirs), target, tail
        )

    sql, exported = inputs.grammar("postgres.cfg", 700, 3, scratch), scratch / "sql.y"
    exported.write_text(process(PRESTAR, "convert", sql, "--to=bison", runs=1).stdout)
    bison = partial(process, "bison", "-fsyntax-only", exported, runs=1)
    useless = sum(not variable["useful"] for variable in facts(sql)["variables"].values())
    agree("useless variables", useless, bison().stderr.count("nonterminal useless in grammar:"))
    yield row(sql, 100, "`bison -fsyntax-only`", lambda: bison().seconds, 100)
    large = inputs.grammar("nltk/commandtalk.cfg", 4800, 6, scratch)
    yield row(large, 60, "NLTK's load", lambda: nltk_load(large)[0], 150)


def proof(scratch: Path) -> Iterator[Row]:
    path = inputs.grammar("postgres.cfg", 700, 3, scratch)
    # No SQL has these five in a row, so the whole automaton is saturated.
    five = '";" ")" "(" "," ";"' if inputs.corpus_file("") else '"open0" ' * 5
    run = process(PRESTAR, "prove", path, "--never", f".* {five} .*", "--format=json")
    verdict = "proved" if json.loads(run.stdout)["holds"] else "refuted"
    work = f"`prove --never`, five terminals, {path.name}"
    yield (work, duration(run.seconds), "", verdict, "100 ms", run.seconds <= 0.1)
    example = Path(__file__).parent.parent / "examples/json.cfg"
    run = process(PRESTAR, "prove", example, "--never-text", r".*[\x00-\x08].*", "--format=json")
    verdict = "proved" if json.loads(run.stdout)["holds"] else "refuted"
    work = f"`prove --never-text`, no control character, {example.name}"
    yield (work, duration(run.seconds), "", verdict, "20 ms", run.seconds <= 0.02)


def check(scratch: Path) -> Iterator[Row]:
    path = inputs.grammar("nltk/commandtalk.cfg", 4800, 6, scratch)
    agree("the number of rules", facts(path)["rules"], len(nltk_load(path)[1].productions()))
    # They take turns, so that both meet the same noise.
    turns = [(nltk_load(path)[0], process(PRESTAR, "check", path)) for _ in range(5)]
    theirs = statistics.median(seconds for seconds, _ in turns)
    ours = statistics.median(run.seconds for _, run in turns)
    megabytes = max(run.megabytes for _, run in turns)
    row = faster(f"`check {path.name}`", ours, "NLTK's load", theirs, 30, f", {megabytes:.0f} MB")
    yield (*row[:4], "30×, under 60 MB", row[5] and megabytes < 60)


def sentences(scratch: Path) -> Iterator[Row]:
    path = inputs.grammar("nltk/atis.cfg", 550, 10, scratch)
    lines = inputs.corpus_sentences()
    if lines is None:
        bounds = ("--random", "--seed=1", "--limit=98", "--max-length=20", "--format=json")
        generated = process(PRESTAR, "generate", path, *bounds, runs=1).stdout
        lines = [" ".join(json.loads(line)) for line in generated.splitlines()]
    words, listed = [line.split() for line in lines], scratch / "sentences.txt"
    listed.write_text("\n".join(lines) + "\n")
    grammar = nltk_load(path)[1]
    parser = nltk.LeftCornerChartParser(grammar, max_time=None)

    def nltk_accepts(word: list[str]) -> bool:
        try:
            chart = parser.chart_parse(word)
        except ValueError:  # NLTK's answer to a terminal that the grammar lacks
            return False
        return any(chart.select(start=0, end=len(word), lhs=grammar.start(), is_complete=True))

    started = time.perf_counter()
    expected = [nltk_accepts(word) for word in words]
    theirs = time.perf_counter() - started
    run = process(PRESTAR, "parse", path, "--lines", listed, "--format=json")
    agree("verdicts", [json.loads(line)["accepted"] for line in run.stdout.splitlines()], expected)
    work = f"{len(words)} sentences of {path.name}"
    yield faster(f"`parse`, {work}", run.seconds, "NLTK's left-corner chart", theirs, 200)

    def name(symbol: object) -> str:
        return symbol if isinstance(symbol, str) else f"<{symbol}>"

    productions = sorted(grammar.productions(), key=lambda rule: rule.lhs() != grammar.start())
    rules = [[name(rule.lhs()), *map(name, rule.rhs())] for rule in productions]
    ours, theirs = in_process("gearley", rules, words)
    yield faster(f"recognition, {work}", ours, "gearley", theirs, 3)


def json_tokens(_: Path) -> Iterator[Row]:
    ours, theirs = in_process("gearley", inputs.JSON_RULES, [inputs.json_tokens(1_000_000)])
    yield faster("recognition, a million JSON tokens", ours, "gearley", theirs, 2)


def dense(_: Path) -> Iterator[Row]:
    ours, theirs = in_process("matrix", [["S", "S", "S"], ["S", "a"]], [["a"] * 1000])
    figures = (duration(ours), f"a bare bit matrix, {duration(theirs)}")
    ratio = f"{ours / theirs:.2g}× its time"
    yield ("`a`×1000 under `S → S S \\| a`", *figures, ratio, "10×", ours <= 10 * theirs)


def model_text(scratch: Path) -> Iterator[Row]:
    path, text = inputs.json_grammar("gbnf", scratch), inputs.json_text(1_000_000)
    (word := scratch / "text.json").write_text(text)
    ours, theirs = [], []
    for _ in range(5):
        seconds, is_accepted = text_peers.llguidance_matches(path.read_text(), text)
        run = process(PRESTAR, "parse", path, "--input", word, "--format=json", runs=1)
        agree("the verdict", json.loads(run.stdout)["accepted"], is_accepted)
        ours.append(run.seconds)
        theirs.append(seconds)
    work, peer = f"`parse`, 1 MB of JSON under {path.name}", "llguidance's matcher"
    yield faster(work, statistics.median(ours), peer, statistics.median(theirs), 3)


def standards(scratch: Path) -> Iterator[Row]:
    ours, theirs, count, listed = 0.0, 0.0, 0, scratch / "cases.txt"
    for path, by_start in inputs.abnf_cases(scratch).items():
        seconds, expected = text_peers.abnf_parses(path.read_text(), by_start)
        theirs += seconds
        for start, texts in by_start.items():
            # A form, unlike a plain line, can hold any character.
            forms = ("".join(f"\\u{{{ord(sign):x}}}" for sign in text) for text in texts)
            listed.write_text("".join(f'"{form}"\n' for form in forms))
            options = ("--start", start, "--form", "--format=json")
            run = process(PRESTAR, "parse", path, "--lines", listed, *options, runs=3)
            verdicts = [json.loads(line)["accepted"] for line in run.stdout.splitlines()]
            agree(f"{path.name}, {start}", verdicts, expected[start])
            ours, count = ours + run.seconds, count + len(texts)
    yield faster(f"`parse`, {count:,} cases of ABNF grammars", ours, "PyPI's `abnf`", theirs, 10)


def scaling(scratch: Path) -> Iterator[Row]:
    words = [scratch / "tenth.txt", scratch / "whole.txt"]
    small, large = inputs.scaling(200_000, scratch), inputs.scaling(2_000_000, scratch)
    for shape in small:
        commands: list[tuple[str | Path, ...]] = []
        for word, (grammar, text) in zip(words, (small[shape], large[shape]), strict=True):
            word.write_text(text)
            commands.append((PRESTAR, "parse", grammar, "--input", word, "--format=json"))
        # They take turns, so that both meet the same noise.
        turns = [[process(*command, runs=1) for command in commands] for _ in range(9)]
        runs = [sorted(side, key=lambda run: run.seconds)[4] for side in zip(*turns, strict=True)]
        agree(shape, [json.loads(run.stdout)["accepted"] for run in runs], [True, True])
        slower, larger = runs[1].seconds / runs[0].seconds, runs[1].megabytes / runs[0].megabytes
        tenth, whole = (f"{duration(run.seconds)}, {run.megabytes:.0f} MB" for run in runs)
        ratio = f"{slower:.1f}× the time, {larger:.1f}× the memory"
        work = f"ten times the input: {shape}"
        yield (work, whole, f"a tenth, {tenth}", ratio, "13×", max(slower, larger) <= 13)


def limits(scratch: Path) -> Iterator[Row]:
    path, caps = scratch / "hostile.cfg", ("prlimit", f"--as={4 << 30}", "timeout", "10")
    for name, (contents, code) in inputs.hostile().items():
        path.write_bytes(contents)
        run = process(*caps, PRESTAR, "check", path, "--format=json", runs=1)
        figures = f"{duration(run.seconds)}, {run.megabytes:.0f} MB"
        is_met = f'"code":"{code}"' in run.stdout
        yield (f"`check`, {name}", figures, "", f"`{code}`", "10 s, 4 GiB", is_met)


GROUPS: dict[str, Callable[[Path], Iterator[Row]]] = {
    "edit": edit,
    "check": check,
    "proof": proof,
    "sentences": sentences,
    "json": json_tokens,
    "model": model_text,
    "standards": standards,
    "dense": dense,
    "scaling": scaling,
    "limits": limits,
}


def main() -> None:
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"no such group: {', '.join(sorted(unknown))}; there are {', '.join(GROUPS)}")
    print("| work | prestar | beside | result | target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for group in sys.argv[1:] or GROUPS:
            for *cells, is_met in GROUPS[group](Path(scratch)):
                print(f"| {' | '.join(cells)}{'' if is_met else ', **missed**'} |", flush=True)


if __name__ == "__main__":
    main()
