"""Each way to install Forecastle, tried outside the checkout."""

import itertools
import os
import shutil
import subprocess
import tomllib
import zipfile

import pytest
from support.command import BUILD, ROOT

SCRIPT = """
import forecastle, polars as pl
model = forecastle.Model("models/staffing_plan.fc")
model.run()
frame = pl.DataFrame({"ds": [1, 2], "y": [5, 5]})
print(model.status("StaffingPlan"), forecastle.forecast(frame, 1)["forecast"][0])
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(autouse=True)
def outside(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "models", tmp_path / "models")
    monkeypatch.chdir(tmp_path)


def assert_serves_programs(prefix):
    plan = "models/staffing_plan.fc"
    assert "StaffingPlan: Optimal" in run(prefix / "bin" / "forecastle", "run", plan)
    assert "by HiGHS" in run(prefix / "bin" / "forecastle", "run", "models/lot_sizing.fc")
    run("cmake", "-S", "models/embedding", "-B", "own", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "own")
    assert run("own/run_model", plan).count("Optimal") == 2
    assert "quarter 4" in run("own/forecast_to_clp")

    lib = next(prefix.glob("lib/**/forecastle.pc")).parents[1]
    assert "Cbc" not in run("ldd", lib / "libforecastle_forecasting.so")
    paths = os.environ | {"PKG_CONFIG_PATH": str(lib / "pkgconfig"), "LD_LIBRARY_PATH": str(lib)}
    flags = run("pkg-config", "--cflags", "--libs", "forecastle", env=paths).split()
    run("cc", "-std=c99", "-Wall", "-Werror", "models/embedding/run_model.c", *flags)
    assert run("./a.out", plan, env=paths).count("Optimal") == 2


def assert_serves_python(folder, requirement):
    run("/usr/bin/python3", "-m", "venv", folder)
    run(folder / "bin" / "pip", "install", requirement, "polars")
    assert run(folder / "bin" / "python", "-c", SCRIPT) == "Optimal 5.0\n"
    assert "Optimal" in run(folder / "bin" / "forecastle", "run", "models/staffing_plan.fc")
    assert "by HiGHS" in run(folder / "bin" / "forecastle", "run", "models/lot_sizing.fc")
    assert "ifail := 0" in run(folder / "bin" / "forecastle", "run", "models/embedding/nag.fc")


def test_cmake_install(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "prefix")
    assert_serves_programs(tmp_path / "prefix")


def test_the_build_names_a_missing_package():
    hidden = "-DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON"
    done = subprocess.run(["cmake", "-S", ROOT, "-B", "b", hidden], capture_output=True, text=True)
    assert "sudo apt install libhwy-dev\n" in done.stderr


def test_the_oldest_versions_that_are_tested_are_those_that_are_allowed():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    project = settings["project"]
    wanted = itertools.chain(project["dependencies"], *project["optional-dependencies"].values())
    assert {one.replace(">=", "==") for one in wanted} <= {*settings["dependency-groups"]["oldest"]}


@pytest.mark.packages
def test_the_library_builds_alone(tmp_path):
    run("cmake", "-S", ROOT, "-B", "b", "-GNinja", "-DFORECASTLE_INTERPRETER=OFF")
    run("cmake", "--build", "b", "--parallel", os.cpu_count())
    run("cmake", "--install", "b", "--prefix", "p")
    assert "fc_g13am" in run("nm", "-D", next(tmp_path.glob("p/lib*/libforecastle.so")))


@pytest.mark.packages
def test_the_debian_package(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("*.deb"))
    assert "coinor-libcbc" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, "root")
    assert_serves_programs(tmp_path / "root" / "usr")


def the_wheel():
    return next((ROOT / "build" / "wheel").glob("*manylinux*.whl"))


@pytest.mark.packages
def test_the_wheel_has_a_licence_for_each_library():
    names = zipfile.ZipFile(the_wheel()).namelist()
    for library, package in [
        ("libCbc-", "coinor-libcbc"),
        ("libtbb-", "libtbb"),
        ("libzip-", "libzip"),
    ]:
        assert any(f".libs/{library}" in name for name in names)
        assert any(f"licenses/bundled/{package}" in name for name in names)
    assert any(name.endswith("LICENSE.nanobind") for name in names)


@pytest.mark.packages
@pytest.mark.skipif(os.geteuid() != 0, reason="debootstrap and chroot need root")
def test_the_wheel_in_a_debian_that_has_only_python(tmp_path):
    root = tmp_path / "debian"
    run("debootstrap", "--variant=minbase", "--include=python3-venv", "bookworm", root)
    run(
        ROOT / "build/python/test/bin/pip",
        "download",
        "--dest",
        root / "wheels",
        the_wheel(),
        "polars",
    )
    shutil.copytree("models", root / "models")
    inside = ["chroot", root, "env", "-i", "PATH=/usr/bin"]
    run(*inside, "python3", "-m", "venv", "/new")
    run(
        *inside,
        "/new/bin/pip",
        "install",
        "--no-index",
        "--find-links=/wheels",
        "forecastle",
        "polars",
    )
    assert run(*inside, "/new/bin/python", "-c", SCRIPT) == "Optimal 5.0\n"
    command = [*inside, "/new/bin/forecastle", "run"]
    assert "Optimal" in run(*command, "models/staffing_plan.fc")
    assert "ifail := 0" in run(*command, "models/embedding/nag.fc")
    assert "by HiGHS" in run(*command, "models/lot_sizing.fc")


@pytest.mark.packages
def test_pip_install_from_git(tmp_path):
    assert_serves_python(tmp_path / "new", f"git+file://{ROOT}")
