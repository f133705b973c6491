"""Between a frame's columns and the engine's, which hold numbers, or labels with codes."""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from forecastle._core import Column

Series = nw.Series[Any]
Frame = nw.DataFrame[Any]
Codes = NDArray[np.uint32]


def numbers(series: Series) -> Column:
    if not (series.dtype.is_numeric() or series.dtype == nw.Boolean):
        raise TypeError(f"the column {series.name!r} holds {series.dtype}, and not numbers")
    values = series.cast(nw.Float64).to_numpy()
    return Column.of_numbers(str(series.name), np.ascontiguousarray(values, dtype=np.float64))


def label(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, datetime):
        if value.microsecond:
            raise ValueError(f"{value} is finer than a second, which is the shortest period")
        return value.replace(tzinfo=None).isoformat(" ")
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def start_of(period: str) -> datetime:
    """Of a period that is written the ISO way."""
    if found := re.fullmatch(r"(\d{4})(?:-(Q?)(\d\d?))?", period):
        part = int(found[3] or 1)
        return datetime(int(found[1]), 3 * part - 2 if found[2] else part, 1)
    return datetime.fromisoformat(period)


def factorize(series: Series) -> tuple[Series, Codes]:
    """The distinct values, in order of first appearance, and each row's position among them."""
    if series.null_count():
        row = series.is_null().arg_true()[0] + 1
        raise ValueError(f"the column {series.name!r} is a key, but is empty in row {row}")
    if series.dtype == nw.String and len(series) > 1000 > 4 * series[:1000].n_unique():
        # In a frame that is sorted by key, comparing neighbours is quicker than hashing each.
        changes = (series != series.shift(1)).fill_null(True).to_numpy()
        starts = np.flatnonzero(changes)
        distinct, codes = hashed(series[starts])
        return distinct, np.repeat(codes, np.diff(starts, append=len(series)))
    return hashed(series)


def hashed(series: Series) -> tuple[Series, Codes]:
    if series.implementation.is_pandas():
        codes, values = series.to_native().factorize()
        distinct = nw.from_native(values.to_series(name=series.name), series_only=True)
        return nw.maybe_reset_index(distinct), codes.astype(np.uint32)
    distinct = series.unique(maintain_order=True)
    positions = series.replace_strict(
        distinct.to_list(), list(range(len(distinct))), return_dtype=nw.UInt32
    )
    return distinct, np.ascontiguousarray(positions.to_numpy(), dtype=np.uint32)


class Keys:
    """A column of keys, which come back with the type that they had."""

    def __init__(self, series: Series) -> None:
        self.distinct, codes = factorize(series)
        labels = [label(value) for value in self.distinct.to_list()]
        self.positions = dict(zip(labels, range(len(labels)), strict=True))
        if len(self.positions) < len(labels):
            raise ValueError(f"the column {series.name!r} has different keys that read the same")
        self.column = Column.of_labels(str(series.name), labels, codes)

    def restore(self, column: Column) -> Series:
        positions = np.array([self.positions[text] for text in column.labels], dtype=np.int64)
        return nw.maybe_reset_index(self.distinct[positions[column.take_codes()]])


class Times:
    """The distinct times of a table. Dates go by the local clock, and hours by UTC."""

    def __init__(self, distinct: Series) -> None:
        self.example = distinct.head(1)
        values = distinct.to_list()
        self.zone = getattr(values[0], "tzinfo", None) if values else None
        self.is_utc = self.zone is not None and len({value.time() for value in values}) > 1
        self.is_period = bool(values) and hasattr(values[0], "start_time")
        self.labels = [self.label(value) for value in values]

    def label(self, value: Any) -> str:
        if self.is_period:
            return label(value.start_time)
        return label(value.astimezone(UTC) if self.is_utc else value)

    def encode(self, distinct: Series, codes: Codes) -> Column:
        labels = [self.label(value) for value in distinct.to_list()]
        return Column.of_labels(str(distinct.name), labels, codes)

    def restore(self, column: Column) -> Series:
        dtype = self.example.dtype
        if not column.labels and dtype.is_numeric():
            return self.series(column.take_numbers()).cast(nw.Int64)
        values: list[Any] = column.labels or [label(x) for x in column.take_numbers().tolist()]
        codes = column.take_codes().astype(np.int64) if column.labels else np.arange(len(values))
        if not values:
            return self.example.head(0)
        return nw.maybe_reset_index(self.typed(values)[codes])

    def typed(self, labels: list[str]) -> Series:
        dtype, first = self.example.dtype, self.example[0]
        digits = [re.sub(r"\D", "", text) for text in labels]
        if dtype.is_numeric() and len(digits[0]) == len(label(first)):  # 2024, 202401 or 20240131
            return self.series([int(text) for text in digits])
        if not (self.is_period or isinstance(first, date)):
            return self.series(labels)
        times = [start_of(text) for text in labels]
        if self.is_period:
            periods = self.series(times).to_native().dt.to_period(first.freq)
            return nw.from_native(periods, series_only=True)
        if not isinstance(first, datetime):
            return self.series([one.date() for one in times])
        if self.zone is not None:
            times = [
                one.replace(tzinfo=UTC if self.is_utc else self.zone).astimezone(UTC)
                for one in times
            ]
            return self.series(times).dt.convert_time_zone(dtype.time_zone).cast(dtype)  # type: ignore[attr-defined]
        return self.series(times).cast(dtype)

    def series(self, values: Any) -> Series:
        return nw.new_series(self.example.name, values, backend=self.example.implementation)


def to_series(column: Column, backend: Any) -> Series:
    """Numbers as floats, and labels as strings."""
    if not column.labels:
        return nw.new_series(column.name, column.take_numbers(), backend=backend)
    labels = nw.new_series(column.name, column.labels, backend=backend)
    return nw.maybe_reset_index(labels[column.take_codes().astype(np.int64)])


def frame_of(columns: Mapping[str, Series]) -> Any:
    frames = [series.alias(name).to_frame() for name, series in columns.items()]
    return nw.concat(frames, how="horizontal").to_native()
