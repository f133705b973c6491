"""Compiles each source and header on its own, to find includes that a unity build lets us forget.

Most of that time would go into parsing the same headers again, so sets of headers are precompiled.
A file only gets a set of which it includes every header itself, so no missing include is hidden.

usage: compile_alone.py CLANG BUILD_FOLDER
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

Command = tuple[str, ...]
Headers = frozenset[str]

ROOT = Path(__file__).resolve().parents[1]
LIBRARY_HEADER = re.compile(r"/include/(?:c\+\+/\d+/(\w+)|(fmt/\w+\.h|gmock/gmock\.h))$")
# Highway includes an -inl file repeatedly, so that cannot be precompiled.
PROJECT_HEADER = re.compile(re.escape(str(ROOT)) + r"/.*(?<!-inl)\.hpp")
# Only these flags decide what a file means. Without the others, more files share their headers.
FLAG = re.compile(r"-[DI].*|-std=.*|-isystem .*")
LEAST_USERS = 5  # fewer files do not repay a precompiled header


def files_by_command(compiler: str, build: Path) -> dict[Command, list[Path]]:
    """Each file gets the flags of the unit that includes it."""
    found = {}
    for unit in json.loads((build / "compile_commands.json").read_text()):
        if Path(unit["file"]).parent != build / "units":
            continue
        words = shlex.split(unit["command"].replace("-isystem ", r"-isystem\ "))
        flags = [word.replace("-isystem ", "-isystem") for word in words if FLAG.fullmatch(word)]
        for name in re.findall(r'#include "(.*)"', Path(unit["file"]).read_text()):
            source = Path(name)
            # A header that has a source is checked with it, as that source's first include.
            headers = [h for h in source.parent.glob("*.hpp") if not h.with_suffix(".cpp").exists()]
            for path in [source, *headers]:
                found[path] = (
                    shutil.which(compiler) or compiler,
                    *flags,
                    "-w",
                    "-DHWY_COMPILE_ONLY_STATIC",
                )
    groups = defaultdict(list)
    for path, command in found.items():
        groups[command].append(path)
    return groups


def included_files(command: Command, paths: list[Path]) -> dict[Path, list[str]]:
    """The files that each of `paths` includes, directly or not. One scan shares the work."""
    scanner = command[0].replace("clang++", "clang-scan-deps")
    entries = [
        {"directory": "/", "file": str(path), "arguments": [*command, "-xc++", "-c", str(path)]}
        for path in paths
    ]
    with tempfile.NamedTemporaryFile("w") as database:
        json.dump(entries, database)
        database.flush()
        scan = [scanner, "-compilation-database", database.name]
        rules = subprocess.run(scan, stdout=subprocess.PIPE, text=True, check=True).stdout
    listed = (shlex.split(rule)[1:] for rule in rules.replace("\\\n", "").splitlines())
    return {Path(path): [os.path.normpath(name) for name in names] for path, *names in listed}


def precompilable_headers(command: Command, paths: list[Path]) -> dict[Path, Headers]:
    """For each file, the headers that may be read before it without hiding a fault."""
    # A source's own header must not profit from project headers that only the source includes.
    header_of = {path: h if (h := path.with_suffix(".hpp")).exists() else path for path in paths}
    included = included_files(command, list({*paths, *header_of.values()}))
    headers = {}
    for path in paths:
        library = [LIBRARY_HEADER.search(name) for name in included[path]]
        own = [name for name in included[header_of[path]] if PROJECT_HEADER.fullmatch(name)]
        headers[path] = frozenset([*(found[1] or found[2] for found in library if found), *own])
    return headers


def shared_sets(included: dict[Path, Headers]) -> list[tuple[Headers, list[Path]]]:
    """Greedily finds the largest sets of headers that enough files share, each with its files."""
    left = dict(included)
    found = []
    while left:
        groups = [
            users
            for header in sorted(frozenset().union(*left.values()))
            if len(users := [path for path in left if header in left[path]]) >= LEAST_USERS
        ]
        candidates = [
            (frozenset.intersection(*(left[path] for path in users)), users)
            for users in groups or [list(left)]
        ]
        headers, users = max(candidates, key=lambda candidate: len(candidate[0]))
        found.append((headers, users))
        left = {path: own for path, own in left.items() if path not in users}
    return found


def succeeds(*command: str | Path) -> bool:
    run = subprocess.run(command, capture_output=True, text=True)
    sys.stderr.write(run.stderr)
    return run.returncode == 0


def compile_all(command: Command, headers: Headers, paths: list[Path]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        prefix, compiled = Path(folder) / "prefix.hpp", Path(folder) / "prefix.pch"
        prefix.write_text("".join(f"#include <{name}>\n" for name in sorted(headers)))
        precompile = "-fpch-instantiate-templates", "-xc++-header"
        if not succeeds(*command, *precompile, prefix, "-o", compiled):
            return False
        check = *command, "-include-pch", str(compiled), "-fsyntax-only", "-xc++"
        outcomes = [succeeds(*check, path) for path in paths]
        return all(outcomes)


def main() -> int:
    compiler, build = sys.argv[1], Path(sys.argv[2]).resolve()
    tasks = [
        (command, headers, users)
        for command, paths in files_by_command(compiler, build).items()
        for headers, users in shared_sets(precompilable_headers(command, paths))
    ]
    tasks.sort(key=lambda task: -len(task[2]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(lambda task: compile_all(*task), tasks))
    if not outcomes:
        print(f"{build} is not a unity build, so nothing was compiled", file=sys.stderr)
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
