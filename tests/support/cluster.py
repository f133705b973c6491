"""Many short series, and a Dask cluster on loopback to forecast them."""

import numpy as np
import pandas as pd
from distributed import LocalCluster


def many_series(count: int, periods: int) -> pd.DataFrame:
    """Sorted by month, so that each series lies in every partition."""
    draw = np.random.default_rng(1)
    season = 1 + 0.3 * np.sin(np.arange(periods) * np.pi / 6)[:, None]
    level = draw.uniform(50, 500, count) * np.exp(draw.normal(0, 0.02, (periods, count)).cumsum(0))
    return pd.DataFrame(
        {
            "unique_id": np.tile(np.array([f"SKU{k:06}" for k in range(count)], object), periods),
            "ds": pd.date_range("2020-01-01", periods=periods, freq="MS").repeat(count),
            "y": (level * season * draw.normal(1, 0.1, level.shape)).round().ravel(),
        }
    )


def two_workers() -> LocalCluster:
    address = {"host": "127.0.0.1", "dashboard_address": None}
    return LocalCluster(n_workers=2, threads_per_worker=1, **address)
