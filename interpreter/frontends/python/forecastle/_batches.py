"""Every series of a frame at once."""

import sys
from collections.abc import Sequence
from typing import Any, Literal, TypeVar

import narwhals as nw

from forecastle._options import as_texts, takes_options
from forecastle._rows import Rows
from forecastle._settings import Settings, nested_columns
from forecastle._side_tables import cells_of

FrameT = TypeVar("FrameT")
Names = str | Sequence[str] | None

# The arguments that name columns or bring further tables, and their help.
TABLE_ARGUMENTS = {
    "regressors": "The columns of drivers, such as prices and promotions",
    "future": "A frame with the drivers in the periods ahead, unless df has rows for those",
    "events": "A frame of holidays and campaigns, each with a name and a date",
    "holidays": 'The public holidays of a country, such as "US", or of a part, such as "DE-BY"',
    "pool_by": "The column of the groups whose series learn from each other",
    "replaces": "The column that names the series whose history a series takes over",
    "hierarchy": 'Forecast the totals too, and make all add up, as in ["state/zone", "purpose"]',
}


@takes_options("task", "forecast", "method", "rows", others=TABLE_ARGUMENTS)
def forecast(
    df: FrameT,
    horizon: int,
    *,
    level: float | Sequence[float] = 95,
    id_col: Names = None,
    time_col: str = "ds",
    target_col: str = "y",
    threads: int | None = None,
    **options: Any,
) -> FrameT:
    """Forecasts each series of a pandas, polars or Dask frame with the columns unique_id, ds and y.

    The result is a frame of the same kind, with unique_id, ds, forecast, model, lo-95 and hi-95.
    The frequency and the season come from the dates. A failed series is left out with a warning.
    """
    given = {"horizon": horizon, "level": level, **options}
    return _run(df, "forecast", given, id_col, time_col, target_col, threads)


@takes_options("task", "backtest", "method", "rows", others=TABLE_ARGUMENTS)
def backtest(
    df: FrameT,
    horizon: int,
    *,
    windows: int = 3,
    level: float = 95,
    id_col: Names = None,
    time_col: str = "ds",
    target_col: str = "y",
    threads: int | None = None,
    **options: Any,
) -> FrameT:
    """Scores a method on the past of each series, beside seasonal naive.

    The result has unique_id, method, mad, mse, mape, smape, mase, bias and coverage.
    """
    given = {"horizon": horizon, "windows": windows, "level": level, **options}
    return _run(df, "backtest", given, id_col, time_col, target_col, threads)


def effects(
    df: FrameT,
    *,
    id_col: Names = None,
    time_col: str = "ds",
    target_col: str = "y",
    threads: int | None = None,
    **options: Any,
) -> FrameT:
    """What each driver does to each series. It takes the options of `forecast`, without hierarchy.

    The result has unique_id, driver, category, measure, effect, standard_error, carry_over and use.
    """
    if options.get("hierarchy"):
        raise ValueError("effects are those of the series themselves, so give no hierarchy")
    if not any(options.get(name) is not None for name in ("regressors", "events", "holidays")):
        raise ValueError("effects needs regressors, events or holidays")
    return _run(df, "effects", options, id_col, time_col, target_col, threads)


def _eager(df: Any, name: str = "df") -> nw.DataFrame[Any]:
    frame = nw.from_native(df, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        return frame
    remedy = "collect it first" if isinstance(frame, nw.LazyFrame) else "use fit for one series"
    kinds = f"pandas, polars or Dask frame; {remedy}" if name == "df" else "pandas or polars frame"
    raise TypeError(f"{name} is a {type(df).__name__}, not a {kinds}")


def _listed(names: Names) -> list[str]:
    return [] if names is None else [names] if isinstance(names, str) else list(names)


def _run(
    df: FrameT,
    task: Literal["forecast", "backtest", "effects"],
    options: dict[str, Any],
    id_col: Names,
    time_col: str,
    target_col: str,
    threads: int | None,
) -> FrameT:
    given = {name: options.pop(name, None) for name in TABLE_ARGUMENTS}
    texts = as_texts(options, "task", task, "method", "rows")
    native: Any = df
    dask = sys.modules.get("dask.dataframe")
    is_dask = dask is not None and isinstance(df, dask.DataFrame)
    frame = native if is_dask else _eager(native)
    names = list(frame.columns)
    regressors, hierarchy = _listed(given["regressors"]), _listed(given["hierarchy"])
    nested = nested_columns(hierarchy)
    rest = [name for name in names if name not in {time_col, target_col, *regressors, *nested}]
    if id_col is None:  # a frame of just the time and the values is one series
        has_id = "unique_id" in names if nested else len(names) > 2 + len(regressors)
        id_col = ["unique_id"] if has_id else []
    keys = [] if texts.get("total") == "1" else list(dict.fromkeys([*_listed(id_col), *nested]))
    sides = {
        name: {} if given[name] is None else cells_of(_eager(given[name], name))
        for name in ("future", "events")
    }
    settings = Settings(
        task=task,
        options=texts,
        keys=keys,
        time_col=time_col,
        target_col=target_col,
        threads=threads,
        regressors=regressors,
        hierarchy=hierarchy,
        pool_by=given["pool_by"],
        replaces=given["replaces"],
        future=sides["future"],
        events=sides["events"],
        holidays=given["holidays"],
        others=[name for name in rest if name not in {*keys, given["pool_by"], given["replaces"]}],
    )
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
