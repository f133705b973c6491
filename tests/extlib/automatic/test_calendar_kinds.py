"""Demand that follows the calendar, or only seems to, each kind on a hundred seeded draws.

Every kind makes its history from a known expectation, with dates that pandas and dateutil work out.
"""

import forecastle
import numpy as np
import pandas as pd
import pytest
from dateutil.easter import easter

DRAWS = 100
DAY = pd.Timedelta(days=1)

pytestmark = pytest.mark.filterwarnings("ignore::forecastle.ForecastleWarning")


def near(found, expected, share):
    return bool(np.all(np.abs(found - expected) <= share * expected))


def noisy(random, expected, noise):
    return np.round(expected * np.exp(random.normal(0, noise, len(expected))))


def forecast(dates, history, **options):
    rows = pd.DataFrame({"ds": dates[: len(history)], "y": history})
    return forecastle.forecast(rows, len(dates) - len(history), **options).forecast.to_numpy()


def ahead_of(random, dates, expected, horizon, noise, **options):
    history = noisy(random, expected[:-horizon], noise)
    return forecast(dates, history, **options), expected[-horizon:]


def days_up_to(random, month_and_day, years):
    """Days of a shop with a weekly pattern."""
    count = int(365 * years) + random.integers(60, 300)
    dates = pd.date_range(end=f"{random.integers(2015, 2030)}-{month_and_day}", periods=count)
    return dates, 10 ** random.uniform(2, 3.5) * random.uniform(0.75, 1.35, 7)[dates.day_of_week]


def any_dates(random, count, frequency):
    first = pd.Timestamp("2012-01-01") + int(random.integers(3000)) * DAY
    return pd.date_range(first, periods=count, freq=frequency)


def month_end(random):
    dates, expected = days_up_to(random, f"{random.integers(1, 13)}-20", random.uniform(1, 3))
    for days_left in range(random.integers(1, 4)):
        expected[dates.days_in_month - dates.day == days_left] *= random.uniform(1.6, 3)
    return near(*ahead_of(random, dates, expected, 62, 0.1), 0.2)


def pay_day_before_a_weekend(random):
    dates, expected = days_up_to(random, "06-30", 2)
    due = dates[dates.day == random.integers(10, 28)]
    expected[dates.isin(due - np.maximum(due.day_of_week - 4, 0) * DAY)] *= 2
    return near(*ahead_of(random, dates, expected, 90, 0.08), 0.15)


def closed_at_christmas(random):
    dates, expected = days_up_to(random, "12-31", random.integers(3, 6))
    expected[(dates.month == 12) & (dates.day == 24)] *= random.uniform(1.5, 2.2)
    expected[(dates.month == 12) & (dates.day == 25)] = 0
    return near(*ahead_of(random, dates, expected, 14, 0.08), 0.25)


def summer_shutdown(random):
    dates, expected = days_up_to(random, "08-31", 3)
    first = random.integers(1, 12)
    expected[(dates.month == 8) & (dates.day >= first) & (dates.day < first + 12)] = 0
    return near(*ahead_of(random, dates, expected, 40, 0.1), 0.25)


def closed_on_one_christmas(random):
    dates, expected = days_up_to(random, "12-31", 2)
    history = noisy(random, expected[:-14], 0.08)
    history[np.flatnonzero((dates.month == 12) & (dates.day == 25))[-2]] = 0
    return near(forecast(dates, history), expected[-14:], 0.2)


def holidays_that_nobody_lists(random):
    dates, expected = days_up_to(random, "12-31", random.integers(4, 7))
    fixed = (dates.month == random.integers(1, 13)) & (dates.day == random.integers(1, 29))
    last_monday = (dates.month == 5) & (dates.day_of_week == 0) & (dates.day > 24)
    third_thursday = (dates.month == 10) & (dates.day_of_week == 3) & ((dates.day - 1) // 7 == 2)
    good_friday = dates.isin([pd.Timestamp(easter(year)) - 2 * DAY for year in set(dates.year)])
    for holiday in (fixed, last_monday, third_thursday, good_friday):
        expected[holiday] *= random.uniform(0.2, 0.5)
    return near(*ahead_of(random, dates, expected, 365, 0.05), 0.2)


def opening_hours_at_the_month_end(random):
    days = any_dates(random, 300, "B")
    dates = days.repeat(8) + pd.to_timedelta(np.tile(np.arange(9, 17), len(days)), "h")
    is_last = (days + pd.offsets.BDay()).month != days.month
    expected = np.outer(np.where(is_last, 2, 1), random.uniform(60, 140, 8)).ravel()
    return near(*ahead_of(random, dates, expected, 8 * 30 + random.integers(8), 0.05), 0.15)


def trading_days(random):
    dates = any_dates(random, random.integers(48, 85) + 12, "MS")
    firsts = dates.to_numpy("datetime64[D]")
    mask = random.choice(["1111100", "1111110"])
    expected = 100.0 * np.busday_count(firsts, firsts + dates.days_in_month.to_numpy(), mask)
    return near(*ahead_of(random, dates, expected, 12, 0.01), 0.025)


def easter_in_weeks(random):
    dates = any_dates(random, 52 * 5, "W-MON")
    mondays = [pd.Timestamp(easter(year)) - 6 * DAY for year in set(dates.year)]
    expected = np.where(dates.isin(mondays), 500 * random.uniform(1.6, 3), 500)
    return near(*ahead_of(random, dates, expected, 52, 0.06), 0.2)


def ordering_cycle(random):
    length, count = random.choice([2, 3, 4, 5, 6, 8]), random.integers(60, 157)
    is_due = np.arange(count + 12) % length == random.integers(length)
    expected = np.where(is_due, 1000.0, random.choice([0, 100]))
    history = noisy(random, expected[:count], 0.12)
    if random.random() < 0.5:
        ahead = forecast(any_dates(random, count + 12, "7D"), history)
    else:
        ahead = forecastle.fit(history).forecast(12)
    return np.all(np.abs(ahead - expected[count:]) <= 0.3 * expected[count:] + 10)


def run_up_to_an_event_in_months(random):
    days = pd.date_range(f"{random.integers(2005, 2020)}-01-01", periods=365 * 9)
    sundays = [pd.Timestamp(easter(year)) for year in sorted(set(days.year))]
    before = random.integers(7, 22)
    is_run_up = days.isin([day - k * DAY for day in sundays for k in range(1, before + 1)])
    daily = pd.Series(np.where(is_run_up, 30 * random.uniform(2, 5), 30), days)
    months = daily.resample("MS").sum()[:-3]
    events = pd.DataFrame({"name": "Easter", "date": sundays, "before": before, "after": 0})
    return near(*ahead_of(random, months.index, months.to_numpy(), 9, 0.04, events=events), 0.12)


def one_stock_out_in_weeks(random):
    count = random.integers(60, 100)
    history = noisy(random, np.full(count, 200.0), 0.1)
    first = random.integers(count - 52, 45) if count < 97 else 46
    history[first : first + random.integers(3, 7)] = 0
    return near(forecast(any_dates(random, count + 52, "7D"), history), 200, 0.15)


def repeated_stock_outs(random):
    count = random.integers(400, 800)
    expected = np.resize(30 * random.uniform(0.8, 1.3, 7), count + 28)
    history = random.poisson(expected[:count]).astype(float)
    for first in random.integers(5, count, random.integers(count // 70, count // 25)):
        history[first : first + random.integers(3, 15)] = 0
    ahead = forecast(any_dates(random, count + 28, "D"), history)
    return near(ahead.sum(), expected[count:].sum(), 0.12)


@pytest.mark.parametrize(
    "kind",
    [
        month_end,
        pay_day_before_a_weekend,
        closed_at_christmas,
        summer_shutdown,
        closed_on_one_christmas,
        holidays_that_nobody_lists,
        opening_hours_at_the_month_end,
        trading_days,
        easter_in_weeks,
        ordering_cycle,
        run_up_to_an_event_in_months,
        one_stock_out_in_weeks,
        repeated_stock_outs,
    ],
)
def test_nine_draws_in_ten_are_forecast_as_a_planner_would(kind):
    wrong = [seed for seed in range(DRAWS) if not kind(np.random.default_rng(seed))]
    assert len(wrong) <= DRAWS // 10, wrong


def table_of(dates, values):
    ids = np.repeat([f"{k:03}" for k in range(len(values))], len(dates))
    return pd.DataFrame({"unique_id": ids, "ds": np.tile(dates, len(values)), "y": values.ravel()})


@pytest.mark.parametrize(("frequency", "count"), [("D", 800), ("7D", 160), ("MS", 60)])
@pytest.mark.parametrize("noise", ["normal", "counts", "spikes", "walk"])
def test_noise_seldom_gets_a_calendar(frequency, count, noise):
    random, shape = np.random.default_rng(1), (DRAWS, count)
    values = {
        "normal": lambda: random.normal(100, 10, shape),
        "counts": lambda: random.poisson(2, shape),
        "spikes": lambda: random.normal(100, 10, shape)
        * np.where(random.random(shape) < 0.03, 4, 1),
        "walk": lambda: 100 * np.exp(random.normal(0, 0.03, shape).cumsum(1)),
    }[noise]()
    parts = forecastle.explain(table_of(any_dates(random, count, frequency), values))
    assert parts[parts.calendar.abs() > 0].unique_id.nunique() <= 5


def test_a_pool_shares_a_holiday_but_not_a_storm_or_the_peak_of_one_member():
    random = np.random.default_rng(2)
    dates = pd.date_range("2020-01-01", "2023-12-31")
    values = 100 * np.exp(random.normal(0, 0.3, (40, len(dates))))
    values[:, (dates.month == 7) & (dates.day == 14)] *= 0.6
    values[:, dates == "2022-02-03"] *= 0.2
    values[0, (dates.month == 9) & (dates.day == 9)] *= 30
    values[1, dates < "2022-10"] = np.nan
    rows = table_of(dates[:-365], values[:, :-365]).dropna()

    def ratios(day, **options):
        found = forecastle.forecast(rows, 365, **options).pivot_table("forecast", "ds", "unique_id")
        return (found.loc[day] / found.median()).to_numpy()

    assert ratios("2023-07-14", pool=True) == pytest.approx(0.6, abs=0.1)
    assert np.median(ratios("2023-07-14")) > 0.9
    assert ratios("2023-02-03", pool=True) == pytest.approx(1, abs=0.15)
    assert ratios("2023-09-09", pool=True)[1:] == pytest.approx(1, abs=0.15)
    assert ratios("2023-09-09", pool=True)[0] > 15
