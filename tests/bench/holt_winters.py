"""Holt-Winters fits against R's from the same start, and simulation against statsmodels."""

import csv
import math
import subprocess
import warnings
from pathlib import Path

from bench import tools
from bench.tools import duration, ratio

MODEL = """
Set Series { Index: unique_id; }
Set Periods { SubsetOf: Integers; Index: ds; }
Parameter y { IndexDomain: (unique_id, ds); }
Parameter fitted { IndexDomain: (unique_id, ds); }
Parameter squares { IndexDomain: unique_id; }
StringParameter kind;
read y from file "monthly.csv";
forecasting::HoltWinters(y, fitted, Count(ds | y(unique_id, ds)), 12, kind, sumOfSquares : squares);
write squares to file "squares.csv";
"""


def our_sums(kind: str) -> list[float]:
    model = tools.WORK / "holt_winters.fc"
    model.write_text(MODEL)
    subprocess.run([tools.BIN / "forecastle", "run", model, "--set", f"kind={kind}"], check=True)
    with (tools.WORK / "squares.csv").open() as file:
        return [float(row["squares"] or "nan") for row in csv.DictReader(file)]


def fit_row(kind: str, path: Path, our_seconds: float) -> list[object]:
    r_seconds, *r_sums = tools.run_r("holt_winters.R", path, kind, "imsl")
    sums = our_sums(kind)
    pairs = [(a, float(b)) for a, b in zip(sums, r_sums, strict=True) if b.strip() != "NA"]
    return [
        kind,
        duration(our_seconds),
        duration(float(r_seconds)),
        ratio(float(r_seconds) / our_seconds),
        f"{sum(map(math.isfinite, sums)):,} and {len(pairs):,}",
        sum(ours > theirs * (1 + 1e-6) for ours, theirs in pairs),
        sum(ours < theirs * (1 - 1e-6) for ours, theirs in pairs),
    ]


def statsmodels_simulation(history: list[float], kind: str) -> float:
    import numpy as np
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = ExponentialSmoothing(
            np.array(history), trend="add", seasonal=kind, seasonal_periods=12
        )
        fit = model.fit()
        return min(tools.seconds(lambda: fit.simulate(24, repetitions=10_000)) for _ in range(20))


def run() -> None:
    series = tools.competition("M3", "monthly")
    path = tools.write_series("monthly.csv", series)
    ours = tools.time_ours("^(fit|simulate)/", path)
    kinds = ("additive", "multiplicative")
    tools.print_table(
        ["Season", "Forecastle", "R", "Ratio", "Fitted by us and R", "SSE above R's", "Below"],
        [fit_row(kind, path, ours[f"fit/{kind}"]) for kind in kinds],
    )
    rows = []
    for kind in kinds:
        own, theirs = ours[f"simulate/{kind}"], statsmodels_simulation(series[-1].history, kind)
        rows.append([kind, duration(own), duration(theirs), ratio(theirs / own)])
    tools.print_table(["10,000 paths of 24", "Forecastle", "statsmodels", "Ratio"], rows)
