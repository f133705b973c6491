"""Histories and forecasts, drawn with matplotlib."""

import re
from collections.abc import Sequence
from typing import Any

import narwhals as nw
import numpy as np

from forecastle._columns import Frame, Series, eager, floats
from forecastle._settings import Names, listed
from forecastle._times import start_of


def plot(
    df: Any,
    forecasts: Any = None,
    *,
    ids: Sequence[Any] | None = None,
    most: int = 8,
    id_col: Names = None,
    time_col: str = "ds",
    target_col: str = "y",
) -> Any:
    """A matplotlib Figure with a chart for each of the `ids`, or for the `most` largest series.

    `forecasts` is a result of forecast, cross_validation or fitted. With several key columns, an id
    is a tuple.
    """
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot needs the package: pip install matplotlib") from None
    history = eager(df)
    keys = (
        [name for name in ["unique_id"] if name in history.columns]
        if id_col is None
        else listed(id_col)
    )
    ahead = None if forecasts is None else eager(forecasts, "forecasts")
    for frame, needed in ((history, [target_col]), (ahead, [])):
        for name in [*keys, time_col, *needed] if frame is not None else ():
            if frame is not None and name not in frame.columns:
                raise ValueError(
                    f"there is no column {name!r}; "
                    "name the columns with id_col, time_col and target_col"
                )
    ids = [ids] if isinstance(ids, str) else ids
    chosen = (
        _largest(history, keys, target_col, most)
        if ids is None
        else [one if isinstance(one, tuple) else (one,) for one in ids]
    )
    across = min(len(chosen), 2)
    down = -(-len(chosen) // across)
    figure = pyplot.figure(figsize=(12, 0.4 + 2.6 * down), layout="constrained")
    for k, key in enumerate(chosen):
        past = _rows_of(history, keys, key)
        if len(past) == 0:
            raise ValueError(f"there is no series {', '.join(map(repr, key))}")
        axes = figure.add_subplot(down, across, k + 1)
        _draw_line(axes, past, time_col, target_col, color="0.2", linewidth=1, label=target_col)
        if ahead is not None:
            _draw_forecasts(
                axes, _rows_of(ahead, keys, key), {*keys, time_col, target_col}, time_col
            )
        axes.set_title(_literal(", ".join(map(str, key))), loc="left")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.3)
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(),
        loc="outside upper right",
        ncols=6,
        frameon=False,
    )
    if "inline" in pyplot.get_backend():
        pyplot.close(figure)  # or a notebook would show it twice
    return figure


def _literal(text: str) -> str:
    """Escapes dollar signs, because matplotlib reads text between two of them as a formula."""
    return text.replace("$", r"\$")


def _largest(history: Frame, keys: list[str], target_col: str, most: int) -> list[tuple[Any, ...]]:
    if not keys:
        return [()]
    values = nw.new_series(
        " size", np.nan_to_num(floats(history[target_col])), backend=history.implementation
    )
    totals = (
        nw.maybe_reset_index(history.select(keys))
        .with_columns(values)
        .group_by(keys)
        .agg(nw.col(" size").sum())
    )
    return totals.sort(" size", descending=True).head(most).select(keys).rows()


def _rows_of(frame: Frame, keys: list[str], key: tuple[Any, ...]) -> Frame:
    for name, value in zip(keys, key, strict=True):
        frame = frame.filter(frame[name] == value)
    return frame


def _positions(times: Series) -> list[Any]:
    """Returns the positions on the time axis. Text in ISO format is converted to dates."""
    values = [getattr(one, "start_time", one) for one in times.to_list()]
    try:
        return [start_of(one) if isinstance(one, str) else one for one in values]
    except ValueError:
        return values


def _in_order(rows: Frame, time_col: str) -> tuple[Frame, list[Any]]:
    times = _positions(rows[time_col])
    order = list(range(len(times)))
    if times and not isinstance(times[0], str):
        order.sort(key=times.__getitem__)
    return rows[order], [times[k] for k in order]


def _draw_line(axes: Any, rows: Frame, time_col: str, name: str, **style: Any) -> None:
    rows, times = _in_order(rows, time_col)
    axes.plot(times, floats(rows[name]), marker="." if len(rows) == 1 else None, **style)


def _draw_forecasts(axes: Any, rows: Frame, others: set[str], time_col: str) -> None:
    lines = [
        name
        for name, dtype in rows.schema.items()
        if dtype.is_float()
        and name not in others
        and not re.search(r"(^|-)(lo|hi|q|path)-[\d.]+$", name)
    ]
    has_windows = "cutoff" in rows.columns
    cutoffs = rows["cutoff"].unique().to_list() if has_windows else [None]
    for window, cutoff in enumerate(cutoffs if len(rows) else []):
        own, times = _in_order(
            _rows_of(rows, ["cutoff"], (cutoff,)) if has_windows else rows, time_col
        )
        for k, name in enumerate(lines):
            _draw_line(axes, own, time_col, name, color=f"C{k}", label=None if window else name)
            prefix = "" if name == "forecast" else f"{name}-"
            for lower in [one for one in own.columns if one.startswith(f"{prefix}lo-")]:
                upper = f"{prefix}hi-{lower.rpartition('-')[2]}"
                axes.fill_between(
                    times,
                    floats(own[lower]),
                    floats(own[upper]),
                    color=f"C{k}",
                    alpha=0.15,
                    linewidth=0,
                )
