"""Each limit, under a cap of 1 GB of memory and 10 seconds of processor time."""

import resource
import zipfile

import openpyxl
import pytest
from support.command import forecastle, run_model

pytestmark = pytest.mark.large
INDICES = ",".join(f"i{k}" for k in range(17))


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def assert_refused(run, message):
    assert run.returncode == 1, run.stderr
    assert message in run.stderr


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("Parameter x; x := " + "(" * 100_000 + "1" + ")" * 100_000 + ";", "256"),
        ("Procedure p { Body: { p; } } p;", "1000 deep"),
        (f"Set S {{ Index: {INDICES}; }} Parameter p {{ IndexDomain: ({INDICES}); }}", "16"),
        ("Set S { Definition: { 1 .. 100000001 } } display Card(S);", "100000000"),
        (
            "Set S { Index: i, j; Definition: { 1 .. 100000 } }"
            "Parameter big { IndexDomain: (i,j); } big(i,j) := i;",
            "'big' would need 80 GB",
        ),
    ],
    ids=["nesting", "calls", "indices", "set", "allocation"],
)
def test_models(tmp_path, model, message):
    assert_refused(run_model(tmp_path, model, preexec_fn=capped), message)


def test_a_model_file(tmp_path):
    with (tmp_path / "big.fc").open("wb") as file:
        file.truncate(257 << 20)
    assert_refused(forecastle("run", tmp_path / "big.fc", preexec_fn=capped), "limit of 256 MB")


def test_a_row(tmp_path):
    (tmp_path / "a.csv").write_text('t,y\n1,"' + "x" * (40 << 20))
    run = forecastle("forecast", tmp_path / "a.csv", "--horizon", 1, preexec_fn=capped)
    assert_refused(run, "a.csv:2:1: error: this row is longer than the limit of 16 MB")


def test_a_workbook(tmp_path):
    openpyxl.Workbook().save(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx", "a") as archive:
        archive.writestr("padding", "")
        archive.filelist[-1].file_size = 2100 << 20
    run = forecastle("forecast", tmp_path / "a.xlsx", "--horizon", 1, preexec_fn=capped)
    assert_refused(run, "limit of 2 GB")
