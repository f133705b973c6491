"""What the command says about auto's work: its notes, and the table of --explain."""

import io

import numpy as np
import pandas as pd
import pytest
from support.command import ROOT, forecastle, output_of

MONTHS = pd.period_range("2020-01", periods=48, freq="M")


def demand(count=48):
    wave = 200 + 60 * np.sin(2 * np.pi * np.arange(count) / 12)
    return np.round(wave + np.random.default_rng(1).normal(0, 5, count))


def forecast(folder, values, *flags, times=MONTHS):
    """The notes, the forecasts and the explanation."""
    data, explanation = folder / "data.csv", folder / "explanation.csv"
    pd.DataFrame({"ds": times, "y": values}).to_csv(data, index=False)
    run = forecastle("forecast", data, "--horizon", 12, "--explain", explanation, *flags)
    forecasts = pd.read_csv(io.StringIO(output_of(run)))
    return run.stderr, forecasts, pd.read_csv(explanation, index_col="ds")


def test_each_cleaned_value_is_counted_marked_and_mended(tmp_path):
    values = demand()
    values[17] *= 5
    values[30:32] = 0
    notes, _, table = forecast(tmp_path, values)
    assert "cleaned outliers: 1 spike, 2 periods out of stock, such as 2021-06" in notes
    marks = {"2021-06": "spike", "2022-07": "stock-out", "2022-08": "stock-out"}
    assert table.mark.dropna().to_dict() == marks
    assert table.value[:48].tolist() == values.tolist()
    assert table.cleaned[:48].to_numpy() == pytest.approx(demand(), rel=0.1)
    assert (table.cleaned == table.value)[:48].sum() == 45


def test_outliers_are_kept_on_request(tmp_path):
    values = demand()
    values[17] *= 5
    notes, _, table = forecast(tmp_path, values, "--keep-outliers")
    assert "cleaned" not in notes
    assert table.cleaned[:48].tolist() == values.tolist()


def test_a_jump_is_named(tmp_path):
    values = demand()
    values[44:] *= 2
    notes, _, _ = forecast(tmp_path, values)
    assert "followed a recent level shift, such as that at 2023-09" in notes


def test_a_forecast_of_0_after_a_stop_is_named(tmp_path):
    values = demand()
    values[43:] = 0
    notes, forecasts, _ = forecast(tmp_path, values)
    assert "forecasts 0 after a last run of zeros, such as 'y'" in notes
    assert "does not support" not in notes
    assert (forecasts.forecast == 0).all()


def test_a_season_that_the_history_lacks_is_not_claimed(tmp_path):
    notes, _, table = forecast(tmp_path, np.random.default_rng(2).normal(100, 5, 48))
    assert "used no season; the history does not support one of 12" in notes
    assert (table["season-12"] == 0).all()


def test_the_guard_moves_to_last_season_when_the_season_has_changed(tmp_path):
    random = np.random.default_rng(3)
    old, new = random.uniform(100, 200, (2, 12))
    values = np.r_[np.tile(old, 12), np.tile(new, 3)] + random.normal(0, 0.1, 180)
    notes, forecasts, _ = forecast(tmp_path, values, "--season", 12, times=range(1, 181))
    assert "moved towards a naive forecast" in notes
    assert forecasts.forecast.to_numpy() == pytest.approx(new, rel=0.02)


def test_the_week_and_the_year_of_days_are_told_apart(tmp_path):
    days = pd.date_range("2021-01-01", periods=1100)
    year = 1 + 0.4 * np.sin(2 * np.pi * np.arange(1100) / 365.25)
    week = np.where(days.day_of_week == 5, 1.3, 0.95)
    values = 500 * year * week + np.random.default_rng(4).normal(0, 10, 1100)
    notes, _, table = forecast(tmp_path, values, times=days)
    assert "used a season of 7, and a season of 365.25" in notes
    past = table[100:1100]
    assert np.corrcoef(past["season-365.25"], year[100:])[0, 1] > 0.99
    assert np.corrcoef(past["season-7"], (year * (week - 1))[100:])[0, 1] > 0.99


@pytest.mark.parametrize("method", ["auto", "ets", "theta", "tsb", "snaive"])
def test_the_parts_add_up_to_the_fit_and_the_forecast(tmp_path, method):
    data, explanation = ROOT / "models/data/texas_home_sales.csv", tmp_path / "explanation.csv"
    command = ("forecast", data, "--horizon", 12, "--method", method)
    output = output_of(forecastle(*command, "--explain", explanation))
    assert output == output_of(forecastle(*command))
    table = pd.read_csv(explanation).dropna(subset="fit")
    assert (
        table.baseline + table["season-12"] + table.get("calendar", 0)
    ).to_numpy() == pytest.approx(table.fit, abs=1e-6)
    assert table.groupby("city").tail(12).fit.tolist() == list(
        pd.read_csv(io.StringIO(output)).forecast
    )


def test_the_explanation_may_not_replace_the_data(tmp_path):
    data = tmp_path / "data.csv"
    data.write_text("y\n1\n")
    assert forecastle("forecast", data, "--horizon", 1, "--explain", data).returncode == 2
    assert data.read_text() == "y\n1\n"
