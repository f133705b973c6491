"""Derives the functions' keyword arguments and their help from the engine's list of options."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from forecastle import _core

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])


class Option(NamedTuple):
    name: str
    topic: str
    is_flag: bool
    help: str
    method: str = ""  # the only method that accepts it, if there is just one


OPTIONS = {row[0]: Option(*row) for row in _core.Options.describe()}

STATSFORECAST_WORDS = {
    "h": "use horizon",
    "freq": 'leave it out, as the dates give it; period="month" sums transactions into months',
    "season_length": "use season, or leave it out, as the dates imply it",
    "models": 'use method, as in method=["auto", "ets"]',
    "n_windows": "use windows",
    "step_size": "use step",
    "X_df": "use future, and name its drivers with regressors",
    "n_jobs": "use threads",
    "fitted": "forecastle.fitted gives the fitted values",
    "verbose": "use progress",
}


def as_texts(given: Mapping[str, Any], *topics: str) -> dict[str, str]:
    """Converts values to text as on the command line. None leaves an option at its default."""
    known = [option.name for option in OPTIONS.values() if option.topic in topics]
    texts = {}
    for name, value in given.items():
        if name not in known:
            raise TypeError(f"there is no option {name!r}; there are {', '.join(known)}")
        if value is None and name == "level":  # as in statsforecast, that asks for no intervals
            texts[name] = ""
        if value is None:
            continue
        if OPTIONS[name].is_flag:
            texts[name] = "1" if value else "0"
        else:
            items = np.atleast_1d(value).tolist()
            texts[name] = ",".join(str(int(x) if isinstance(x, bool) else x) for x in items)
    return texts


def takes_options(
    *topics: str, others: Mapping[str, str] | None = None
) -> Callable[[FunctionT], FunctionT]:
    """Spells out a function's **options in its signature and its help.

    The wrapper also recognises statsforecast's argument names, such as `h`, and suggests ours.
    Python itself would only say that `horizon` is missing.
    """

    def describe(function: FunctionT) -> FunctionT:
        @functools.wraps(function)
        def checked(*positional: Any, **named: Any) -> Any:
            hints = [
                f"there is no option {word!r}: {ours}"
                for word, ours in STATSFORECAST_WORDS.items()
                if word in named
            ]
            if hints:
                raise TypeError("\n".join(hints))
            return function(*positional, **named)

        signature = inspect.signature(function)
        parameters = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        lines = []
        own = [option for option in OPTIONS.values() if option.topic in topics]
        for option in own + [
            Option(name, "", False, text) for name, text in (others or {}).items()
        ]:
            lines.append(f"{option.name}: {option.help}.")
            if option.name not in signature.parameters:
                kind, usual = inspect.Parameter.KEYWORD_ONLY, False if option.is_flag else None
                parameters.append(inspect.Parameter(option.name, kind, default=usual))
        checked.__dict__["__signature__"] = signature.replace(parameters=parameters)
        checked.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", *lines])
        return cast("FunctionT", checked)

    return describe
