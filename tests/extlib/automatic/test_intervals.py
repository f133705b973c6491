"""auto's intervals and totals hold their share of the outcomes, near and far ahead."""

import forecastle
import numpy as np
import pytest

SERIES = 600


def swings(random, count, persistence, deviation):
    """Noise that lasts, as a spell of weather does."""
    errors = random.normal(0, deviation, count)
    return np.convolve(errors, persistence ** np.arange(200))[:count]


def hours(random):
    count = 5 * 168 + random.integers(168)
    turns = 2 * np.pi * np.arange(count) / 24
    weekend = np.arange(count) % 168 >= 120
    return [24, 168], 48, 0.5 * np.sin(turns) - 0.3 * weekend + swings(random, count, 0.85, 0.04)


def days(random):
    count = random.integers(300, 500)
    week = np.resize(random.normal(0, 0.2, 7), count)
    return 7, 28, week + swings(random, count, 0.6, 0.1) + random.normal(0, 0.004, count).cumsum()


def months(random):
    count = random.integers(72, 130)
    year = np.resize(random.normal(0, 0.2, 12), count)
    return 12, 12, year + random.normal(0, 0.05, count) + random.normal(0, 0.03, count).cumsum()


@pytest.mark.parametrize("kind", [hours, days, months])
def test_the_share_within_the_interval(kind):
    within, totals = [], []
    for seed in range(SERIES):
        season, horizon, logs = kind(np.random.default_rng(seed))
        history, future = np.split(100 * np.exp(logs), [-horizon])
        model = forecastle.fit(history, season)
        bounds = [model.interval(horizon, level) for level in (80, 95)]
        within.append([(lower <= future) & (future <= upper) for lower, upper in bounds])
        low, high = np.quantile(model.paths(horizon, 200).sum(1), [0.1, 0.9])
        totals.append(low <= future.sum() <= high)
    shares = np.mean(within, axis=0)
    for steps in (slice(2), slice(horizon // 2 - 2, horizon // 2 + 2), slice(-4, None)):
        assert 0.73 < shares[0, steps].mean() < 0.89
        assert 0.92 < shares[1, steps].mean() < 0.99
    # Totals err on the wide side where swings pass, since they allow for a level that wanders.
    assert 0.73 < np.mean(totals) < 0.96


def test_the_tail_allows_for_spikes_only_where_they_recur():
    random = np.random.default_rng(1)
    once = np.round(100 * np.exp(random.normal(0, 0.05, 200)))
    often = once.copy()
    once[90] *= 4
    often[random.choice(190, 16, replace=False) + 5] *= 4
    for history, reaches_spikes in ((once, False), (often, True)):
        model = forecastle.fit(history)
        assert model.forecast(1)[0] == pytest.approx(history.mean(), rel=0.05)
        assert model.quantiles(1, 0.5)[0] == pytest.approx(100, rel=0.05)
        assert (model.quantiles(1, 0.975)[0] > 200) == reaches_spikes
