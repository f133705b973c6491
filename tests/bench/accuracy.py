"""Accuracy on the M3 competition, with M1 and Tourism to check that it carries over."""

import csv
import subprocess
from collections import defaultdict
from statistics import fmean

from bench import tools

KINDS = ("yearly", "quarterly", "monthly", "other")
Forecast = tuple[float, float, float]


def forecasts(series: list[tools.Series], method: str) -> dict[str, list[Forecast]]:
    """Through the command, as a user would."""
    path = tools.write_series("accuracy.csv", series)
    command = [str(tools.BIN / "forecastle"), "forecast", str(path), "--method", method]
    command += ["--horizon", str(len(series[0].future)), "--season", str(series[0].period)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    found = defaultdict(list)
    for row in csv.DictReader(output.splitlines()):
        values = (float(row["forecast"]), float(row["lo-95"]), float(row["hi-95"]))
        found[row["unique_id"]].append(values)
    return found


def scores(groups: list[list[tools.Series]], method: str) -> list[str]:
    smape, mase, covered, msis = [], [], [], []
    for series in groups:
        found = forecasts(series, method)
        for one in series:
            pairs = zip(one.history[one.period :], one.history, strict=False)
            scale = fmean(abs(a - b) for a, b in pairs)
            points = list(zip(one.future, found[one.name], strict=True))
            smape += [200 * abs(y - f) / (abs(y) + abs(f) or 1) for y, (f, _, _) in points]
            covered += [low <= y <= high for y, (_, low, high) in points]
            mase.append(fmean(abs(y - f) for y, (f, _, _) in points) / scale)
            widths = (hi - lo + 40 * max(lo - y, y - hi, 0) for y, (_, lo, hi) in points)
            msis.append(fmean(widths) / scale)
    return [
        f"{fmean(smape):.2f}",
        f"{fmean(mase):.3f}",
        f"{fmean(covered):.1%}",
        f"{fmean(msis):.2f}",
    ]


def run() -> None:
    rows = []
    for name in ("M3", "M1", "Tourism"):
        groups = [series for kind in KINDS if (series := tools.competition(name, kind))]
        label = f"{name}, {sum(map(len, groups)):,} series"
        rows += [[label, m, *scores(groups, m)] for m in ("auto", "ets", "theta", "snaive")]
    tools.print_table(["Data", "Method", "sMAPE", "MASE", "95% coverage", "MSIS"], rows)
