"""The made-up sales in data/, as frames with the columns unique_id, ds and y."""

import pandas as pd


def read(name):
    if name == "weekly":
        frame = pd.read_csv("data/weekly.csv").rename(columns={"week": "ds"})
    else:
        frame = pd.read_csv(f"data/{name}.csv").melt("item", var_name="ds", value_name="sales")
    frame = frame.rename(columns={"item": "unique_id", "sales": "y"})
    return frame.assign(ds=pd.to_datetime(frame.ds))


def show(title, forecasts, column="forecast"):
    for key, rows in forecasts.groupby("unique_id"):
        print(title, key, str(rows.ds.iloc[0])[:13], *(f"{x:.12g}" for x in rows[column]))
