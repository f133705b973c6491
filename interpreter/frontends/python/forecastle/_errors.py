"""Errors, warnings and notes."""

import logging
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import FrameType

logger = logging.getLogger("forecastle")


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note.

    For a frame, `line` counts its rows from 1. It is 0 if the message is about no single line.
    """

    severity: str
    file: str
    line: int
    column: int
    message: str
    hint: str
    text: str = field(repr=False)


class Error(ValueError):
    """Something is wrong with a model or with the data."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return "".join(one.text for one in self.diagnostics if one.severity != "note").rstrip()


class Cancelled(RuntimeError):
    """Another thread called Model.cancel()."""


class ForecastleWarning(UserWarning):
    """There is a result, but something in the input or the result should be checked."""


def warn(message: str) -> None:
    """Issues a warning that is attributed to the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, ForecastleWarning, stacklevel=level)


def warn_of_all(messages: Sequence[str]) -> None:
    most = 10
    for message in messages[:most]:
        warn(message)
    if len(messages) > most:
        warn(f"and {len(messages) - most} more warnings, which the logger 'forecastle' gets")
    for message in messages[most:]:
        logger.info("%s", message)


def emit(diagnostics: Sequence[Diagnostic]) -> None:
    for one in diagnostics:
        if one.severity == "note":
            logger.info("%s", one.message)
    warn_of_all([one.text.rstrip() for one in diagnostics if one.severity == "warning"])
