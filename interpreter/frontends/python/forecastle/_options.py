"""Keyword arguments, from the engine's one list of options."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from forecastle import _core

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])


class Option(NamedTuple):
    name: str
    topic: str
    is_flag: bool
    help: str


OPTIONS = {row[0]: Option(*row) for row in _core.Options.describe()}


def as_texts(given: Mapping[str, Any], *topics: str) -> dict[str, str]:
    """The values as the command would get them. None leaves an option at its default."""
    known = [option.name for option in OPTIONS.values() if option.topic in topics]
    texts = {}
    for name, value in given.items():
        if name not in known:
            raise TypeError(f"there is no option {name!r}; there are {', '.join(known)}")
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
    """Spells out a function's **options in its signature and its help."""

    def describe(function: FunctionT) -> FunctionT:
        signature = inspect.signature(function)
        *parameters, _ = signature.parameters.values()
        lines = []
        own = [option for option in OPTIONS.values() if option.topic in topics]
        for option in own + [
            Option(name, "", False, text) for name, text in (others or {}).items()
        ]:
            lines.append(f"{option.name}: {option.help}.")
            if option.name not in signature.parameters:
                kind, usual = inspect.Parameter.KEYWORD_ONLY, False if option.is_flag else None
                parameters.append(inspect.Parameter(option.name, kind, default=usual))
        function.__dict__["__signature__"] = signature.replace(parameters=parameters)
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", *lines])
        return function

    return describe
