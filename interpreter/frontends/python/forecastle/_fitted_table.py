"""A whole table's fitted models, which forecast on demand and are updated with new rows."""

import json
from dataclasses import fields, replace
from typing import Any, Literal, Self

import numpy as np

from forecastle import _core
from forecastle._batches import Levels
from forecastle._columns import Frame, eager, is_dask
from forecastle._history import kept_columns, with_new_rows
from forecastle._options import as_texts, takes_options
from forecastle._plot import plot
from forecastle._report import Report
from forecastle._rows import Rows
from forecastle._settings import TABLE_ARGUMENTS, Settings, Task
from forecastle._side_tables import event_cells
from forecastle._stored_frame import restore_frame, store_frame

PICKLE_VERSION = 2
Keeps = Literal["models", "report"] | None


class FittedTable:
    """The result of `fit_table`: a model for each series, with the history. It can be pickled."""

    def __init__(self, history: Frame, settings: Settings, partitions: int) -> None:
        self._settings = settings
        self._partitions = partitions  # the number in the original Dask frame, or 0
        self._models: dict[str, _core.FittedTable] = {}
        self._is_updated = False
        # The horizon and the options of the latest forecast, whose report a notebook shows.
        self._latest: tuple[int, dict[str, Any]] = (0, {})
        self._fit_or_update(history)

    def _run(
        self, history: Frame, settings: Settings, keeps: Keeps = None, refits: bool = False
    ) -> tuple[Any, dict[str, _core.Run]]:
        def prepare(method: str, run: _core.Run) -> None:
            if self._models and not refits:
                run.resume_from(self._models[method])
            if keeps == "models":
                run.keep_models()
            if keeps == "report":
                run.keep_report(settings.title)

        known = next(iter(self._models.values())).drivers() if self._models else None
        rows = Rows(history, settings)
        return rows.run(prepare, known_events=known), rows.runs

    def _fit_or_update(self, history: Frame) -> None:
        # Reconciliation depends on the horizon, so a hierarchy is fitted again for each forecast.
        keeps: Keeps = None if self._settings.hierarchy else "models"
        _, runs = self._run(history, self._settings, keeps)
        self._models = {method: run.take_models() for method, run in runs.items() if keeps}
        self._history = history

    def _settings_for(
        self, task: Task, future: Any = None, events: Any = None, **options: Any
    ) -> Settings:
        if fixed := {"pool", *TABLE_ARGUMENTS} & options.keys():
            raise TypeError(f"give {', '.join(sorted(fixed))} to fit_table")
        own = self._settings
        return replace(
            own,
            task=task,
            options=own.options | as_texts(options, "task", "forecast"),
            future=own.future if future is None else eager(future, "future").to_native(),
            events=own.events if events is None else event_cells(events),
        )

    def _as_given(self, result: Any) -> Any:
        if not self._partitions:
            return result
        import dask.dataframe as dd

        return dd.from_pandas(result, npartitions=self._partitions)

    @takes_options("forecast")
    def forecast(
        self,
        horizon: int,
        *,
        level: Levels = 95,
        quantiles: Levels = None,
        future: Any = None,
        events: Any = None,
        **options: Any,
    ) -> Any:
        """Forecasts from the fitted models, with the same result columns as forecastle.forecast.

        `future` and `events` replace those that were given to `fit_table`.
        """
        given = {"level": level, "quantiles": quantiles, "future": future, "events": events}
        settings = self._settings_for("forecast", horizon=horizon, **given, **options)
        result, _ = self._run(self._history, settings)
        self._latest = horizon, given
        return self._as_given(result)

    def fitted(self) -> Any:
        """The one-step forecasts over the history, including the periods that `update` added."""
        return self._as_given(self._run(self._history, self._settings)[0])

    def update(self, df: Any) -> Self:
        """Updates each series' model with the rows after its last value, without a refit.

        A series is fitted only if it is new, if it was fitted to a short history that has since
        grown by half, or if late rows were added to a period that its model has seen.

        `df` may hold just the latest rows, or the whole history. An error changes nothing.
        """
        frame = eager(df)
        self._settings.require_columns(frame.columns)
        if len(frame):
            history, has_future_rows = with_new_rows(self._history, frame, self._settings)
            self._fit_or_update(history)
            if has_future_rows:  # those rows are a newer plan for the drivers than `future` was
                self._settings = replace(self._settings, future=None)
            self._is_updated = True
            self._latest = (0, {})
        return self

    @takes_options()
    def report(self, horizon: int, *, method: str | None = None, **options: Any) -> Report:
        """The report of one method, by default the first. It takes the options of `forecast`."""
        task: Task = "forecast" if horizon else "fitted"
        choices = self._settings_for(task, horizon=horizon or None, **options).by_method()
        method = method or next(iter(choices))
        if method not in choices:
            raise ValueError(f"the table has no method {method!r}, but has {', '.join(choices)}")
        # Stored models lack the cleaned values and the drivers' contributions. Until the first
        # update, a refit gives the same models together with those.
        _, runs = self._run(self._history, choices[method], "report", refits=not self._is_updated)
        return Report(runs[method].html())

    def plot(self, horizon: int, *, ids: Any = None, most: int = 8, **options: Any) -> Any:
        """Draws the history and the forecasts like forecastle.plot, with `forecast`'s options."""
        own = self._settings
        history = (
            self.fitted() if own.hierarchy or "period" in own.options else self._history.to_native()
        )
        columns: dict[str, Any] = {
            "id_col": own.result_keys,
            "time_col": own.time_col,
            "target_col": own.target_col,
        }
        return plot(history, self.forecast(horizon, **options), ids=ids, most=most, **columns)

    def __repr__(self) -> str:
        methods = ", ".join(self._settings.by_method())
        return f"<FittedTable of {len(self._history)} rows, by {methods}>"

    def _repr_html_(self) -> str:
        horizon, options = self._latest
        return self.report(horizon, **options)._repr_html_()

    def __getstate__(self) -> dict[str, Any]:
        settings = {one.name: getattr(self._settings, one.name) for one in fields(Settings)}
        if settings["future"] is not None:
            settings["future"] = store_frame(eager(settings["future"]))
        return {
            "version": PICKLE_VERSION,
            "history": store_frame(self._history),
            "settings": settings,
            "models": {method: models.text() for method, models in self._models.items()},
            "partitions": self._partitions,
            "is_updated": self._is_updated,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise ValueError("this fitted table is from a later release")
        history, future, texts = state["history"], state["settings"]["future"], state["models"]
        if state["version"] == 1:  # it holds the frames themselves, and the models as tuples
            texts = {method: _text_from_version_1(*stored) for method, stored in texts.items()}
        else:
            history, future = restore_frame(history), future and restore_frame(future)
        self._history = eager(history)
        self._settings = Settings(**state["settings"] | {"future": future})
        self._models = {method: _core.FittedTable.from_text(text) for method, text in texts.items()}
        self._partitions = state["partitions"]
        self._is_updated = state["is_updated"]
        self._latest = (0, {})


def _text_from_version_1(schema: tuple[Any, ...], models: list[tuple[Any, ...]]) -> str:
    """Converts one method's models from a pickle of version 1 to the engine's stored form."""

    def member(value: Any) -> Any:
        is_numbers = isinstance(value, bytes)
        return " ".join(map(repr, np.frombuffer(value, "<f8").tolist())) if is_numbers else value

    schema_names = ("keys", "value", "frequency", "periods", "drivers")
    model_names = ("keys", "last", "model", "latest", "fit_periods", "periods", "fitted")
    lines = [
        {
            "format": "forecastle models",
            "version": 1,
            **dict(zip(schema_names, schema, strict=True)),
        },
        *(dict(zip(model_names, map(member, model), strict=True)) for model in models),
        {"count": len(models)},
    ]
    return "\n".join(map(json.dumps, lines))


FittedTable.__module__ = "forecastle"  # the name that pickles hold


@takes_options(
    "method", "rows", others={**TABLE_ARGUMENTS, "pool": "Let all series learn from each other"}
)
def fit_table(df: Any, **options: Any) -> FittedTable:
    """Fits a method, or each of a list, to every series of a frame, and keeps the models.

    A Dask frame is collected into this process.
    """
    if ahead := {"horizon", "level", "quantiles"} & options.keys():
        raise TypeError(f"give {', '.join(sorted(ahead))} to the fitted table's forecast")
    frame = eager(df)
    settings = Settings.of("fitted", frame.columns, options)
    return FittedTable(
        kept_columns(frame, settings), settings, df.npartitions if is_dask(df) else 0
    )
