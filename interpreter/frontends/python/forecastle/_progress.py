"""A line on standard error that shows the progress of long work."""

import sys
import time
from typing import Self

QUIET_SECONDS = 2.0  # shorter work shows nothing
BAR_WIDTH = 30


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """Shows the line until the work ends. If `shown` is None, only in a terminal or a notebook."""

    def __init__(self, subject: str, shown: bool | None) -> None:
        self._subject = subject
        self._is_shown = _is_watched() if shown is None else shown
        self._start = time.monotonic()
        self._line = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def count(self, done: int, total: int) -> None:
        """The total is 0 while the table is read, and while its pools and totals are fitted."""
        bar = "#" * (BAR_WIDTH * done // max(total, 1))
        self.tell(f"[{bar:{BAR_WIDTH}}] {done} of {total} series" if total else "")

    def tell(self, status: str) -> None:
        seconds = time.monotonic() - self._start
        if self._is_shown and seconds >= QUIET_SECONDS:
            self._draw(f"{self._subject}, {seconds:.0f} s {status}"[:79])

    def _draw(self, line: str) -> None:
        if line != self._line:
            # A notebook has no escape code to clear a line, so spaces overwrite the old one.
            print(
                f"\r{line:{len(self._line)}}", end="" if line else "\r", file=sys.stderr, flush=True
            )
            self._line = line
