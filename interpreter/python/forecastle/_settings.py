"""What forecast and backtest were asked to do, on the rows of one frame."""

import operator
from dataclasses import dataclass
from typing import Any

import narwhals as nw

from forecastle import _columns, _core
from forecastle._columns import Frame, Keys, Times
from forecastle._errors import Error, tell

MOST_PERIODS = 1_000_000
SCORES = ("mad", "mse", "mape", "smape", "mase", "bias", "coverage")


def require_count(name: str, value: int | None) -> None:
    if value is not None and not 1 <= operator.index(value) <= MOST_PERIODS:
        raise ValueError(f"{name} is {value}, but it must be from 1 to {MOST_PERIODS}")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The engine reads these by name. `windows` is None for a forecast."""

    horizon: int
    windows: int | None
    levels: list[float]
    keys: list[str]
    time_col: str = "ds"
    target_col: str = "y"
    season: int | None = None
    method: str = "auto"
    model: str | None = None
    thorough: bool = False
    skip_leading_zeros: bool = False
    allow_negative: bool = False
    period: str | None = None
    absent: float | None = None
    aggregate: str | None = None
    date_format: str | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        for name in ("horizon", "windows", "season", "threads"):
            require_count(name, getattr(self, name))
        if not all(1 <= level < 100 for level in self.levels):
            raise ValueError(
                f"level is {self.levels}, but it takes percentages from 1 to below 100"
            )
        self.engine_method()

    def engine_method(self) -> _core.Method:
        flags = self.thorough, self.skip_leading_zeros, self.allow_negative
        return _core.Method.of(self.method, 1, self.model, *flags)

    @property
    def columns(self) -> list[str]:
        return [*self.keys, self.time_col, self.target_col]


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
        return _core.survey(self.columns, self.settings, self.times.labels)

    def run(self, distances: dict[int, int] | None = None) -> Any:
        """With the `distances` of the whole table, gives None where no series succeeds."""
        settings = self.settings
        whole = None if distances is None else (self.times.labels, distances)
        columns, diagnostics = _core.run_batch(
            self.columns, settings, settings.engine_method(), whole
        )
        if not columns and whole is None:
            raise Error(diagnostics[-10:])
        tell(diagnostics)
        if not columns:
            return None
        restorers: list[Keys | Times] = [*self.keys]
        if settings.windows is None:
            restorers.append(self.times)
        result: dict[str, nw.Series[Any]] = {}
        for k, column in enumerate(columns):
            is_own = k < len(restorers)
            if column.name in result:
                raise ValueError(f"the result would have two columns called {column.name!r}")
            result[column.name] = (
                restorers[k].restore(column) if is_own else _columns.plain(column, self.backend)
            )
        return _columns.frame_of(result)
