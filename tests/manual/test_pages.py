"""The manual's links, and its examples for the shell and Python."""

import os
import re
import shutil
import subprocess

import pytest
from support.command import COMMAND, ROOT, output_of


@pytest.mark.parametrize(
    "page", ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]
)
def test_links_lead_somewhere_and_the_examples_run(page, tmp_path, monkeypatch):
    """A page's examples run in order, beside a copy of models/. Those with ./dev are skipped."""
    text = (ROOT / page).read_text()
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists()
        headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings]

    if "from statsforecast import" in text:
        pytest.importorskip("statsforecast", reason="it runs beside the oldest pandas")
    monkeypatch.setenv("MPLBACKEND", "agg")
    shutil.copytree(ROOT / "models", tmp_path / "models")
    shutil.copytree(ROOT / "models" / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{COMMAND.parent}:{os.environ['PATH']}")
    monkeypatch.setenv("CPATH", f"{ROOT}/extlib/include:{ROOT}/interpreter/include")
    for variable in ("LIBRARY_PATH", "LD_LIBRARY_PATH"):
        monkeypatch.setenv(variable, str(COMMAND.parents[1] / "lib"))
    names = {}
    for kind, code, shown in re.findall(
        r"```(\w+)\n(.*?)```(?:\n+```output\n(.*?)```)?", text, re.DOTALL
    ):
        if named := re.match(r"(?:!|//) (\w+\.\w+)\n", code):
            (tmp_path / named[1]).write_text(code)
        if kind == "python":
            exec(code, names)
        if kind == "sh" and "./dev" not in code:
            done = subprocess.run(["bash", "-ec", code], capture_output=True, text=True)
            assert shown in ("", output_of(done))
