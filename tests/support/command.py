"""Runs the command that was built."""

import json
import os
import re
import resource
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("FORECASTLE_BUILD", ROOT / "build" / "release"))
COMMAND = BUILD / "bin" / "forecastle"


def forecastle(*arguments, **options):
    command = [COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def run_model(folder, text, *arguments, **options):
    (folder / "model.fc").write_text(text)
    return forecastle("run", folder / "model.fc", *arguments, **options)


def processor_limit(seconds):
    """A preexec_fn that ends a process that runs away. A busy machine does not use up the limit."""
    return lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))


def output_of(run):
    assert run.returncode == 0, run.stderr
    return run.stdout


def report_data(path):
    """What a report's page draws from."""
    return json.loads(re.search(r'application/json"[^>]*>(.*?)</script>', path.read_text())[1])
