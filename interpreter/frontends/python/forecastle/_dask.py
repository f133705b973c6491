"""A Dask frame, as a lazy graph of tasks.

A shuffle brings each series into one partition, with all those that it depends on. The frequency
and the end are properties of the whole table, so every partition is then told of those.
"""

from collections import Counter
from typing import Any

import dask
import dask.dataframe as dd
import narwhals as nw
import pandas as pd

from forecastle._columns import Times
from forecastle._rows import Rows, Survey
from forecastle._settings import Settings


def distinct_times(part: Any, name: str) -> Any:
    return part[name].dropna().drop_duplicates()


def all_times(parts: list[Any]) -> Times:
    return Times(nw.from_native(pd.concat(parts).drop_duplicates(), series_only=True))


def rows_of(part: Any, settings: Settings, times: Times) -> Rows:
    return Rows(nw.from_native(part, eager_only=True), settings, times)


def survey_of(part: Any, settings: Settings, times: Times) -> Survey:
    return rows_of(part, settings, times).survey() if len(part) else ({}, None)


def whole_survey(parts: list[Survey]) -> Survey:
    distances = sum((Counter(own) for own, _ in parts), Counter[int]())
    return dict(distances), max((end for _, end in parts if end is not None), default=None)


def run_part(part: Any, settings: Settings, times: Times, survey: Survey, empty: Any) -> Any:
    result = rows_of(part, settings, times).run(survey) if len(part) else None
    return empty if result is None else result


def empty_result(source: Any, settings: Settings) -> Any:
    own = [*settings.result_keys, *([settings.time_col] if settings.task == "forecast" else [])]
    texts = {"method", "model", "driver", "category", "measure", "use"}
    columns: dict[str, Any] = {
        h: "" if h in texts else 0.0 for h in settings.engine_options().headings()
    }
    if settings.hierarchy:
        columns |= dict.fromkeys(settings.result_keys, "")
    return source[own].assign(**columns)


def gathered(frame: Any, settings: Settings) -> Any:
    """Totals, successors and a pool of all series need the whole table at once."""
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
    empty = empty_result(frame._meta, settings)
    parts = gathered(frame[settings.columns], settings).to_delayed()
    task = dask.delayed
    times = task(all_times)([task(distinct_times)(part, settings.time_col) for part in parts])
    asked = task(settings, traverse=False)
    survey = task(whole_survey)([task(survey_of)(part, asked, times) for part in parts])
    results = [task(run_part)(part, asked, times, survey, empty) for part in parts]
    return dd.from_delayed(results, meta=empty, verify_meta=False)
