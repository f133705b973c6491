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
    """Plain values, so that Dask can send them to its workers."""

    is_backtest: bool
    options: dict[str, str]
    keys: list[str]
    time_col: str
    target_col: str
    threads: int | None

    def __post_init__(self) -> None:
        require_count("threads", self.threads)
        self.engine_options()

    def engine_options(self) -> _core.Options:
        return _core.Options.of(self.is_backtest, self.options)

    @property
    def columns(self) -> list[str]:
        return [*self.keys, self.time_col, self.target_col]
