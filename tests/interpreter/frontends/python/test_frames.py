"""forecastle.forecast and backtest on frames."""

import io
import subprocess
import sys
from datetime import date

import forecastle
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support.cancelling import cancelling
from support.command import ROOT, output_of, processor_limit
from support.command import forecastle as command

TEXAS = ROOT / "models" / "data" / "texas_home_sales.csv"
COLUMNS = {"id_col": "city", "time_col": "month", "target_col": "sales"}


@pytest.mark.parametrize("task", ["forecast", "backtest"])
@pytest.mark.parametrize("library", [pd, pl])
def test_the_command_gives_the_same_numbers(task, library):
    text = output_of(command(task, TEXAS, "--horizon", 6, "--level", 80))
    expected = pl.read_csv(io.StringIO(text))
    found = getattr(forecastle, task)(library.read_csv(TEXAS), 6, level=80, **COLUMNS)
    assert isinstance(found, library.DataFrame)
    assert list(found.columns) == list(expected.columns)
    for name in expected.columns:
        np.testing.assert_array_equal(found[name].to_numpy(), expected[name].to_numpy())


@pytest.mark.parametrize(
    "times",
    [
        pd.date_range("2020-01-31", periods=14, freq=pd.offsets.MonthEnd()),
        pd.date_range("2020-01-01", periods=14, freq="QS", unit="s"),
        pd.date_range("2024-01-01", periods=14, freq="B"),
        pd.date_range("2024-01-07", periods=14, freq="W"),
        pd.date_range("2024-03-19", periods=14, freq="D", tz="Europe/Berlin"),
        pd.date_range("2024-10-26 16:00", periods=14, freq="h", tz="Europe/Berlin"),
        pd.date_range("2024-01-01 21:00", periods=14, freq="15min"),
        pd.period_range("2020-01", periods=14, freq="M"),
        pd.RangeIndex(1, 15),
        pd.Index([*range(202201, 202213), 202301, 202302]),
        pd.RangeIndex(2001, 2015),
        pd.Index([date(2024, 2, day) for day in range(16, 30)]),
    ],
)
def test_times_go_on_as_pandas_would_count_them(times):
    frame = pd.DataFrame({"unique_id": 7, "ds": times[:12], "y": range(12)}, index=range(50, 62))
    found = forecastle.forecast(frame, 2, method="naive")
    expected = pd.DataFrame({"unique_id": 7, "ds": times[12:], "forecast": 11.0})
    pd.testing.assert_frame_equal(found.iloc[:, :3], expected)


@pytest.mark.parametrize("period", ["year", "quarter", "month", "week"])
def test_days_are_summed_into_periods(period):
    days = pd.date_range("2018-01-01", "2023-12-31")
    found = forecastle.forecast(
        pd.DataFrame({"ds": days, "y": 1}), 1, period=period, method="naive"
    )
    assert found["ds"].tolist() == [pd.Timestamp("2024-01-01")]
    assert found["forecast"][0] == {"year": 365, "quarter": 92, "month": 31, "week": 7}[period]


def test_keys_keep_their_type_and_their_case():
    frame = pl.DataFrame(
        {"item": ["a", "A", "007"], "shop": [1, 1, 2], "ds": date(2024, 1, 1), "y": [1, 2, 3]}
    ).cast({"item": pl.Categorical})
    found = forecastle.forecast(frame, 1, id_col=["item", "shop"], method="naive")
    assert found.schema["item"] == pl.Categorical
    assert found[:, :4].rows() == [(*key, date(2024, 1, 2), y) for *key, _, y in frame.rows()]


def test_a_series_that_fails_is_named_and_left_out():
    frame = pd.DataFrame({"unique_id": list("aabb"), "ds": [1, 2] * 2, "y": [None, None, 0, 0]})
    with pytest.warns(forecastle.ForecastleWarning, match="'a' is left out") as caught:
        assert forecastle.forecast(frame, 1)["unique_id"].tolist() == ["b"]
    assert caught[0].filename == __file__
    with pytest.raises(forecastle.Error, match="no series succeeded"):
        forecastle.forecast(frame[:2], 1)


@pytest.mark.parametrize(
    ("change", "options", "error", "words"),
    [
        ({"ds": [1, 2, 2]}, {}, forecastle.Error, "2 of 'a' is given twice, on lines 2 and 3"),
        ({"unique_id": ["a", None, "a"]}, {}, ValueError, "empty in row 2"),
        ({"y": ["1", "1,5", "2"]}, {}, TypeError, "not numbers: row 2 has '1,5'"),
        ({}, {"target_col": "sales"}, ValueError, "no column 'sales'"),
        ({}, {"method": "arima"}, ValueError, "there are auto, ets"),
        ({}, {"level": 0.95}, ValueError, "not a percentage"),
        ({}, {"freq": "D"}, TypeError, "no option 'freq': leave it out"),
        ({}, {"season_length": 12}, TypeError, "use season"),
        ({}, {"quantiles": [90]}, ValueError, "not a probability between 0 and 1"),
        ({}, {"method": ["ets", "arima"]}, ValueError, "there are auto, ets"),
        ({}, {"method": [object()]}, TypeError, "a list of names"),
        ({}, {"report": "sales.csv"}, ValueError, "must end in .html"),
    ],
)
def test_bad_input_raises_an_ordinary_exception(change, options, error, words):
    frame = pd.DataFrame({"unique_id": "a", "ds": [1, 2, 3], "y": 1.0} | change)
    with pytest.raises(error, match=words):
        forecastle.forecast(frame, 1, **options)


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA])
@pytest.mark.parametrize("layout", [np.repeat, np.tile])
@pytest.mark.parametrize("row", [0, 2500])
def test_a_blank_key_is_found_in_a_long_sorted_frame(blank, layout, row):
    keys = layout(np.array([f"k{k}" for k in range(300)], dtype=object), 10)
    keys[row] = blank
    frame = pd.DataFrame({"unique_id": pd.Series(keys, dtype=object), "ds": range(3000), "y": 1})
    with pytest.raises(ValueError, match=f"empty in row {row + 1}$"):
        forecastle.forecast(frame, 1)


def test_other_threads_run_meanwhile():
    """The other thread can cancel the endless run only if that has let go of the GIL."""
    model = forecastle.Model.from_text("repeat endrepeat;")
    with cancelling(model), pytest.raises(forecastle.Cancelled):
        model.run()


@pytest.mark.parametrize(
    "work",
    [
        "forecastle.Model.from_text('repeat endrepeat;', progress=True).run()",
        "forecastle.backtest(frame, 1, windows=90, season=12, threads=1, progress=True)",
    ],
)
def test_ctrl_c_stops_work_that_would_take_hours(work):
    """The signal is sent when the progress line appears, since the work has then begun."""
    script = f"""
import io, os, signal, sys, threading, numpy as np, polars as pl
sys.path = {sys.path!r}
import forecastle
# A process that a shell starts in the background inherits an ignored SIGINT.
signal.signal(signal.SIGINT, signal.default_int_handler)
has_begun = threading.Event()

class ProgressLine(io.StringIO):
    def write(self, text):
        if text.startswith("\\r"):
            has_begun.set()
        return sys.__stderr__.write(text)

def press_ctrl_c():
    has_begun.wait()
    os.kill(os.getpid(), signal.SIGINT)

k = np.arange(2_000_000)
frame = pl.DataFrame({{"unique_id": k // 120, "ds": k % 120, "y": 9 + np.sin(k * k)}})
sys.stderr = ProgressLine()
threading.Thread(target=press_ctrl_c, daemon=True).start()
try:
    {work}
except KeyboardInterrupt:
    print("stopped")
"""
    run = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        text=True,
        preexec_fn=processor_limit(60),
    )
    assert output_of(run) == "stopped\n"
