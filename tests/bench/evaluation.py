"""A dense assignment against NumPy, and a scalar loop against CPython."""

import timeit
from collections.abc import Callable

from bench import tools
from bench.tools import duration, ratio

DENSE = """
Parameter rounds;
Set Rows {{ Index: i; Definition: {{ 1 .. {rows} }} }}
Set Columns {{ Index: j; Definition: {{ 1 .. {columns} }} }}
Parameter a {{ IndexDomain: (i,j); InitialData: i + j; }}
Parameter b {{ IndexDomain: (i,j); InitialData: i - j / 2; }}
Parameter c {{ IndexDomain: (i,j); }}
while LoopCount <= rounds do c(i,j) := 2 * a(i,j) + b(i,j); endwhile;
"""
LOOP = """
Parameter rounds;
Parameter k;
Parameter total;
while k < rounds * 1e6 do k += 1; total += k * 0.5; endwhile;
"""


def seconds_for_a_round(text: str) -> float:
    """What ten more rounds add, so that starting up and filling the inputs do not count."""
    model = tools.WORK / "evaluation.fc"
    model.parent.mkdir(parents=True, exist_ok=True)
    model.write_text(text)
    command = [tools.BIN / "forecastle", "run", model, "--threads", "1", "--set"]
    few, many = (tools.time_command(*command, f"rounds={n}", repeats=3).seconds for n in (1, 11))
    return (many - few) / 10


def peer_seconds(work: Callable[[], object]) -> float:
    """Timed as we are: ten rounds at a stretch, and the best of three."""
    return min(timeit.repeat(work, number=10, repeat=3)) / 10


def numpy_seconds(rows: int, columns: int) -> float:
    import numpy as np

    a, b = np.ones((rows, columns)), np.ones((rows, columns))
    return peer_seconds(lambda: 2 * a + b)


def python_loop() -> float:
    k, total = 0, 0.0
    while k < 1_000_000:
        k += 1
        total += k * 0.5
    return total


def run() -> None:
    cases = [
        (
            f"`2 * a + b` over {rows:,} x {columns:,}",
            DENSE.format(rows=rows, columns=columns),
            "NumPy",
            numpy_seconds(rows, columns),
        )
        for rows, columns in ((2500, 4000), (200_000, 50))
    ]
    loop_seconds = peer_seconds(python_loop)
    cases.append(("A million passes of a `while` loop", LOOP, "CPython", loop_seconds))
    rows = []
    for name, text, peer, theirs in cases:
        ours = seconds_for_a_round(text)
        rows.append([name, duration(ours), f"{peer}: {duration(theirs)}", ratio(ours / theirs)])
    tools.print_table(["Statement", "Forecastle", "Peer", "Our time over its"], rows)
