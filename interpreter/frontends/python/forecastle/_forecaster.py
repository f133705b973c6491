"""Fits a model to one series, and forecasts from it."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from forecastle import _core
from forecastle._columns import eager, label
from forecastle._errors import warn
from forecastle._options import as_texts, takes_options
from forecastle._rows import Rows
from forecastle._settings import Settings, require_count, require_level

Floats = NDArray[np.float64]


def _series(values: ArrayLike) -> Floats:
    array = np.ascontiguousarray(values, dtype=np.float64)
    if array.ndim != 1:
        raise ValueError(f"a series has one dimension, but this has the shape {array.shape}")
    return array


def _drivers(regressors: ArrayLike | None) -> list[list[float]]:
    """Converts an array with a row for each period to a list of values for each driver."""
    if regressors is None:
        return []
    array = np.asarray(regressors, dtype=np.float64)
    if array.ndim not in (1, 2):
        raise ValueError(f"regressors needs a row for each period, but has the shape {array.shape}")
    columns: list[list[float]] = np.atleast_2d(array.T).tolist()
    return columns


def _marks(sold_out: ArrayLike | None, count: int) -> list[bool]:
    """Reads whether each of `count` periods was sold out, as the engine reads a column's cells."""
    if sold_out is None:
        return []
    cells = np.asarray(sold_out)
    if cells.shape != (count,):
        raise ValueError(f"sold_out needs {count} values, one for each period, not {cells.shape}")
    marks = []
    for position, cell in enumerate(cells.tolist()):
        text = label(cell)
        mark = text != "<NA>" and _core.sold_out_in(text)
        if mark is None:
            raise ValueError(f"sold_out[{position}] is {cell!r}, but it must be 1, 0, yes or no")
        marks.append(mark)
    return marks


class Forecaster:
    """The fitted model that `fit` returns. Its pickle holds the stored form of docs/state.md."""

    def __init__(self, fitted: _core.Forecaster) -> None:
        self._fitted = fitted

    def __getstate__(self) -> list[float]:
        return self._fitted.store()

    def __setstate__(self, table: list[float]) -> None:
        self._fitted = _core.Forecaster.restore(table)

    def __repr__(self) -> str:
        return f"<Forecaster {self.name}>"

    @property
    def name(self) -> str:
        """The model's name, such as "50% Theta + 50% ETS(M,Ad,M)"."""
        return self._fitted.name()

    def set_regressors(self, future: ArrayLike) -> None:
        """Sets the drivers' values from the next period on, for later updates and forecasts."""
        self._fitted.set_drivers(_drivers(future))

    def update(self, values: ArrayLike, sold_out: ArrayLike | None = None) -> Floats:
        """Updates the model without a refit, and returns the one-step forecast of each value.

        `sold_out` marks the values that were limited by stock, and are a lower bound on demand.
        """
        sales = _series(values)
        return self._fitted.update(sales, _marks(sold_out, len(sales)))

    @takes_options()
    def forecast(self, horizon: int) -> Floats:
        """Returns the point forecasts of the next `horizon` periods."""
        require_count("horizon", horizon)
        return self._fitted.forecast(horizon)

    def interval(self, horizon: int, level: float = 95) -> tuple[Floats, Floats]:
        """Returns the lower and the upper bounds of the prediction intervals at `level` percent."""
        require_count("horizon", horizon)
        require_level(level)
        return self._fitted.interval(horizon, level)

    def quantiles(self, horizon: int, probability: float) -> Floats:
        """Returns the quantile at `probability` for each of the next `horizon` periods."""
        require_count("horizon", horizon)
        return self._fitted.quantiles(horizon, probability)

    def total_quantile(self, lead_time: int, probability: float, seed: int = 1) -> float:
        """Returns the quantile at `probability` of the total over the next `lead_time` periods."""
        require_count("lead_time", lead_time)
        return self._fitted.total_quantile(lead_time, probability, seed)

    def paths(self, horizon: int, count: int, seed: int = 1) -> Floats:
        """Simulates `count` sample paths, and returns one in each row."""
        require_count("horizon", horizon)
        require_count("count", count)
        return self._fitted.paths(horizon, count, seed).reshape(count, horizon)


Forecaster.__module__ = "forecastle"  # the name that pickles hold


_Dated = tuple[Floats, list[float], _core.Calendar]  # values, with their seasons and their dates


def _is_dated(y: Any) -> bool:
    index: Any = getattr(y, "index", None)
    return (
        hasattr(index, "dtype")
        and len(y) > 1
        and (index.dtype.kind == "M" or hasattr(index, "start_time") or isinstance(index[0], date))
    )


def _by_period(y: Any, values: Floats, options: dict[str, Any]) -> _Dated:
    """Lays out values by the dates of y, up to the last value."""
    frame = eager(y.index.to_frame(index=False, name="ds").assign(y=values))
    settings = Settings.of("fitted", ["ds", "y"], options)
    return settings.engine_options().series(Rows(frame, settings).columns)


def _on_its_calendar(
    y: Any, history: Floats, options: dict[str, Any], *, has_drivers: bool
) -> _Dated:
    """Returns the values in order of time, with NaN in any gap."""
    Settings.of("fitted", ["ds", "y"], options)  # a wrong option is an error, and no warning
    try:
        values, seasons, calendar = _by_period(y, history, options)
    except ValueError as error:
        warn(f"the dates of y imply no seasons, so it is fitted without one; give season. {error}")
        return history, [], _core.Calendar()
    # The engine ends a history at its last value.
    ordered = history[y.index.argsort()]
    trailing = len(ordered) - len(np.trim_zeros(~np.isnan(ordered), "b"))
    gaps = len(values) + trailing - len(history)
    if gaps <= 0 and y.index.is_monotonic_increasing:
        return history, seasons, calendar
    if has_drivers:
        warn(
            "y lacks some periods or is not in order of time, so beside regressors its rows are "
            "taken as they stand, without a season"
        )
        return history, [], _core.Calendar()
    if gaps > 0:
        warn(f"y has no row for {gaps} of its periods; each is taken as missing")
    values = np.append(values, np.full(trailing, np.nan))
    return values, seasons, calendar


@takes_options("method")
def fit(
    y: ArrayLike,
    season: float | Sequence[float] | None = None,
    *,
    regressors: ArrayLike | None = None,
    sold_out: ArrayLike | None = None,
    **options: Any,
) -> Forecaster:
    """Fits a method to one history, in which NaN is a missing value.

    A pandas Series with dates as its index implies its seasons, and `auto` also looks for the
    effects of its calendar. Any other history has no season unless `season` is given.

    `regressors` has a column for each driver, and a row for each period of y and of the future.
    `sold_out` marks the values of y that were limited by stock, and are a lower bound on demand.
    """
    history, drivers = _series(y), _drivers(regressors)
    marks = _marks(sold_out, len(history))
    calendar = _core.Calendar()
    if season is None and _is_dated(y):
        given = history
        history, seasons, calendar = _on_its_calendar(y, given, options, has_drivers=bool(drivers))
        season = seasons or None
        if marks and history is not given:  # the marks move to their periods as the values did
            moved = _by_period(y, np.where(np.isnan(given), np.nan, marks), options)[0]
            marks = (moved > 0).tolist() + [False] * (len(history) - len(moved))
    elif _is_dated(y) and not y.index.is_monotonic_increasing:  # type: ignore[union-attr]
        warn("the dates of y are not in order, and its rows are taken as they stand; sort it")
    texts = as_texts(options if season is None else {"season": season, **options}, "method")
    chosen = _core.Options.of("forecast", texts, {})
    if drivers and len(drivers[0]) < len(history):
        raise ValueError(f"regressors has {len(drivers[0])} rows, but y has {len(history)}")
    if _core.is_mostly_sold_out(history, marks):
        warn(
            "y sold out in nearly all periods, or in all the latest ones, so the demand beyond the "
            "sales is only a guess"
        )
    return Forecaster(_core.Forecaster.fit(history, drivers, chosen, marks, calendar))
