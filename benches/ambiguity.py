"""Runs `prestar ambiguity` and `bison -Wcounterexamples` on Basten's grammars, one at a time.

Usage: python3 benches/ambiguity.py PRESTAR CORPUS
"""

import csv
import json
import os
import subprocess
import sys
import threading
import time
from collections import Counter
from pathlib import Path

SECONDS = 10
SHORT = 11


def run_prestar(binary: str, grammar: Path) -> str:
    command = [binary, "ambiguity", str(grammar), f"--timeout={SECONDS}", "--format=json"]
    answer = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    return str(answer["verdict"])


def run_bison(grammar: Path) -> str:
    """Bison labels one word with two derivations `Example`, and two words `First example`."""
    command = ["bison", "-fsyntax-only", "-Wcounterexamples", str(grammar)]
    environment = {**os.environ, "LC_ALL": "C"}
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=environment) as bison:
        timer = threading.Timer(SECONDS, bison.kill)
        timer.start()
        try:
            has_conflict = False
            for line in bison.stderr or []:
                has_conflict |= b"/reduce conflict" in line
                if line.lstrip().startswith(b"Example:"):
                    return "ambiguous"
            return "unambiguous" if bison.wait() == 0 and not has_conflict else "unknown"
        finally:
            timer.cancel()
            bison.kill()


def main(binary: str, corpus: str) -> None:
    folder = Path(corpus) / "ambiguity"
    counts: Counter[tuple[str, str, str]] = Counter()
    for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        if row["ambiguity_found_at_length"] != "true":
            group = "not known"
        else:
            group = "short" if int(row["length"]) <= SHORT else "longer"
        for tool in ("prestar", "bison"):
            grammar, started = folder / row["file"], time.monotonic()
            verdict = run_prestar(binary, grammar) if tool == "prestar" else run_bison(grammar)
            seconds = time.monotonic() - started
            print(f"{row['file']}\t{group}\t{tool}\t{verdict}\t{seconds:.2f} s", flush=True)
            counts[group, tool, verdict] += 1
    print()
    for key, count in sorted(counts.items()):
        print(*key, count, sep="\t")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
