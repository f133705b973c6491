"""Combines several methods' results into one frame, in statsforecast's layout."""

import re
from typing import Any, TypeVar

import narwhals as nw
import numpy as np

from forecastle._columns import Frame
from forecastle._settings import Settings

FrameT = TypeVar("FrameT")


def wide(result: FrameT, name: str = "forecastle") -> FrameT:
    """Converts one method's forecasts or fitted values to the layout that utilsforecast takes.

    The column forecast or fit becomes `name`, lo-95 becomes `name`-lo-95, and model is dropped.
    """
    native: Any = result
    frame = nw.from_native(native)
    names = frame.collect_schema().names()
    first = max((k for k, one in enumerate(names) if one in ("forecast", "fit")), default=None)
    if first is None:
        raise ValueError("wide takes one method's result, with the column 'forecast' or 'fit'")
    own = names[first + 1 :]
    renamed = {one: f"{name}-{one}" for one in own if re.fullmatch(r"(lo|hi|q|path)-[\d.]+", one)}
    frame = frame.drop([one for one in own if one == "model"])
    found: FrameT = frame.rename({names[first]: name, **renamed}).to_native()
    return found


def combined(results: dict[str, Any], settings: Settings) -> Any:
    """Joins the methods' results. A method that left out a series has missing values for it."""
    if settings.methods is None:
        return next(iter(results.values()))
    if not settings.result_times:
        return _stacked([nw.from_native(one) for one in results.values()], settings.result_keys)
    keys = [*settings.result_keys, *settings.result_times]
    frames = [nw.from_native(wide(result, method)) for method, result in results.items()]
    shared = [
        name
        for name in frames[0].columns
        if name in {*keys, settings.target_col, settings.sold_out}
    ]
    rows = frames[0].select(shared)
    if all(
        len(one) == len(rows) and all((one[k] == rows[k]).all() for k in keys) for one in frames
    ):
        parts = [rows, *(one.drop(shared) for one in frames)]
        return nw.concat(parts, how="horizontal").to_native()
    rows = _numbered(_first_of_each(nw.concat([one.select(shared) for one in frames]), keys))
    for one in frames:
        rows = rows.join(one.drop([name for name in shared if name not in keys]), keys, "left")
    return nw.maybe_reset_index(rows.sort(" row").drop(" row")).to_native()


def _numbered(frame: Frame) -> Frame:
    frame = nw.maybe_reset_index(frame)
    return frame.with_columns(
        nw.new_series(" row", np.arange(len(frame)), backend=frame.implementation)
    )


def _first_of_each(frame: Frame, keys: list[str]) -> Frame:
    return frame.unique(keys, keep="first", maintain_order=True)


def _stacked(scores: list[Frame], keys: list[str]) -> Any:
    """Stacks backtests' scores by series, with only one row of seasonal naive for each."""
    rows = _numbered(_first_of_each(nw.concat(scores), [*keys, "method"]))
    if keys:
        firsts = _first_of_each(rows, keys).select(*keys, nw.col(" row").alias(" series"))
        rows = rows.join(firsts, keys).sort(" series", " row").drop(" series")
    return nw.maybe_reset_index(rows.drop(" row")).to_native()
