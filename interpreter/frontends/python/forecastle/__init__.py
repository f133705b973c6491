"""Forecasts time series, and plans on the forecasts."""

from forecastle._batches import backtest, effects, forecast
from forecastle._core import version as __version__
from forecastle._errors import Cancelled, Diagnostic, Error, ForecastleWarning
from forecastle._forecaster import Forecaster, fit
from forecastle._model import Model
from forecastle._procedures import call

__all__ = [
    "Cancelled",
    "Diagnostic",
    "Error",
    "Forecaster",
    "ForecastleWarning",
    "Model",
    "__version__",
    "backtest",
    "call",
    "effects",
    "fit",
    "forecast",
]
