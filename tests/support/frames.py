"""A small monthly table, and each kind of frame that it can be."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl

KINDS = {
    "pandas": pd.DataFrame,
    "polars": pl.from_pandas,
    "dask": lambda frame: dd.from_pandas(frame, npartitions=3),
}


def monthly_sales(months=48):
    """Three products with a season, and a deal that adds a half."""
    random = np.random.default_rng(7)
    frame = pd.DataFrame(
        {
            "unique_id": np.repeat(["a", "b", "c"], months),
            "ds": np.tile(pd.date_range("2020-01-01", periods=months, freq="MS"), 3),
            "deal": random.random(3 * months) < 0.25,
        }
    )
    usual = np.repeat([100, 40, 70], months) * (1 + 0.3 * np.sin(frame.ds.dt.month * np.pi / 6))
    return frame.assign(y=usual * (1 + frame.deal / 2) * random.normal(1, 0.03, len(frame)))


def as_pandas(result):
    """In order of its keys and times. A Dask frame must have the types that it declares."""
    if isinstance(result, dd.DataFrame):
        declared, result = result.dtypes, result.compute(scheduler="synchronous")
        assert list(map(str, result.dtypes)) == list(map(str, declared))
    frame = result.to_pandas() if isinstance(result, pl.DataFrame) else result
    order = [name for name in ("unique_id", "cutoff", "ds", "method") if name in frame]
    return frame.sort_values(order, ignore_index=True)
