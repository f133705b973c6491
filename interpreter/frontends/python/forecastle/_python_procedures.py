"""Python functions that a model calls as python::Name."""

import inspect
import threading
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

# The axes of one series' array, such as "t" or "d,t", or the type of a value that all series share.
Shape = str | type[int] | type[float] | type[str]
NUMBER, COUNT, TEXT = range(3)  # the fc_kind of procedure.h


@dataclass(frozen=True)
class Procedure:
    """The result of the decorator `procedure`. It can still be called like the plain function."""

    function: Callable[..., Any]
    name: str
    inputs: Mapping[str, Shape]
    outputs: Mapping[str, str]

    def __call__(self, *positional: Any, **named: Any) -> Any:
        return self.function(*positional, **named)

    @property
    def wants_dates(self) -> bool:
        return "dates" in inspect.signature(self.function).parameters and "dates" not in self.inputs

    def formals(self) -> list[tuple[str, str, int, bool]]:
        kinds: dict[Shape, int] = {int: COUNT, str: TEXT}
        return [
            (
                name,
                shape.replace(" ", "") if isinstance(shape, str) else "",
                kinds.get(shape, NUMBER),
                name in self.outputs,
            )
            for name, shape in [*self.inputs.items(), *self.outputs.items()]
        ]


def procedure(
    inputs: Mapping[str, Shape], outputs: Mapping[str, str], name: str | None = None
) -> Callable[[Callable[..., Any]], Procedure]:
    """Makes a function a procedure, for the `procedures` of a Model.

    The model passes the inputs and then the outputs, in this order. Each has its axes for one
    series, such as "t", "d,t" or "" for a number, and is an array with an axis for the series in
    front. An input of `int`, `float` or `str` is one value for the whole table. The function
    returns the output, or a tuple of them. A parameter `dates` gets the start of each period.
    """
    for key, shape in [*inputs.items(), *outputs.items()]:
        if not isinstance(shape, str) and (key in outputs or shape not in (int, float, str)):
            raise TypeError(f'{key} needs its axes, such as "t"; an input may be int, float or str')
    if both := inputs.keys() & outputs.keys():
        raise ValueError(f"{', '.join(sorted(both))} cannot be an input and an output")

    def describe(function: Callable[..., Any]) -> Procedure:
        found = Procedure(function, name or function.__name__, dict(inputs), dict(outputs))
        try:
            inspect.signature(function).bind(
                **inputs, **({"dates": None} if found.wants_dates else {})
            )
        except TypeError as error:
            raise TypeError(f"{found.name} does not take its inputs by name: {error}") from None
        return found

    return describe


class Calls:
    """Handles one model's calls of one procedure, on the thread that runs the model."""

    def __init__(self, called: Procedure) -> None:
        if not isinstance(called, Procedure):
            raise TypeError(f"{called!r} needs the decorator forecastle.procedure")
        self.called = called
        self.failure: BaseException | None = None
        self.thread: int | None = None  # while a call is under way

    def __call__(self, count: int, arguments: list[Any], starts: list[int] | None) -> str:
        """Calls the function, and returns an error message or "".

        The arrays are views of the engine's memory, and are valid only during this call.
        """
        self.thread = threading.get_ident()
        try:
            self._perform(count, arguments, starts)
        except BaseException as error:
            self.failure = error
            places = [
                one for one in traceback.extract_tb(error.__traceback__) if one.filename != __file__
            ]
            where = f" (at {places[0].filename}, line {places[0].lineno})" if places else ""
            return f"{type(error).__name__}: {error}{where}"
        finally:
            self.thread = None
            arguments.clear()  # a traceback must not keep the engine's memory within reach
        return ""

    def _perform(self, count: int, arguments: list[Any], starts: list[int] | None) -> None:
        called = self.called
        given = {
            name: _input(name, shape, _copied(arguments[k], count))
            for k, (name, shape) in enumerate(called.inputs.items())
        }
        if called.wants_dates:
            given["dates"] = None if starts is None else np.array(starts, dtype="datetime64[s]")
        results = called.function(**given)
        names = list(called.outputs)
        if isinstance(results, Mapping):
            results = tuple(results.get(name) for name in names)
        elif len(names) <= 1:
            results = (results,)[: len(names)]
        if not isinstance(results, tuple) or len(results) != len(names):
            raise TypeError(f"it must return a tuple of {', '.join(names)}")
        for k, (name, result) in enumerate(
            zip(names, results, strict=True), len(given) - called.wants_dates
        ):
            if result is None:
                raise TypeError(f"it returned None for {name}")
            values, shape = np.asarray(result, dtype=np.float64), (count, *arguments[k].shape[1:])
            if values.shape != shape:  # broadcasting would hide a forgotten axis
                raise ValueError(
                    f"it returned the shape {values.shape} for {name}, which has {shape}"
                )
            arguments[k][...] = values


def _copied(argument: Any, count: int) -> Any:
    """Copies an input, so that the user's function may keep or change it."""
    if isinstance(argument, str):
        return argument
    return np.broadcast_to(argument, (count, *argument.shape[1:])).copy()


def _input(name: str, shape: Shape, value: Any) -> Any:
    if isinstance(shape, str) or shape is str:
        return value
    if len(np.unique(value)) > 1:
        raise ValueError(f'{name} differs between the series, so describe it with "" for its axes')
    return shape(value[0])
