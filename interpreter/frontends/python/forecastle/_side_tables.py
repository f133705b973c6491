"""Converts the drivers' future values, events and holidays to the engine's columns."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import narwhals as nw
import numpy as np

from forecastle._columns import Series, eager, label, numbers, with_blanks
from forecastle._core import Column
from forecastle._times import Times


def _holds_times(series: Series) -> bool:
    return series.dtype.is_temporal() or series.dtype in (nw.Object, nw.Unknown)


def future_columns(future: Any, times: Times) -> list[Column]:
    """Converts the frame `future`. Its times are expressed in the history's time zone."""
    if future is None:
        return []
    return [
        numbers(series)
        if series.dtype.is_float() or series.dtype == nw.Boolean
        else with_blanks(series, times.label if _holds_times(series) else label)
        for series in eager(future, "future").iter_columns()
    ]


def event_cells(events: Any) -> dict[str, list[str]]:
    """Converts events to text. Each keeps its own local date, whatever the history's time zone."""
    cells = {}
    for series in eager(events, "events").iter_columns() if events is not None else ():
        column = with_blanks(series, lambda value: label(getattr(value, "start_time", value)))
        labels = column.labels
        cells[column.name] = [labels[code] for code in column.take_codes().tolist()]
    return cells


def event_columns(cells: dict[str, list[str]]) -> list[Column]:
    return [
        Column.of_labels(name, texts, np.arange(len(texts), dtype=np.uint32))
        for name, texts in cells.items()
    ]


def require_country(code: str) -> None:
    with_holidays({}, code, ["2000"], 0)


def with_holidays(
    events: dict[str, list[str]],
    code: str,
    times: Sequence[str],
    horizon: int,
    known: Collection[str] | None = None,
) -> dict[str, list[str]]:
    """Adds the holidays of a country, or of a region such as "DE-BY", over `times` and the horizon.

    If `known` is given, only those holidays are added, because a fitted model has no other effects.
    """
    try:
        import holidays
    except ImportError:
        raise ImportError("holidays= needs the package: pip install holidays") from None
    years = [int(time[:4]) for time in times if re.match(r"\d{4}", time)]
    if not years:
        raise ValueError("holidays= needs dates, and this frame has numbered periods")
    country, _, part = code.partition("-")
    # No period is longer than a year, so `horizon` years cover the horizon.
    covered = range(min(years), max(years) + min(horizon, 30) + 2)
    try:
        days = holidays.country_holidays(country, subdiv=part or None, years=covered)
    except NotImplementedError as error:
        raise ValueError(f"holidays={code!r}: {error}") from None
    if events and not {"name", "date"} <= events.keys():
        raise ValueError("beside holidays=, events needs the columns 'name' and 'date'")
    found = {
        heading: list(texts) for heading, texts in (events or {"name": [], "date": []}).items()
    }
    for day in sorted(days):
        for name in days.get_list(day):
            # A day off in lieu is the same holiday.
            row = {"name": re.sub(r" \(.*\)$", "", name), "date": day.isoformat()}
            if known is not None and row["name"] not in known:
                continue
            for heading, texts in found.items():
                texts.append(row.get(heading, ""))
    return found
