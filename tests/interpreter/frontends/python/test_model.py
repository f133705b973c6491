"""forecastle.Model, and the examples that embed Forecastle."""

import re
import runpy
import subprocess

import forecastle
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support.command import BUILD, ROOT, output_of, run_model
from support.command import forecastle as command

MODELS = ROOT / "models"


def run_example(name, *arguments):
    return output_of(
        subprocess.run([BUILD / "bin" / name, *arguments], capture_output=True, text=True)
    )


@pytest.mark.parametrize(("library", "solver"), [(pd, "cbc"), (pl, "highs")])
def test_the_command_c_and_python_give_the_same_plan(library, solver):
    path = MODELS / "staffing_plan.fc"
    shown = output_of(command("run", path, "--set", "budget=11e6", "--display", "total_cost"))
    cost = float(re.findall(r"total_cost := (\S+)", shown)[-1])
    assert f"budget 11000000: Optimal, total cost {cost:.17g}" in run_example("run_model", path)

    model = forecastle.Model(path, allow_reading=False, solver=solver)
    model["sales"] = library.read_csv(MODELS / "data" / "texas_home_sales.csv")
    model["budget"] = 11e6
    model.run()
    assert model.status("StaffingPlan") == "Optimal"
    assert model["total_cost"] == (cost if solver == "cbc" else pytest.approx(cost, rel=1e-9))
    assert "saving_per_extra_dollar" in model.output
    staff = model["staff"]
    assert isinstance(staff, library.DataFrame)
    assert list(staff.columns) == ["c", "m", "staff"]
    assert staff["staff"].to_list() == model.array("staff").ravel().tolist()
    assert model.array("staff").shape == (46, 12)


def test_each_kind_of_data_goes_in_and_out():
    model = forecastle.Model.from_text("""
        Set Years { SubsetOf: Integers; Index: y; } Set Items { Index: i; }
        Set Sold { SubsetOf: (Items, Items); } StringParameter note { IndexDomain: i; }
        Parameter price { IndexDomain: (i,y); } Parameter cost { IndexDomain: i; }
        ElementParameter best { Range: Items; } best := 'a';""")
    model["Years"] = range(2024, 2026)
    model["Items"] = ["a", "b"]
    model["best"] = "b"
    model["price"] = np.array([[1, 2], [3, np.nan]])
    model["cost"] = pd.Series({"b": 2, "a": 1})
    model["Sold"] = pd.DataFrame({"from": ["b"], "to": ["a"]})
    model["note"] = pd.DataFrame({"i": ["b"], "note": ["new"]})
    model.run()
    assert (model["Years"], model["Items"], model["best"]) == ([2024, 2025], ["a", "b"], "b")
    assert model["price"].fillna(-1).to_numpy().tolist()[1:] == [
        ["a", 2025, 2],
        ["b", 2024, 3],
        ["b", 2025, -1],
    ]
    assert model.array("cost").tolist() == [1, 2]
    assert model["Sold"].to_numpy().tolist() == [["b", "a", 1]]
    assert model["note"]["note"].tolist() == ["", "new"]
    model["price"] = {("c", 2024): 5}
    assert model.frame("price", with_defaults=False).to_numpy().tolist() == [["c", 2024, 5]]
    with pytest.raises(ValueError, match=r"shape \(3, 2\)"):
        model["price"] = np.zeros((2, 3))


def test_faults_are_data():
    with pytest.raises(forecastle.Error, match="model:2:1") as caught:
        forecastle.Model.from_text("Parameter demand;\ndemnd := 1;")
    assert caught.value.diagnostics[0].hint == "did you mean 'demand'?"


def test_set_wins_over_a_table(tmp_path):
    (tmp_path / "in.csv").write_text("x,y\n1,2\n")
    run = run_model(
        tmp_path,
        'Parameter x; Parameter y; read x, y from file "in.csv"; display x, y;',
        "--set",
        "x=5",
    )
    assert output_of(run).split() == ["x", ":=", "5", ";", "y", ":=", "2", ";"]


def test_cpp_feeds_the_same_forecasts_to_clp():
    demand, made = np.array(
        re.findall(r"demand (\S+), make (\S+)", run_example("forecast_to_clp")), float
    ).T
    sales = [82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137]
    assert demand.tolist() == forecastle.fit(sales, 4).forecast(4).tolist()
    shortage = 0  # it is cheapest to make all as late as the capacity allows
    for t in reversed(range(4)):
        assert made[t] == pytest.approx(min(150, demand[t] + shortage), abs=0.06)
        shortage = max(0, demand[t] + shortage - 150)


def test_pyomo_orders_the_newsvendors_quantile():
    found = runpy.run_path(MODELS / "embedding" / "pyomo_scenarios.py")
    orders = [order.value for order in found["plan"].order.values()]
    assert orders == pytest.approx(np.quantile(found["demand"], 0.6, axis=0, method="inverted_cdf"))


def test_a_library_gets_whole_tables_and_help():
    library = ["--library", BUILD / "lib" / "libcleaning.so"]
    shown = output_of(command("run", MODELS / "embedding" / "cleaning.fc", *library))
    assert re.search(r"bolts +10 +12 +60 +8\n +nuts +5 +6 +4 +5", shown)
    assert "(input, default 3) How many times" in output_of(command("doc", "CapSpikes", *library))
    refused = command("doc", "--library", BUILD / "lib" / "libforecastle.so")
    assert refused.returncode == 1
    assert "exports no fc_library_entry" in refused.stderr


@pytest.mark.parametrize("name", ["libforecastle.so", "libforecastle_forecasting.so"])
def test_a_shared_library_exports_only_what_the_headers_declare(name):
    headers = "".join(path.read_text() for path in ROOT.glob("*/include/forecastle/*"))
    listed = subprocess.check_output(
        ["nm", "-DC", "--defined-only", BUILD / "lib" / name], text=True
    )
    names = [
        re.match(r"\S+ . (?:\w[\w ]* for )?(forecastle::\w+|fc_\w+)?", line)[1]
        for line in listed.splitlines()
    ]
    assert "fc_g13am" in names
    assert [one for one in names if one is None or one.split("::")[-1] not in headers] == []
    assert ("fc_model_run" in names) == (name == "libforecastle.so")


def test_an_external_procedure_gives_nags_published_forecasts():
    model = forecastle.Model(MODELS / "embedding" / "nag.fc")
    model.run()
    assert model["ifail"] == 0
    assert model.array("forecast") == pytest.approx(
        [213.854, 217.685, 221.516, 225.346, 229.177], abs=5e-4
    )
    assert "213.854" in output_of(command("run", MODELS / "embedding" / "nag.fc"))


def test_each_run_starts_from_what_the_host_gave():
    model = forecastle.Model.from_text("""
        Set Items { Index: i; OrderBy: i; } Parameter demand { IndexDomain: i; }
        Parameter cost { IndexDomain: i; } Parameter growth { InitialData: 1; } Parameter runs;
        growth += 1; runs += 1; demand(i) *= growth;""")
    model["demand"] = {"b": 100}
    model.run()
    model["cost"] = {"a": 1}  # this label sorts before the other
    model.run()
    assert (model.array("demand").tolist(), model["runs"]) == ([0, 200], 1)
    model["demand"] = pd.DataFrame({"x": [0, 5, 7]})["x"][1:]  # row numbers are no keys
    model["cost"] = {}
    model.run()
    assert (model.array("demand").tolist(), model.array("cost").tolist()) == ([10, 14], [0, 0])


def test_a_plan_is_not_replaced_in_silence_by_one_without_a_solution(tmp_path):
    model = """Parameter need { InitialData: 1; } Variable x { Range: [0, 1]; }
        Constraint meet { Definition: x >= need; } MathematicalProgram Plan { Objective: x; }
        solve Plan; write x to file "plan.csv";"""
    output_of(run_model(tmp_path, model))
    assert "left as it is" in run_model(tmp_path, model, "--no-solve").stderr
    assert (tmp_path / "plan.csv").read_text().split() == ["x", "1"]
    assert "test Plan.ProgramStatus first" in run_model(tmp_path, model, "--set", "need=2").stderr


def test_a_column_in_the_singular_finds_its_set():
    model = forecastle.Model.from_text(
        "Set Plants { Index: f; } Set Cities { Index: w; } Parameter km { IndexDomain: (f,w); }"
    )
    model["km"] = pd.DataFrame({"city": ["Lyon"], "plant": ["north"], "km": [5]})
    assert (model["Plants"], model["Cities"]) == (["north"], ["Lyon"])
