"""What was written against a release, or stored by it, still works.

Nothing in a release's folder may change. That release wrote the files in stored/ and expected/, so
a failure here must be fixed in the product.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import BUILD, COMMAND, forecastle, output_of

HERE = Path(__file__).parent
RELEASES = ["0.1", "0.2"]
PYTHON = sys.executable


def plugin(release):
    return BUILD / "lib" / f"libreleased_plugin_{release}.so"


def binary(name):
    return BUILD / "bin" / f"released_{name}"


# Each program runs in its release's folder, and must print the file of its name in expected/.
PROGRAMS = {
    "0.1/plugin": [COMMAND, "run", "plugin.fc", "--library", plugin("0.1")],
    "0.1/stored": [COMMAND, "run", "stored.fc"],
    "0.1/program": [binary("program_0.1"), plugin("0.1"), "stored/r.txt"],
    "0.1/calls_cpp": [binary("calls_0.1")],
    "0.1/calls_py": [PYTHON, "calls.py", "stored/models.pickle"],
    "0.2/plugin": [COMMAND, "run", "plugin.fc", "--library", plugin("0.2")],
    "0.2/program": [binary("program_0.2"), plugin("0.2")],
    "0.2/calls_py": [PYTHON, "calls.py"],
    "0.2/calls_cpp": [binary("calls_0.2"), "stored/models.txt"],
}
# These programs only resume from stored models and fit nothing, so their numbers must be exact.
STORED_MODELS = {
    "0.2/monthly": [COMMAND, "run", "monthly.fc"],
    "0.2/weekly": [COMMAND, "run", "weekly.fc"],
    "0.2/daily": [COMMAND, "run", "daily.fc"],
    "0.2/hourly": [COMMAND, "run", "hourly.fc"],
    "0.2/saved_models": [PYTHON, "saved_models.py", COMMAND],
    "0.2/pickles": [PYTHON, "pickles.py"],
}
NUMBER = re.compile(r"(?<![\w.])-?\d[\d.]*(?:e.\d+)?")


def assert_prints_as_expected(name, command, **tolerance):
    release, program = name.split("/")
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    found = output_of(
        subprocess.run(command, cwd=HERE / release, env=environment, capture_output=True, text=True)
    )
    expected = (HERE / release / "expected" / f"{program}.txt").read_text()
    assert NUMBER.sub("#", found).split() == NUMBER.sub("#", expected).split()
    numbers = [list(map(float, NUMBER.findall(text))) for text in (found, expected)]
    assert numbers[0] == pytest.approx(numbers[1], **tolerance)


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints_what_it_printed_then(name):
    # Another instruction set may round the last digits of a fit differently.
    assert_prints_as_expected(name, PROGRAMS[name], rel=1e-5)


@pytest.mark.parametrize("name", STORED_MODELS)
def test_stored_models_give_the_same_point_forecasts(name):
    # A model displays six decimals, and rounding may change the last of them.
    assert_prints_as_expected(name, STORED_MODELS[name], rel=1e-9, abs=1.5e-6)


@pytest.mark.parametrize("release", RELEASES)
def test_each_procedure_starts_with_the_arguments_that_it_had(release):
    page = re.sub(r"\n +", " ", output_of(forecastle("doc", "--markdown")))
    for signature in (HERE / release / "expected" / "signatures.txt").read_text().splitlines():
        assert re.search(re.escape(signature[:-1]) + r"(, \[\w+\])*\)", page), signature


@pytest.mark.parametrize("release", RELEASES)
def test_each_command_has_the_flags_that_it_had(release):
    for line in (HERE / release / "expected" / "flags.txt").read_text().splitlines():
        command, *flags = line.split()
        assert set(flags) <= set(re.findall(r"--[\w-]+", output_of(forecastle(command, "--help"))))
