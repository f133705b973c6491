"""Adds a frame's new rows to those that a table's models have taken in."""

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from forecastle._columns import Frame, factorize, floats
from forecastle._core import ticks_of
from forecastle._errors import logger, warn
from forecastle._settings import Settings
from forecastle._times import Times

Numbers = NDArray[np.int64]
EARLIEST = np.iinfo(np.int64).min


def kept_columns(frame: Frame, settings: Settings) -> Frame:
    """A copy, whose values are floats, so that later frames line up with it."""
    frame = nw.maybe_reset_index(frame.select(list(dict.fromkeys(settings.columns))))
    numeric = [
        name
        for name in settings.regressors
        if frame[name].dtype.is_numeric() or frame[name].dtype == nw.Boolean
    ]
    return frame.with_columns(
        nw.new_series(name, floats(frame[name]), backend=frame.implementation)
        for name in [settings.target_col, *numeric]
    ).clone()


def with_new_rows(history: Frame, frame: Frame, settings: Settings) -> Frame:
    """A row is new if it lies after its series' last. Others are only held against the history."""
    both = _stacked(history, kept_columns(frame, settings))
    is_old = np.arange(len(both)) < len(history)
    values, ticks = floats(both[settings.target_col]), _ticks(both, settings)
    series = _groups(
        [factorize(both[name])[1].astype(np.int64) for name in settings.keys], len(both)
    )
    cell = _groups([series, np.unique(ticks, return_inverse=True)[1]], len(both))

    # Rows after the table's last value hold the drivers' future, which no model has taken in.
    end = ticks[is_old & ~np.isnan(values)].max()
    is_taken = is_old & (ticks <= end)
    last = np.full(series.max() + 1, EARLIEST)
    is_filled = settings.hierarchy or {"absent", "period"} & settings.options.keys()
    np.maximum.at(last, series[is_taken], end if is_filled else ticks[is_taken])
    is_new = ~is_old & (ticks > last[series])

    is_again = ~is_old & ~is_new
    then, now = (
        np.bincount(cell[rows], np.nan_to_num(values[rows]), cell.max() + 1)[cell]
        for rows in (is_taken, is_again)
    )
    if len(
        revised := np.flatnonzero(is_again & ~np.isnan(values) & ~np.isclose(then, now, 1e-9, 0))
    ):
        warn(
            f"{len(revised)} of the rows, such as row {revised[0] - len(history) + 1}, change "
            "periods that the models have taken in, and are left out; fit_table takes revisions"
        )
    logger.info("%d of the %d rows are new", is_new.sum(), len(frame))
    is_kept = is_new | (is_old & ~np.isin(cell, cell[is_new]))
    return nw.maybe_reset_index(both[np.flatnonzero(is_kept)])


def _stacked(history: Frame, frame: Frame) -> Frame:
    if frame.implementation != history.implementation:
        raise TypeError(
            f"the table was fitted to a {history.implementation} frame, and this is none"
        )
    for name, old in history.schema.items():
        new = frame.schema[name]
        if old == new or frame[name].is_null().all():
            continue
        if old == nw.Enum and new in (nw.Enum, nw.Categorical, nw.String):  # it may have grown
            history = history.with_columns(nw.col(name).cast(nw.String))
        elif _family(old) != _family(new):
            raise TypeError(f"the column {name!r} holds {new}, but the table was fitted to {old}")
        elif old.is_integer():
            history = history.with_columns(nw.col(name).cast(nw.Int64))
    differing = [name for name, old in history.schema.items() if old != frame.schema[name]]
    frame = frame.with_columns(nw.col(name).cast(history.schema[name]) for name in differing)
    return nw.maybe_reset_index(nw.concat([history, frame]))


def _family(dtype: nw.dtypes.DType) -> object:
    """The types of one family differ only in how they store the same values."""
    if isinstance(dtype, nw.Datetime):
        return "zoned time" if dtype.time_zone else "time"
    return (
        "text" if dtype in (nw.String, nw.Categorical) else "whole" if dtype.is_integer() else dtype
    )


def _ticks(frame: Frame, settings: Settings) -> Numbers:
    """Numbers that rise with the time, in whatever way that is written."""
    distinct, codes = factorize(frame[settings.time_col])
    labels = Times(distinct).labels
    return np.array(ticks_of(labels, settings.options.get("date_format", "")), dtype=np.int64)[
        codes
    ]


def _groups(columns: list[Numbers], size: int) -> Numbers:
    """Rows with the same codes in all columns get the same number, from 0."""
    groups = np.zeros(size, dtype=np.int64)
    for codes in columns:
        groups = np.unique(groups * (codes.max() + 1) + codes, return_inverse=True)[1]
    return groups
