"""Hands a frame's rows to the engine, and turns its result into a frame."""

from typing import Any

import narwhals as nw

from forecastle import _columns
from forecastle._columns import Frame, Keys, Times
from forecastle._errors import Error, emit
from forecastle._settings import Settings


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
        ]

    def distances(self) -> dict[int, int]:
        return self.settings.engine_options().survey(self.columns, self.times.labels)

    def run(self, distances: dict[int, int] | None = None) -> Any:
        """With the `distances` of the whole table, gives None where no series succeeds."""
        settings = self.settings
        whole = None if distances is None else (self.times.labels, distances)
        columns, diagnostics = settings.engine_options().run(
            self.columns, settings.threads or 0, whole
        )
        if not columns and whole is None:
            raise Error(diagnostics[-10:])
        emit(diagnostics)
        if not columns:
            return None
        restorers: list[Keys | Times] = [*self.keys]
        if not settings.is_backtest:
            restorers.append(self.times)
        result: dict[str, nw.Series[Any]] = {}
        for k, column in enumerate(columns):
            is_own = k < len(restorers)
            if column.name in result:
                raise ValueError(f"the result would have two columns called {column.name!r}")
            result[column.name] = (
                restorers[k].restore(column) if is_own else _columns.to_series(column, self.backend)
            )
        return _columns.frame_of(result)
