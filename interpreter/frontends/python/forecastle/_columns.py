"""Converts between a frame's columns and the engine's, which hold numbers or coded labels."""

import sys
from collections.abc import Callable, Mapping
from datetime import datetime, time
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from forecastle._core import Column

Series = nw.Series[Any]
Frame = nw.DataFrame[Any]
Codes = NDArray[np.uint32]

SAMPLE = 1000  # the number of rows that are inspected to guess how a column is ordered


def is_dask(df: Any) -> bool:
    dask = sys.modules.get("dask.dataframe")
    return dask is not None and isinstance(df, dask.DataFrame)


def eager(df: Any, name: str = "df") -> Frame:
    """Wraps a frame in Narwhals. A Dask frame is computed first."""
    frame = nw.from_native(df.compute() if is_dask(df) else df, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return frame
    remedy = "collect it first" if isinstance(frame, nw.LazyFrame) else "use fit for one series"
    kinds = "pandas, polars or Dask frame" + (f"; {remedy}" if name == "df" else "")
    raise TypeError(f"{name} is a {type(df).__name__}, not a {kinds}")


def floats(series: Series) -> NDArray[np.float64]:
    """Converts a column to floats, even one of decimals or of the text that Dask makes of them."""
    if series.dtype.is_numeric() or series.dtype == nw.Boolean:
        return np.ascontiguousarray(series.cast(nw.Float64).to_numpy(), dtype=np.float64)
    values = np.full(len(series), np.nan)
    cells = series.to_list()
    for row in np.flatnonzero(~series.is_null().to_numpy()).tolist():
        try:
            values[row] = float(cells[row])
        except (TypeError, ValueError):
            raise TypeError(
                f"the column {series.name!r} holds {series.dtype}, and not numbers: "
                f"row {row + 1} has {cells[row]!r}"
            ) from None
    return values


def numbers(series: Series) -> Column:
    return Column.of_numbers(str(series.name), floats(series))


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


def factorize(series: Series) -> tuple[Series, Codes]:
    """The distinct values, in order of first appearance, and each row's position among them."""
    # Searching a column of objects for nulls would double the time. A null gets an out-of-range
    # code anyway, which is checked instead.
    if _holds_objects(series) or not series.null_count():
        distinct, codes = _coded(series)
        if len(codes) == 0 or codes.max() < len(distinct):
            return distinct, codes
    row = series.is_null().arg_true()[0] + 1
    raise ValueError(f"the column {series.name!r} is a key, but is empty in row {row}")


def _holds_objects(series: Series) -> bool:
    """Whether this is a pandas column of Python objects, which is how pandas 2 stores text."""
    return series.implementation.is_pandas() and str(series.to_native().dtype) == "object"


def _coded(series: Series) -> tuple[Series, Codes]:
    # In a sorted frame, comparing rows is much quicker than hashing each.
    if len(series) > SAMPLE > 4 * series.head(SAMPLE).n_unique():
        starts = np.flatnonzero(np.concatenate([[True], _differs(series, 1)]))
        if 4 * len(starts) < len(series):  # long runs: the frame is sorted by this column
            distinct, codes = _hashed(series[starts])
            return distinct, np.repeat(codes, np.diff(starts, append=len(series)))
    elif len(series) > SAMPLE and (cycle := _cycle(series)):  # keys repeat if sorted by date
        distinct, codes = _hashed(series[:cycle])
        return distinct, np.resize(codes, len(series))
    return _hashed(series)


def _differs(series: Series, lag: int) -> NDArray[np.bool_]:
    """Whether each row differs from the one `lag` rows before it."""
    if not series.implementation.is_pandas():
        return (series[lag:] != series[:-lag]).to_numpy()
    cells = series.to_native().array  # without the index, which a comparison would align
    cells = np.asarray(cells) if _holds_objects(series) else cells  # NumPy compares those quicker
    try:
        return np.asarray(cells[lag:] != cells[:-lag], dtype=bool)
    except TypeError:  # pandas.NA is neither equal nor unequal
        return np.ones(len(series) - lag, dtype=bool)


def _cycle(series: Series) -> int:
    """The number of rows after which a column of text repeats itself, or 0 if it does not."""
    if series.dtype != nw.String:
        return 0
    returns = np.flatnonzero((series[1 : len(series) // 8] == series[0]).to_numpy()) + 1
    return int(returns[0]) if len(returns) and not _differs(series, int(returns[0])).any() else 0


def _hashed(series: Series) -> tuple[Series, Codes]:
    if series.implementation.is_pandas():
        codes, values = series.to_native().factorize()
        distinct = nw.from_native(values.to_series(name=series.name), series_only=True)
        return nw.maybe_reset_index(distinct), codes.astype(np.uint32)
    distinct = old = series.unique(maintain_order=True)
    if series.dtype == nw.Datetime:  # a Python datetime would lose the column's unit
        series, old = series.cast(nw.Int64), distinct.cast(nw.Int64)
    elif series.dtype in (nw.Categorical, nw.Enum):
        series = series.cast(nw.String)
    positions = series.replace_strict(old.to_list(), list(range(len(old))), return_dtype=nw.UInt32)
    return distinct, np.ascontiguousarray(positions.to_numpy(), dtype=np.uint32)


def with_blanks(series: Series, write: Callable[[Any], str] = label) -> Column:
    """A column of labels in which some may be missing."""
    is_known = ~series.is_null()
    if series.dtype.is_float():
        is_known &= ~series.is_nan().fill_null(False)
    texts, codes = [""], np.zeros(len(series), dtype=np.uint32)
    if is_known.any():
        distinct, known_codes = factorize(series.filter(is_known))
        texts += [write(value) for value in distinct.to_list()]
        codes[is_known.to_numpy()] = known_codes + 1
    return Column.of_labels(str(series.name), texts, codes)


def driver(series: Series) -> Column:
    is_numeric = series.dtype.is_numeric() or series.dtype == nw.Boolean
    return numbers(series) if is_numeric else with_blanks(series)


class Keys:
    """Converts a key column to labels, and the result's labels back to the column's own type."""

    def __init__(self, series: Series) -> None:
        self.distinct, codes = factorize(series)
        self.labels = self.distinct.to_list()
        if series.dtype != nw.String or not set(map(type, self.labels)) <= {str}:
            self.labels = [label(value) for value in self.labels]
            if len(set(self.labels)) < len(self.labels):
                raise ValueError(
                    f"the column {series.name!r} has different keys that read the same"
                )
        self.column = Column.of_labels(str(series.name), self.labels, codes)

    def restore(self, column: Column) -> Series:
        distinct, labels = self.distinct, column.labels
        if labels != self.labels:
            positions = {text: k for k, text in enumerate(self.labels)}
            distinct = distinct[[positions[text] for text in labels]]
        return spread(distinct, column)


def spread(distinct: Series, column: Column) -> Series:
    """Expands `distinct`, which has an entry for each label of `column`, to one for each row."""
    return nw.maybe_reset_index(distinct[column.take_codes().astype(np.int64)])


def to_series(column: Column, backend: Any) -> Series:
    """Converts a column of the engine to a series of floats or of strings."""
    if labels := column.labels:
        return spread(nw.new_series(column.name, labels, backend=backend), column)
    return nw.new_series(column.name, column.take_numbers(), backend=backend)


def frame_of(columns: Mapping[str, Series]) -> Any:
    return nw.from_dict(dict(columns)).to_native()
