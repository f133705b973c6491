"""Resumes from the files that --save-models wrote under release 0.2:  saved_models.py COMMAND

A file that does not exist is written first.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import sales


def forecast(rows, *flags):
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "sales.csv"
        rows.to_csv(data, index=False)
        command = [sys.argv[1], "forecast", data, "--horizon", "4", *flags]
        return pd.read_csv(io.BytesIO(subprocess.check_output(command)))


def resume(name, rows, first_new, *flags):
    models = Path("stored") / f"{name}.jsonl"
    is_old = rows.ds < first_new
    # The drivers' future stays, as rows without a value.
    old = rows.assign(y=rows.y.where(is_old)) if "--regressor" in flags else rows[is_old]
    if not models.exists():
        forecast(old, *flags, "--save-models", models)
    sales.show(f"{name}, as stored:", forecast(old, *flags, "--from-models", models))
    sales.show(f"{name}, all rows:", forecast(rows, *flags, "--from-models", models))
    sales.show(f"{name}, new rows:", forecast(rows[~is_old], *flags, "--from-models", models))


monthly = sales.read("monthly").dropna()
some = monthly[monthly.unique_id.isin(["seasonal", "winter", "rare", "gap"])]
resume("monthly", some, "2024-01")
resume("ets", some, "2024-01", "--method", "ets")
resume("daily", sales.read("daily"), "2024-03-15")
weekly = sales.read("weekly")
resume("weekly", weekly, "2024-04", "--regressor", "promoted", "--regressor", "price", "--pool")
