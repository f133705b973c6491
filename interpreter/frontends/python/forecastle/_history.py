"""The history that a fitted table keeps as a frame, and how an update's rows are added to it."""

import narwhals as nw
import numpy as np

from forecastle import _core
from forecastle._columns import Frame, Keys, factorize, floats, label
from forecastle._errors import logger, warn
from forecastle._settings import Settings, listed
from forecastle._times import Times


def kept_columns(frame: Frame, settings: Settings) -> Frame:
    """Copies the columns in use. Numbers become floats, so that later frames have equal types."""
    frame = nw.maybe_reset_index(frame.select(list(dict.fromkeys(settings.columns))))
    numeric = [
        name
        for name in [*settings.regressors, *listed(settings.sold_out)]
        if frame[name].dtype.is_numeric() or frame[name].dtype == nw.Boolean
    ]
    return frame.with_columns(
        nw.new_series(name, floats(frame[name]), backend=frame.implementation)
        for name in [settings.target_col, *numeric]
    ).clone()


def with_new_rows(history: Frame, frame: Frame, settings: Settings) -> tuple[Frame, bool]:
    """Returns the extended history, and whether `frame` had new rows for future periods."""
    both = _stacked(history, kept_columns(frame, settings))
    times, codes = factorize(both[settings.time_col])
    rows = _core.FittedTable.select_rows(
        [Keys(both[name]).column for name in settings.keys],
        Times(times).encode(times, codes),
        floats(both[settings.target_col]),
        len(history),
        settings.options.get("date_format", ""),
    )

    def named(row: int) -> str:
        return ", ".join(label(both[name][row]) for name in [*settings.keys, settings.time_col])

    logger.info("%d of the %d rows are new", rows.new_count, len(frame))
    if revised := rows.revised:
        warn(
            f"{len(revised)} of the rows, such as that of {named(revised[0])}, change the history "
            "and are left out; to use them, fit the table again"
        )
    # With these options a period without a row has a value, so every series reaches the end.
    has_common_end = settings.hierarchy or {"absent", "period"} & settings.options.keys()
    if not has_common_end and (behind := rows.left_behind):
        warn(
            f"{len(behind)} series got no new row, and each is forecast from its own last period, "
            f"such as {named(behind[0])}"
        )
    return nw.maybe_reset_index(both[rows.take_kept().astype(np.int64)]), rows.has_future_rows


def _stacked(history: Frame, frame: Frame) -> Frame:
    """Appends `frame` to `history`, after casting their columns to common types."""
    if frame.implementation != history.implementation:
        raise TypeError(f"the table was fitted to a {history.implementation} frame, so give it one")
    for name, old in history.schema.items():
        new = frame.schema[name]
        if old == new or frame[name].is_null().all():
            continue
        if old == nw.Enum and new in (nw.Enum, nw.Categorical, nw.String):  # new labels may appear
            history = history.with_columns(nw.col(name).cast(nw.String))
        elif _family(old) != _family(new):
            raise TypeError(f"the column {name!r} holds {new}, but the table was fitted to {old}")
        elif old.is_integer():
            history = history.with_columns(nw.col(name).cast(nw.Int64))
    differing = [name for name, old in history.schema.items() if old != frame.schema[name]]
    frame = frame.with_columns(nw.col(name).cast(history.schema[name]) for name in differing)
    both = nw.maybe_reset_index(nw.concat([history, frame]))
    # pandas drops the categorical type if the two frames have different categories.
    lost = [
        name for name, old in history.schema.items() if old == nw.Categorical != both.schema[name]
    ]
    return both.with_columns(nw.col(name).cast(nw.Categorical) for name in lost)


def _family(dtype: nw.dtypes.DType) -> object:
    """Groups the types that differ only in how they store the same values."""
    if isinstance(dtype, nw.Datetime):
        return "zoned time" if dtype.time_zone else "time"
    return (
        "text" if dtype in (nw.String, nw.Categorical) else "whole" if dtype.is_integer() else dtype
    )
