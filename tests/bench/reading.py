"""A long CSV of 10 million rows into a parameter, against pandas and polars on one thread."""

import os
import random
import sys
from pathlib import Path

from bench import tools
from bench.generation import print_usages

REPEATS = 7
MODEL = """
Set sku { Index: s; }
Calendar month { Index: t; Unit: month; }
Parameter sales { IndexDomain: (s,t); }
StringParameter data_file;
read sales from file data_file;
"""
PEER = """
import os, sys, time
os.environ["POLARS_MAX_THREADS"] = "1"
import {0}
start = time.perf_counter()
{0}.read_csv(sys.argv[1])
print(time.perf_counter() - start)
"""


def write_table(name: str, *, remark: str = "", shuffled: bool = False) -> Path:
    draw = random.Random(1)
    months = [f"{2016 + k // 12}-{k % 12 + 1:02}" for k in range(100)]
    rows = [
        f"SKU{sku:06},{month},{draw.randrange(100_000) / 100}{remark}\n"
        for sku in range(100_000)
        for month in months
    ]
    if shuffled:
        draw.shuffle(rows)
    path = tools.WORK / name
    with path.open("w") as file:
        file.write(f"sku,month,sales{remark and ',remark'}\n")
        file.writelines(rows)
    os.sync()  # or writing it to the disk would slow whichever reader goes first
    return path


def ours(table: Path) -> tools.Usage:
    model = tools.WORK / "reading.fc"
    model.write_text(MODEL)
    flags = ["--threads", "1", "--set", f"data_file={table}"]
    return tools.time_command(tools.BIN / "forecastle", "run", model, *flags, repeats=REPEATS)


def peer(library: str, table: Path) -> tools.Usage:
    """Its time leaves out starting Python and importing the library."""
    runs = [
        tools.time_command(sys.executable, "-c", PEER.format(library), table)
        for _ in range(REPEATS)
    ]
    return tools.Usage(min(float(run.output) for run in runs), runs[0].megabytes, "")


def run() -> None:
    tools.WORK.mkdir(parents=True, exist_ok=True)
    for shuffled in (False, True):
        table = write_table("reading.csv", shuffled=shuffled)
        title = f"{'Shuffled' if shuffled else 'Sorted'}, {table.stat().st_size / 1e6:.0f} MB"
        usages = {
            "Forecastle": ours(table),
            "pandas": peer("pandas", table),
            "polars": peer("polars", table),
        }
        if not shuffled:
            table = write_table("reading.csv", remark="," + "x" * 75)
            usages[f"Forecastle, {table.stat().st_size / 1e6:,.0f} MB with an unused column"] = (
                ours(table)
            )
        print_usages(title, usages)
        table.unlink()
