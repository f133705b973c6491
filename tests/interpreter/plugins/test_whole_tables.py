"""Libraries in files of their own: whole tables, and the roles that a report goes by."""

import forecastle
import numpy as np
import pytest
from support.command import BUILD, output_of, report_data, run_model

SHARES = BUILD / "lib" / "libshares.so"
RELEASED = BUILD / "lib" / "libreleased_plugin_0.1.so"


def table(series):
    return f"""
        Set Items {{ Index: i; Definition: {{ 1 .. {series} }} }}
        Set Weeks {{ Index: t; Definition: {{ 1 .. 2 }} }}
        Parameter sold {{ IndexDomain: (i,t); Definition: 10 * i + t; }}
        Parameter one {{ IndexDomain: t; Definition: 1; }}
        Parameter share {{ IndexDomain: (i,t); }}
        Parameter total {{ Definition: Sum(i, share(i, 1)); }}
        """


def test_shares_sum_to_1_over_5000_series(tmp_path):
    text = table(5000) + "shares::ShareOut(one, sold, share);"
    run = run_model(tmp_path, text, "--library", SHARES, "--display", "total")
    assert float(output_of(run).split()[2]) == pytest.approx(1, abs=1e-12)
    assert run.stderr == ""
    found = forecastle.call("ShareOut", [1], np.ones((5000, 1)), library=SHARES)
    np.testing.assert_array_equal(found["share"], np.full((5000, 1), 1 / 5000))


def test_a_note_says_when_version_1_gets_a_table_in_pieces(tmp_path):
    for series, notes in [(4096, 0), (5000, 1)]:
        text = table(series) + "released::Revenue(sold, one, share);"
        run = run_model(tmp_path, text, "--library", RELEASED)
        assert (output_of(run), run.stderr.count("4096 at a time")) == ("", notes)


@pytest.mark.parametrize(
    ("library", "call"),
    [
        (SHARES, "shares::ShareOut(one, sold, share);"),
        (RELEASED, "released::Revenue(sold, one, share);"),
    ],
)
def test_the_report_draws_the_history_and_not_another_input(tmp_path, library, call):
    report = tmp_path / "report.html"
    output_of(run_model(tmp_path, table(1) + call, "--library", library, "--report", report))
    (section,) = report_data(report)["sections"]
    assert section["title"] == "sold"
    assert section["curves"][0]["actual"] == [0, [11, 12]]
