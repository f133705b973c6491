"""From model text to a matrix, against glpsol, Pyomo and linopy; and how that grows."""

import re
import sys

from bench import tools
from bench.tools import HERE, duration, ratio


def generate(model: str, size: int) -> tools.Usage:
    flags = ["--no-solve", "--threads", "1", "--set", f"size={size}"]
    return tools.time_command(tools.BIN / "forecastle", "run", HERE / model, *flags, repeats=5)


def in_python(library: str) -> tools.Usage:
    """Its time leaves out starting Python and importing the library."""
    usage = tools.time_command(sys.executable, "-P", HERE / "production.py", library)
    seconds = next(line for line in usage.output.splitlines() if re.fullmatch(r"[0-9.]+", line))
    return tools.Usage(float(seconds), usage.megabytes, "")


def print_usages(title: str, usages: dict[str, tools.Usage]) -> None:
    first = next(iter(usages.values()))
    tools.print_table(
        [title, "Time", "Relative", "Peak memory", "Relative"],
        [
            [
                name,
                duration(u.seconds),
                ratio(u.seconds / first.seconds),
                f"{u.megabytes:,.0f} MB",
                ratio(u.megabytes / first.megabytes),
            ]
            for name, u in usages.items()
        ],
    )


def run() -> None:
    print_usages(
        "1,040,000 columns",
        {
            "Forecastle": generate("production.fc", 10_000),
            "Forecastle, ten times the products": generate("production.fc", 100_000),
            "`glpsol --check`": tools.time_command(
                "glpsol", "--check", "--math", HERE / "production.mod"
            ),
            "linopy": in_python("linopy"),
            "Pyomo": in_python("pyomo"),
        },
    )
    sizes = (100_000, 1_000_000)
    print_usages(
        "Network", {f"{n:,} nodes, {5 * n:,} arcs": generate("network.fc", n) for n in sizes}
    )
