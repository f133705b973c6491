"""The HTML report, as a file or in a notebook."""

import html
import os
from dataclasses import dataclass, field

from forecastle import _core

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Report:
    """A self-contained HTML page. A notebook shows it as the value of a cell."""

    html: str = field(repr=False)

    def write(self, path: StrPath) -> None:
        require_page_name(path)
        _core.replace_file(path, self.html)

    def _repr_html_(self) -> str:
        """An iframe keeps the page's styles and scripts apart from the notebook's."""
        return (
            '<iframe title="Forecastle report" sandbox="allow-scripts" '
            f'style="width: 100%; height: 760px; border: 0" '
            f'srcdoc="{html.escape(self.html)}"></iframe>'
        )


def require_page_name(path: StrPath) -> None:
    """Refuses other extensions, so that a mistyped name cannot overwrite a data file."""
    if not os.fspath(path).lower().endswith((".html", ".htm")):
        raise ValueError(f"a report's name must end in .html, and {os.fspath(path)!r} does not")
