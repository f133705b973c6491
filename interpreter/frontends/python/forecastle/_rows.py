"""Hands a frame's rows to the engine, and turns its result into a frame."""

from typing import Any

import narwhals as nw

from forecastle import _columns, _side_tables
from forecastle._columns import Frame, Keys, Times
from forecastle._errors import Error, emit
from forecastle._settings import Settings

# How often neighbours lie each distance apart, and the time of the last value.
Survey = tuple[dict[int, int], int | None]


class Rows:
    """A frame, or a part of one that holds whole series, as the engine's columns."""

    def __init__(self, frame: Frame, settings: Settings, times: Times | None = None) -> None:
        self.settings = settings
        self.backend = frame.implementation
        self.keys = [Keys(frame[name]) for name in settings.keys]
        distinct, codes = _columns.factorize(frame[settings.time_col])
        self.times = times or Times(distinct)
        self.columns = [key.column for key in self.keys]
        self.columns += [
            self.times.encode(distinct, codes),
            _columns.numbers(frame[settings.target_col]),
            *(_side_tables.driver(frame[name]) for name in settings.regressors),
            *(_side_tables.with_blanks(frame[name]) for name in settings.attributes),
        ]

    def survey(self) -> Survey:
        return self.settings.engine_options().survey(self.columns, self.times.labels)

    def run(self, survey: Survey | None = None) -> Any:
        """With the `survey` of the whole table, gives None where no series succeeds."""
        settings = self.settings
        whole = None if survey is None else (self.times.labels, survey)
        events = settings.events
        if settings.holidays is not None:
            horizon = int(float(settings.options.get("horizon", 0)))
            events = _side_tables.with_holidays(
                events, settings.holidays, self.times.labels, horizon
            )
        tables = [self.columns, *map(_side_tables.columns_of, (settings.future, events))]
        columns, diagnostics = settings.engine_options().run(tables, settings.threads or 0, whole)
        if not columns and whole is None:
            raise Error(diagnostics[-10:])
        emit(diagnostics)
        if not columns:
            return None
        # A total's keys are text, whatever the series' were.
        restorers: dict[int, Keys | Times] = (
            {} if settings.hierarchy else dict(enumerate(self.keys))
        )
        if settings.task == "forecast":
            restorers[len(settings.result_keys)] = self.times
        result: dict[str, nw.Series[Any]] = {}
        for k, column in enumerate(columns):
            is_own = k in restorers
            if column.name in result:
                raise ValueError(f"the result would have two columns called {column.name!r}")
            result[column.name] = (
                restorers[k].restore(column) if is_own else _columns.to_series(column, self.backend)
            )
        return _columns.frame_of(result)
