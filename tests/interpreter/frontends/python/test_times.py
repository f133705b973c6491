"""Times in zones and units, values as objects, and a Series' own dates."""

from datetime import datetime
from decimal import Decimal

import forecastle
import numpy as np
import pandas as pd
import polars as pl
import pytest

ZONES = ["Europe/Berlin", "America/New_York", "Asia/Kolkata", "Australia/Lord_Howe", "UTC"]


def naive(frame, horizon=1, **options):
    return forecastle.forecast(frame, horizon, method="naive", **options)


@pytest.mark.parametrize("unit", ["ns", "us", "ms"])
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
@pytest.mark.parametrize("step", ["1mo", "1d", "1h"])
def test_polars_times_go_on_as_polars_counts_them(unit, zone, step):
    times = pl.datetime_range(
        datetime(2024, 3, 28),
        datetime(2034, 1, 1),
        step,
        time_unit=unit,
        time_zone=zone,
        eager=True,
    )[:80]
    found = naive(pl.DataFrame({"ds": times[:60], "y": 1}), 20)["ds"]
    assert found.dtype == times.dtype
    assert found.to_list() == times[60:].to_list()


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("step", ["MS", "D", "60min"])
def test_pandas_times_keep_their_hour_across_summer_time(zone, step):
    times = pd.date_range("2022-03-01", periods=900 if step == "60min" else 70, freq=step, tz=zone)
    found = naive(pd.DataFrame({"ds": times[:20], "y": 1}), len(times) - 20)
    pd.testing.assert_series_equal(found["ds"], pd.Series(times[20:], name="ds"))


def test_a_day_without_a_midnight():
    days = pd.date_range("2018-10-25", periods=20).tz_localize(
        "America/Sao_Paulo", nonexistent="shift_forward"
    )
    for known in (5, 15):
        found = naive(pd.DataFrame({"ds": days[:known], "y": 1}), 20 - known)
        assert found["ds"].tolist() == days[known:].tolist()


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas])
def test_zoned_times_are_summed_by_the_local_day(zone, convert):
    times = pd.date_range("2024-03-01", "2024-04-10 23:30", freq="30min", tz=zone)
    frame = pd.DataFrame({"ds": times, "y": np.arange(len(times)) % 97})
    expected = frame.groupby(frame.ds.dt.normalize()).y.sum()
    found = forecastle.fitted(convert(frame), period="day", method="naive")
    assert list(found["ds"]) == list(expected.index)
    assert list(found["y"]) == list(expected)


def test_the_future_of_a_driver_goes_by_the_clock_of_the_history():
    times = pd.date_range("2024-06-01", periods=224, freq="60min", tz="Europe/Berlin")
    deal = np.random.default_rng(1).random(len(times)) < 0.3
    frame = pd.DataFrame({"ds": times, "y": 10.0 + 30 * deal, "deal": deal})
    future = frame[200:].drop(columns="y")
    for ds in (future.ds, future.ds.dt.tz_convert("UTC"), future.ds.dt.tz_localize(None)):
        found = forecastle.forecast(
            frame[:200], 24, regressors=["deal"], future=future.assign(ds=ds)
        )
        assert list(found.forecast > 25) == list(deal[200:])


@pytest.mark.parametrize(
    "values",
    [
        pd.Series([Decimal("1.5"), None, Decimal("2.25")]),
        pd.Series([1.5, None, np.float32(2.25)], dtype=object),
        pd.Series([1.5, pd.NA, 2.25], dtype="Float64"),
        pl.Series([Decimal("1.50"), None, Decimal("2.25")]),
    ],
)
def test_values_of_any_numeric_kind(values):
    library = pl if isinstance(values, pl.Series) else pd
    found = forecastle.fitted(library.DataFrame({"ds": [1, 2, 3], "y": values}), method="naive")
    np.testing.assert_array_equal(found["y"].to_numpy(), [1.5, np.nan, 2.25])


@pytest.mark.parametrize(
    ("index", "season"),
    [
        (pd.date_range("2020-01-01", periods=48, freq="MS"), 12),
        (pd.period_range("2010Q1", periods=48, freq="Q"), 4),
        (pd.date_range("2024-03-01", periods=48, tz="Europe/Berlin"), 7),
    ],
)
def test_a_dated_series_implies_its_season(index, season):
    y = pd.Series(10.0 + np.arange(48) % season, index)
    expected = 10.0 + np.arange(48, 54) % season
    for dated in (y, y[::-1]):
        np.testing.assert_allclose(forecastle.fit(dated).forecast(6), expected, rtol=0.02)
    with pytest.warns(forecastle.ForecastleWarning, match="no row for 1 of its periods"):
        gapped = forecastle.fit(y.drop(index[20]), method="snaive")
    np.testing.assert_array_equal(gapped.forecast(6), expected)
    assert np.ptp(forecastle.fit(y, 1, method="snaive").forecast(6)) == 0
