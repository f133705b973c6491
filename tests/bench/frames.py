"""forecastle.forecast on 100,000 series: its share outside the kernels, and its rate on Dask."""

from functools import partial

import dask.dataframe as dd
import forecastle
import numpy as np
import polars as pl
from distributed import Client
from support.cluster import many_series, two_workers

from bench import tools

SERIES, PERIODS, HORIZON = 100_000, 60, 12


def run() -> None:
    frame = many_series(SERIES, PERIODS)
    values = np.zeros((SERIES, PERIODS + HORIZON))
    values[:, :PERIODS] = frame["y"].to_numpy().reshape(PERIODS, SERIES).T
    wanted = {"noObservations": PERIODS, "periodLength": 12, "lower": True, "upper": True}
    kernels = tools.seconds(lambda: forecastle.call("Auto", values, library=None, **wanted))
    rows = [("The procedure Auto, on one array", tools.duration(kernels), "", "")]
    by_series = frame.sort_values(["unique_id", "ds"], ignore_index=True)
    frames = {
        "pandas": by_series,
        "polars": pl.from_pandas(by_series),
        "pandas, sorted by month": frame,
    }
    rows += [(f"forecast, {name}", *overhead(df)) for name, df in frames.items()]
    with two_workers() as cluster, Client(cluster):
        parts = dd.from_pandas(frame, npartitions=8).persist()
        spread = tools.seconds(lambda: forecastle.forecast(parts, HORIZON).compute())
    rows.append(("forecast, Dask with 2 workers", tools.duration(spread), "", ""))
    tools.print_table(["", "Time", "With method naive", "Share"], rows)


def overhead(df: object) -> tuple[str, str, str]:
    """The naive method has next to nothing to compute, so its time bounds all the rest."""
    whole, rest = (
        min(
            tools.seconds(partial(forecastle.forecast, df, HORIZON, method=method))
            for _ in range(3)
        )
        for method in ("auto", "naive")
    )
    return tools.duration(whole), tools.duration(rest), f"{rest / whole:.0%}"
