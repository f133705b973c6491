"""A program as one was written for release 0.1."""

import pickle
import sys
from pathlib import Path

import forecastle
import numpy as np
import pandas as pd

Y = np.array([82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137], dtype=float)


def show(name, *values):
    print(name, *(f"{x:.9g}" for value in values for x in np.ravel(value)))


frame = pd.DataFrame({"k": "a", "t": pd.date_range("2020-01", periods=12, freq="QS"), "v": Y})
common = {"id_col": "k", "time_col": "t", "target_col": "v", "threads": 1, "period": None}
found = forecastle.forecast(
    frame, 2, level=[80, 97.5], season=None, method="ets", model="MNM", thorough=True, **common
)
show(",".join(found.columns), found["forecast"], found["hi-97.5"])
options = {"absent": 0, "aggregate": "sum", "date_format": "ymd", "allow_negative": False}
found = forecastle.backtest(frame, 2, windows=2, level=80, method="theta", **options, **common)
show(",".join(found.columns), found["mase"])

model = forecastle.fit(Y, 4, method="theta", model=None, thorough=False, skip_leading_zeros=True)
show(model.name, model.update([99]), model.interval(horizon=2, level=90), model.quantiles(1, 0.9))
show("paths", model.paths(horizon=2, count=2, seed=3), model.total_quantile(2, 0.9, seed=3))

table = np.array([[*Y, 0], [*Y[::-1], 0]])
found = forecastle.call("forecasting::HoltWinters", table, None, 12, 4, state=True, alpha=True)
show(",".join(found), found["estimates"][:, -1], found["state"].shape)
stored = np.empty((5, 26))
forecastle.call("Auto", Y, noObservations=12, periodLength=4, fittedModel=stored)
found = forecastle.call("Continue", [0], noObservations=0, fittedModel=stored)
show("continued", int(90 < found["estimates"][0] < 115))

model = forecastle.Model.from_text("Parameter a; Parameter b; b := 2 * a; display b;")
model["a"] = 4
model.run()
show(model.output.strip(), model["b"])

kept = Path(sys.argv[1])
if not kept.exists():
    models = [forecastle.fit(Y, 4), forecastle.fit(Y * (Y > 120), method="sba")]
    kept.write_bytes(pickle.dumps(models))
for model in pickle.loads(kept.read_bytes()):
    show(model.name, model.update([101, np.nan]), model.forecast(4), model.interval(4))
    show("paths", model.paths(3, 2), model.total_quantile(3, 0.9))
