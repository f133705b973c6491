"""Kinds of real demand that mislead a smoother, each on a hundred seeded draws.

Every kind makes its history from a known expectation, and judges the forecast against that.
"""

import forecastle
import numpy as np
import pytest

DRAWS = 100
YEAR_OF_DAYS = 365.25
YEAR_OF_WEEKS = YEAR_OF_DAYS / 7


def near(found, expected, share):
    return bool(np.all(np.abs(np.asarray(found) / expected - 1) <= share))


def wave(random, count, length=12):
    """A smooth season with a second harmonic, at any level and phase."""
    turns = 2 * np.pi * np.arange(count) / length + random.uniform(0, 2 * np.pi)
    swing = random.uniform(0.2, 0.4)
    shape = swing * np.sin(turns) + swing / 4 * np.sin(2 * turns + random.uniform(0, 6))
    return 10 ** random.uniform(2, 4) * np.exp(shape)


def noisy(random, expected, noise=None):
    noise = noise or random.uniform(0.03, 0.07)
    return np.round(expected * np.exp(random.normal(0, noise, len(expected))))


def monthly(random, least=36, most=60):
    count = random.integers(least, most + 1)
    expected = wave(random, count + 12)
    return noisy(random, expected[:count]), expected[count:]


def is_on_course(history, future):
    ahead = forecastle.fit(history, 12).forecast(12)
    return near(ahead, future, 0.2) and near(ahead.sum(), future.sum(), 0.1)


def part_of_the_year(random, shape):
    count = random.integers(24, 49)
    year = np.roll(np.r_[shape, np.zeros(12 - len(shape))], random.integers(12))
    expected = np.resize(year * random.uniform(0.5, 5), count + 12)
    ahead = forecastle.fit(noisy(random, expected[:count], 0.12), 12).forecast(12)
    future = expected[count:]
    return (
        np.all(ahead[future == 0] <= 0.02 * future.max())
        and near(ahead.sum(), future.sum(), 0.25)
        and near(ahead[future.argmax()], future.max(), 0.3)
    )


def christmas_item(random):
    return part_of_the_year(random, [45, 330, 700])


def summer_item(random):
    return part_of_the_year(random, [45, 200, 400, 450, 300, 65])


def two_years(random):
    return is_on_course(*monthly(random, 22, 26))


def a_year_and_a_half(random):
    history, future = monthly(random, 17, 20)
    ahead = forecastle.fit(history, 12).forecast(12)
    return np.corrcoef(ahead, future)[0, 1] > 0.8 and near(ahead.sum(), future.sum(), 0.15)


def two_years_of_weeks(random):
    count = 104
    expected = wave(random, count + 52, YEAR_OF_WEEKS)
    peak = random.uniform(0, YEAR_OF_WEEKS)
    distance = (np.arange(count + 52) - peak + 26) % YEAR_OF_WEEKS - 26
    expected *= 1 + 1.8 * np.exp(-((distance / 1.3) ** 2))
    ahead = forecastle.fit(noisy(random, expected[:count], 0.08), YEAR_OF_WEEKS).forecast(52)
    future = expected[count:]
    return (
        near(ahead.sum(), future.sum(), 0.07)
        and near(ahead[24], future[24], 0.2)
        and near(ahead.max(), future.max(), 0.25)
    )


def spike_at_the_end(random):
    level = 10 ** random.uniform(2, 4)
    history = noisy(random, np.full(random.integers(18, 61), level), 0.09)
    history[-random.integers(1, 3)] *= random.uniform(3, 10)
    return near(forecastle.fit(history, 12).forecast(12), level, 0.2)


def one_promotion(random):
    history, future = monthly(random, 24)
    history[random.integers(len(history))] *= random.uniform(3, 12)
    lower, _ = forecastle.fit(history, 12).interval(12)
    return is_on_course(history, future) and np.all(lower > future / 2)


def one_stock_out(random):
    history, future = monthly(random, 24)
    first = random.integers(1, len(history) - 3)
    history[first : first + random.integers(1, 4)] = 0
    return is_on_course(history, future)


def stock_out_at_the_end(random):
    history, future = monthly(random, 26)
    history[-random.integers(1, 4) :] = 0
    return is_on_course(history, future)


def lockdown(random):
    history, future = monthly(random, 42, 72)
    slump = np.r_[0.4, np.full(random.integers(1, 5), random.uniform(0.03, 0.3)), 0.4, 0.7]
    end = len(history) - random.integers(2, 18)
    history[end - len(slump) : end] *= slump
    return is_on_course(history.round(), future)


def days_with_a_year(random):
    count = random.integers(730, 1200)
    week = np.resize(random.uniform(0.8, 1.25, 7), count + 365)
    expected = wave(random, count + 365, YEAR_OF_DAYS) * week
    model = forecastle.fit(noisy(random, expected[:count], 0.12), [7, YEAR_OF_DAYS])
    months = [
        values[:360].reshape(12, 30).sum(1) for values in (model.forecast(365), expected[count:])
    ]
    return near(*months, 0.11)


def opening_hours(random):
    count = random.integers(3 * 168, 10 * 168)
    day = np.zeros(24)
    opens = random.integers(6, 11)
    day[opens : opens + 10] = np.array([12, 27, 28, 44, 78, 90, 50, 30, 22, 15]) * random.uniform(
        0.3, 5
    )
    week = np.concatenate([day * share for share in (1, 1, 1, 1, 1.1, 1.6, 0)])
    expected = np.resize(np.roll(week, random.integers(168)), count + 168)
    ahead = forecastle.fit(random.poisson(expected[:count]), [24, 168]).forecast(168)
    future = expected[count:]
    return np.all(ahead[future == 0] <= 1) and near(ahead.sum(), future.sum(), 0.1)


def launch(random):
    level = 10 ** random.uniform(2, 4)
    ramp = np.r_[0.13, 0.4, 0.7, np.ones(random.integers(3, 10))]
    history = np.r_[np.zeros(random.integers(6, 40)), noisy(random, level * ramp, 0.04)]
    ahead = forecastle.fit(history, 12).forecast(2) / level
    return np.all((ahead > 0.9) & (ahead < 1.23))


def one_return(random):
    count = random.integers(24, 49)
    history = np.zeros(count)
    sales = random.choice(count, count // 4 + 1, replace=False)
    history[sales] = random.integers(2, 6, len(sales))
    history[sales[0]] = -1
    model = forecastle.fit(history, 12)
    return model.name == "TSB" and np.all(model.interval(12)[0] == 0)


def jump(random, goes_on):
    """Four periods at the new level, seen by the fit or else taken in afterwards."""
    count = random.integers(30, 73)
    expected = wave(random, count + 6) if random.random() < 0.5 else np.full(count + 6, 500.0)
    expected[count - 4 :] *= random.choice([0.3, 0.5, 1.6, 2, 4])
    history = noisy(random, expected[:count])
    model = forecastle.fit(history[:-4] if goes_on else history, 12)
    if goes_on:
        model.update(history[-4:])
    return near(model.forecast(6).sum(), expected[count:].sum(), 0.15)


def jump_in_the_history(random):
    return jump(random, goes_on=False)


def jump_after_the_fit(random):
    return jump(random, goes_on=True)


def spike_after_the_fit(random):
    history, future = monthly(random)
    model = forecastle.fit(history[:-1], 12)
    model.update(history[-1:] * random.choice([0, 4, 10]))
    return near(model.forecast(12), future, 0.2)


def back_after_a_long_stock_out(random):
    history, future = monthly(random, 42)
    history[-6:-1] = 0
    model = forecastle.fit(history[:-6], 12)
    model.update(history[-6:])
    return near(model.forecast(12).sum(), future.sum(), 0.25)


def one_christmas_of_weeks(random):
    count = random.integers(60, 91)
    weeks = np.arange(count + 52) % YEAR_OF_WEEKS
    expected = 100 * (1 + 4 * np.exp(-(((weeks - 49) / 1.5) ** 2)))
    ahead = forecastle.fit(noisy(random, expected[:count], 0.12), YEAR_OF_WEEKS).forecast(52)
    return near(ahead.sum(), expected[count:].sum(), 0.15)


def first_order_fills_the_shelves(random):
    history = noisy(random, np.full(random.integers(5, 10), 100.0))
    history[0] *= random.uniform(3, 8)
    return near(forecastle.fit(history, 12).forecast(6).sum(), 600, 0.25)


def days_out_of_stock_at_the_end(random):
    history = noisy(random, np.full(random.integers(60, 400), 100.0), 0.1)
    history[-random.integers(1, 8) :] = 0
    return near(forecastle.fit(history, [7, YEAR_OF_DAYS]).forecast(14), 100, 0.15)


def days_without_a_season(random):
    return "Profile" not in forecastle.fit(random.normal(100, 10, 400), [7, YEAR_OF_DAYS]).name


KINDS = [
    back_after_a_long_stock_out,
    one_christmas_of_weeks,
    first_order_fills_the_shelves,
    days_out_of_stock_at_the_end,
    days_without_a_season,
    christmas_item,
    summer_item,
    two_years,
    a_year_and_a_half,
    two_years_of_weeks,
    spike_at_the_end,
    one_promotion,
    one_stock_out,
    stock_out_at_the_end,
    lockdown,
    days_with_a_year,
    opening_hours,
    launch,
    one_return,
    jump_in_the_history,
    jump_after_the_fit,
    spike_after_the_fit,
]


@pytest.mark.parametrize("kind", KINDS)
def test_nine_draws_in_ten_are_forecast_as_a_planner_would(kind):
    wrong = [seed for seed in range(DRAWS) if not kind(np.random.default_rng(seed))]
    assert len(wrong) <= DRAWS // 10, wrong
