"""The command's drivers, their future, events and groups, as files give them."""

import io

import numpy as np
import pandas as pd
import pytest
from support.command import forecastle, output_of

DAYS = pd.date_range("2024-01-01", periods=207)
PROMOTED = np.arange(207) % 9 == 4


def rows(store="a"):
    y = np.where(PROMOTED, 180, 100) * np.exp(np.random.default_rng(1).normal(0, 0.03, 207))
    y[200:] = np.nan
    return pd.DataFrame({"store": store, "day": DAYS, "units": y.round(), "promo": PROMOTED * 1})


@pytest.fixture
def run(tmp_path):
    def on_files(*flags, command="forecast", **tables):
        for name, table in tables.items():
            text = table if isinstance(table, str) else table.to_csv(index=False)
            (tmp_path / f"{name}.csv").write_text(text)
        return forecastle(command, "data.csv", "--horizon", 7, *flags, cwd=tmp_path)

    return on_files


def forecasts(done):
    return pd.read_csv(io.StringIO(output_of(done)))


def test_the_future_may_be_in_rows_or_in_a_file_and_a_flag_may_be_a_mark(run):
    expected = forecasts(run("--regressor", "promo", data=rows()))
    assert expected.forecast.to_numpy() == pytest.approx(
        np.where(PROMOTED, 180, 100)[200:], rel=0.03
    )
    apart = {"data": rows()[:200], "future": rows()[200:][["day", "promo"]]}
    assert forecasts(run("--regressor", "promo", "--future", "future.csv", **apart)).equals(
        expected
    )
    for marks in ({1: "1", 0: ""}, {1: "yes", 0: "no"}, {1: "x", 0: ""}, {1: "20", 0: ""}):
        found = forecasts(
            run("--regressor", "promo", data=rows().assign(promo=rows().promo.map(marks)))
        )
        assert found.forecast.to_numpy() == pytest.approx(expected.forecast, rel=5e-3)


def test_a_driver_without_a_future_names_the_series_and_the_period(run):
    done = run("--regressor", "promo", data=pd.concat([rows(), rows("b")[:204]]))
    assert (done.returncode, done.stdout) == (1, "")
    assert "the driver 'promo' has no value for 2024-07-23 of 'b'" in done.stderr


def test_a_series_that_ended_long_ago_is_left_out(run):
    done = run("--regressor", "promo", data=pd.concat([rows(), rows("b")[:90]]))
    assert set(forecasts(done).store) == {"a"}
    assert "'b' is left out" in done.stderr


def test_an_unused_driver_gets_a_note_and_rows_ahead_are_no_gaps(run):
    done = run("--value", "units", data=rows())
    assert forecasts(done).day[0] == "2024-07-19"
    assert "'promo' may drive demand" in done.stderr


def test_events_hold_for_their_keys_and_their_days(run, tmp_path):
    events = pd.DataFrame({"Event": "fair", "Date": DAYS[PROMOTED], "store": "A", "after": 0})
    data = pd.concat([rows(), rows("b")]).drop(columns="promo")
    flags = "--events", "events.csv", "--effects", "effects.csv", "--explain", "parts.csv"
    # Without seasons, the other store does not learn the fairs as a cycle of nine days.
    found = forecasts(run(*flags, "--season", 1, data=data, events=events))
    assert found.forecast[:7].to_numpy() == pytest.approx(
        np.where(PROMOTED, 180, 100)[200:], rel=0.03
    )
    assert found.forecast[7:].max() < 130
    effects = pd.read_csv(tmp_path / "effects.csv").set_index("category").effect
    assert effects.to_dict() == pytest.approx(
        {"during": 0.8, "1 day before": 0, "2 days before": 0}, abs=0.04
    )
    parts = pd.read_csv(tmp_path / "parts.csv")
    assert parts.loc[:, "baseline":].sum(axis=1).to_numpy() == pytest.approx(parts.fit)
    assert parts["driver-fair"][202] == pytest.approx(80, abs=5)


def test_the_parts_add_up_under_a_pool_and_totals(run, tmp_path):
    data = pd.concat([rows(), rows("b").assign(units=lambda own: own.units + own.index)])
    flags = "--regressor", "promo", "--pool", "--hierarchy", "store", "--explain", "parts.csv"
    total = forecasts(run(*flags, "--report", "report.html", data=data)).forecast[:7]
    assert total[2] / total[1] == pytest.approx(1.6, abs=0.25)
    parts = pd.read_csv(tmp_path / "parts.csv").dropna(subset="fit")
    assert list(parts.columns[-3:]) == ["driver-promo", "family", "reconciliation"]
    assert parts.loc[:, "baseline":].sum(axis=1).to_numpy() == pytest.approx(parts.fit)


def test_total_sums_all_rows(run):
    found = forecasts(run("--total", "--regressor", "promo", data=pd.concat([rows(), rows("b")])))
    assert list(found.columns[:2]) == ["day", "forecast"]
    assert found.forecast[0] == pytest.approx(200, rel=0.03)


def test_a_backtest_uses_the_drivers(run):
    scores = forecasts(run("--regressor", "promo", command="backtest", data=rows())).mad
    assert scores[0] < 4 < scores[1]


@pytest.mark.parametrize(
    ("flags", "side", "words"),
    [
        (
            "--events side.csv",
            "name,date,last date\nx,2024-03-02,2024-03-01\n",
            ":2:14: error: 'x' ends before",
        ),
        ("--events side.csv", "date\n2024-03-02\n", "needs the columns 'name' and 'date'"),
        ("--events side.csv", "name,date\nx,17\n", "'17' does not match the history"),
        (
            "--regressor promo --future side.csv",
            "day,promo\n2024-07-19,1\n2024-07-19,0\n",
            "given twice",
        ),
        ("--regressor promo --future side.csv", "day,promo\n2024-07-19,yes\n", "is not a number"),
        ("--id store --pool-by promo", "", "'a' has both '0' and '1' in the column 'promo'"),
        ("--hierarchy region", "", "no column 'region', which --hierarchy names"),
        ("--future side.csv", "", "--future needs --regressor"),
    ],
)
def test_a_wrong_file_or_flag_is_named(run, flags, side, words):
    done = run("--value", "units", *flags.split(), data=rows(), side=side)
    assert done.returncode != 0
    assert words in done.stderr
