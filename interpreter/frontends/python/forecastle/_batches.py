"""Every series of a frame at once."""

import sys
from collections.abc import Sequence
from typing import Any, TypedDict, TypeVar, Unpack

import narwhals as nw
import numpy as np

from forecastle._rows import Rows
from forecastle._settings import Settings

FrameT = TypeVar("FrameT")


class Options(TypedDict, total=False):
    """Each is the flag of that name of the command `forecastle forecast`."""

    time_col: str
    target_col: str
    season: int | None
    method: str
    model: str | None
    thorough: bool
    skip_leading_zeros: bool
    allow_negative: bool
    period: str | None
    absent: float | None
    aggregate: str | None
    date_format: str | None
    threads: int | None


def forecast(
    df: FrameT,
    horizon: int,
    *,
    level: float | Sequence[float] = 95,
    id_col: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> FrameT:
    """Forecasts each series of a pandas, polars or Dask frame with the columns unique_id, ds and y.

    The result is a frame of the same kind, with unique_id, ds, forecast, model, lo-95 and hi-95.
    The frequency and the season come from the dates. A failed series is left out with a warning.
    """
    levels = [float(one) for one in np.atleast_1d(level)]
    return _run(df, id_col, horizon=horizon, windows=None, levels=levels, **options)


def backtest(
    df: FrameT,
    horizon: int,
    *,
    windows: int = 3,
    level: float = 95,
    id_col: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> FrameT:
    """Scores a method on the past of each series, beside seasonal naive.

    The result has unique_id, method, mad, mse, mape, smape, mase, bias and coverage.
    """
    return _run(df, id_col, horizon=horizon, windows=windows, levels=[float(level)], **options)


def _eager(df: Any) -> nw.DataFrame[Any]:
    frame = nw.from_native(df, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return frame
    remedy = "collect it first" if isinstance(frame, nw.LazyFrame) else "use fit for one series"
    raise TypeError(f"df is a {type(df).__name__}, not a pandas, polars or Dask frame; {remedy}")


def _run(df: FrameT, id_col: str | Sequence[str] | None, **given: Any) -> FrameT:
    if unknown := given.keys() - {"horizon", "windows", "levels", *Options.__annotations__}:
        raise TypeError(
            f"there is no option {unknown.pop()!r}; there are {', '.join(Options.__annotations__)}"
        )
    native: Any = df
    dask = sys.modules.get("dask.dataframe")
    is_dask = dask is not None and isinstance(df, dask.DataFrame)
    frame = native if is_dask else _eager(native)
    names = list(frame.columns)
    if id_col is None:  # a frame of just the time and the values is one series
        id_col = ["unique_id"] if len(names) > 2 else []
    settings = Settings(keys=[id_col] if isinstance(id_col, str) else list(id_col), **given)
    for name in settings.columns:
        if name not in names:
            raise ValueError(
                f"the frame has no column {name!r}, but has {', '.join(map(repr, names))}; "
                "name the columns with id_col, time_col and target_col"
            )
    result: FrameT
    if is_dask:
        from forecastle._dask import run_on_partitions

        result = run_on_partitions(df, settings)
    else:
        result = Rows(frame, settings).run()
    return result
