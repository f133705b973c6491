"""What forecast and backtest were asked to do."""

import operator
from dataclasses import dataclass
from typing import Literal

from forecastle import _core
from forecastle._side_tables import Cells, require_country

MOST_PERIODS = 1_000_000


def require_count(name: str, value: int | None) -> None:
    if value is not None and not 1 <= operator.index(value) <= MOST_PERIODS:
        raise ValueError(f"{name} is {value}, but it must be from 1 to {MOST_PERIODS}")


def require_level(level: float) -> None:
    if not 1 <= level < 100:
        raise ValueError(f"level is {level}, but it takes percentages from 1 to below 100")


def nested_columns(hierarchy: list[str]) -> list[str]:
    return [name.strip() for nesting in hierarchy for name in nesting.split("/")]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Plain values, so that Dask can send them to its workers."""

    task: Literal["forecast", "backtest", "effects"]
    options: dict[str, str]
    keys: list[str]
    time_col: str
    target_col: str
    threads: int | None
    regressors: list[str]
    hierarchy: list[str]
    pool_by: str | None
    replaces: str | None
    future: Cells
    events: Cells
    holidays: str | None
    others: list[str]  # the frame's columns without a role

    def __post_init__(self) -> None:
        require_count("threads", self.threads)
        if self.future and not self.regressors:
            raise ValueError("future needs regressors, to say which of its columns to use")
        if self.holidays is not None:
            require_country(self.holidays)
        self.engine_options()

    def engine_options(self) -> _core.Options:
        roles = {
            "keys": self.keys,
            "time": [self.time_col],
            "value": [self.target_col],
            "regressors": self.regressors,
            "hierarchies": self.hierarchy,
            "pool": [self.pool_by] if self.pool_by else [],
            "predecessor": [self.replaces] if self.replaces else [],
            "others": self.others,
        }
        texts = {role: [str(name) for name in names] for role, names in roles.items()}
        return _core.Options.of(self.task, self.options, texts)

    @property
    def attributes(self) -> list[str]:
        """The columns that group the series, and are no keys."""
        return [name for name in (self.pool_by, self.replaces) if name and name not in self.keys]

    @property
    def columns(self) -> list[str]:
        return [*self.keys, self.time_col, self.target_col, *self.regressors, *self.attributes]

    @property
    def result_keys(self) -> list[str]:
        return nested_columns(self.hierarchy) or self.keys
