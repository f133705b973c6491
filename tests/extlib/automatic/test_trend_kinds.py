"""Declines, growth and saturation, each on a hundred seeded draws.

Every kind makes its history from a known expectation, and judges the forecast's sum against that.
Half of the draws have a season.
"""

import logging
import pickle
from dataclasses import dataclass

import forecastle
import numpy as np
import pandas as pd
import pytest

DRAWS = 100


@dataclass
class Grid:
    season: float
    horizon: int
    lengths: tuple[int, int]
    noise: tuple[float, float]


MONTHS = Grid(12, 12, (44, 72), (0.03, 0.07))
SHORT_MONTHS = Grid(12, 12, (30, 48), (0.03, 0.05))
WEEKS = Grid(365.25 / 7, 13, (160, 220), (0.05, 0.1))


def ratio(random, grid, log_trend, updates=0):
    """Returns the forecast's sum over the expected one. `log_trend` takes the number of periods
    since the history's end, and the model sees that many last values only in an update."""
    count = random.integers(*grid.lengths)
    since = np.arange(count + grid.horizon) - (count - 1.0)
    turns = 2 * np.pi * since / grid.season + random.uniform(0, 2 * np.pi)
    swing = random.uniform(0.2, 0.4) * random.integers(2)
    season = swing * np.sin(turns) + swing / 4 * np.sin(2 * turns + random.uniform(0, 6))
    expected = 10 ** random.uniform(3, 4) * np.exp(log_trend(since) + season)
    noise = random.normal(0, random.uniform(*grid.noise), count)
    history = np.round(expected[:count] * np.exp(noise))
    model = forecastle.fit(history[: count - updates], grid.season)
    if updates:
        model.update(history[-updates:])
    return model.forecast(grid.horizon).sum() / expected[count:].sum()


def sets_in(grid, slopes, ages, is_updated=False):
    def draw(random):
        slope, age = random.uniform(*slopes), random.integers(*ages)
        return ratio(random, grid, lambda t: slope * np.maximum(t + age, 0), age * is_updated)

    return draw


def steady(grid, slopes):
    def draw(random):
        slope = random.uniform(*slopes)
        return ratio(random, grid, lambda t: slope * (t + grid.lengths[0] / 2))

    return draw


def stops(grid, slopes, ages, is_updated=False):
    def draw(random):
        slope, age = random.uniform(*slopes), random.integers(*ages)
        return ratio(random, grid, lambda t: slope * np.minimum(t + age, 0), age * is_updated)

    return draw


def s_curve(grid, widths, ages):
    """The logistic curve reached 95% of its height `ages` periods ago."""

    def draw(random):
        width, age = random.uniform(*widths), random.integers(*ages)
        return ratio(
            random, grid, lambda t: np.log(0.05 + 1 / (1 + np.exp(-3 - (t + age) / width)))
        )

    return draw


def turns_down(random):
    rise, fall, age = random.uniform(0.02, 0.05), random.uniform(0.05, 0.1), random.integers(8, 15)
    return ratio(random, MONTHS, lambda t: np.where(t + age > 0, -fall, rise) * (t + age))


def shifts(grid, ages, is_updated=False):
    def draw(random):
        size, age = np.log(random.choice([0.3, 0.5, 0.7, 1.4, 2, 4])), random.integers(*ages)
        return ratio(random, grid, lambda t: size * (t + age > 0), age * is_updated)

    return draw


# Each kind has the share by which its sum may miss.
KINDS = {
    "end of life": (sets_in(MONTHS, (-0.13, -0.07), (8, 13)), 0.3),
    "end of life after the fit": (sets_in(MONTHS, (-0.13, -0.07), (8, 13), True), 0.3),
    "slow decline": (sets_in(MONTHS, (-0.05, -0.025), (12, 25)), 0.2),
    "decline in weeks": (sets_in(WEEKS, (-0.04, -0.015), (20, 41)), 0.2),
    "decline in weeks after the fit": (sets_in(WEEKS, (-0.04, -0.015), (20, 41), True), 0.2),
    "steady decline": (steady(MONTHS, (-0.06, -0.02)), 0.15),
    "growth": (steady(SHORT_MONTHS, (0.03, 0.07)), 0.15),
    "growth in weeks": (steady(WEEKS, (0.005, 0.02)), 0.1),
    "growth sets in": (sets_in(MONTHS, (0.04, 0.08), (9, 19)), 0.25),
    "growth turns to decline": (turns_down, 0.3),
    "growth stops": (stops(MONTHS, (0.03, 0.07), (8, 17)), 0.12),
    "growth stops after the fit": (stops(MONTHS, (0.03, 0.07), (8, 17), True), 0.12),
    "decline stops": (stops(MONTHS, (-0.07, -0.03), (8, 17)), 0.12),
    "saturation": (s_curve(MONTHS, (2, 4), (9, 21)), 0.15),
    "saturation in weeks": (s_curve(WEEKS, (6, 12), (26, 70)), 0.15),
    "level shift": (shifts(MONTHS, (3, 13)), 0.15),
    "level shift after the fit": (shifts(MONTHS, (3, 13), True), 0.15),
    "level shift in weeks": (shifts(WEEKS, (3, 31)), 0.15),
    "level shift in weeks after the fit": (shifts(WEEKS, (3, 31), True), 0.15),
}


@pytest.mark.parametrize("name", KINDS)
def test_at_least_80_draws_in_100_are_forecast_on_course(name):
    draw, tolerance = KINDS[name]
    ratios = np.array([draw(np.random.default_rng(seed)) for seed in range(DRAWS)])
    assert np.sum(np.abs(ratios - 1) <= tolerance) >= 80, np.sort(ratios).round(2)


def declining(random):
    return np.round(1000 * 0.9 ** np.maximum(np.arange(46) - 35, 0) * random.normal(1, 0.05, 46))


def test_a_decline_is_noted_as_a_change_of_trend_and_not_as_a_level_shift(caplog):
    with caplog.at_level(logging.INFO, logger="forecastle"):
        months = pd.date_range("2021-01-01", periods=46, freq="MS")
        rows = pd.DataFrame({"ds": months, "y": declining(np.random.default_rng(1))})
        forecastle.forecast(rows, 12)
    assert "followed a change of trend" in caplog.text
    assert "level shift" not in caplog.text


def test_a_model_that_is_stored_after_each_month_finds_the_same_decline():
    history = declining(np.random.default_rng(2))
    at_once, monthly = forecastle.fit(history[:36], 12), forecastle.fit(history[:36], 12)
    at_once.update(history[36:])
    for value in history[36:]:
        monthly = pickle.loads(pickle.dumps(monthly))
        monthly.update([value])
    np.testing.assert_allclose(monthly.forecast(12), at_once.forecast(12), rtol=1e-9)
    assert monthly.forecast(12)[-1] < history[-1] / 2


@pytest.mark.parametrize("slope", [0.1, 0.3, 0.6])
def test_growth_that_has_just_set_in_does_not_explode(slope):
    for seed in range(20):
        noise = np.random.default_rng(seed).normal(0, 0.05, 48)
        history = 100 * np.exp(slope * np.maximum(np.arange(48) - 40, 0) + noise)
        # Without damping, ten years would multiply the last value by at least 160,000.
        assert forecastle.fit(history, 12).forecast(120).max() < 10 * history.max()
