"""The command, Python and a model give the same forecasts, and take the same options."""

import inspect
import io

import forecastle
import numpy as np
import polars as pl
import pytest
from support.command import ROOT, output_of
from support.command import forecastle as command

TEXAS = ROOT / "models" / "data" / "texas_home_sales.csv"
MODEL = """
    Set Cities {{ Index: c; }}  Calendar Months {{ Index: t; Unit: month; Horizon: 6; }}
    Parameter sales {{ IndexDomain: (c,t); }}  Parameter forecast {{ IndexDomain: (c,t); }}
    Parameter low {{ IndexDomain: (c,t); }}
    read sales from file "{file}" where c := "city", t := "month";
    forecasting::{procedure}(sales, forecast, Card(Months) - 6, 12, lower : low {more});
"""


@pytest.mark.parametrize(
    ("options", "procedure", "more"),
    [
        ({}, "Auto", ""),
        ({"allow_negative": True}, "Auto", ", allowNegative : 1"),
        ({"method": "ETS", "model": "AAdA"}, "ETS", ', model : "AAdA"'),
        ({"method": "Theta", "skip_leading_zeros": True}, "Theta", ", skipLeadingZeros : 1"),
        ({"method": "tsb"}, "Croston", ', method : "TSB"'),
        ({"method": "snaive"}, "Naive", ""),
    ],
)
def test_the_three_give_the_same_forecasts(options, procedure, more):
    flags = [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in options.items()
    ]
    printed = pl.read_csv(io.StringIO(output_of(command("forecast", TEXAS, "--horizon=6", *flags))))
    columns = {"id_col": "city", "time_col": "month", "target_col": "sales"}
    frame = forecastle.forecast(pl.read_csv(TEXAS), 6, **columns, **options)
    model = forecastle.Model.from_text(MODEL.format(file=TEXAS, procedure=procedure, more=more))
    model.run()
    for heading, name in [("forecast", "forecast"), ("lo-95", "low")]:
        np.testing.assert_array_equal(frame[heading], printed[heading])
        np.testing.assert_array_equal(model.array(name)[:, -6:].ravel(), printed[heading])


def test_each_option_of_fit_is_a_flag_and_an_argument_of_backtest():
    flags = output_of(command("forecast", "--help"))
    arguments = output_of(command("doc", "Backtest")).lower().replace("periodlength", "season")
    for name in list(inspect.signature(forecastle.fit).parameters)[1:]:
        assert f"--{name.replace('_', '-')}".replace("regressors", "regressor") in flags
        assert f"[{name.replace('_', '')}]" in arguments
        assert f"\n{name}: " in forecastle.forecast.__doc__


def test_a_message_uses_the_callers_words():
    with pytest.raises(ValueError, match=r"^season is 1, but"):
        forecastle.fit(range(9), method="ets", model="ANA")
    with pytest.raises(ValueError, match=r'^thorough needs method="ets"'):
        forecastle.fit(range(9), thorough=True)
    with pytest.raises(ValueError, match=r"^the history holds INF"):
        forecastle.fit([1, np.inf])
    run = command("forecast", TEXAS, "--horizon=1", "--method=ets", "--model=ANA", "--season=1")
    assert (run.returncode, "--season is 1, but" in run.stderr) == (2, True)
