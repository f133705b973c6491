"""A Dask frame gives what one process gives."""

import os
import signal
from decimal import Decimal

import dask.dataframe as dd
import forecastle
import pandas as pd
import pytest
from distributed import Client, as_completed, futures_of
from support.cluster import many_series, two_workers
from support.frames import as_pandas, monthly_sales


def assert_same(found, expected):
    order = list(expected.columns[:2])
    found, expected = (one.sort_values(order, ignore_index=True) for one in (found, expected))
    pd.testing.assert_frame_equal(found, expected, check_exact=True, check_dtype=False)


@pytest.mark.large
@pytest.mark.filterwarnings("ignore:Sending large graph")
def test_100000_series_on_two_workers_of_which_one_is_killed():
    frame = many_series(100_000, 16)
    expected = forecastle.forecast(frame, 2)
    with two_workers() as cluster, Client(cluster) as client:
        lazy = forecastle.forecast(dd.from_pandas(frame, npartitions=12), 2)
        assert isinstance(lazy, dd.DataFrame)
        victim = next(iter(client.run(os.getpid).values()))
        result = lazy.persist()
        for done, _ in enumerate(as_completed(futures_of(result)), 1):
            if done == 6:
                os.kill(victim, signal.SIGKILL)
                break
        assert_same(result.compute(), expected)
        assert victim not in client.run(os.getpid).values()


@pytest.mark.filterwarnings("ignore::forecastle.ForecastleWarning")
@pytest.mark.parametrize("task", [forecastle.forecast, forecastle.backtest])
def test_the_frequency_is_that_of_the_whole_frame(task):
    """Alone, the sparse series would be quarterly. One fails, and most parts are empty."""
    frame = many_series(4, 30)
    frame = frame[(frame.unique_id == "SKU000000") | (frame.ds.dt.month % 3 == 1)]
    frame.loc[frame.unique_id == "SKU000001", "y"] = None
    lazy = task(dd.from_pandas(frame, npartitions=16), 2, level=99.5)
    expected = task(frame, 2, level=99.5)
    assert list(lazy.columns) == list(expected.columns)
    assert_same(lazy.compute(scheduler="synchronous"), expected)


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (lambda df: {"ds": (df.ds.dt.year * 100 + df.ds.dt.month).astype("int32")}, {}),
        (lambda df: {"ds": df.ds.dt.strftime("%Y%m%d").astype(int)}, {"period": "quarter"}),
        (lambda df: {"ds": df.ds.dt.tz_localize("Europe/Berlin")}, {}),
        (lambda df: {"ds": df.ds.dt.to_period("M")}, {}),
        (lambda df: {"ds": df.ds.dt.strftime("%Y-%m").astype("category")}, {}),
        (lambda df: {"ds": df.index % 48.0}, {}),
        (lambda df: {"unique_id": df.unique_id.astype("category")}, {}),
        (lambda df: {"unique_id": df.index // 48}, {"hierarchy": "unique_id"}),
        (lambda df: {"y": df.y.map(Decimal)}, {}),
    ],
)
def test_the_result_has_the_types_that_it_declares(change, options):
    frame = monthly_sales().drop(columns="deal")
    frame = frame.assign(**change(frame))
    found = as_pandas(forecastle.forecast(dd.from_pandas(frame, npartitions=5), 2, **options))
    expected = as_pandas(forecastle.forecast(frame, 2, **options))
    assert found.to_numpy().tolist() == expected.to_numpy().tolist()
