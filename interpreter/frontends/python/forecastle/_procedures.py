"""The procedures of docs/procedures.md, on NumPy arrays."""

import functools
import math
import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from forecastle import _core
from forecastle._errors import warn_of_all

Floats = NDArray[np.float64]

# The numbers that procedure.h gives these.
COUNT, TEXT = 1, 2
INPUT, OUTPUT = 0, 1
SERIES_FAILED = 1


class Formal(NamedTuple):
    name: str
    kind: int
    direction: int
    dimensions: list[str]
    fallback: str | None


class Library:
    def __init__(self, file: str | None) -> None:
        self.engine = _core.Libraries()
        if file is not None:
            self.engine.load(file)
        procedures, self.sets = self.engine.signatures()
        self.procedures = {
            name: [Formal(*one) for one in formals] for name, formals in procedures.items()
        }


library_in = functools.cache(Library)


class Call:
    """A procedure trusts the sizes that it is given, so all of them are checked here."""

    def __init__(self, library: Library, formals: list[Formal], given: dict[str, Any]) -> None:
        self.sets = library.sets
        self.formals = formals
        self.sizes: dict[str, int] = {}
        self.arrays: dict[str, Floats] = {}
        self.texts: dict[str, str] = {}
        wanted = []
        for formal in formals:
            value = given.get(formal.name)
            if formal.direction == OUTPUT and (
                value is True or (value is None and formal.fallback is None)
            ):
                wanted.append(formal)
            elif value is not None and (value is not False or formal.direction == INPUT):
                self.take(formal, value)
            elif formal.fallback is None:
                raise TypeError(f"the argument {formal.name} is missing")
            elif formal.direction == INPUT and (formal.fallback or formal.kind == TEXT):
                self.take(
                    formal, formal.fallback if formal.kind == TEXT else float(formal.fallback)
                )
        self.size_sets()
        for formal in wanted:
            self.allocate(formal)

    def take(self, formal: Formal, value: Any) -> None:
        name, rank = formal.name, len(formal.dimensions)
        if formal.kind == TEXT:
            self.texts[name] = str(value) if formal.direction != OUTPUT else ""
            return
        array = np.asarray(value, dtype=np.float64, order="C")
        if formal.direction != INPUT and not (array is value and array.flags.writeable):
            raise TypeError(
                f"{name} is written to, so it must be a writable, contiguous array of float64"
            )
        if array.ndim - rank not in (0, 1):
            raise ValueError(
                f"{name} has the shape {array.shape}, but its axes are {formal.dimensions}, "
                "after an optional one for the series"
            )
        if (
            formal.kind == COUNT
            and formal.direction != OUTPUT
            and not np.all((array >= 0) & (array < 2**31) & (array == np.floor(array)))
        ):
            raise ValueError(f"{name} must be a whole number from 0 to 2^31 - 1")
        axes = ["series", *formal.dimensions][1 + rank - array.ndim :]
        for axis, size in zip(axes, array.shape, strict=True):
            if self.sizes.setdefault(axis, size) != size:
                raise ValueError(
                    f"{name} has {size} along {axis}, but another has {self.sizes[axis]}"
                )
        self.arrays[name] = array

    def size_sets(self) -> None:
        for axis in {
            axis for formal in self.formals for axis in formal.dimensions
        } & self.sets.keys():
            labels, numbered_by = self.sets[axis]
            counts = [self.arrays[numbered_by]] if numbered_by in self.arrays else []
            for formal in self.formals:
                array = self.arrays.get(formal.name)
                if (
                    array is not None
                    and formal.direction != OUTPUT
                    and axis in formal.dimensions
                    and numbered_by in labels
                    and self.sizes[axis] >= len(labels)
                ):
                    place = formal.dimensions.index(axis) - len(formal.dimensions)
                    counts.append(array.take([labels.index(numbered_by)], axis=place))
            size = len(labels) + int(
                max((np.nan_to_num(one).max(initial=0) for one in counts), default=0)
            )
            found = self.sizes.setdefault(axis, size)
            if found < size or (found > size and numbered_by is None):
                raise ValueError(f"the axis {axis} has {found} entries, but needs {size}")

    def allocate(self, formal: Formal) -> None:
        if formal.kind == TEXT:
            self.texts[formal.name] = ""
            return
        if unknown := [axis for axis in formal.dimensions if axis not in self.sizes]:
            raise ValueError(
                f"pass an array for {formal.name}, as nothing else gives the length of {unknown[0]}"
            )
        axes = ["series"] * ("series" in self.sizes) + formal.dimensions
        self.arrays[formal.name] = np.empty([self.sizes[axis] for axis in axes])

    def passed(self, formal: Formal) -> tuple[Floats | None, int, Sequence[int], str | None]:
        array = self.arrays.get(formal.name)
        if array is None:
            return None, 0, [], self.texts.get(formal.name)
        extents = [self.sizes[axis] for axis in formal.dimensions]
        varies = array.ndim > len(extents)
        if formal.direction != INPUT:
            if "series" in self.sizes and not varies:
                raise ValueError(f"{formal.name} is written to, so it needs an axis for the series")
            if any(
                np.may_share_memory(array, other)
                for name, other in self.arrays.items()
                if name != formal.name
            ):
                raise ValueError(
                    f"{formal.name} is written to, so it cannot share memory with another"
                )
        return array, math.prod(extents) if varies else 0, extents, None

    def run(self, library: Library, number: int) -> dict[str, Any]:
        arguments = [self.passed(formal) for formal in self.formals]
        outputs = [
            self.arrays[one.name]
            for one in self.formals
            if one.direction == OUTPUT and one.name in self.arrays
        ]
        for array in outputs:
            array.fill(np.nan)
        count = self.sizes.get("series")
        reports, texts = library.engine.call(number, arguments, 1 if count is None else count)
        messages = []
        for severity, series, position, message in reports:
            places = [f"series {series}"] * (count is not None and series >= 0) + [
                f"position {position}"
            ] * (position >= 0)
            messages.append(message + f" (at {', '.join(places)})" * bool(places))
            if severity > SERIES_FAILED or (severity == SERIES_FAILED and count is None):
                raise ValueError(messages[-1])
            for array in outputs if severity == SERIES_FAILED else []:
                array[series] = np.nan
        warn_of_all(messages)
        results: dict[str, Any] = {}
        for k, formal in enumerate(self.formals):
            if formal.direction != INPUT and formal.name in self.arrays:
                array = self.arrays[formal.name]
                results[formal.name] = array if array.ndim else float(array)
            elif formal.direction != INPUT and formal.name in self.texts:
                found = {series: text for argument, series, text in texts if argument == k}
                results[formal.name] = (
                    found.get(0, "") if count is None else [found.get(s, "") for s in range(count)]
                )
        return results


def call(
    procedure: str, /, *positional: Any, library: str | os.PathLike[str] | None = None, **named: Any
) -> dict[str, Any]:
    """Calls a procedure of forecasting::, or of a `library` file, and gives its outputs by name.

    A contiguous array of float64 is used in place. One more axis in front runs over series. For an
    output, pass an array to fill, or True to get a new one; required outputs may be left out.
    """
    found = library_in(None if library is None else os.path.abspath(library))  # noqa: PTH100
    names = list(found.procedures)
    procedure = procedure.rpartition("::")[2]
    if procedure not in names:
        raise ValueError(f"there is no procedure {procedure!r}; there are {', '.join(names)}")
    formals = found.procedures[procedure]
    known = [formal.name for formal in formals]
    for name in named:
        if name not in known[len(positional) :]:
            raise TypeError(
                f"{procedure} has no further argument {name!r}; it takes {', '.join(known)}"
            )
    if len(positional) > len(known):
        raise TypeError(f"{procedure} takes at most {len(known)} arguments")
    given = dict(zip(known, positional, strict=False)) | named
    return Call(found, formals, given).run(found, names.index(procedure))
