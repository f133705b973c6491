"""The language server, through pytest-lsp's client, which also checks it against the protocol."""

import asyncio
import itertools

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from support.command import COMMAND, ROOT

pytestmark = pytest.mark.asyncio

SETS = """Set Städte { Index: c; }  ! 🏠 größe
Parameter größe { IndexDomain: c; Unit: kg; Text: "Menge <b>je</b> Stadt"; }
Parameter doppelt { IndexDomain: c; Unit: kg; Definition: faktor * größe(c); }
"""
PLAN = """include "teile/größen und mehr.fc";
Parameter faktor;  Variable x { IndexDomain: c; Range: nonnegative; }
Set Used { SubsetOf: AllVariables; InitialData: data { x }; }
Macro twice { Arguments: (faktor); Definition: 2 * faktor * Sum(c, größe(c)); }
Procedure Scale { Arguments: (step); Parameter step { Property: Input; } Parameter rest; Body: {
    faktor := step + rest;
} }
/* 😀😀 */ read GRÖßE from file "größe.csv" where c := "city", größe := "größe";
Scale(step : 2);  faktor := ('x' in Used) + x('x');
"""
VERSIONS = itertools.count(1)


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=[str(COMMAND), "lsp"]))
async def client(lsp_client: pytest_lsp.LanguageClient, tmp_path):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(
        types.InitializeParams(capabilities, root_uri=tmp_path.as_uri())
    )
    yield
    await lsp_client.shutdown_session()


class Buffer:
    def __init__(self, client, path):
        self.client, self.text, self.uri = client, path.read_bytes().decode(), path.as_uri()
        self.id = types.TextDocumentIdentifier(self.uri)
        item = types.TextDocumentItem(self.uri, "forecastle", 0, self.text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def type(self, text):
        self.text = text
        document = types.VersionedTextDocumentIdentifier(next(VERSIONS), self.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def at(self, before):
        """The place after the first occurrence of that text."""
        lines = self.text[: self.text.index(before) + len(before)].split("\n")
        position = types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)
        return {"text_document": self.id, "position": position}

    async def outline(self):
        return await self.client.text_document_document_symbol_async(
            types.DocumentSymbolParams(self.id)
        )

    async def faults(self):
        await self.outline()  # the server publishes before it answers
        found = self.client.diagnostics.get(self.uri, [])
        return [(covered(self.text, one.range), one.message) for one in found]

    async def hover(self, before):
        return await self.client.text_document_hover_async(types.HoverParams(**self.at(before)))

    async def completions(self, before):
        found = await self.client.text_document_completion_async(
            types.CompletionParams(**self.at(before))
        )
        return [item.text_edit.new_text for item in found]

    async def rename(self, before, name):
        parameters = types.RenameParams(**self.at(before), new_name=name)
        return (await self.client.text_document_rename_async(parameters)).changes


def offset(text, position):
    lines = text.split("\n")
    start = lines[position.line].encode("utf-16-le")[: 2 * position.character].decode("utf-16-le")
    return sum(len(line) + 1 for line in lines[: position.line]) + len(start)


def covered(text, span):
    return text[offset(text, span.start) : offset(text, span.end)]


def applied(text, edits):
    for edit in sorted(edits, key=lambda one: one.range.start, reverse=True):
        text = (
            text[: offset(text, edit.range.start)]
            + edit.new_text
            + text[offset(text, edit.range.end) :]
        )
    return text


@pytest.fixture
def sets_file(tmp_path):
    path = tmp_path / "teile" / "größen und mehr.fc"
    path.parent.mkdir()
    path.write_text(SETS)
    (tmp_path / "plan.fc").write_text(PLAN, newline="\r\n")
    return path


@pytest.fixture
def plan(client, sets_file, tmp_path):
    return Buffer(client, tmp_path / "plan.fc")


async def test_faults_come_and_go_as_one_types(plan):
    assert await plan.faults() == []
    plan.type(PLAN + "/* 😀 */ faktor := grüße('a');\nfaktor := (1 +")
    (name, slip), (_, end) = await plan.faults()
    assert name == "grüße"
    assert "did you mean 'größe'" in slip
    assert "the file ends here" in end
    plan.type(PLAN)
    assert await plan.faults() == []


async def test_an_included_file_is_checked_within_its_model_and_before_it_is_saved(
    client, sets_file
):
    sets = Buffer(client, sets_file)
    assert await sets.faults() == []
    sets.type(SETS.replace("größe", "menge"))
    await sets.outline()
    (fault,) = client.diagnostics[(sets_file.parents[1] / "plan.fc").as_uri()]
    assert covered(PLAN, fault.range) == "GRÖßE"


async def test_hover(plan):
    found = await plan.hover("😀 */ read G")
    assert covered(PLAN, found.range) == "GRÖßE"
    for part in ("größe(c) [kg]", "IndexDomain: c;", r"Menge \<b\>je"):
        assert part in found.contents.value
    plan.type(PLAN + "forecasting::Auto(); faktor := Round(2);")
    assert "noObservations" in (await plan.hover("::Au")).contents.value
    assert "Round(" in (await plan.hover(":= Ro")).contents.value
    assert await plan.hover("/* ") is None


async def test_definition_and_references_across_files(client, plan, sets_file):
    found = await client.text_document_definition_async(types.DefinitionParams(**plan.at("read G")))
    assert (found.uri, found.range.start) == (sets_file.as_uri(), types.Position(1, 10))
    context = types.ReferenceContext(include_declaration=False)
    uses = await client.text_document_references_async(
        types.ReferenceParams(context, **plan.at("Parameter fak"))
    )
    assert [(one.uri, one.range.start.line) for one in uses] == [
        (plan.uri, 5),
        (plan.uri, 8),
        (sets_file.as_uri(), 2),
    ]


@pytest.mark.parametrize(
    ("before", "changes"),
    [
        ("read G", {"größe(c)": "neu(c)", "GRÖßE": "neu", "größe :=": "neu :="}),
        (
            "Variable x",
            {
                "Variable x": "Variable neu",
                "{ x }": "{ neu }",
                "'x' in": "'neu' in",
                "+ x(": "+ neu(",
            },
        ),
        ("Scale(s", {"step": "neu"}),
        ("IndexDomain: c", {": c;": ": neu;", "(c": "(neu", " c :=": " neu :="}),
    ],
)
async def test_rename_takes_the_uses_and_nothing_else(plan, before, changes):
    expected = plan.text
    for old, new in changes.items():
        expected = expected.replace(old, new)
    assert applied(plan.text, (await plan.rename(before, "neu"))[plan.uri]) == expected


async def test_rename_reaches_another_model_that_shares_a_file(plan, sets_file, tmp_path):
    other = tmp_path / "other.fc"
    other.write_text(PLAN.partition("  Variable")[0])
    changes = await plan.rename("Parameter fak", "neu")
    assert set(changes) == {plan.uri, sets_file.as_uri(), other.as_uri()}


@pytest.mark.parametrize(
    ("name", "tail", "words"),
    [
        ("x", "", "already declared"),
        ("rest", "", "another meaning"),
        ("a b", "", "is not a valid name"),
        ("neu", "faktor := := 1;", "syntax errors first"),
    ],
)
async def test_a_rename_that_could_change_the_model_is_refused(plan, name, tail, words):
    plan.type(PLAN + tail)
    with pytest.raises(JsonRpcException, match=words):
        await plan.rename("Parameter fak", name)


@pytest.mark.parametrize(
    ("typed", "wanted", "unwanted"),
    [
        ("faktor := 2 * grö", {"größe", "Sum", "Round", "x"}, {"rest", "Parameter"}),
        ("Variable y { Range: free; Ind", {"IndexDomain: ", "NonvarStatus: "}, {"größe", "Body: "}),
        ("forecasting::", {"forecasting::Auto"}, set()),
        ("forecasting::Auto(größe(c), ", {"lower : ", "doppelt"}, {"step : "}),
        ("display x(c).", {"Lower", "ReducedCost"}, {"größe"}),
        ("! a remark on grö", set(), {"größe"}),
    ],
)
async def test_completion_also_ahead_of_the_declarations(plan, typed, wanted, unwanted):
    await plan.outline()
    plan.type(f"{typed}\n{PLAN}")
    found = set(await plan.completions(typed))
    assert wanted <= found
    assert not unwanted & found


async def test_a_procedure_offers_its_locals(plan):
    assert {"step", "rest"} <= set(await plan.completions("step + "))


async def test_outline(plan):
    found = await plan.outline()
    assert [one.name for one in found] == ["faktor", "x", "Used", "twice", "Scale"]
    assert [one.name for one in found[-1].children] == ["step", "rest"]


async def test_nothing_runs_and_no_native_code_is_loaded(client, tmp_path):
    source = '#include <stdio.h>\n__attribute__((constructor)) void f(void) { fopen("%s", "w"); }'
    (tmp_path / "own.c").write_text(source % (tmp_path / "loaded"))
    compiler = await asyncio.create_subprocess_exec(
        "cc", "-shared", "own.c", "-o", "own.so", cwd=tmp_path
    )
    assert await compiler.wait() == 0
    (tmp_path / "own.fc").write_text(
        'ExternalProcedure F { DllName: "own.so"; BodyCall: f(); }  Parameter p;\n'
        'F; write p to file "written.csv";'
    )
    assert await Buffer(client, tmp_path / "own.fc").faults() == []
    assert {path.stem for path in tmp_path.iterdir()} == {"own"}


@pytest.mark.parametrize(
    "model", sorted((ROOT / "models").rglob("*.fc")), ids=lambda path: path.stem
)
async def test_every_prefix_of_an_example(client, model):
    """A request of each kind takes its turn, at the end of what has been typed."""
    buffer = Buffer(client, model)
    whole = buffer.text
    for length in range(len(whole) + 1):
        buffer.type(whole[:length])
        asked = buffer.completions if length % 37 == 0 else buffer.hover
        await asked(whole[:length])
    assert all("not supported" in message for _, message in await buffer.faults())
