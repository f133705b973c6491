"""forecastle.forecast on 100,000 series: its share outside the kernels, and its rate on Dask."""

from collections.abc import Callable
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
    naive_kernels = partial(forecastle.call, "Naive", values, library=None, **wanted)
    by_series = frame.sort_values(["unique_id", "ds"], ignore_index=True)
    frames = {
        "pandas": by_series,
        "polars": pl.from_pandas(by_series),
        "pandas, sorted by month": frame,
    }
    rows = [(name, *overhead(df, naive_kernels)) for name, df in frames.items()]
    with two_workers() as cluster, Client(cluster):
        parts = dd.from_pandas(frame, npartitions=8).persist()
        spread = tools.seconds(lambda: forecastle.forecast(parts, HORIZON).compute())
    rows.append(("Dask with 2 workers", tools.duration(spread), "", "", ""))
    tools.print_table(["", "Time", "With snaive", "Its kernels", "Share outside the kernels"], rows)


def overhead(df: object, naive_kernels: Callable[[], object]) -> tuple[str, ...]:
    """All that lies outside the kernels is the same for each method, and a quick one shows it.

    The three take turns, since the machine's speed drifts.
    """
    works: list[Callable[[], object]] = [
        partial(forecastle.forecast, df, HORIZON, method=one) for one in ("auto", "snaive")
    ]
    turns = [[tools.seconds(work) for work in [*works, naive_kernels]] for _ in range(3)]
    whole, quick, kernels = np.min(turns, axis=0)
    return *map(tools.duration, (whole, quick, kernels)), f"{(quick - kernels) / whole:.1%}"
