"""A program as one was written for release 0.2. It prints no number of a fresh fit by auto."""

import dataclasses
import inspect
import tempfile
import warnings
from pathlib import Path

import forecastle
import numpy as np
import pandas as pd
import sales

monthly, weekly = sales.read("monthly"), sales.read("weekly").query("ds >= '2023-06'")
monthly = monthly[monthly.unique_id.isin(["seasonal", "level"])]
y = monthly.y[monthly.unique_id == "seasonal"].to_numpy()


def show(name, *values):
    print(name, *(f"{x:.9g}" for value in values for x in np.ravel(value)))


def show_columns(frame, expected):
    """A later release may add columns."""
    print(*(name for name in expected.split() if name in frame.columns), len(frame))


def frames():
    options = {"method": ["theta", "snaive"], "level": [80], "threads": 1, "progress": False}
    found = forecastle.forecast(monthly, 2, quantiles=[0.9], **options)
    show("methods", found["theta"], found["theta-hi-80"], found["snaive"])
    found = forecastle.forecast(monthly, 3, method="theta", lead_time_total=True, level=None)
    show("total", forecastle.wide(found, name="ours")["ours"])
    found = forecastle.forecast(monthly, 1, method="naive", total=True, period="quarter")
    show("quarter", found["forecast"])
    found = forecastle.cross_validation(monthly, 1, windows=2, step=3, level=80, method="theta")
    show("windows", found["y"], found["forecast"], found["lo-80"])
    show("backtest", forecastle.backtest(monthly, 2, windows=2, method=["theta", "naive"])["mase"])
    show("fitted", forecastle.fitted(monthly, method="theta")["fit"].tail(2))

    found = forecastle.forecast(monthly, 2, paths=2, seed=3, hierarchy=["unique_id"])
    show_columns(found, "unique_id ds forecast model lo-95 hi-95 path-1 path-2")
    found = forecastle.explain(monthly, horizon=2, keep_outliers=True, season=[12])
    show_columns(found, "unique_id ds value cleaned mark fit baseline")
    drivers = {"regressors": ["promoted", "price"], "pool_by": "kind"}
    found = forecastle.effects(weekly.assign(kind="drinks"), **drivers)
    show_columns(found, "unique_id driver category measure effect standard_error carry_over use")
    print(*sorted(set(found["measure"])))
    found = forecastle.forecast(weekly, 2, regressors="promoted", pool=True, holidays="US")
    show_columns(found, "unique_id ds forecast")


def tables(folder):
    table = forecastle.fit_table(monthly[monthly.ds < "2024-01"], method="theta")
    assert isinstance(table.update(df=monthly), forecastle.FittedTable)
    show("table", table.forecast(horizon=2, level=80, quantiles=[0.9])[["forecast", "q-90"]])
    report = table.report(horizon=2, method="theta")
    assert isinstance(report, forecastle.Report)
    report.write(path=folder / "table.html")
    forecastle.forecast(monthly, 2, method="theta", report=folder / "frame.html")
    print(*sorted(path.name for path in folder.iterdir()))
    figures = table.plot(2, ids=["level"]), forecastle.plot(monthly, table.forecast(2), most=1)
    print("charts", *(len(figure.axes) for figure in figures))


def one_series():
    dated = pd.Series(y, pd.date_range("2019-01", periods=len(y), freq="MS"))
    model = forecastle.fit(dated, method="theta")
    assert isinstance(model, forecastle.Forecaster)
    show(model.name, model.forecast(horizon=2), model.update(values=[700]))
    cola = weekly[weekly.unique_id == "cola"]
    model = forecastle.fit(cola.y.dropna().to_numpy(), regressors=cola[["promoted"]])
    model.set_regressors(future=[0, 1])
    plain, promoted = model.forecast(2)
    print("promotion", promoted > 1.3 * plain)
    found = forecastle.call("Theta", [*y, 0], noObservations=len(y), periodLength=12, upper=True)
    show("call", found["estimates"][-1], found["upper"][-1])


@forecastle.procedure(inputs={"history": "t", "factor": float}, outputs={"scaled": "t"})
def Scale(history, factor, dates):
    print("dates", dates[0].astype("datetime64[D]"))
    return history * factor


def models():
    text = """
    Calendar Days { Index: t; Unit: day; BeginDate: "2024-02-28"; EndDate: "2024-03-01"; }
    Parameter x { IndexDomain: t; }  Parameter z { IndexDomain: t; }
    Variable v { Range: [0, 4]; }
    MathematicalProgram Plan { Objective: v; Direction: maximize; }
    python::Scale(x, 2, z);  solve Plan;
    """
    assert isinstance(Scale, forecastle.Procedure)
    switches = {"allow_native_code": False, "allow_writing": False, "allow_reading": False}
    options = {"libraries": [], "solver": "cbc", "backend": "pandas", "progress": False}
    model = forecastle.Model.from_text(text, folder=".", procedures=[Scale], **switches, **options)
    model["x"] = np.array([1.0, 0, 3])
    model.cancel()
    assert isinstance(model.report(procedure=""), forecastle.Report)
    rows = model.frame("z", with_defaults=False)
    show(model.status(program="Plan"), model.array(name="z"), len(rows), model["v"])
    try:
        forecastle.Model.from_text("Parameter a;\na := b;")
    except forecastle.Error as error:
        fault = error.diagnostics[0]
        assert isinstance(fault, forecastle.Diagnostic)
        assert {"file", "message", "hint", "text"} <= dataclasses.asdict(fault).keys()
        show(fault.severity, fault.line, fault.column)


def names():
    assert issubclass(forecastle.Cancelled, RuntimeError)
    assert forecastle.__version__.count(".") == 2
    for line in Path("expected/arguments.txt").read_text().splitlines():
        function, *arguments = line.split()
        lost = set(arguments) - inspect.signature(getattr(forecastle, function)).parameters.keys()
        assert not lost, f"{function} has lost {lost}"


warnings.simplefilter("ignore", forecastle.ForecastleWarning)
frames()
with tempfile.TemporaryDirectory() as name:
    tables(Path(name))
one_series()
models()
names()
