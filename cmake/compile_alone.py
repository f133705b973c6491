"""Compiles each source and header on its own, which a unity build never does.

usage: compile_alone.py BUILD_FOLDER
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def commands(build: Path) -> dict[Path, list[str]]:
    """Each file gets the flags of the unit that includes it."""
    found = {}
    for unit in json.loads((build / "compile_commands.json").read_text()):
        if "/Unity/" not in unit["file"]:
            continue
        words = shlex.split(unit["command"])
        flags = [word for word in words[: words.index("-o")] if word != "-Werror"]
        for name in re.findall(r'#include "(.*)"', Path(unit["file"]).read_text()):
            source = Path(name)
            # A header that has a source is that source's first include.
            headers = [h for h in source.parent.glob("*.hpp") if not h.with_suffix(".cpp").exists()]
            for path in [source, *headers]:
                found[path] = [*flags, "-fsyntax-only", "-w", "-x", "c++", str(path)]
    return found


def main() -> int:
    build = Path(sys.argv[1])

    def compile_one(command: list[str]) -> bool:
        run = subprocess.run(command, cwd=build, capture_output=True, text=True, check=False)
        sys.stderr.write(run.stderr)
        return run.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(compile_one, commands(build).values()))
    if not outcomes:
        print(f"{build} is no unity build, so nothing was compiled", file=sys.stderr)
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
