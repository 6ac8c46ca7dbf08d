"""Times whole processes, and the server over its standard input and output."""

import json
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RELEASE = Path(__file__).resolve().parent.parent / "target" / "release"
PRESTAR = RELEASE / "prestar"
PEERS = RELEASE / "examples" / "peers"
# As people type. It lets caches cool and threads fall asleep.
KEY_GAP = 0.05


@dataclass
class Run:
    seconds: float
    megabytes: float
    stdout: str
    stderr: str


def process(*command: str | Path, runs: int = 9) -> Run:
    """The median time and the peak memory."""
    # Python's own memory would count towards that of a child that it forks itself.
    timed = ["/usr/bin/time", "--format=%M", *map(str, command)]
    seconds = []
    for _ in range(runs):
        started = time.perf_counter()
        done = subprocess.run(timed, capture_output=True, check=False)
        seconds.append(time.perf_counter() - started)
    stderr = done.stderr.decode(errors="replace")
    kilobytes = int(stderr.splitlines()[-1])
    return Run(statistics.median(seconds), kilobytes * 1024 / 1e6, done.stdout.decode(), stderr)


def edit_latencies(text: str, edits: int) -> list[float]:
    """Adds a terminal to a rule and takes it out again, all over the file; sorted seconds."""
    server = subprocess.Popen([PRESTAR, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    requests, answers = server.stdin, server.stdout
    assert requests and answers

    def exchange(method: str, params: object, **more: int) -> tuple[float, Any]:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        started = time.perf_counter()
        requests.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        requests.flush()
        answer = answers.read(int(answers.readline().split(b":")[1]) + 2)
        decoded = json.loads(answer)
        return time.perf_counter() - started, decoded

    abilities = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}}}
    exchange("initialize", {"capabilities": abilities}, id=1)
    document = {"uri": "untitled:bench", "languageId": "prestar", "version": 0, "text": text}
    exchange("textDocument/didOpen", {"textDocument": document})
    lines = enumerate(text.split("\n"))
    arrows = [(n, line.index("->") + 2) for n, line in lines if "->" in line and line[0] != "#"]
    seconds = []
    for version in range(1, edits + 1):
        line, column = arrows[(version - 1) // 2 * 2 * len(arrows) // edits]
        new, width = (' "added"', 0) if version % 2 else ("", len(' "added"'))
        start, end = ({"line": line, "character": at} for at in (column, column + width))
        change = {
            "textDocument": {"uri": document["uri"], "version": version},
            "contentChanges": [{"range": {"start": start, "end": end}, "text": new}],
        }
        time.sleep(KEY_GAP)
        elapsed, published = exchange("textDocument/didChange", change)
        assert published["params"]["version"] == version
        seconds.append(elapsed)
    requests.close()
    server.wait()
    return sorted(seconds)
