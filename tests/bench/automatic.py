"""The speed of ets and auto against statsforecast and R, and how both grow with the data."""

import math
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
        [f"{len(series):,} monthly series", "Time", "Over `ets`", "Over `ets` with AVX2"],
        [[name, duration(t), ratio(t / ets), ratio(t / avx2)] for name, t in times.items()],
    )
    per_point = ours["forecast/auto"] / sum(len(one.history) for one in series)
    hourly = ours["forecast_long/hourly"]
    print(f"\nOne hourly series of 100,000 points, season 168: {duration(hourly)}, which for each")
    print(f"point is {ratio(hourly / 100_000 / per_point)} times what the monthly batch takes.")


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
    measure_growth()
