"""production.fc in Pyomo or linopy, as far as a sparse matrix. Prints the seconds after imports."""

import sys
import time

SIZE = 10_000


def with_pyomo() -> float:
    import pyomo.environ as pyo
    from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

    start = time.perf_counter()
    products, weeks = range(1, SIZE + 1), range(1, 53)
    model = pyo.ConcreteModel()
    model.make = make = pyo.Var(products, weeks, within=pyo.NonNegativeReals)
    model.stock = stock = pyo.Var(products, weeks, within=pyo.NonNegativeReals)
    model.cost = pyo.Objective(
        expr=sum(
            (1 + (p + t) % 5) * make[p, t] + 0.3 * stock[p, t] for p in products for t in weeks
        )
    )
    model.balance = pyo.Constraint(
        products,
        weeks,
        rule=lambda _, p, t: (stock[p, t - 1] if t > 1 else 0) + make[p, t] - stock[p, t]
        == 10 + (7 * p + 13 * t) % 23,
    )
    model.capacity = pyo.Constraint(
        weeks, rule=lambda _, t: sum(make[p, t] for p in products) <= 22 * SIZE
    )
    assert LinearStandardFormCompiler().write(model, mixed_form=True).A.shape[1] == 104 * SIZE
    return time.perf_counter() - start


def with_linopy() -> float:
    import linopy
    import pandas as pd
    import xarray as xr

    start = time.perf_counter()
    axes = [pd.RangeIndex(1, SIZE + 1, name="p"), pd.RangeIndex(1, 53, name="t")]
    p, t = (xr.DataArray(axis, coords=[axis]) for axis in axes)
    model = linopy.Model()
    make = model.add_variables(lower=0, coords=axes, name="make")
    stock = model.add_variables(lower=0, coords=axes, name="stock")
    model.add_constraints(stock.shift(t=1) + make - stock == 10 + (7 * p + 13 * t) % 23)
    model.add_constraints(make.sum("p") <= 22 * SIZE)
    model.add_objective(((1 + (p + t) % 5) * make + 0.3 * stock).sum())
    matrices = model.matrices
    assert matrices.A.shape == (len(matrices.b), len(matrices.c)) == (52 * SIZE + 52, 104 * SIZE)
    return time.perf_counter() - start


if __name__ == "__main__":
    print({"pyomo": with_pyomo, "linopy": with_linopy}[sys.argv[1]]())
