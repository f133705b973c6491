"""Runs the benchmarks that are named, or all of them."""

import argparse
import importlib

from bench import tools

NAMES = [
    "smoothing",
    "holt_winters",
    "accuracy",
    "likelihood",
    "automatic",
    "tables",
    "generation",
    "solving",
    "evaluation",
    "reading",
    "frames",
    "editor",
]

parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"one of: {', '.join(NAMES)}")
names: list[str] = parser.parse_args().names or NAMES
if unknown := [name for name in names if name not in NAMES]:
    parser.error(f"there is no benchmark {unknown[0]}; there are: {', '.join(NAMES)}")

print(tools.machine())
for name in names:
    print(f"\n== {name} ==", flush=True)
    importlib.import_module(f"bench.{name}").run()
