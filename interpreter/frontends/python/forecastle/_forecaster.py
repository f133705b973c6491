"""One series: fit it, and ask about its future."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from forecastle import _core
from forecastle._options import as_texts, takes_options
from forecastle._settings import require_count, require_level

Floats = NDArray[np.float64]


def _series(values: ArrayLike) -> Floats:
    array = np.ascontiguousarray(values, dtype=np.float64)
    if array.ndim != 1:
        raise ValueError(f"a series has one dimension, but this has the shape {array.shape}")
    return array


def _drivers(regressors: ArrayLike | None) -> list[list[float]]:
    """From a row for each period and a column for each driver."""
    if regressors is None:
        return []
    array = np.asarray(regressors, dtype=np.float64)
    if array.ndim not in (1, 2):
        raise ValueError(f"regressors needs a row for each period, but has the shape {array.shape}")
    columns: list[list[float]] = np.atleast_2d(array.T).tolist()
    return columns


class Forecaster:
    """A fitted model, from `fit`. It pickles as the versioned table that a model would store."""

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
        """As in "50% Theta + 50% ETS(M,Ad,M)"."""
        return self._fitted.name()

    def set_regressors(self, future: ArrayLike) -> None:
        """The drivers from the next period on, for all that is to be taken in or forecast."""
        self._fitted.set_drivers(_drivers(future))

    def update(self, values: ArrayLike) -> Floats:
        """Takes in new observations without a refit, and returns the one-step forecast of each."""
        return self._fitted.update(_series(values))

    def forecast(self, horizon: int) -> Floats:
        require_count("horizon", horizon)
        return self._fitted.forecast(horizon)

    def interval(self, horizon: int, level: float = 95) -> tuple[Floats, Floats]:
        """The lower and the upper ends."""
        require_count("horizon", horizon)
        require_level(level)
        return self._fitted.interval(horizon, level)

    def quantiles(self, horizon: int, probability: float) -> Floats:
        require_count("horizon", horizon)
        return self._fitted.quantiles(horizon, probability)

    def total_quantile(self, lead_time: int, probability: float, seed: int = 1) -> float:
        """What the total over the next `lead_time` periods stays below, with that chance."""
        require_count("lead_time", lead_time)
        return self._fitted.total_quantile(lead_time, probability, seed)

    def paths(self, horizon: int, count: int, seed: int = 1) -> Floats:
        """Possible futures, one in each row."""
        require_count("horizon", horizon)
        require_count("count", count)
        return self._fitted.paths(horizon, count, seed).reshape(count, horizon)


Forecaster.__module__ = "forecastle"  # the name that pickles hold


@takes_options("method")
def fit(
    y: ArrayLike,
    season: float | Sequence[float] = 1,
    *,
    regressors: ArrayLike | None = None,
    **options: Any,
) -> Forecaster:
    """Fits a method to one history, in which NaN is a missing value.

    `regressors` has a column for each driver, and a row for each period of y and of the future.
    """
    chosen = _core.Options.of("forecast", as_texts({"season": season, **options}, "method"), {})
    history, drivers = _series(y), _drivers(regressors)
    if drivers and len(drivers[0]) < len(history):
        raise ValueError(f"regressors has {len(drivers[0])} rows, but y has {len(history)}")
    return Forecaster(_core.Forecaster.fit(history, drivers, chosen))
