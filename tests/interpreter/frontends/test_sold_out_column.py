"""How the command, Python and the procedures take the marks of sold-out periods."""

import io
import pickle

import dask.dataframe as dd
import forecastle
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import command

DEMAND = np.round(np.random.default_rng(1).normal(100, 20, (2, 60)))
STOCK = np.resize([105, 105, 0, 105, 90, 105, 105], 60)
FRAME = pd.DataFrame(
    {
        "unique_id": np.repeat(["a", "b"], 60),
        "ds": np.tile(pd.date_range("2020-01-01", periods=60, freq="MS"), 2),
        "y": np.minimum(DEMAND, STOCK).ravel(),
        "out": (DEMAND >= STOCK).ravel(),
    }
)
OLD = FRAME[FRAME.ds < "2024-01"]


def run(folder, frame, *flags):
    frame.to_csv(folder / "sales.csv", index=False)
    return command.forecastle("forecast", folder / "sales.csv", "--horizon", 1, *flags)


def forecasts_of(result):
    return pd.read_csv(io.StringIO(command.output_of(result))).forecast.tolist()


@pytest.fixture(scope="module")
def expected():
    found = forecastle.forecast(FRAME, 1, sold_out="out").forecast.tolist()
    assert found == pytest.approx([100, 100], rel=0.15)
    return pytest.approx(found, rel=1e-12)


@pytest.mark.parametrize(
    ("yes", "no"), [(1, 0), ("Yes", "no"), ("TRUE", "FALSE"), ("x", ""), (1.0, np.nan), ("ja", "-")]
)
def test_the_usual_ways_to_write_yes_and_no(tmp_path, expected, yes, no):
    frame = FRAME.assign(out=FRAME.out.map({True: yes, False: no}))
    result = run(tmp_path, frame, "--sold-out", "out")
    assert forecasts_of(result) == expected
    assert f"stock ran out in {FRAME.out.sum()} periods of 2 series" in result.stderr
    assert forecastle.forecast(frame, 1, sold_out="out").forecast.tolist() == expected


@pytest.mark.parametrize("cell", ["maybe", "2", "0.5", "-1"])
def test_an_unclear_cell_is_an_error_at_its_place(tmp_path, cell):
    frame = FRAME.assign(out=FRAME.out.astype(str))
    frame.loc[5, "out"] = cell
    result = run(tmp_path, frame, "--sold-out", "out")
    assert result.returncode == 1
    assert "sales.csv:7" in result.stderr
    assert f"'{cell}' in the column 'out' does not say whether stock ran out" in result.stderr
    with pytest.raises(forecastle.Error, match="does not say whether stock ran out"):
        forecastle.forecast(frame, 1, sold_out="out")
    with pytest.raises(ValueError, match=r"sold_out\[5\]"):
        forecastle.fit(frame.y, sold_out=frame.out)


def test_a_column_that_is_not_named_gets_a_hint(tmp_path):
    result = run(tmp_path, FRAME.assign(out=FRAME.out * 1).rename(columns={"out": "Stock-out"}))
    assert "'Stock-out' may mark stock-outs" in result.stderr


def test_polars_dask_and_single_series_agree(expected):
    polars = pl.DataFrame({name: FRAME[name].to_numpy() for name in FRAME})
    assert forecastle.forecast(polars, 1, sold_out="out")["forecast"].to_list() == expected
    lazy = forecastle.forecast(dd.from_pandas(FRAME, npartitions=3), 1, sold_out="out")
    assert lazy.compute().sort_values("unique_id").forecast.tolist() == expected
    keyless = [own.drop(columns="unique_id") for _, own in FRAME.groupby("unique_id")]
    assert [forecastle.forecast(own, 1, sold_out="out").forecast[0] for own in keyless] == expected


def test_the_marks_of_a_dated_series_follow_its_dates():
    own = FRAME[:60].set_index("ds").drop(index=FRAME.ds[20])
    backwards = own[::-1]
    with pytest.warns(forecastle.ForecastleWarning, match="no row"):
        models = [forecastle.fit(one.y, sold_out=one.out) for one in (own, backwards)]
    assert models[0].forecast(1) == models[1].forecast(1) == pytest.approx(100, rel=0.15)


def test_a_list_of_methods_has_the_marks_once():
    found = forecastle.cross_validation(FRAME, 2, method=["auto", "ets"], sold_out="out")
    assert found.columns.tolist().count("out") == 1
    lazy = forecastle.cross_validation(dd.from_pandas(FRAME, npartitions=2), 2, sold_out="out")
    assert lazy.compute().out.sum() == found.out.sum() > 0


def test_all_ways_to_update_agree(tmp_path):
    table = pickle.loads(pickle.dumps(forecastle.fit_table(OLD, sold_out="out")))
    for _, month in FRAME[FRAME.ds >= "2024-01"].groupby("ds"):
        table.update(month.assign(out=month.out.astype(int)))
    expected = table.forecast(1).forecast.tolist()
    assert expected == pytest.approx([100, 100], rel=0.15)

    models = tmp_path / "models.jsonl"
    command.output_of(run(tmp_path, OLD, "--sold-out", "out", "--save-models", models))
    result = run(tmp_path, FRAME, "--sold-out", "out", "--from-models", models)
    assert forecasts_of(result) == pytest.approx(expected)
    assert "warning" not in result.stderr


@pytest.mark.parametrize("procedure", ["Auto", "ETS", "Theta", "Croston", "Naive"])
@pytest.mark.parametrize("fitted", [45, 48])  # the first history ends in a sold-out 0
def test_continue_finds_its_place_in_the_sales(procedure, fitted):
    y, out = FRAME.y[:60].to_numpy(), FRAME.out[:60].to_numpy(float)
    method = procedure.lower()
    model = forecastle.fit(y[:fitted], method=method, sold_out=out[:fitted])
    stored = forecastle.call(
        procedure, y, noObservations=fitted, periodLength=1, soldOut=out, fittedModel=True
    )
    assert stored["estimates"][fitted] == pytest.approx(model.forecast(1)[0])
    for seen, end in ((fitted, 52), (52, 59)):
        stored = forecastle.call(
            "Continue", y, noObservations=end, fittedModel=stored["fittedModel"], soldOut=out
        )
        assert np.isnan(stored["estimates"]).sum() == seen  # skipped periods have no estimates
    model.update(y[fitted:59], sold_out=out[fitted:59])
    assert stored["estimates"][59] == pytest.approx(model.forecast(1)[0], rel=0.01)


def days(demand, stock):
    return pd.DataFrame(
        {"ds": pd.date_range("2021-01-04", periods=len(demand)), "y": np.minimum(demand, stock)}
    ).assign(out=demand >= stock)


@pytest.mark.parametrize(("period", "length"), [("week", 7), ("month", 30.4)])
@pytest.mark.parametrize("stocks", [[0, 999, 999, 999], [100], [40, 80, 120, 999]])
def test_days_are_summed_with_their_lost_sales(period, length, stocks):
    random = np.random.default_rng(2)
    frame = days(np.round(random.normal(100, 25, 1092)), random.choice(stocks, 1092))
    found = forecastle.explain(frame, 12, period=period, sold_out="out")
    assert found.fit[-12:].mean() == pytest.approx(100 * length, rel=0.05)
    assert found.value.sum() <= frame.y.sum() < 0.92 * 100 * 1092
    assert (found.mark == "sold-out").mean() > 0.7


def test_the_last_order_of_a_day_may_carry_the_mark():
    daily = days(DEMAND[0], 105)
    orders = pd.concat([daily.assign(y=daily.y - 1, out=False), daily.assign(y=1)])
    found = forecastle.forecast(orders, 1, period="day", sold_out="out")
    assert found.forecast[0] == forecastle.forecast(daily, 1, sold_out="out").forecast[0]


def test_a_wide_table_is_refused(tmp_path):
    wide = FRAME.pivot_table(index="ds", columns="unique_id", values="y").reset_index()
    result = run(tmp_path, wide.assign(out=0), "--wide", "--sold-out", "out")
    assert result.returncode == 2
    assert "--sold-out needs a row for each series and period" in result.stderr
