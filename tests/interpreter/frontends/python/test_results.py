"""All that a frame can be asked for, held against single series and against its definition."""

import re

import forecastle
import numpy as np
import pandas as pd
import pytest
from support.frames import KINDS, as_pandas, monthly_sales
from utilsforecast.evaluation import evaluate
from utilsforecast.losses import coverage, mae
from utilsforecast.plotting import plot_series

SALES = monthly_sales()
PLAIN = SALES.drop(columns="deal")
B = PLAIN[PLAIN.unique_id == "b"].y.to_numpy()


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


def of_b(result):
    frame = as_pandas(result)
    return frame[frame.unique_id == "b"]


def test_several_methods_stand_side_by_side(kind):
    found = of_b(
        forecastle.forecast(kind(PLAIN), 3, method=["snaive", "ets"], level=80, model="ANN")
    )
    assert list(found.columns[2:]) == [
        name + end for name in ("snaive", "ets") for end in ("", "-lo-80", "-hi-80")
    ]
    np.testing.assert_array_equal(found["snaive"], B[-12:-9])
    assert found["ets"].nunique() == 1
    scores = of_b(forecastle.backtest(kind(PLAIN), 3, method=["naive", "theta"]))
    assert list(scores.method) == ["naive", "snaive", "theta"]


def test_a_series_that_one_method_fails_on_keeps_the_others(kind):
    frame = PLAIN.assign(y=PLAIN.y.where(PLAIN.unique_id != "b", -PLAIN.y))
    with pytest.warns(forecastle.ForecastleWarning, match="'b' is left out"):
        found = as_pandas(forecastle.forecast(kind(frame), 1, method=["ets", "naive"], model="MNN"))
    assert list(found.ets.isna()) == [False, True, False]
    assert found.naive[1] == -B[-1]


def test_fitted_values_and_their_parts(kind):
    found = of_b(forecastle.fitted(kind(PLAIN), method=["naive", "snaive"]))
    np.testing.assert_array_equal(found.y, B)
    np.testing.assert_array_equal(found.naive[1:], B[:-1])
    np.testing.assert_array_equal(found.snaive[12:], B[:-12])
    parts = of_b(forecastle.explain(kind(SALES), regressors=["deal"]))[12:]
    np.testing.assert_allclose(
        parts[["baseline", "season-12", "driver-deal"]].sum(axis=1), parts.fit
    )
    assert list(parts["driver-deal"] > 5) == list(SALES.deal[60:96])


def test_quantiles_paths_and_totals(kind):
    alone = forecastle.fit(B, 12)
    found = of_b(forecastle.forecast(kind(PLAIN), 3, quantiles=[0.025, 0.9], paths=2))
    np.testing.assert_array_equal(found["q-90"], alone.quantiles(3, 0.9))
    np.testing.assert_allclose(found["q-2.5"], found["lo-95"])
    total = of_b(forecastle.forecast(kind(PLAIN), 3, quantiles=0.9, paths=2, lead_time_total=True))
    assert list(total.ds) == [pd.Timestamp("2024-03-01")]
    np.testing.assert_allclose(
        total[["forecast", "path-2"]].sum(), found[["forecast", "path-2"]].sum()
    )
    assert total["q-90"].item() == alone.total_quantile(3, 0.9)
    assert total.forecast.item() < total["hi-95"].item() < found["hi-95"].sum()


@pytest.mark.parametrize("options", [{}, {"hierarchy": "unique_id"}])
def test_overlapping_windows_by_cutoff(kind, options):
    found = of_b(
        forecastle.cross_validation(
            kind(PLAIN), 3, windows=2, step=1, method="naive", level=[80, 95], **options
        )
    )
    assert list(found.columns[:6]) == ["unique_id", "ds", "cutoff", "y", "forecast", "lo-80"]
    assert list(found.cutoff.dt.month) == [8, 8, 8, 9, 9, 9]
    assert list(found.ds.dt.month) == [9, 10, 11, 10, 11, 12]
    np.testing.assert_array_equal(found.y, B[[44, 45, 46, 45, 46, 47]])
    np.testing.assert_allclose(found.forecast, B[[43, 43, 43, 44, 44, 44]])


@pytest.mark.parametrize("name", ["pandas", "polars"])
def test_utilsforecast_finds_our_own_scores(name, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    frame = KINDS[name](PLAIN)
    windows = forecastle.wide(forecastle.cross_validation(frame, 6, windows=1), "ours")
    theirs = as_pandas(evaluate(windows, [mae, coverage], level=[95])).groupby("metric").ours
    ours = as_pandas(forecastle.backtest(frame, 6, windows=1)).query("method == 'auto'")
    np.testing.assert_allclose(theirs.get_group("mae"), ours.mad)
    np.testing.assert_allclose(theirs.get_group("coverage_level95"), ours.coverage)
    figure = plot_series(frame, forecastle.forecast(frame, 6, method=["auto", "ets"]), level=[95])
    assert [line.get_label() for line in figure.axes[0].lines] == ["y", "auto", "ets"]


def test_a_plot_has_the_largest_series_first(kind, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    figure = forecastle.plot(kind(PLAIN), forecastle.forecast(kind(PLAIN), 4, method="snaive"))
    assert [axes.get_title("left") for axes in figure.axes] == ["a", "c", "b"]
    history, ahead = figure.axes[2].lines
    np.testing.assert_array_equal(history.get_ydata(), B)
    np.testing.assert_array_equal(ahead.get_ydata(), B[-12:-8])
    assert len(figure.axes[2].collections) == 1


def test_a_report_is_written_beside_the_result(tmp_path):
    forecastle.forecast(PLAIN.replace({"a": "Ångström"}), 3, report=tmp_path / "sales.html")
    assert "Ångström" in (tmp_path / "sales.html").read_text()


@pytest.mark.parametrize(
    ("future", "words"),
    [
        ({"deal": "flier"}, "'flier' in a period ahead but in no history"),
        ({"deal": "flyer", "product": "a"}, "call it 'unique_id'"),
    ],
)
def test_a_slip_in_the_future_gets_a_warning(future, words):
    frame = SALES.assign(deal=SALES.deal.map({True: "flyer", False: "none"}))
    ahead = pd.DataFrame({"ds": [pd.Timestamp("2024-01-01")], **future})
    with pytest.warns(forecastle.ForecastleWarning, match=words):
        forecastle.forecast(frame, 1, regressors="deal", future=ahead)


def test_no_level_gives_no_intervals():
    assert list(forecastle.forecast(PLAIN, 1, level=None, method=["naive"]))[2:] == ["naive"]


def test_statsforecast_s_word_for_the_horizon():
    with pytest.raises(TypeError, match="'h': use horizon"):
        forecastle.forecast(PLAIN, h=12)


def test_progress_shows_where_it_is_wanted_and_then_goes(capsys, monkeypatch):
    monkeypatch.setattr("forecastle._progress.QUIET_SECONDS", 0)
    frame = pd.concat(PLAIN.assign(unique_id=PLAIN.unique_id + str(k)) for k in range(300))
    forecastle.backtest(frame, 1, windows=9, progress=True)
    assert re.search(r"\d+ of 900 series.*\r +\r$", capsys.readouterr().err, re.DOTALL)
    forecastle.backtest(frame, 1)
    assert capsys.readouterr().err == ""
