"""Adds a frame's new rows to those that a table's models have taken in."""

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from forecastle._columns import Frame, factorize, floats, label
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


def with_new_rows(history: Frame, frame: Frame, settings: Settings) -> tuple[Frame, bool]:
    """A row is new if it lies after its series' last value. Also tells whether some lie ahead."""
    both = _stacked(history, kept_columns(frame, settings))
    is_old = np.arange(len(both)) < len(history)
    values, ticks = floats(both[settings.target_col]), _ticks(both, settings)
    has_value = ~np.isnan(values)
    series = _groups(
        [factorize(both[name])[1].astype(np.int64) for name in settings.keys], len(both)
    )
    cell = _groups([series, np.unique(ticks, return_inverse=True)[1]], len(both))

    def named(row: int) -> str:
        return ", ".join(label(both[name][row]) for name in [*settings.keys, settings.time_col])

    is_taken = is_old & has_value
    last = np.full(series.max() + 1, EARLIEST)
    np.maximum.at(last, series[is_taken], ticks[is_taken])
    is_new = ~is_old & (ticks > last[series])
    logger.info("%d of the %d rows are new", is_new.sum(), len(frame))

    # Transactions may share a cell, so it is their sums that must agree.
    is_again = ~is_old & ~is_new & has_value
    then, now = (
        np.bincount(cell[rows], values[rows], cell.max() + 1)[cell] for rows in (is_taken, is_again)
    )
    differs = ~np.isin(cell, cell[is_taken]) | ~np.isclose(then, now, 1e-9, 0)
    if len(revised := np.flatnonzero(is_again & differs).tolist()):
        warn(
            f"{len(revised)} of the rows, such as that of {named(revised[0])}, change the history "
            "and are left out; to use them, fit the table anew"
        )

    end = ticks[has_value & (is_old | is_new)].max()
    goes_on = settings.hierarchy or {"absent", "period"} & settings.options.keys()
    is_behind = is_taken & (ticks == last.max()) & ~np.isin(series, series[is_new])
    if end > last.max() and not goes_on and len(behind := np.flatnonzero(is_behind).tolist()):
        warn(
            f"{len(behind)} series got no new row, and each is forecast from its own last, "
            f"such as {named(behind[0])}"
        )
    is_kept = is_new | (is_old & ~np.isin(cell, cell[is_new]))
    return nw.maybe_reset_index(both[np.flatnonzero(is_kept)]), bool((is_new & (ticks > end)).any())


def _stacked(history: Frame, frame: Frame) -> Frame:
    if frame.implementation != history.implementation:
        raise TypeError(f"the table was fitted to a {history.implementation} frame, so give it one")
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
    both = nw.maybe_reset_index(nw.concat([history, frame]))
    # pandas gives up categories that differ between the two.
    lost = [
        name for name, old in history.schema.items() if old == nw.Categorical != both.schema[name]
    ]
    return both.with_columns(nw.col(name).cast(nw.Categorical) for name in lost)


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
