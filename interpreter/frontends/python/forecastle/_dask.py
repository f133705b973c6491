"""Runs on a Dask frame, as a lazy graph of tasks.

A shuffle brings each series into one partition, together with the series that it depends on. The
frequency and the last date are properties of the whole table, so they are found first and then
passed to every partition.
"""

from collections import Counter
from typing import Any

import dask
import dask.dataframe as dd
import narwhals as nw
import pandas as pd

from forecastle._methods import combined
from forecastle._rows import Rows, Survey
from forecastle._settings import Settings
from forecastle._times import Times


def distinct_times(part: Any, name: str) -> Any:
    return part[name].dropna().drop_duplicates()


def all_times(parts: list[Any], settings: Settings) -> Times:
    distinct = pd.concat([part for part in parts if len(part)] or parts).drop_duplicates()
    return Times(nw.from_native(distinct, series_only=True), settings.options.get("period"))


def rows_of(part: Any, settings: Settings, times: Times) -> Rows:
    if {"period", "total", "aggregate"} & settings.options.keys():
        # A shuffle leaves the rows in any order, on which the last bits of a sum depend.
        part = part.sort_values(settings.time_col, kind="stable")
    return Rows(nw.from_native(part, eager_only=True), settings, times)


def survey_of(part: Any, settings: Settings, times: Times) -> Survey:
    return rows_of(part, settings, times).survey() if len(part) else ({}, None)


def whole_survey(parts: list[Survey]) -> Survey:
    distances = sum((Counter(own) for own, _ in parts), Counter[int]())
    return dict(distances), max((end for _, end in parts if end is not None), default=None)


def run_part(part: Any, settings: Settings, times: Times, survey: Survey) -> Any:
    return rows_of(part, settings, times).run(survey=survey) if len(part) else None


def no_rows(result: Any) -> Any:
    return None if result is None else result.head(0)


def conformed(result: Any, empty: Any) -> Any:
    """Casts a partition's result to the declared columns and types, but keeps its categories."""
    if result is None:
        return empty
    types = {name: dtype for name, dtype in empty.dtypes.items() if dtype != "category"}
    return result.reindex(columns=empty.columns).astype(types)


def has_known_columns(source: Any, settings: Settings) -> bool:
    """Whether the result's columns and types are known without computing it.

    The dates decide which seasons `explain` has, and whether 20240131 is summed to 2024-01.
    """
    time = source[settings.time_col].dtype
    is_unsure = (
        time == "category"
        or time.kind == "f"
        or (time.kind in "iu" and "period" in settings.options)
    )
    return settings.task != "explain" and not (settings.result_times and is_unsure)


def empty_result(source: Any, settings: Settings) -> Any:
    text = pd.Series([""]).head(0)
    time = source[settings.time_col]
    time = time.astype("int64") if time.dtype.kind in "iu" else time
    columns = {name: text if settings.hierarchy else source[name] for name in settings.result_keys}
    columns |= dict.fromkeys(settings.result_times, time)
    texts = {"method", "model", "driver", "category", "measure", "use"}
    results = {}
    for method, own in settings.by_method().items():
        values = {
            heading: text if heading in texts else pd.Series(dtype="float64")
            for heading in own.engine_options().headings()
        }
        results[method] = pd.DataFrame(columns | values).reset_index(drop=True)
    return combined(results, settings)


def gathered(frame: Any, settings: Settings) -> Any:
    """Repartitions the rows. Totals, successors and a pool of all series need one partition."""
    is_one = settings.hierarchy or settings.replaces or settings.options.get("pool") == "1"
    if is_one or not settings.keys:
        return frame.repartition(npartitions=1)
    if settings.pool_by and settings.pool_by not in settings.keys:
        # A series may have its group on some rows only.
        groups = frame.groupby(settings.keys, observed=True)[settings.pool_by].first()
        groups = groups.reset_index().rename(columns={settings.pool_by: " group"})
        return frame.merge(groups, on=settings.keys).shuffle(" group")[settings.columns]
    return frame.shuffle(settings.pool_by or settings.keys)


def run_on_partitions(frame: Any, settings: Settings) -> Any:
    parts = gathered(frame[settings.columns], settings).to_delayed()
    task = dask.delayed
    asked = task(settings, traverse=False)
    times = task(all_times)(
        [task(distinct_times)(part, settings.time_col) for part in parts], asked
    )
    survey = task(whole_survey)([task(survey_of)(part, asked, times) for part in parts])
    results = [task(run_part)(part, asked, times, survey) for part in parts]
    if has_known_columns(frame._meta, settings):
        empty = empty_result(frame._meta, settings)
    else:
        results = list(dask.persist(*results))
        heads = [one for one in dask.compute(*map(task(no_rows), results)) if one is not None]
        if not heads:
            raise ValueError("no series succeeded")
        empty = heads[0]
    return dd.from_delayed([task(conformed)(one, empty) for one in results], meta=empty)
