"""Colour, help, completion, the manual page, timings, and the editor's grammar."""

import json
import os
import pty
import re
import subprocess

import pytest
from support.command import COMMAND, ROOT, forecastle, output_of, run_model

COMMANDS = ["run", "check", "doc", "forecast", "backtest", "completion", "man"]


def on_a_terminal(*arguments, **variables):
    ours, theirs = pty.openpty()
    subprocess.run([COMMAND, *arguments], stderr=theirs, env={"TERM": "xterm"} | variables)
    text = os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    return text


def test_colour_needs_a_terminal_and_honours_no_color(tmp_path):
    assert "\x1b" not in run_model(tmp_path, "x := 1;").stderr
    plain = on_a_terminal("run", tmp_path / "model.fc", NO_COLOR="1")
    coloured = on_a_terminal("run", tmp_path / "model.fc", NO_COLOR="")
    assert "\x1b[1;31merror:\x1b[0m" in coloured
    assert re.sub("\x1b.*?m", "", coloured) == plain


@pytest.mark.parametrize("command", COMMANDS)
def test_each_flag_is_in_the_help_the_manual_page_and_the_docs(command):
    text = output_of(forecastle(command, "--help"))
    assert f"forecastle {command}" in text.split("Examples:")[1]
    manual = output_of(forecastle("man")).replace("\\-", "-")
    pages = "".join((ROOT / "docs" / name).read_text() for name in ("commands.md", "data-files.md"))
    for flag in re.findall(r"^  (--[\w-]+)", text, re.MULTILINE):
        assert flag in manual
        assert flag in pages or f"`{flag[2:].replace('-', '_')}`" in pages


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("fore", ["forecast"]),
        ("run --s", ["--set", "--solver"]),
        ("forecast --method s", ["sba", "snaive"]),
        ("completion z", ["zsh"]),
        ("run pl", []),
    ],
)
def test_bash_completes(typed, offered):
    script = f"""source <({COMMAND} completion bash); COMP_WORDS=(forecastle {typed})
        COMP_CWORD={len(typed.split())}; _forecastle; echo "${{COMPREPLY[@]}}" """
    assert subprocess.check_output(["bash", "-c", script], text=True).split() == offered


def test_timings_count_each_statement(tmp_path):
    model = "Set S { Index: i; Definition: {1 .. 7} } Parameter x;\nfor i do\n  x += 1;\nendfor;"
    lines = run_model(tmp_path, model, "--timings").stderr.splitlines()
    assert sorted(line.split()[2:] for line in lines[1:-1]) == [
        ["1", "2", "for", "i", "do"],
        ["7", "3", "x", "+=", "1;"],
    ]


def test_the_grammar_knows_each_declaration_and_attribute_of_the_examples():
    grammar = json.loads(
        (ROOT / "interpreter/frontends/editor/forecastle.tmLanguage.json").read_text()
    )
    rules = [
        (re.compile(one["match"], re.MULTILINE), one.get("name", "storage"))
        for one in grammar["patterns"]
        if "match" in one
    ]

    def scope(text, at):
        return next((name.split(".")[0] for rule, name in rules if rule.match(text, at)), None)

    text = "".join(path.read_text() for path in (ROOT / "models").rglob("*.fc"))
    text = re.sub(r'!.*|"[^"\n]*"', "", text)
    for pattern, wanted in [
        (r"^[A-Z]\w+ \w+ *[{;]", "storage"),
        (r"\b[A-Z]\w+: ", "entity"),
        (r"^(solve|read|for) ", "keyword"),
    ]:
        assert {scope(text, one.start()) for one in re.finditer(pattern, text, re.MULTILINE)} == {
            wanted
        }
