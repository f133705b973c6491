"""How often a thorough ETS fit is at least as likely as R's, on every tenth M3 series."""

import csv
import subprocess

from bench import tools
from bench.accuracy import KINDS

MODEL = """
Set Series { Index: unique_id; }
Set Periods { SubsetOf: Integers; Index: ds; }
Parameter y { IndexDomain: (unique_id, ds); Default: NA; }
Parameter fitted { IndexDomain: (unique_id, ds); }
Parameter aicc { IndexDomain: unique_id; }
Parameter season;
read y from file "likelihood.csv";
forecasting::ETS(y, fitted, Count(ds | y(unique_id, ds) <> NA), season, thorough : 1, AICc : aicc);
write aicc to file "aicc.csv";
"""


def excesses(series: list[tools.Series]) -> list[float]:
    """Our AICc less R's."""
    path = tools.write_series("likelihood.csv", series)
    model = tools.WORK / "likelihood.fc"
    model.write_text(MODEL)
    season = series[0].period
    subprocess.run(
        [tools.BIN / "forecastle", "run", model, "--set", f"season={season}"], check=True
    )
    with (tools.WORK / "aicc.csv").open() as file:
        pairs = zip(csv.DictReader(file), tools.run_r("ets.R", path, season)[1:], strict=True)
        return [float(row["aicc"]) - float(theirs) for row, theirs in pairs]


def run() -> None:
    found = [x for kind in KINDS for x in excesses(tools.competition("M3", kind)[::10])]
    tools.print_table(
        ["Series", "AICc at most R's plus 0.1", "Below R's by more than 0.1"],
        [[len(found), sum(x <= 0.1 for x in found), sum(x < -0.1 for x in found)]],
    )
