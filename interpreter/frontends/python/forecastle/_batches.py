"""Every series of a frame at once."""

import sys
from collections.abc import Sequence
from typing import Any, TypeVar

import narwhals as nw

from forecastle._options import as_texts, takes_options
from forecastle._rows import Rows
from forecastle._settings import Settings

FrameT = TypeVar("FrameT")


@takes_options("task", "method", "rows")
def forecast(
    df: FrameT,
    horizon: int,
    *,
    level: float | Sequence[float] = 95,
    id_col: str | Sequence[str] | None = None,
    time_col: str = "ds",
    target_col: str = "y",
    threads: int | None = None,
    **options: Any,
) -> FrameT:
    """Forecasts each series of a pandas, polars or Dask frame with the columns unique_id, ds and y.

    The result is a frame of the same kind, with unique_id, ds, forecast, model, lo-95 and hi-95.
    The frequency and the season come from the dates. A failed series is left out with a warning.
    """
    texts = as_texts({"horizon": horizon, "level": level, **options}, "task", "method", "rows")
    return _run(
        df,
        id_col,
        is_backtest=False,
        options=texts,
        time_col=time_col,
        target_col=target_col,
        threads=threads,
    )


@takes_options("task", "backtest", "method", "rows")
def backtest(
    df: FrameT,
    horizon: int,
    *,
    windows: int = 3,
    level: float = 95,
    id_col: str | Sequence[str] | None = None,
    time_col: str = "ds",
    target_col: str = "y",
    threads: int | None = None,
    **options: Any,
) -> FrameT:
    """Scores a method on the past of each series, beside seasonal naive.

    The result has unique_id, method, mad, mse, mape, smape, mase, bias and coverage.
    """
    given = {"horizon": horizon, "windows": windows, "level": level, **options}
    texts = as_texts(given, "task", "backtest", "method", "rows")
    return _run(
        df,
        id_col,
        is_backtest=True,
        options=texts,
        time_col=time_col,
        target_col=target_col,
        threads=threads,
    )


def _eager(df: Any) -> nw.DataFrame[Any]:
    frame = nw.from_native(df, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return frame
    remedy = "collect it first" if isinstance(frame, nw.LazyFrame) else "use fit for one series"
    raise TypeError(f"df is a {type(df).__name__}, not a pandas, polars or Dask frame; {remedy}")


def _run(df: FrameT, id_col: str | Sequence[str] | None, **given: Any) -> FrameT:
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
