"""What was written against a release, or stored by it, still works.

Everything in a release's folder stays as it is. Its files in stored/ and expected/ came from that
release, so a failure here is mended in the product.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import BUILD, COMMAND, forecastle, output_of

RELEASE = Path(__file__).parent / "0.1"
PLUGIN = BUILD / "lib" / "libreleased_plugin.so"
PROGRAMS = {
    "plugin": [COMMAND, "run", "plugin.fc", "--library", PLUGIN],
    "stored": [COMMAND, "run", "stored.fc"],
    "program": [BUILD / "bin" / "released_program", PLUGIN, "stored/r.txt"],
    "calls_cpp": [BUILD / "bin" / "released_calls"],
    "calls_py": [sys.executable, "calls.py", "stored/models.pickle"],
}


NUMBER = re.compile(r"(?<![\w.])-?\d[\d.]*(?:e.\d+)?")


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints_what_it_printed_then(name):
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    run = subprocess.run(
        PROGRAMS[name], cwd=RELEASE, env=environment, capture_output=True, text=True
    )
    expected = (RELEASE / "expected" / f"{name}.txt").read_text()
    found = output_of(run)
    assert NUMBER.sub("#", found).split() == NUMBER.sub("#", expected).split()
    # Another instruction set may round the last digits of a fit otherwise.
    numbers = [list(map(float, NUMBER.findall(text))) for text in (found, expected)]
    assert numbers[0] == pytest.approx(numbers[1], rel=1e-5)


def test_each_procedure_starts_with_the_arguments_that_it_had():
    page = re.sub(r"\n +", " ", output_of(forecastle("doc", "--markdown")))
    for signature in (RELEASE / "expected" / "signatures.txt").read_text().splitlines():
        assert re.search(re.escape(signature[:-1]) + r"(, \[\w+\])*\)", page), signature


def test_each_command_has_the_flags_that_it_had():
    for line in (RELEASE / "expected" / "flags.txt").read_text().splitlines():
        command, *flags = line.split()
        assert set(flags) <= set(re.findall(r"--[\w-]+", output_of(forecastle(command, "--help"))))
