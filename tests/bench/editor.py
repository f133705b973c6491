"""The language server's answer to a change in a long model, beside `forecastle check`."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import IO, Any

from bench import tools

LINES, REPEATS = 5000, 15
PLANT = """Set Sites{k} {{ Index: s{k}; Text: "Städte"; }}
Parameter cost{k} {{ IndexDomain: (s{k},t); Definition: 1 + Ord(s{k}) / (2 + Ord(t)); }}
Variable made{k} {{ IndexDomain: (s{k},t); Range: [0, 10 * cost{k}(s{k},t)]; }}
Constraint need{k} {{ IndexDomain: t; Definition: Sum(s{k}, made{k}(s{k},t)) >= demand(t); }}
demand(t) += Max(s{k} | cost{k}(s{k},t) > 2, cost{k}(s{k},t-1));
"""


def send(stream: IO[bytes], method: str, parameters: dict[str, Any], **more: int) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split()[1])
    stream.readline()
    return json.loads(stream.read(length))


def run() -> None:
    text = "Set Weeks { Index: t; }  Parameter demand { IndexDomain: t; }\n"
    text += "".join(PLANT.format(k=k) for k in range(LINES // PLANT.count("\n")))
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([tools.BIN / "forecastle", "lsp"], **pipes) as server,
    ):
        assert server.stdin and server.stdout
        requests, answers = server.stdin, server.stdout
        model = Path(folder) / "long.fc"
        model.write_text(text)
        document = {"uri": model.as_uri(), "version": 1}
        send(requests, "initialize", {"capabilities": {}}, id=1)
        send(requests, "textDocument/didOpen", {"textDocument": document | {"text": text}})
        receive(answers)
        receive(answers)

        def change() -> None:
            changes = [{"text": text + "demand(t) := demnd(t);"}]
            send(
                requests,
                "textDocument/didChange",
                {"textDocument": document, "contentChanges": changes},
            )
            assert len(receive(answers)["params"]["diagnostics"]) == 1

        def check() -> None:
            subprocess.run([tools.BIN / "forecastle", "check", model], check=True)

        turns = [(tools.seconds(change), tools.seconds(check)) for _ in range(REPEATS)]
    ours, peer = map(min, zip(*turns, strict=True))
    tools.print_table(
        ["From a change to its faults", "forecastle check", "Ratio"],
        [(tools.duration(ours), tools.duration(peer), f"{ours / peer:.2f}")],
    )
