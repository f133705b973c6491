"""Builds the manylinux wheel: auditwheel copies the libraries in, and their licences follow them.

usage: portable_wheel.py FOLDER, on Debian, with the dependency group "wheel" installed
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# These are all in headers, so they are in our binaries without a file that would show it.
COMPILED_IN = [
    "boost/version.hpp",
    "CLI/App.hpp",
    "date/date.h",
    "eigen3/Eigen/Core",
    "nlohmann/json.hpp",
]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_module(*arguments: str | Path) -> None:
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"  # for patchelf
    subprocess.run([sys.executable, "-m", *arguments], check=True, env=os.environ | {"PATH": path})


def debian_package(pattern: str) -> str:
    return output_of("dpkg-query", "--search", pattern).partition(":")[0]


def add_licences(unpacked: Path) -> None:
    folder = next(unpacked.glob("*.dist-info")) / "licenses" / "bundled"
    folder.mkdir(parents=True)
    # auditwheel has put a hash into each name.
    names = [re.sub(r"-[0-9a-f]{8}\.", ".", one.name) for one in unpacked.glob("*.libs/*")]
    packages = {debian_package(f"*/{name}") for name in names}
    packages |= {debian_package(f"/usr/include/{header}") for header in COMPILED_IN}
    sources = ["The source of each is Debian's, at https://snapshot.debian.org/package/NAME/\n"]
    for package in sorted(packages):
        text = Path("/usr/share/doc", package, "copyright").read_text(errors="replace")
        (folder / f"{package}.txt").write_text(text)
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", text):
            if (common := Path("/usr/share/common-licenses", name)).exists():
                shutil.copy(common, folder)
        form = "${Package}: ${source:Package} ${source:Version}\n"
        sources.append(output_of("dpkg-query", "--show", f"--showformat={form}", package))
    (folder / "SOURCES.txt").write_text("".join(sources))


def main() -> None:
    target = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        kept = f"--config-settings=build-dir={target / 'cmake'}"
        run_module("pip", "wheel", "--no-deps", kept, "--wheel-dir", work / "plain", ROOT)
        run_module("auditwheel", "repair", "--wheel-dir", work / "whole", *work.glob("plain/*"))
        run_module("wheel", "unpack", "--dest", work / "files", *work.glob("whole/*"))
        unpacked = next(work.glob("files/*"))
        add_licences(unpacked)
        for old in target.glob("*.whl"):
            old.unlink()
        run_module("wheel", "pack", "--dest-dir", target, unpacked)


if __name__ == "__main__":
    main()
