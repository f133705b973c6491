"""Calls the procedures of docs/procedures.md, on NumPy arrays."""

import functools
import os
from typing import Any

from forecastle import _core
from forecastle._errors import logger, warn_of_all


@functools.cache
def _libraries(file: str | None) -> _core.Libraries:
    libraries = _core.Libraries()
    if file is not None:
        libraries.load(file)
    return libraries


def call(
    procedure: str, /, *positional: Any, library: str | os.PathLike[str] | None = None, **named: Any
) -> dict[str, Any]:
    """Calls a procedure of forecasting::, or of a `library` file, and gives its outputs by name.

    A contiguous array of float64 is used in place. An extra first axis holds several series. For an
    output, pass an array to fill, or True to get a new one; required outputs may be left out.
    """
    libraries = _libraries(None if library is None else os.path.abspath(library))  # noqa: PTH100
    outputs, warnings, notes = libraries.call(procedure.rpartition("::")[2], *positional, **named)
    for note in notes:
        logger.info("%s", note)
    warn_of_all(warnings)
    return outputs
