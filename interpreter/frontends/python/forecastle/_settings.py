"""What forecast and backtest were asked to do."""

import operator
from dataclasses import dataclass

from forecastle import _core

MOST_PERIODS = 1_000_000


def require_count(name: str, value: int | None) -> None:
    if value is not None and not 1 <= operator.index(value) <= MOST_PERIODS:
        raise ValueError(f"{name} is {value}, but it must be from 1 to {MOST_PERIODS}")


def require_level(level: float) -> None:
    if not 1 <= level < 100:
        raise ValueError(f"level is {level}, but it takes percentages from 1 to below 100")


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
        for level in self.levels:
            require_level(level)
        self.engine_method()

    def engine_method(self) -> _core.Method:
        flags = self.thorough, self.skip_leading_zeros, self.allow_negative
        return _core.Method.of(self.method, 1, self.model, *flags)

    @property
    def columns(self) -> list[str]:
        return [*self.keys, self.time_col, self.target_col]
