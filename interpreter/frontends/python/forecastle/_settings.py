"""The arguments of a function on a frame, checked and collected in one object."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from forecastle import _core
from forecastle._columns import eager
from forecastle._options import OPTIONS, as_texts
from forecastle._side_tables import event_cells, require_country

Task = Literal["forecast", "backtest", "effects", "fitted", "explain"]
Names = str | Sequence[str] | None

MOST_PERIODS = 1_000_000

# The arguments that Python handles itself, with their help. The engine describes all the others.
TABLE_ARGUMENTS = {
    "id_col": "The column or the columns that identify a series (default: unique_id)",
    "time_col": "The column of dates or period numbers (default: ds)",
    "target_col": "The column to forecast (default: y)",
    "regressors": "The columns of drivers, such as prices and promotions",
    "future": "A frame with the drivers' values in future periods, if df has no rows for them",
    "events": "A frame of holidays and campaigns, each with a name and a date",
    "holidays": 'The public holidays of a country, such as "US", or of a part, such as "DE-BY"',
    "pool_by": "The column of the groups whose series learn from each other",
    "replaces": "The column that names a series' predecessor, whose history it inherits",
    "hierarchy": 'Also forecast totals, and reconcile them, as in ["state/zone", "purpose"]',
    "sold_out": "The column that marks periods whose sales were limited by stock (1, yes or True)",
    "threads": "Use at most this many threads (default: all cores)",
    "progress": "Whether long work shows its progress (default: in a terminal or a notebook)",
}


def require_count(name: str, value: int | None) -> None:
    if value is not None and not 1 <= operator.index(value) <= MOST_PERIODS:
        raise ValueError(f"{name} is {value}, but it must be from 1 to {MOST_PERIODS}")


def require_level(level: float) -> None:
    if not 1 <= level < 100:
        raise ValueError(f"level is {level}, but it takes percentages from 1 to below 100")


def listed(names: Names) -> list[str]:
    return [] if names is None else [names] if isinstance(names, str) else list(names)


def nested_columns(hierarchy: list[str]) -> list[str]:
    return [name.strip() for nesting in hierarchy for name in nesting.split("/")]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The fields are plain values, so that Dask can send them to its workers."""

    task: Task
    options: dict[str, str]
    keys: list[str]
    time_col: str
    target_col: str
    threads: int | None
    regressors: list[str]
    hierarchy: list[str]
    pool_by: str | None
    replaces: str | None
    future: Any  # a pandas or polars frame, or None
    events: dict[str, list[str]]
    holidays: str | None
    others: list[str]  # the frame's columns without a role
    methods: list[str] | None  # set if `method` was a list; each then gets its own columns
    progress: bool | None
    sold_out: str | None = None  # the pickles of release 0.2 lack it

    @classmethod
    def of(cls, task: Task, names: list[str], arguments: Mapping[str, Any]) -> Self:
        """Checks the arguments of a call on a frame whose columns are `names`."""
        options = dict(arguments)
        given = {name: options.pop(name, None) for name in TABLE_ARGUMENTS}
        is_list = not isinstance(options.get("method"), str | None)
        methods = list(dict.fromkeys(options.pop("method"))) if is_list else None
        if methods is not None and not (methods and all(isinstance(one, str) for one in methods)):
            raise TypeError('method takes a name or a list of names, such as ["auto", "ets"]')
        texts = as_texts(options, "task", task, "method", "rows")
        time_col = "ds" if given["time_col"] is None else given["time_col"]
        target_col = "y" if given["target_col"] is None else given["target_col"]
        regressors, hierarchy = listed(given["regressors"]), listed(given["hierarchy"])
        nested = nested_columns(hierarchy)
        id_col = given["id_col"]
        if id_col is None:  # a frame of just the time and the values is one series
            known = 2 + len(regressors) + (given["sold_out"] is not None)
            has_id = "unique_id" in names if nested else len(names) > known
            id_col = ["unique_id"] if has_id else []
        keys = [] if texts.get("total") == "1" else list(dict.fromkeys([*listed(id_col), *nested]))
        used = {*keys, time_col, target_col, *regressors, given["pool_by"], given["replaces"]}
        used.add(given["sold_out"])
        settings = cls(
            task=task,
            options=texts,
            keys=keys,
            time_col=time_col,
            target_col=target_col,
            regressors=regressors,
            hierarchy=hierarchy,
            future=None
            if given["future"] is None
            else eager(given["future"], "future").to_native(),
            events=event_cells(given["events"]),
            others=[name for name in names if name not in used],
            methods=methods,
            **{
                name: given[name]
                for name in ("threads", "pool_by", "replaces", "holidays", "progress", "sold_out")
            },
        )
        settings.require_columns(names)
        return settings

    def require_columns(self, names: list[str]) -> None:
        for name in self.columns:
            if name not in names:
                raise ValueError(
                    f"the frame has no column {name!r}, but has {', '.join(map(repr, names))}; "
                    + (
                        "it is one of the regressors"
                        if name in self.regressors
                        else "sold_out names it"
                        if name == self.sold_out
                        else "name the columns with id_col, time_col and target_col"
                    )
                )

    def by_method(self) -> dict[str, Self]:
        """Gives each method its own settings, without the options of the other listed methods.

        An option for a method that is not listed stays, so that the engine refuses it.
        """
        if self.methods is None:
            return {self.options.get("method", "auto"): self}
        found = {}
        for method in self.methods:
            others = set(self.methods) - {method}
            own = {
                name: text
                for name, text in self.options.items()
                if OPTIONS[name].method not in others
            }
            found[method] = replace(self, options=own | {"method": method}, methods=None)
        return found

    def __post_init__(self) -> None:
        require_count("threads", self.threads)
        if not isinstance(self.sold_out, str | None):
            raise TypeError("for a frame, sold_out takes the name of a column")
        if self.sold_out in (*self.keys, self.time_col, self.target_col, *self.regressors):
            raise ValueError(f"sold_out: the column {self.sold_out!r} has another role already")
        if self.future is not None and not self.regressors:
            raise ValueError("future needs regressors, to say which of its columns to use")
        if self.holidays is not None:
            require_country(self.holidays)
        for one in self.by_method().values():
            one.engine_options()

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
            "sold_out": listed(self.sold_out),
        }
        texts = {role: [str(name) for name in names] for role, names in roles.items()}
        return _core.Options.of(self.task, self.options, texts)

    @property
    def title(self) -> str:
        """The title of the report."""
        return f"{'Backtest' if self.task == 'backtest' else 'Forecast'} of {self.target_col}"

    @property
    def attributes(self) -> list[str]:
        """The columns of labels that are not keys."""
        names = (self.pool_by, self.replaces, self.sold_out)
        return [name for name in names if name and name not in self.keys]

    @property
    def columns(self) -> list[str]:
        return [*self.keys, self.time_col, self.target_col, *self.regressors, *self.attributes]

    @property
    def result_keys(self) -> list[str]:
        return nested_columns(self.hierarchy) or self.keys

    @property
    def result_times(self) -> list[str]:
        """The columns of times, which follow the keys."""
        if self.options.get("by_cutoff") == "1":
            return [self.time_col, "cutoff"]
        return [] if self.task in ("backtest", "effects") else [self.time_col]
