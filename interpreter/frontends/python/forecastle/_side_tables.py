"""Drivers, their future, events and holidays, as the engine's columns."""

import re
from collections.abc import Sequence

import narwhals as nw
import numpy as np

from forecastle import _columns
from forecastle._columns import Frame, Series, Times
from forecastle._core import Column

# A table as plain values, which Dask can send to its workers: a list for each heading.
Cells = dict[str, list[str]]


def _labels(name: str, texts: Sequence[str]) -> Column:
    codes: dict[str, int] = {}
    numbers = [codes.setdefault(text, len(codes)) for text in texts]
    return Column.of_labels(name, list(codes), np.array(numbers, dtype=np.uint32))


def _texts(series: Series) -> list[str]:
    """With "" for a missing value."""
    if series.dtype == nw.Boolean:
        series = series.cast(nw.Float64)
    write = Times(series.drop_nulls()).label if series.dtype.is_temporal() else _columns.label
    pairs = zip(series.to_list(), series.is_null().to_list(), strict=True)
    return ["" if is_null or value != value else write(value) for value, is_null in pairs]


def with_blanks(series: Series) -> Column:
    """A column of labels in which some may be missing."""
    return _labels(str(series.name), _texts(series))


def driver(series: Series) -> Column:
    is_numeric = series.dtype.is_numeric() or series.dtype == nw.Boolean
    return _columns.numbers(series) if is_numeric else with_blanks(series)


def cells_of(frame: Frame) -> Cells:
    return {str(name): _texts(frame[name]) for name in frame.columns}


def columns_of(cells: Cells) -> list[Column]:
    return [_labels(name, texts) for name, texts in cells.items()]


def require_country(code: str) -> None:
    with_holidays({}, code, ["2000"], 0)


def with_holidays(events: Cells, code: str, times: Sequence[str], horizon: int) -> Cells:
    """Adds those of a country, or of a part of it as in "DE-BY", for the times and beyond."""
    try:
        import holidays
    except ImportError:
        raise ImportError("holidays= needs the package: pip install holidays") from None
    years = [int(time[:4]) for time in times if re.match(r"\d{4}", time)]
    if not years:
        raise ValueError("holidays= needs dates, and this frame has numbered periods")
    country, _, part = code.partition("-")
    # No period is longer than a year.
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
            for heading, texts in found.items():
                texts.append(row.get(heading, ""))
    return found
