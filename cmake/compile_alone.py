"""Compiles each source and header on its own, which a unity build never does.

Most of that time would go into parsing the same library headers. Those are precompiled, and a file
gets only a set of which it includes every one, so that no missing include is hidden.

usage: compile_alone.py BUILD_FOLDER
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

Flags = tuple[str, ...]
Headers = frozenset[str]

LIBRARY_HEADER = re.compile(r"/include/(?:c\+\+/\d+/(\w+)|(fmt/\w+\.h|gmock/gmock\.h))(?=\s)")
LEAST_USERS = 8  # fewer do not repay a precompiled header


def files_by_flags(build: Path) -> dict[Flags, list[Path]]:
    """Each file gets the flags of the unit that includes it."""
    found = {}
    for unit in json.loads((build / "compile_commands.json").read_text()):
        if "/Unity/" not in unit["file"]:
            continue
        words = shlex.split(unit["command"])
        flags = (*(word for word in words[: words.index("-o")] if word != "-Werror"), "-w")
        for name in re.findall(r'#include "(.*)"', Path(unit["file"]).read_text()):
            source = Path(name)
            # A header that has a source is that source's first include.
            headers = [h for h in source.parent.glob("*.hpp") if not h.with_suffix(".cpp").exists()]
            for path in [source, *headers]:
                found[path] = flags
    groups = defaultdict(list)
    for path, flags in found.items():
        groups[flags].append(path)
    return groups


def library_headers(flags: Flags, path: Path) -> Headers:
    command = [*flags, "-M", "-x", "c++", str(path)]
    listed = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    return frozenset(standard or other for standard, other in LIBRARY_HEADER.findall(listed))


def shared_sets(included: dict[Path, Headers]) -> list[tuple[Headers, list[Path]]]:
    """Greedily, the largest sets that enough files include. The last is empty, for the rest."""
    left = dict(included)
    found = []
    for headers in sorted(set(included.values()), key=lambda one: (-len(one), sorted(one))):
        users = [path for path, own in left.items() if headers <= own]
        if len(users) >= LEAST_USERS:
            found.append((headers, users))
            left = {path: own for path, own in left.items() if path not in users}
    return [*found, (frozenset(), list(left))]


def succeeds(*command: str) -> bool:
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    sys.stderr.write(run.stderr)
    return run.returncode == 0


def compile_all(flags: Flags, headers: Headers, paths: list[Path]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        prefix = Path(folder) / "prefix.hpp"
        prefix.write_text("".join(f"#include <{name}>\n" for name in sorted(headers)))
        if not succeeds(*flags, "-x", "c++-header", str(prefix)):
            return False
        own = *flags, "-include", str(prefix), "-fsyntax-only", "-x", "c++"
        outcomes = [succeeds(*own, str(path)) for path in paths]
        return all(outcomes)


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    os.chdir(build)
    tasks = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for flags, paths in files_by_flags(build).items():
            included = pool.map(library_headers, [flags] * len(paths), paths)
            sets = shared_sets(dict(zip(paths, included, strict=True)))
            tasks += [(flags, headers, users) for headers, users in sets if users]
        tasks.sort(key=lambda task: -len(task[2]))
        outcomes = list(pool.map(lambda task: compile_all(*task), tasks))
    if not outcomes:
        print(f"{build} is no unity build, so nothing was compiled", file=sys.stderr)
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
