"""Converts between a frame's times and the engine's, which are labels without a time zone."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import Any

import narwhals as nw
import numpy as np

from forecastle._columns import Codes, Series, label, spread
from forecastle._core import Column


def start_of(period: str) -> datetime:
    """The start of a period with an ISO label, such as 2024, 2024-Q2, 2024-05 or 2024-05-17."""
    if found := re.fullmatch(r"(\d{4})(?:-(Q?)(\d\d?))?", period):
        part = int(found[3] or 1)
        return datetime(int(found[1]), 3 * part - 2 if found[2] else part, 1)
    return datetime.fromisoformat(period)


def _in_zone(naive: datetime, zone: Any) -> datetime:
    """Attaches a time zone. One of pytz, which pandas 2 uses, needs `localize` for summer time."""
    aware: datetime = (
        zone.localize(naive) if hasattr(zone, "localize") else naive.replace(tzinfo=zone)
    )
    return aware


def _starts_day(value: datetime) -> bool:
    """Whether a time is the first of its day. That is 01:00 if summer time starts at midnight."""
    before = (value.astimezone(UTC) - timedelta(seconds=1)).astimezone(value.tzinfo)
    return before.date() != value.date()


def _steady_clock(values: list[datetime]) -> tzinfo | None:
    """A fixed offset in which the times are evenly spaced, or None if they are so in local time."""
    if len({value.time() for value in values}) == 1 or all(map(_starts_day, values)):
        return None
    if len({value.astimezone(UTC).time() for value in values}) == 1:
        return UTC
    # Standard time is used all year instead of UTC, so that hours stay on their local weekday.
    return timezone(min(value.utcoffset() or timedelta() for value in values))


class Times:
    """The distinct times of a table. `period` is the unit that they are summed by, if any."""

    def __init__(self, distinct: Series, period: str | None = None) -> None:
        if distinct.dtype in (nw.Categorical, nw.Enum):
            distinct = nw.new_series(
                distinct.name, distinct.to_list(), backend=distinct.implementation
            )
        self.example = distinct.head(1)
        values = distinct.to_list()
        self.first: Any = values[0] if values else None
        self.zone = getattr(self.first, "tzinfo", None)
        is_by_local_days = period is not None and period.lower() != "hour"
        self.clock = None if self.zone is None or is_by_local_days else _steady_clock(values)
        is_zoned = self.zone is not None and self.clock is None
        self.is_by_date = (
            is_zoned
            and any(value.time() == time() for value in values)
            and all(map(_starts_day, values))
        )
        self.is_period = hasattr(self.first, "start_time")
        self.labels = [self.label(value) for value in values]

    def label(self, value: Any) -> str:
        """The engine's label for a time, which may come from another frame such as `future`."""
        if hasattr(value, "start_time"):
            return label(value.start_time)
        if self.zone is None or not isinstance(value, datetime):
            return label(value)
        value = value if value.tzinfo else _in_zone(value, self.zone)
        if self.clock:
            return label(value.astimezone(self.clock))
        if value.utcoffset() != value.astimezone(self.zone).utcoffset() and not _starts_day(value):
            value = value.astimezone(self.zone)
        return label(value.date() if self.is_by_date and _starts_day(value) else value)

    def encode(self, distinct: Series, codes: Codes) -> Column:
        labels = [self.label(value) for value in distinct.to_list()]
        return Column.of_labels(str(distinct.name), labels, codes)

    def restore(self, column: Column) -> Series:
        if labels := column.labels:
            return spread(self._typed(labels), column)
        values = column.take_numbers()
        if self.example.dtype.is_numeric():
            return self._series(values).cast(nw.Int64)
        distinct, codes = np.unique(values, return_inverse=True)
        return nw.maybe_reset_index(self._typed([label(x) for x in distinct.tolist()])[codes])

    def _typed(self, labels: list[str]) -> Series:
        digits = [re.sub(r"\D", "", text) for text in labels]
        if self.example.dtype.is_numeric() and len(digits[0]) == len(label(self.first)):
            return self._series([int(text) for text in digits])  # 2024, 202401 or 20240131
        if not (self.is_period or isinstance(self.first, date)):
            return self._series(labels)
        times = [start_of(text) for text in labels]
        if self.is_period:
            periods = self._series(times).to_native().dt.to_period(self.first.freq)
            return nw.from_native(periods, series_only=True)
        if not isinstance(self.first, datetime):
            return self._like_example([one.date() for one in times])
        if self.zone is not None:
            times = [_in_zone(one, self.clock or self.zone).astimezone(UTC) for one in times]
        return self._like_example(times)

    def _like_example(self, values: list[Any]) -> Series:
        if self.example.implementation.is_pandas():  # Narwhals has no name for some of its types
            native = self.example.to_native()
            return nw.from_native(type(native)(values, dtype=native.dtype), series_only=True)
        series, dtype = self._series(values), self.example.dtype
        if isinstance(dtype, nw.Datetime) and dtype.time_zone:
            series = series.dt.convert_time_zone(dtype.time_zone)
        return series.cast(dtype)

    def _series(self, values: Any) -> Series:
        return nw.new_series(self.example.name, values, backend=self.example.implementation)
