"""fit_table: forecasts on demand, next month's rows, and its pickle."""

import html
import io
import pickle

import forecastle
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support.command import forecastle as command
from support.command import output_of
from support.frames import KINDS, as_pandas, monthly_sales

SALES = monthly_sales()
PLAIN = SALES.drop(columns="deal")
IS_OLD = SALES.ds < "2023-10"
EVENTS = pd.DataFrame(
    {"name": "fair", "date": pd.to_datetime([f"{2020 + k}-{7 + k}-09" for k in range(4)])}
)


def assert_same(found, expected):
    pd.testing.assert_frame_equal(as_pandas(found), as_pandas(expected), check_dtype=False)


@pytest.mark.parametrize("kind", KINDS.values())
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": ["ets", "theta"]},
        {"pool": True},
        {"hierarchy": "unique_id"},
        {"events": EVENTS, "holidays": "US"},
        {"regressors": ["deal"], "future": SALES[~IS_OLD].drop(columns="y")},
    ],
)
def test_it_forecasts_as_forecast_does(kind, options):
    frame = kind(SALES[IS_OLD])
    table = pickle.loads(pickle.dumps(forecastle.fit_table(frame, **options)))
    found = table.forecast(3, level=80)
    assert type(found) is type(frame)
    assert_same(found, forecastle.forecast(frame, 3, level=80, **options))
    assert_same(table.fitted(), forecastle.fitted(frame, **options))


@pytest.mark.parametrize("kind", KINDS.values())
@pytest.mark.parametrize("written", [lambda ds: ds, lambda ds: ds.dt.strftime("%b %Y")])
@pytest.mark.filterwarnings("error::forecastle.ForecastleWarning")
def test_update_takes_in_only_what_is_new(kind, written):
    frame = PLAIN.assign(ds=written(PLAIN.ds))
    y = PLAIN.y[:48].to_numpy()
    alone = forecastle.fit(y[:45], 12)
    steps = alone.update(y[45:])
    for updates in ([frame], [frame[~IS_OLD]] * 2, [frame[PLAIN.ds < "2023-11"], frame[::-1]]):
        table = forecastle.fit_table(kind(frame[IS_OLD]))
        for rows in updates:
            table.update(kind(rows))
        np.testing.assert_allclose(as_pandas(table.forecast(4)).forecast[:4], alone.forecast(4))
        np.testing.assert_allclose(as_pandas(table.fitted()).fit[45:48], steps)


def test_a_revision_is_named_and_a_new_series_is_fitted():
    table = forecastle.fit_table(PLAIN[PLAIN.unique_id != "c"], method="naive")
    with pytest.warns(forecastle.ForecastleWarning, match="such as that of a, 2023-12-01, change"):
        table.update(PLAIN.assign(y=PLAIN.y.mask(PLAIN.index == 47, 1)))
    assert list(table.forecast(1).forecast) == list(PLAIN.y[47::48])


def test_a_late_value_is_taken_in_at_the_end_and_is_a_revision_within():
    table = forecastle.fit_table(
        PLAIN.assign(y=PLAIN.y.mask(PLAIN.index.isin([40, 47]))), method="naive"
    )
    with pytest.warns(
        forecastle.ForecastleWarning, match="1 of the rows, such as that of a, 2023-05"
    ):
        table.update(PLAIN.iloc[[40, 47]].assign(y=0))
    assert table.forecast(1).forecast[0] == 0


def test_the_last_orders_of_a_month_that_had_seemed_whole():
    days = pd.DataFrame({"ds": pd.date_range("2022-01-01", "2024-04-30"), "y": 10})
    table = forecastle.fit_table(days[:-1], period="month", method="naive")
    assert table.update(days[-1:].assign(y=500)).forecast(1).forecast.item() == 29 * 10 + 500


@pytest.mark.filterwarnings("ignore::forecastle.ForecastleWarning")
def test_a_launch_gets_its_season_as_its_history_grows():
    launch = PLAIN[PLAIN.unique_id == "a"]
    table = forecastle.fit_table(launch[:1])
    for k in range(1, 48):
        table.update(launch[k : k + 1])
    usual = 100 * (1 + 0.3 * np.sin(np.arange(1, 13) * np.pi / 6))
    assert np.corrcoef(table.forecast(12).forecast, usual)[0, 1] > 0.7


def test_a_series_that_an_update_lacks_is_named_and_keys_keep_their_type():
    table = forecastle.fit_table(PLAIN[IS_OLD].astype({"unique_id": "category"}), method="naive")
    new = PLAIN[~IS_OLD].replace({"b": "d"}).astype({"unique_id": "category"})
    with pytest.warns(forecastle.ForecastleWarning, match="1 series got no new row.* b, 2023-09"):
        table.update(new)
    assert table.forecast(1).unique_id.dtype == "category"


def test_rows_ahead_take_the_place_of_an_older_plan():
    ahead = SALES[SALES.ds == "2023-10"].assign(y=np.nan)
    table = forecastle.fit_table(SALES[IS_OLD], regressors="deal", future=ahead.assign(deal=False))
    before = table.forecast(1).forecast
    after = table.update(ahead.assign(deal=True)).forecast(1).forecast
    np.testing.assert_allclose(after / before, 1.5, rtol=0.05)


def test_a_new_successor_ends_the_forecast_of_what_it_replaces():
    old = PLAIN[IS_OLD].assign(before="")
    table = forecastle.fit_table(old, replaces="before")
    new = PLAIN[~IS_OLD].replace({"a": "a2"})
    found = table.update(new.assign(before=np.where(new.unique_id == "a2", "a", ""))).forecast(1)
    forecasts = found.set_index("unique_id").forecast
    assert forecasts["a"] == 0
    assert forecasts["a2"] > 80


def test_a_failed_update_changes_nothing():
    table = forecastle.fit_table(PLAIN[IS_OLD], method="naive")
    before = table.forecast(1)
    with pytest.raises(forecastle.Error, match="given twice"):
        table.update(pd.concat([PLAIN[~IS_OLD]] * 2))
    with pytest.raises(TypeError, match="'ds' holds"):
        table.update(PLAIN.assign(ds=1))
    assert_same(table.forecast(1), before)


def test_rows_for_the_drivers_future_give_way_to_what_happened():
    planned = SALES.assign(y=SALES.y.where(IS_OLD))
    table = forecastle.fit_table(planned, regressors=["deal"])
    assert_same(table.forecast(3), forecastle.forecast(planned, 3, regressors=["deal"]))
    table.update(SALES[SALES.ds == "2023-10"])
    assert list(table.forecast(2).ds.dt.month) == [11, 12] * 3
    with pytest.raises(forecastle.Error, match="'deal' has no value for 2024-01"):
        table.forecast(3)


def test_a_month_of_transactions_is_taken_in_when_it_is_whole():
    days = pd.DataFrame({"ds": pd.date_range("2023-01-01", "2023-06-30"), "y": 1})
    table = forecastle.fit_table(days[:160], period="month", method="naive")
    assert table.forecast(1).forecast.item() == 31
    assert table.update(days[150:]).forecast(1).forecast.item() == 30


def test_a_notebook_shows_the_report_in_a_frame_of_its_own(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    table = forecastle.fit_table(PLAIN)
    assert "<iframe" in table._repr_html_()
    assert len(table.plot(5, ids=["b"]).axes[0].lines[1].get_ydata()) == 5
    page = table._repr_html_().partition('srcdoc="')[2].removesuffix('"></iframe>')
    assert "<" not in page
    assert "the next 5 periods" in html.unescape(page)


class PlainUnpickler(pickle.Unpickler):
    """Refuses the classes of pandas, polars, NumPy and every other package but ours."""

    def find_class(self, module, name):
        assert module in ("forecastle", "builtins", "datetime", "zoneinfo"), f"{module}.{name}"
        return super().find_class(module, name)


HOURS = pd.date_range("2023-10-28", periods=48, freq="60min", tz="Europe/Berlin")  # 2:00 twice
MONTHS = pd.date_range("2020-01-01", periods=48, freq="MS")
ITEMS = ["b", "a", "c"]


@pytest.mark.parametrize(
    ("kind", "items", "times"),
    [
        (pd.DataFrame, pd.Series(ITEMS, dtype=object), HOURS),
        (pd.DataFrame, pd.Series(ITEMS, dtype="string"), MONTHS.as_unit("s")),
        (pd.DataFrame, pd.Categorical(ITEMS, [*"dcba"], ordered=True), MONTHS.to_period("M")),
        (pd.DataFrame, pd.Series([7, 3, 5], dtype="int16"), MONTHS.date),
        (pd.DataFrame, pd.Series([7, 3, 5], dtype="Int64"), np.arange(1, 49)),
        (pd.DataFrame, ITEMS, MONTHS.astype("timestamp[us][pyarrow]")),
        # A polars Categorical comes back with its categories in order of appearance.
        (pl.from_pandas, pd.Categorical(ITEMS, ITEMS), HOURS.as_unit("ms")),
        (pl.from_pandas, pd.Series([7, 3, 5], dtype="uint8"), MONTHS.date),
        (lambda df: pl.from_pandas(df).cast({"unique_id": pl.Enum([*"dcba"])}), ITEMS, MONTHS),
    ],
)
def test_a_pickle_holds_only_plain_values_and_keeps_the_types(kind, items, times):
    frame = pd.DataFrame({"unique_id": items}).merge(pd.DataFrame({"ds": times}), how="cross")
    shelf = np.where(SALES.deal, "front", None)
    frame = frame.assign(y=SALES.y.mask(SALES.index == 9), shelf=shelf)
    future = kind(frame[~IS_OLD].drop(columns="y").fillna({"shelf": "front"}))
    table = forecastle.fit_table(kind(frame[IS_OLD]), regressors="shelf", future=future)
    loaded = PlainUnpickler(io.BytesIO(pickle.dumps(table))).load()
    for rows in (frame[:0], frame[SALES.ds == "2023-10"]):
        found, expected = (one.update(kind(rows)).forecast(2) for one in (loaded, table))
        assert list(found.dtypes) == list(expected.dtypes)
        assert as_pandas(found).equals(as_pandas(expected))
        assert as_pandas(loaded.fitted()).equals(as_pandas(table.fitted()))


def test_the_command_resumes_from_the_models_in_a_pickle(tmp_path):
    table = forecastle.fit_table(PLAIN[IS_OLD])
    (tmp_path / "models.jsonl").write_text(table.__getstate__()["models"]["auto"])
    PLAIN[~IS_OLD].to_csv(tmp_path / "new.csv", index=False)
    flags = ["--horizon", 3, "--from-models", "models.jsonl"]
    found = pd.read_csv(
        io.StringIO(output_of(command("forecast", "new.csv", *flags, cwd=tmp_path)))
    )
    np.testing.assert_allclose(found.forecast, table.update(PLAIN).forecast(3).forecast, rtol=1e-9)
