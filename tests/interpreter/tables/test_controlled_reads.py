"""A model that runs every month defends itself against its data."""

import pytest
from support.command import output_of, run_model

DEPOTS = """Set Depots { Index: d; } Calendar Months { Index: t; Unit: month; }
Parameter demand { IndexDomain: (d,t); } Parameter cost { IndexDomain: d; }
"""
MASTER = 'read cost from file "master.csv";'
DEMAND = 'read demand from file "demand.csv";'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "master.csv").write_text("d,cost\nLeeds,1\nYork,2\n")
    (tmp_path / "demand.csv").write_text(
        "d,t,demand\nLeeds,2024-01,5\nYork,2024-01,6\nLeds,2024-01,7\n"
    )
    (tmp_path / "few.csv").write_text("d,t,demand\nLeeds,2024-01,5\nLeeds,2024-03,6\n")
    return tmp_path


@pytest.mark.parametrize(
    ("reads", "warning"),
    [
        (MASTER + DEMAND, "did you mean 'Leeds'?"),
        (DEMAND + MASTER, "no row for 'Leds', for which demand has data"),
        (DEMAND + 'read Depots from file "master.csv";', "is removed from Depots"),
        (MASTER + DEMAND.replace(";", " filtering d;"), None),
        (DEMAND + MASTER.replace(";", " where absent := 0;"), None),
        ('read demand from file "few.csv";', "absent := NA"),
        ('read demand from file "few.csv" where absent := NA;', None),
    ],
)
def test_warnings(folder, reads, warning):
    run = run_model(folder, DEPOTS + reads)
    output_of(run)
    assert warning in run.stderr if warning else run.stderr == ""


def test_a_file_from_the_command_line_may_be_in_the_shells_folder(folder):
    (folder / "model").mkdir()
    model = DEPOTS + "StringParameter name; read cost from file name; display Sum(d, cost(d));"
    run = run_model(folder / "model", model, "--set", "name=master.csv", cwd=folder)
    assert output_of(run).endswith(":= 3 ;\n")
    assert run_model(folder / "model", DEPOTS + MASTER, cwd=folder).returncode == 1
