"""The functions that forecast, backtest or explain every series of a frame."""

from collections.abc import Sequence
from typing import Any, TypeVar

from forecastle._columns import eager, is_dask
from forecastle._options import takes_options
from forecastle._report import Report, StrPath, require_page_name
from forecastle._rows import Rows
from forecastle._settings import TABLE_ARGUMENTS, Settings, Task

FrameT = TypeVar("FrameT")
Levels = float | Sequence[float] | None


@takes_options("task", "forecast", "method", "rows", others=TABLE_ARGUMENTS)
def forecast(
    df: FrameT, horizon: int, *, level: Levels = 95, report: StrPath | None = None, **options: Any
) -> FrameT:
    """Forecasts each series of a pandas, polars or Dask frame with the columns unique_id, ds and y.

    The result is a frame of the same kind, with unique_id, ds, forecast, model, lo-95 and hi-95.
    With a list of methods it has columns for each, such as ets, ets-lo-95 and ets-hi-95.
    The frequency and the season come from the dates. A failed series is left out with a warning.

    report: Also write charts and tables to this .html file.
    """
    return _run(df, "forecast", {"horizon": horizon, "level": level, **options}, report)


@takes_options("task", "backtest", "method", "rows", others=TABLE_ARGUMENTS)
def backtest(
    df: FrameT,
    horizon: int,
    *,
    windows: int = 3,
    level: float = 95,
    report: StrPath | None = None,
    **options: Any,
) -> FrameT:
    """Measures the errors of one or more methods on each series' past, against seasonal naive.

    The result has unique_id, method, mad, mse, mape, smape, mase, bias and coverage.
    """
    given = {"horizon": horizon, "windows": windows, "level": level, **options}
    return _run(df, "backtest", given, report)


@takes_options("task", "backtest", "method", "rows", others=TABLE_ARGUMENTS)
def cross_validation(
    df: FrameT, horizon: int, *, windows: int = 3, level: Levels = 95, **options: Any
) -> FrameT:
    """Returns a backtest's forecasts: unique_id, ds, cutoff, y, forecast, lo-95 and hi-95.

    The cutoff is the last period that a window's fit has seen.
    """
    given = {"horizon": horizon, "windows": windows, "level": level, "by_cutoff": True, **options}
    return _run(df, "backtest", given)


@takes_options("method", "rows", others=TABLE_ARGUMENTS)
def fitted(df: FrameT, **options: Any) -> FrameT:
    """Returns the one-step forecasts over the history: unique_id, ds, y and fit."""
    return _run(df, "fitted", options)


@takes_options("method", "rows", others=TABLE_ARGUMENTS)
def explain(df: FrameT, horizon: int = 0, **options: Any) -> FrameT:
    """Returns each period's value, cleaned value, reason for cleaning (mark) and fitted value.

    It also has the components that add up to the fit: the baseline, each season and each driver.
    """
    return _run(df, "explain", {"horizon": horizon or None, **options})


@takes_options("method", "rows", others=TABLE_ARGUMENTS)
def effects(df: FrameT, **options: Any) -> FrameT:
    """Estimates each driver's effect on each series, with the options of `fitted` but no hierarchy.

    The result has unique_id, driver, category, measure, effect, standard_error, carry_over and use.
    """
    if options.get("hierarchy"):
        raise ValueError("effects are those of the series themselves, so give no hierarchy")
    if not any(options.get(name) is not None for name in ("regressors", "events", "holidays")):
        raise ValueError("effects needs regressors, events or holidays")
    return _run(df, "effects", options)


def _run(df: FrameT, task: Task, options: dict[str, Any], report: StrPath | None = None) -> FrameT:
    native: Any = df
    frame = native if is_dask(df) else eager(df)
    settings = Settings.of(task, list(frame.columns), options)
    if settings.methods is not None and (task in ("explain", "effects") or report is not None):
        raise ValueError(f"{task if report is None else 'a report'} takes one method, and no list")
    result: FrameT
    if is_dask(df):
        from forecastle._dask import run_on_partitions

        if report is not None:
            raise ValueError("a report needs the whole table: use fit_table(df).report(horizon)")
        result = run_on_partitions(df, settings)
    elif report is None:
        result = Rows(frame, settings).run()
    else:
        require_page_name(report)
        rows = Rows(frame, settings)
        result = rows.run(lambda _, run: run.keep_report(settings.title))
        Report(rows.runs.popitem()[1].html()).write(report)
    return result
