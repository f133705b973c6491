"""A Dask frame, as a lazy graph of tasks.

A shuffle brings each series into one partition. The frequency is a property of the whole table, so
every partition is then told all distinct times, and how far apart neighbours lie in all series.
"""

from collections import Counter
from typing import Any

import dask
import dask.dataframe as dd
import narwhals as nw
import pandas as pd

from forecastle._columns import Times
from forecastle._rows import Rows
from forecastle._settings import Settings


def distinct_times(part: Any, name: str) -> Any:
    return part[name].dropna().drop_duplicates()


def all_times(parts: list[Any]) -> Times:
    return Times(nw.from_native(pd.concat(parts).drop_duplicates(), series_only=True))


def rows_of(part: Any, settings: Settings, times: Times) -> Rows:
    return Rows(nw.from_native(part, eager_only=True), settings, times)


def distances_in(part: Any, settings: Settings, times: Times) -> dict[int, int]:
    return rows_of(part, settings, times).distances() if len(part) else {}


def all_distances(parts: list[dict[int, int]]) -> dict[int, int]:
    return dict(sum(map(Counter, parts), Counter[int]()))


def run_part(
    part: Any, settings: Settings, times: Times, distances: dict[int, int], empty: Any
) -> Any:
    result = rows_of(part, settings, times).run(distances) if len(part) else None
    return empty if result is None else result


def empty_result(source: Any, settings: Settings) -> Any:
    own = settings.keys if settings.is_backtest else [*settings.keys, settings.time_col]
    headings = settings.engine_options().headings()
    return source[own].assign(**{h: "" if h in ("method", "model") else 0.0 for h in headings})


def run_on_partitions(frame: Any, settings: Settings) -> Any:
    frame = frame[settings.columns]
    frame = frame.shuffle(settings.keys) if settings.keys else frame.repartition(npartitions=1)
    empty = empty_result(frame._meta, settings)
    parts = frame.to_delayed()
    task = dask.delayed
    times = task(all_times)([task(distinct_times)(part, settings.time_col) for part in parts])
    asked = task(settings, traverse=False)
    distances = task(all_distances)([task(distances_in)(part, asked, times) for part in parts])
    results = [task(run_part)(part, asked, times, distances, empty) for part in parts]
    return dd.from_delayed(results, meta=empty, verify_meta=False)
