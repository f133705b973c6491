"""Resumes from the pickles that release 0.2 wrote. A pickle that does not exist is written first.

A FittedTable's pickle holds a pandas frame. These were written with pandas 2.1 and NumPy 1.26, the
oldest that the release allows, so that every later version can load them.
"""

import pickle
from pathlib import Path

import forecastle
import numpy as np
import pandas as pd
import sales

monthly, weekly = sales.read("monthly"), sales.read("weekly").query("ds >= '2023-06'")
monthly = monthly[monthly.unique_id.isin(["seasonal", "rare", "spiked"])]
cola = weekly[weekly.unique_id == "cola"]
DRIVERS = ["promoted", "price"]


def load(name, make):
    path = Path("stored") / f"{name}.pickle"
    if not path.exists():
        path.write_bytes(pickle.dumps(make()))
    return pickle.loads(path.read_bytes())


def values(item):
    return monthly.y[monthly.unique_id == item].to_numpy()


def fit_forecasters():
    spiked = forecastle.fit(values("spiked")[:57], 12)
    spiked.update(values("spiked")[57:60])  # the last of these is an outlier, and is held back
    return {
        "seasonal": forecastle.fit(values("seasonal")[:60], 12),
        "rare": forecastle.fit(values("rare")[:60], 12),
        "spiked": spiked,
        "cola": forecastle.fit(cola.y.to_numpy()[:-7], regressors=cola[DRIVERS]),
    }


for item, model in load("forecasters", fit_forecasters).items():
    new = cola.y.to_numpy()[-7:-4] if item == "cola" else values(item)[60:]
    numbers = np.concatenate([model.forecast(4), model.update(new), model.forecast(4)])
    print(item, *(f"{x:.12g}" for x in numbers))


def fit_and_update():
    table = forecastle.fit_table(monthly[monthly.ds < "2023-10"], method=["auto", "theta"])
    return table.update(monthly[monthly.ds < "2024-01"])


table = load("updated_table", fit_and_update)
for method in ("auto", "theta"):
    sales.show(f"{method}, as stored:", table.forecast(4), method)
    sales.show(f"{method}, fitted:", table.fitted().query("ds >= '2023-07'"), method)
table.update(monthly[monthly.ds >= "2024-01"])
for method in ("auto", "theta"):
    sales.show(f"{method}, updated:", table.forecast(4), method)


def fit_with_drivers():
    is_old = weekly.ds < "2024-04"
    future = weekly[~is_old].drop(columns="y")
    events = pd.DataFrame({"name": "fair", "date": ["2023-08-07", "2023-12-04", "2024-04-29"]})
    return forecastle.fit_table(
        weekly[is_old], regressors=DRIVERS, future=future, events=events, pool=True
    )


table = load("table_with_drivers", fit_with_drivers)
sales.show("drivers, as stored:", table.forecast(4))
sales.show("drivers, updated:", table.update(weekly).forecast(4))

# A hierarchy is fitted again for each forecast, so its numbers may change. They must still add up.
table = load("table_with_totals", lambda: forecastle.fit_table(monthly, hierarchy=["unique_id"]))
ahead = table.forecast(1).set_index("unique_id").forecast
print("totals", *sorted(ahead.index), np.isclose(ahead["(all)"], ahead.drop("(all)").sum()))
