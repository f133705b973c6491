"""A write that fails or is killed leaves the old file whole."""

import resource
import signal

import pytest
from support.command import output_of, run_model

WRITE = """Parameter n; Set S {{ Index: i; Definition: {{ 1 .. n }} }}
Parameter p {{ IndexDomain: i; InitialData: Sqrt(i); }} write p to file "out.{}";"""
READ = """Set S {{ Index: i; SubsetOf: Integers; }} Parameter p {{ IndexDomain: i; }}
read p from file "out.{}"; display Card(p);"""

pytestmark = [
    pytest.mark.large,
    pytest.mark.parametrize("extension", ["csv", "xlsx", "sqlite", "dat"]),
]


def killed_midway():
    """The system kills the process, with no chance to clean up, when a file reaches 100 kB."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def no_room():
    """With the signal ignored, a write beyond 100 kB fails as it does on a full disk."""
    killed_midway()
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)


def test_when_space_runs_out(tmp_path, extension):
    output_of(run_model(tmp_path, WRITE.format(extension), "--set", "n=3"))
    run = run_model(tmp_path, WRITE.format(extension), "--set", "n=20000", preexec_fn=no_room)
    assert run.returncode == 1
    assert "cannot write" in run.stderr
    assert output_of(run_model(tmp_path, READ.format(extension))) == "Card(p) := 3 ;\n"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.fc", f"out.{extension}"]


def test_when_killed(tmp_path, extension):
    output_of(run_model(tmp_path, WRITE.format(extension), "--set", "n=3"))
    run = run_model(tmp_path, WRITE.format(extension), "--set", "n=20000", preexec_fn=killed_midway)
    assert run.returncode == -signal.SIGXFSZ
    assert output_of(run_model(tmp_path, READ.format(extension))) == "Card(p) := 3 ;\n"
