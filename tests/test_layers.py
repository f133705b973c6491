"""The layers of the source are straight: includes go one way, and no file opens another layer."""

import graphlib
import itertools
import re
from collections import defaultdict
from pathlib import Path

import pytest
from support.command import ROOT

PARTS = ["extlib", "interpreter"]
INCLUDE_PATH = ["extlib", "extlib/include", "interpreter", "interpreter/include"]
INCLUDE = re.compile(r'^\s*#\s*include\s*["<](.*?)[">]', re.MULTILINE)
# The public namespace and those of the standard library are not layers.
OPENED_LAYER = re.compile(r"^[^/\n]*\busing\s+namespace\s+(?!std::|forecastle;)", re.MULTILINE)


def sources(root, part):
    return sorted(
        path for path in (root / part).rglob("*") if re.match(r"\.[ch](pp)?$", path.suffix)
    )


def includes(root, part):
    """Yields each source of `part` with each file of the project that it includes."""
    for source in sources(root, part):
        folders = [source.parent, *(root / folder for folder in INCLUDE_PATH)]
        for name in INCLUDE.findall(source.read_text()):
            if header := next((one / name for one in folders if (one / name).is_file()), None):
                yield source.relative_to(root), header.resolve().relative_to(root.resolve())


def cycle_between_folders(pairs):
    """The includes that form a cycle, or an empty list.

    The search is repeated for each depth of folders, with deeper folders counted as part of their
    parent. It therefore also finds that a/x includes b while b includes a/y.
    """
    pairs = list(pairs)
    for depth in range(1, max(len(path.parts) for pair in pairs for path in pair)):
        edges = defaultdict(dict)
        for source, header in pairs:
            upper, lower = (Path(*path.parent.parts[:depth]) for path in (source, header))
            if upper != lower:
                edges[upper][lower] = f"{source} includes {header}"
        try:
            graphlib.TopologicalSorter(edges).prepare()
        except graphlib.CycleError as error:
            folders = error.args[1]  # each is included by the next
            return [edges[upper][lower] for lower, upper in itertools.pairwise(folders)]
    return []


@pytest.mark.parametrize("part", PARTS)
def test_no_folders_include_each_other(part):
    assert cycle_between_folders(includes(ROOT, part)) == []


def test_the_library_does_not_include_the_interpreter():
    assert [pair for pair in includes(ROOT, "extlib") if pair[1].parts[0] != "extlib"] == []


@pytest.mark.parametrize("part", PARTS)
def test_no_file_opens_the_namespace_of_a_layer(part):
    opening = [path for path in sources(ROOT, part) if OPENED_LAYER.search(path.read_text())]
    assert [str(path.relative_to(ROOT)) for path in opening] == []


@pytest.mark.parametrize(
    ("files", "length"),
    [
        ({"a/1.hpp": "b/1.hpp", "b/1.hpp": "c/1.hpp", "c/1.hpp": "vector"}, 0),
        ({"a/1.hpp": "b/1.hpp", "b/1.hpp": "c/1.hpp", "c/1.hpp": "a/1.hpp"}, 3),
        ({"a/x/1.hpp": "b/1.hpp", "b/1.hpp": "a/y/1.hpp", "a/y/1.hpp": "vector"}, 2),
        ({"a/1.hpp": "a/x/1.hpp", "a/x/1.hpp": "../1.hpp"}, 2),
    ],
)
def test_the_search_finds_cycles(tmp_path, files, length):
    for name, included in files.items():
        path = tmp_path / "extlib" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#include "{included}"\n')
    assert len(cycle_between_folders(includes(tmp_path, "extlib"))) == length
