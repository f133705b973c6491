"""Decides how much wine to order each month, with Pyomo on Forecastle's demand scenarios."""

from pathlib import Path

import forecastle
import pandas as pd
import pyomo.environ as pyo

COST, PRICE = 4, 10

sales = pd.read_csv(Path(__file__).parents[1] / "data" / "australian_wine_sales.csv")
demand = forecastle.fit(sales.iloc[:, -1], season=12).paths(horizon=3, count=201)
scenarios, months = map(range, demand.shape)

plan = pyo.ConcreteModel()
plan.order = pyo.Var(months, within=pyo.NonNegativeReals)
plan.sold = pyo.Var(scenarios, months, bounds=lambda _, s, t: (0, demand[s, t]))
plan.in_stock = pyo.Constraint(scenarios, months, rule=lambda m, s, t: m.sold[s, t] <= m.order[t])
revenue = PRICE * sum(plan.sold.values()) / len(scenarios)
plan.profit = pyo.Objective(expr=revenue - COST * sum(plan.order.values()), sense=pyo.maximize)
pyo.SolverFactory("highs").solve(plan)

for t in months:
    print(f"month {t + 1}: order {plan.order[t].value:.1f}")
