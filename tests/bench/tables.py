"""What drivers, pools and totals cost, and reconciliation against hierarchicalforecast's."""

import numpy as np
import pandas as pd

from bench import tools
from bench.tools import duration, ratio

HORIZON = 12


def timed_forecast(rows: pd.DataFrame, *flags: str) -> tools.Usage:
    data, output = tools.WORK / "table.csv", tools.WORK / "forecasts.csv"
    rows.to_csv(data, index=False)
    options = ["--horizon", HORIZON, "--threads", 1, "--output", output, *flags]
    return tools.time_command(tools.BIN / "forecastle", "forecast", data, *options, repeats=2)


def compare_drivers() -> None:
    random = np.random.default_rng(1)
    count, weeks = 1000, 121
    size = count * weeks
    rows = pd.DataFrame({"id": np.repeat(range(count), weeks), "ds": np.tile(range(weeks), count)})
    rows = rows.assign(price=random.uniform(2, 3, size).round(2), deal=random.integers(0, 2, size))
    rows = rows.assign(feature=random.integers(0, 2, size), brand=rows.id % 11)
    y = 900 * rows.price**-2 * 1.3 ** (rows.deal + rows.feature) * random.lognormal(0, 0.3, size)
    rows["y"] = y.round().where(rows.ds < weeks - HORIZON)
    drivers = [word for name in ("price", "deal", "feature") for word in ("--regressor", name)]
    plain = timed_forecast(rows, "--season", "52.18").seconds
    full = timed_forecast(rows, "--season", "52.18", "--pool-by", "brand", *drivers).seconds
    print(f"{count:,} weekly series: {duration(plain)}, and with three drivers and pools")
    print(f"{ratio(full / plain)} times that.\n")


def compare_crossed(ours: dict[str, float]) -> None:
    table = []
    for count in (10_000, 100_000):
        k, month = np.repeat(range(count), 60), np.tile(range(60), count)
        y = np.random.default_rng(1).poisson(100 + month + 20 * np.sin(month * np.pi / 6))
        keys = {"store": k // 1000, "product": k // 10 % 100, "site": k % 10}
        rows = pd.DataFrame({**keys, "ds": month, "y": y})
        alone = timed_forecast(rows, "--season", "12")
        nestings = [word for name in keys for word in ("--hierarchy", name)]
        whole = timed_forecast(rows, "--season", "12", *nestings)
        seconds = ours[f"reconcile_crossed/{count}"], alone.seconds, whole.seconds
        table.append([f"{count:,}", *map(duration, seconds), f"{whole.megabytes:.0f} MB"])
    header = ["Series", "Reconciling", "Forecasting the series", "All, with totals", "Its memory"]
    tools.print_table(header, table)


def peer_seconds(nonnegative: bool) -> float:
    """Its sparse MinTrace on the same shape, from arrays, and so without its work on frames."""
    from hierarchicalforecast.methods import MinTraceSparse
    from scipy import sparse

    k = np.arange(304)
    zone = k // 4 * 27 // 76
    places = [0 * k, zone * 7 // 27, zone, k // 4]
    groups = [one for place in places for one in (place, place * 4 + k % 4)]
    sums = np.vstack([np.eye(group.max() + 1)[group].T for group in groups])
    random = np.random.default_rng(1)
    y = sums @ random.lognormal(3, 1, (304, 216))
    fitted = y * random.lognormal(0, 0.1, y.shape)

    def work() -> None:
        MinTraceSparse("wls_var", nonnegative=nonnegative).fit_predict(
            S=sparse.csr_matrix(sums),
            y_hat=fitted[:, -HORIZON:],
            y_insample=y[:, :-HORIZON],
            y_hat_insample=fitted[:, :-HORIZON],
        )

    return min(tools.seconds(work) for _ in range(5))


def run() -> None:
    compare_drivers()
    ours = tools.time_ours("^reconcile_")
    compare_crossed(ours)
    own = ours["reconcile_tourism"]
    bounded, free = (ratio(peer_seconds(nonnegative) / own) for nonnegative in (True, False))
    print(f"\n555 series on eight levels: {duration(own)}. hierarchicalforecast's MinTraceSparse")
    print(f"takes {bounded} times as long, and {free} times if it may go below 0.")
