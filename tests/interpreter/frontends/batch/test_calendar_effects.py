"""The calendar's effects and many events, in the command and in stored models."""

import io
import pickle

import forecastle as fc
import numpy as np
import pandas as pd
import pytest
from support.command import forecastle, output_of

DAYS = pd.date_range("2021-01-01", "2025-12-31")
IS_CHRISTMAS = (DAYS.month == 12) & (DAYS.day == 25)
EXPECTED = np.where(IS_CHRISTMAS, 0, np.where(DAYS.is_month_end, 300, 100.0))
NOISE = np.exp(np.random.default_rng(1).normal(0, 0.03, len(DAYS)))
SALES = pd.DataFrame({"ds": DAYS, "y": (EXPECTED * NOISE).round()})
IS_OLD = DAYS < "2024-03-10"
IS_NEW = ~IS_OLD & (DAYS < "2024-04-07")
IS_AHEAD = ~IS_OLD & ~IS_NEW


def run(tmp_path, rows, *flags, command="forecast"):
    rows.to_csv(tmp_path / "data.csv", index=False)
    done = forecastle(command, "data.csv", *flags, cwd=tmp_path)
    return pd.read_csv(io.StringIO(output_of(done))), done.stderr


def test_a_saved_model_knows_its_date(tmp_path):
    run(tmp_path, SALES[IS_OLD], "--horizon", 1, "--save-models", "models")
    found, notes = run(
        tmp_path, SALES[IS_NEW], "--horizon", IS_AHEAD.sum(), "--from-models", "models"
    )
    assert found.forecast.to_numpy() == pytest.approx(EXPECTED[IS_AHEAD], rel=0.05)
    assert "cleaned" not in notes


def test_a_pickled_table_knows_its_date():
    table = pickle.loads(pickle.dumps(fc.fit_table(SALES[IS_OLD])))
    table.update(SALES[IS_NEW])
    found = table.forecast(int(IS_AHEAD.sum())).forecast
    assert found.to_numpy() == pytest.approx(EXPECTED[IS_AHEAD], rel=0.05)


def test_a_single_series_with_dates_knows_its_date():
    model = pickle.loads(pickle.dumps(fc.fit(SALES[IS_OLD].set_index("ds").y)))
    model.update(SALES[IS_NEW].y.to_numpy())
    assert model.forecast(int(IS_AHEAD.sum())) == pytest.approx(EXPECTED[IS_AHEAD], rel=0.05)


def test_each_window_of_a_backtest_has_its_own_dates(tmp_path):
    found, _ = run(tmp_path, SALES, "--horizon", 20, "--windows", 3, command="backtest")
    assert found.mad[0] < 4


def test_the_calendar_is_explained_beside_the_drivers(tmp_path):
    promoted = np.random.default_rng(2).random(len(DAYS)) < 0.1
    rows = SALES.assign(y=(SALES.y * (1 + promoted)).where(DAYS < "2025-12"), promo=promoted * 1)
    flags = "--regressor", "promo", "--explain", "parts.csv", "--effects", "effects.csv"
    _, notes = run(tmp_path, rows, "--horizon", 31, *flags)
    assert notes.count("used the calendar") == 1
    assert "calendar: a closure on 25 December, the last day of the month\n" in notes
    effects = pd.read_csv(tmp_path / "effects.csv").set_index("driver").effect
    assert effects.to_dict() == pytest.approx({"promo": 1}, abs=0.03)
    parts = pd.read_csv(tmp_path / "parts.csv")
    known = parts.dropna(subset="fit")
    assert known.loc[:, "baseline":].sum(axis=1).to_numpy() == pytest.approx(known.fit, abs=1e-6)
    plain = ~promoted & (DAYS > "2021-02")
    assert parts.calendar[plain].to_numpy() == pytest.approx(EXPECTED[plain] - 100, abs=10)


def test_many_events_keep_their_effects_and_share_one_note(tmp_path):
    random = np.random.default_rng(3)
    days = random.permutation(len(DAYS))[:240].reshape(60, 4)
    uplifts = np.resize([0.5, 0, -0.4], 60)
    y = 100 * NOISE
    y[days] *= 1 + uplifts[:, None]
    names = [f"fair {k}" for k in range(60)]
    events = pd.DataFrame({"name": np.repeat(names, 4), "date": DAYS[days.ravel()]})
    events.to_csv(tmp_path / "events.csv", index=False)
    flags = "--events", "events.csv", "--effects", "effects.csv"
    _, notes = run(tmp_path, SALES.assign(y=y), "--horizon", 1, *flags)
    effects = pd.read_csv(tmp_path / "effects.csv").query("category == 'during'")
    assert list(effects.driver) == names
    assert effects.effect.to_numpy() == pytest.approx(uplifts, abs=0.08)
    assert notes.count("left out") == 1
    assert f"left out {(effects.use != 'used').sum()} of the 60 drivers" in notes


def test_a_week_gets_the_share_of_a_campaign_that_it_has(tmp_path):
    starts = pd.to_datetime(["2021-05-03", "2022-02-09", "2023-09-15", "2024-06-18", "2025-11-06"])
    events = pd.DataFrame({"name": "sale", "date": starts, "last": starts + pd.Timedelta(days=13)})
    events.assign(before=0, after=0).to_csv(tmp_path / "events.csv", index=False)
    daily = pd.Series(100.0, DAYS)["2021-01-04":"2025-12-28"]
    for event in events.itertuples():
        daily[event.date : event.last] *= 4
    weeks = daily.resample("W-MON", closed="left", label="left").sum()
    rows = pd.DataFrame({"ds": weeks.index, "y": weeks * NOISE[: len(weeks)]})
    flags = "--events", "events.csv", "--effects", "effects.csv"
    found, _ = run(tmp_path, rows[:-10], "--horizon", 10, *flags)
    assert found.forecast.to_numpy() == pytest.approx(weeks[-10:].to_numpy(), rel=0.05)
    assert pd.read_csv(tmp_path / "effects.csv").effect[0] == pytest.approx(3, abs=0.2)
