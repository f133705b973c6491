"""The speed of ets and auto against statsforecast and R, and how both grow with the data."""

import math
import os
import random

from bench import tools
from bench.tools import duration, ratio


def statsforecast_seconds(series: list[tools.Series]) -> float:
    import numpy as np
    from statsforecast.models import AutoETS

    def forecast(sample: list[tools.Series]) -> None:
        for one in sample:
            AutoETS(season_length=12).forecast(np.array(one.history), h=18, level=[95])

    forecast(series[:5])
    return tools.seconds(lambda: forecast(series))


def compare_with_peers() -> None:
    series = tools.competition("M3", "monthly")
    ours = tools.time_ours("^forecast(_long)?/", tools.write_series("monthly.csv", series))
    sample = series[::48]
    scale = len(series) / len(sample)
    r_seconds = float(tools.run_r("ets.R", tools.write_series("sample.csv", sample), 12)[0])
    ets, avx2 = ours["forecast/ets"], ours["forecast/ets_avx2"]
    times = {
        "`ets`": ets,
        "`ets`, AVX2 at most": avx2,
        "`ets`, 2 threads": ours["forecast/ets_2_threads"],
        "`auto`": ours["forecast/auto"],
        "statsforecast AutoETS": statsforecast_seconds(sample) * scale,
        "R ets": r_seconds * scale,
    }
    tools.print_table(
        [f"{len(series):,} monthly series", "Time", "Over `ets`", "With AVX2", "Over `auto`"],
        [
            [name, duration(t), ratio(t / ets), ratio(t / avx2), ratio(t / times["`auto`"])]
            for name, t in times.items()
        ],
    )
    short, long = ours["forecast_long/20000"], ours["forecast_long/200000"]
    print(f"\nOne hourly series with three seasons: {duration(short)} for 20,000 points, and")
    print(f"{ratio(long / short)} times that for ten times as many.")


def compare_on_hours() -> None:
    """Needs M4's hourly series, which no package has: see docs/benchmarks.md."""
    if "M4_HOURLY" not in os.environ:
        print("\nM4_HOURLY does not name a file, so MSTL is left out.")
        return
    import pandas as pd
    from statsforecast.models import MSTL

    rows = pd.read_csv(os.environ["M4_HOURLY"]).groupby("unique_id").y
    histories = {str(name): y.to_numpy(float)[:-48] for name, y in rows}
    series = [tools.Series(name, y.tolist(), [], 24) for name, y in histories.items()]
    ours = tools.time_ours("^forecast_hours", tools.write_series("hourly.csv", series))
    sample = list(histories.values())[::6]

    def forecast() -> None:
        for y in sample:
            MSTL(season_length=[24, 168]).forecast(y, h=48, level=[95])

    MSTL(season_length=[24, 168]).forecast(sample[0], h=48)
    auto = ours["forecast_hours"]
    times = {
        "`auto`": auto,
        "statsforecast MSTL": tools.seconds(forecast) * len(series) / len(sample),
    }
    tools.print_table(
        [f"{len(series):,} hourly series", "Time", "Over `auto`"],
        [[name, duration(t), ratio(t / auto)] for name, t in times.items()],
    )


def made_up_series(count: int) -> list[tools.Series]:
    chance = random.Random(1)
    wave = [100 + t + 20 * math.sin(t * math.pi / 6) for t in range(60)]
    return [
        tools.Series(f"item{k}", [round(y + chance.gauss(0, 10)) for y in wave], [], 12)
        for k in range(count)
    ]


def measure_growth() -> None:
    rows = []
    for count in (10_000, 100_000):
        path = tools.write_series("catalogue.csv", made_up_series(count))
        flags = ["--horizon", "12", "--season", "12", "--output", tools.WORK / "forecasts.csv"]
        usage = tools.time_command(tools.BIN / "forecastle", "forecast", path, *flags, repeats=3)
        rows.append([f"{count:,}", duration(usage.seconds), f"{usage.megabytes:.0f} MB"])
    tools.print_table(["`forecastle forecast`, series of 60", "Time", "Peak memory"], rows)


def run() -> None:
    compare_with_peers()
    compare_on_hours()
    measure_growth()
