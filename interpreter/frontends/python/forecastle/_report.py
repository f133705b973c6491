"""The HTML report, as a file or in a notebook."""

import html
import os
from dataclasses import dataclass, field

from forecastle import _core

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Report:
    """One page that needs nothing else. A notebook shows it as the value of a cell."""

    html: str = field(repr=False)

    def write(self, path: StrPath) -> None:
        require_page_name(path)
        _core.replace_file(path, self.html)

    def _repr_html_(self) -> str:
        """The frame keeps the page's styles and scripts apart from the notebook's."""
        return (
            '<iframe title="Forecastle report" sandbox="allow-scripts" '
            f'style="width: 100%; height: 760px; border: 0" '
            f'srcdoc="{html.escape(self.html)}"></iframe>'
        )


def require_page_name(path: StrPath) -> None:
    """A slip must not put a report in the place of the data."""
    if not os.fspath(path).lower().endswith((".html", ".htm")):
        raise ValueError(f"a report's name must end in .html, and {os.fspath(path)!r} does not")
