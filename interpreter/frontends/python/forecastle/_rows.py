"""Passes a frame's rows to the engine, and turns its result into a frame."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from forecastle import _columns, _core, _side_tables
from forecastle._columns import Frame, Keys, Series
from forecastle._errors import Diagnostic, Error, emit
from forecastle._methods import combined
from forecastle._progress import Progress
from forecastle._settings import Settings
from forecastle._times import Times

# The counts of the distances between consecutive dates of a series, and the date of the last value.
# A partition needs these facts about the whole table to find the table's frequency and end.
Survey = tuple[dict[int, int], int | None]


class Rows:
    """A frame, or a partition that holds whole series, converted to the engine's columns."""

    def __init__(self, frame: Frame, settings: Settings, times: Times | None = None) -> None:
        self.settings = settings
        self.backend = frame.implementation
        self.keys = [Keys(frame[name]) for name in settings.keys]
        distinct, codes = _columns.factorize(frame[settings.time_col])
        self.times = times or Times(distinct, settings.options.get("period"))
        self.columns = [key.column for key in self.keys]
        self.columns += [
            self.times.encode(distinct, codes),
            _columns.numbers(frame[settings.target_col]),
            *(_columns.driver(frame[name]) for name in settings.regressors),
            *(_columns.with_blanks(frame[name]) for name in settings.attributes),
        ]
        self.runs: dict[str, _core.Run] = {}
        """Each method's latest run, which holds its models and its report if they were kept."""

    def survey(self) -> Survey:
        settings = next(iter(self.settings.by_method().values()))
        return settings.engine_options().survey(self.columns, self.times.labels)

    def run(
        self,
        prepare: Callable[[str, _core.Run], None] = lambda *_: None,
        *,
        survey: Survey | None = None,
        known_events: list[str] | None = None,
    ) -> Any:
        """Runs each method, and returns the combined frame. `prepare` gets each run beforehand.

        A partition passes the `survey` of the whole table. If none of its series succeeds, the
        result is then None instead of an error.
        """
        settings = self.settings
        future = _side_tables.future_columns(settings.future, self.times)
        tables = [self.columns, future, self._events(known_events)]
        results = {}
        told: dict[Diagnostic, list[str]] = {}  # the methods that gave each diagnostic
        for method, own in settings.by_method().items():
            run = self.runs[method] = _core.Run(own.engine_options())
            if survey is not None:
                run.set_whole(self.times.labels, survey)
            prepare(method, run)
            with Progress(method, settings.progress if survey is None else False) as progress:
                columns = run.perform(tables, settings.threads or 0, progress.count)
            diagnostics = run.diagnostics()
            if not columns and survey is None:
                raise Error(diagnostics[-10:])
            for one in diagnostics:
                told.setdefault(one, []).append(method)
            if columns:
                results[method] = self._frame_of(columns)
        count = len(self.runs)
        emit(
            [
                one if len(by) >= count else replace(one, text=f"{', '.join(by)}: {one.text}")
                for one, by in told.items()
            ]
        )
        return combined(results, settings) if results else None

    def _events(self, known: list[str] | None) -> list[_core.Column]:
        settings, events = self.settings, self.settings.events
        if settings.holidays is not None:
            horizon = int(float(settings.options.get("horizon", 0)))
            events = _side_tables.with_holidays(
                events, settings.holidays, self.times.labels, horizon, known
            )
        return _side_tables.event_columns(events)

    def _frame_of(self, columns: list[_core.Column]) -> Any:
        settings = self.settings
        # A total's keys are text, whatever the series' were.
        restorers: list[Keys | Times | None] = (
            [None] * len(settings.result_keys) if settings.hierarchy else [*self.keys]
        )
        restorers += [self.times] * len(settings.result_times)
        result: dict[str, Series] = {}
        for k, column in enumerate(columns):
            if column.name in result:
                raise ValueError(f"the result would have two columns called {column.name!r}")
            restorer = restorers[k] if k < len(restorers) else None
            result[column.name] = (
                restorer.restore(column) if restorer else _columns.to_series(column, self.backend)
            )
        return _columns.frame_of(result)
