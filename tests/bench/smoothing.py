"""Tuning against R and statsmodels, and fixed-weight smoothing against a scalar loop and memcpy."""

import warnings

from bench import tools
from bench.tools import duration, ratio


def statsmodels_seconds(series: list[tools.Series]) -> float:
    """Scaled up from every tenth series. It searches for the three weights alone, as we do."""
    import numpy as np
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    sample = series[::10]

    def fit_all() -> None:
        for one in sample:
            ExponentialSmoothing(
                np.array(one.history),
                trend="add",
                seasonal="add",
                seasonal_periods=12,
                initialization_method="heuristic",
            ).fit()

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return tools.seconds(fit_all) * len(series) / len(sample)


def run() -> None:
    series = tools.competition("M3", "monthly")
    path = tools.write_series("monthly.csv", series)
    ours = tools.time_ours("^tune/", path)
    times = {
        "Forecastle, 1 thread": ours["tune/1_thread"],
        "Forecastle, 2 threads": ours["tune/2_threads"],
        "Forecastle, 1 thread, AVX2 at most": ours["tune/avx2"],
        "R HoltWinters": float(tools.run_r("holt_winters.R", path, "additive", "own")[0]),
        "statsmodels ExponentialSmoothing": statsmodels_seconds(series),
    }
    tools.print_table(
        [f"Tuning {len(series):,} monthly series", "Time", "Relative"],
        [[name, duration(t), ratio(t / ours["tune/1_thread"])] for name, t in times.items()],
    )
    print(
        f"\nTwo threads are {ratio(ours['tune/1_thread'] / ours['tune/2_threads'])} times as fast."
    )

    fixed = tools.time_ours("^(smooth|scalar_loop|copy)/")
    rows = []
    for kind in ("level", "trend", "season"):
        own, loop = fixed[f"smooth/{kind}"], fixed[f"scalar_loop/{kind}"]
        share = f"{fixed['copy/memcpy'] / own:.0%}"
        rows.append([kind, duration(own), duration(loop), ratio(loop / own), share])
    tools.print_table(
        ["100,000 series of 120", "Forecastle", "Scalar loop", "Ratio", "Of memcpy's bandwidth"],
        rows,
    )
