"""No forecast or bound is absurd beside its history, whatever the table's features.

The tables are seeded, and mix series of very different sizes and kinds. All of their demand is
stationary, apart from seasons and drivers that the histories show.
"""

import warnings

import forecastle
import numpy as np
import pandas as pd
import pytest

TABLES = 60
AHEAD = 6
MOST_FORECAST = 4  # times the largest sale, which allows for a promotion that only the pool has had
MOST_BOUND = 10


def demand_of(random, expected):
    kind = random.choice(["smooth", "counts", "lumpy"])
    if kind == "smooth":
        return np.round(expected * random.lognormal(0, random.uniform(0.03, 0.4), len(expected)))
    counts = random.poisson(expected).astype(float)
    return counts if kind == "counts" else counts * (random.random(len(expected)) < 0.35)


def series_of(random, times, season, features):
    count = len(times) - AHEAD
    promo = random.random(len(times)) < random.choice([0, 0.15])
    promo[count + 1] = True
    price = random.choice([1, 0.9, 0.8], len(times), p=[0.7, 0.15, 0.15])
    price[count + 3 :] = random.uniform(0.7, 1.4)
    effects = 1.6**promo * price**-1.5 if "drivers" in features else 1
    y = demand_of(random, 10 ** random.uniform(0, 3.5) * season * effects)
    stock = np.full(len(y), np.inf)
    if "sold_out" in features and random.random() < 0.7:
        stock = np.ceil(y.mean() * random.choice([0, 0.5, 1, 2, 99], len(y)))
    out = y >= stock
    y = np.minimum(y, stock)
    if "returns" in features and random.random() < 0.5:
        # Returns that came a season apart would rightly be forecast to come again.
        periods = random.integers(count - 6) + random.choice(6, random.integers(1, 4))
        y[periods] = -np.ceil(y.mean() * random.uniform(0.2, 2))
    y[count:] = np.nan
    rows = pd.DataFrame({"ds": times, "y": y, "promo": promo, "price": price, "out": out})
    return rows[random.choice([0, 0, random.integers(count - 8)]) :]


def table_of(seed, features):
    """Returns a table and the options that forecast it."""
    random = np.random.default_rng(seed)
    step, length, count = [("MS", 12, 40), ("7D", 52.18, 110), ("D", 7, 90)][seed % 3]
    times = pd.date_range("2021-01-01", periods=count + AHEAD, freq=step)
    season = 1 + random.uniform(0, 0.5) * np.sin(2 * np.pi * np.arange(len(times)) / length)
    frames = [
        series_of(random, times, season, features).assign(unique_id=f"s{k}", region="NS"[k // 3])
        for k in range(6)
    ]
    frames = [frame.assign(after="s0" if k in (1, 2) else "") for k, frame in enumerate(frames)]
    options = {
        "drivers": {"regressors": ["promo", "price"]},
        "pool": {"pool": True},
        "successors": {"replaces": "after"},
        "hierarchy": {"hierarchy": "region/unique_id"},
        "sold_out": {"sold_out": "out"},
    }
    return pd.concat(frames), {k: v for name in features for k, v in options.get(name, {}).items()}


def largest_sales(table, features):
    """Returns each node's largest absolute sale. Successors have that of their whole line."""
    sizes = table.assign(y=table.y.abs()).groupby(["region", "unique_id"]).y.max().clip(lower=1)
    if "successors" in features:
        line = sizes.index.get_level_values(1).isin(["s0", "s1", "s2"])
        sizes[line] = sizes[line].sum()
    totals = {(region, "(all)"): size for region, size in sizes.groupby("region").sum().items()}
    return sizes.to_dict() | totals | {("(all)", "(all)"): sizes.sum()}


def absurdities(seed, features):
    table, options = table_of(seed, features)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a short series may be mostly sold out
        found = forecastle.forecast(table, AHEAD, id_col=["region", "unique_id"], **options)
    sizes = largest_sales(table, features)
    for key, own in found.groupby(["region", "unique_id"]):
        forecast, lower, upper = (own[name] / sizes[key] for name in ("forecast", "lo-95", "hi-95"))
        has_returns = "returns" in features
        rules = {
            "forecast": forecast.between(-0.5 if has_returns else 0, MOST_FORECAST),
            "lower bound": lower.between(-MOST_FORECAST if has_returns else 0, forecast),
            "upper bound": upper.between(forecast, MOST_BOUND),
        }
        yield from ((seed, *key, name) for name, holds in rules.items() if not holds.all())


ALL = ["returns", "drivers", "pool", "successors", "hierarchy", "sold_out"]


@pytest.mark.parametrize(
    "features",
    [["returns"], ["sold_out"], ALL[:3], ["drivers", "pool", "sold_out"], ALL[3:], ALL[1:], ALL],
    ids="-".join,
)
def test_no_forecast_or_bound_is_absurd(features):
    assert [one for seed in range(TABLES) for one in absurdities(seed, features)] == []
