"""Forecasts time series, and plans on the forecasts."""

from forecastle._batches import backtest, cross_validation, effects, explain, fitted, forecast
from forecastle._core import version as __version__
from forecastle._errors import Cancelled, Diagnostic, Error, ForecastleWarning
from forecastle._fitted_table import FittedTable, fit_table
from forecastle._forecaster import Forecaster, fit
from forecastle._methods import wide
from forecastle._model import Model
from forecastle._plot import plot
from forecastle._procedures import call
from forecastle._python_procedures import Procedure, procedure
from forecastle._report import Report

__all__ = [
    "Cancelled",
    "Diagnostic",
    "Error",
    "FittedTable",
    "Forecaster",
    "ForecastleWarning",
    "Model",
    "Procedure",
    "Report",
    "__version__",
    "backtest",
    "call",
    "cross_validation",
    "effects",
    "explain",
    "fit",
    "fit_table",
    "fitted",
    "forecast",
    "plot",
    "procedure",
    "wide",
]
