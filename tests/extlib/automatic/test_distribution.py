"""auto's predictive distribution, on made-up demand whose true distribution is known."""

import math
import pickle

import forecastle
import numpy as np
import pandas as pd
import pytest

DRAWS = 100
YEAR_OF_WEEKS = 365.25 / 7


def steady_counts(random):
    """The exact quantile is 23, and the mean of 104 weeks adds its own error."""
    return 18 <= forecastle.fit(random.poisson(2, 104), YEAR_OF_WEEKS).total_quantile(8, 0.95) <= 28


def long_dead(random):
    life = random.integers(25, 80)
    sales = (random.random(life) < random.uniform(0.15, 0.7)) * random.integers(1, 4, life) * 100
    model = forecastle.fit(np.r_[100, sales, np.zeros(70)], YEAR_OF_WEEKS)
    return model.total_quantile(20, 0.95) < 200


def with_orders(random, regular, share, size):
    orders = np.zeros(len(regular))
    orders[random.choice(len(regular), round(share * len(regular)), replace=False)] = size
    return forecastle.fit(regular + orders, YEAR_OF_WEEKS)


def rare_large_orders(random):
    model = with_orders(
        random, (random.random(156) < 0.5) * (1 + random.poisson(2, 156)), 0.03, 100
    )
    return 28 <= model.forecast(8).sum() <= 46 and 90 <= model.total_quantile(8, 0.95) <= 140


def project_orders(random):
    model = with_orders(random, random.poisson(50, 156), 0.08, 250)
    return 1550 <= model.forecast(26).sum() <= 2100 and model.quantiles(1, 0.5)[0] < 70


def one_or_two_sales(random):
    history = np.zeros(random.integers(14, 30))
    history[random.choice(len(history), random.integers(1, 3))] = 500
    model = forecastle.fit(history, 12)
    paths = model.paths(12, 200)
    return model.forecast(12).max() < 250 and np.all(paths.min(0) == 0) and paths.max() > 100


@pytest.mark.parametrize(
    "kind", [steady_counts, long_dead, rare_large_orders, project_orders, one_or_two_sales]
)
def test_eight_draws_in_ten_are_right(kind):
    wrong = [seed for seed in range(DRAWS) if not kind(np.random.default_rng(seed))]
    assert len(wrong) <= DRAWS // 5, wrong


def count_quantile(log_probability):
    """The 95% quantile of counts with those probabilities."""
    cumulative = np.cumsum([math.exp(log_probability(k)) for k in range(2000)])
    return np.searchsorted(cumulative, 0.95)


def poisson(mean):
    def quantile(h):
        return count_quantile(lambda k: k * math.log(mean * h) - mean * h - math.lgamma(k + 1))

    return lambda random, count: random.poisson(mean, count), mean, quantile


def negative_binomial(size, p):
    def quantile(h):
        n = size * h
        return count_quantile(
            lambda k: math.log(math.comb(k + n - 1, k)) + n * math.log(p) + k * math.log1p(-p)
        )

    return lambda random, count: random.negative_binomial(size, p, count), size / p - size, quantile


def normal(mean, deviation):
    def quantile(h):
        return mean * h + 1.6449 * deviation * math.sqrt(h)

    return lambda random, count: random.normal(mean, deviation, count), mean, quantile


@pytest.mark.parametrize("periods", [104, 365])
@pytest.mark.parametrize(
    "demand", [poisson(0.5), poisson(2), poisson(25), negative_binomial(2, 0.25), normal(100, 15)]
)
def test_the_safety_stock_is_near_the_exact_one(demand, periods):
    draw, mean, quantile = demand
    random = np.random.default_rng(1)
    models = [forecastle.fit(draw(random, periods), YEAR_OF_WEEKS) for _ in range(101)]
    for h in (1, 8, 28):
        stocks = [model.total_quantile(h, 0.95) - model.forecast(h).sum() for model in models]
        assert np.median(stocks) == pytest.approx(quantile(h) - mean * h, rel=0.25), h


def histories():
    random = np.random.default_rng(2)
    walk = np.exp(random.normal(0, 0.06, 150).cumsum())
    season = 1 + 0.5 * np.sin(np.arange(150) * np.pi / 6)
    return {
        "slow counts": random.poisson(0.3 * walk),
        "seasonal counts": random.poisson(8 * walk * season),
        "lumpy packs": (random.random(150) < 0.3 * walk) * random.integers(1, 9, 150) * 12,
        "idle": np.r_[random.poisson(0.5, 40), np.zeros(9)],
        "large orders": random.poisson(30 * walk) + 400 * (random.random(150) < 0.04),
        "continuous": random.gamma(3, 10 * walk),
        "net flows": random.normal(0, 5, 150) + 10 * np.log(walk),
    }


@pytest.mark.parametrize("name", histories())
def test_forecasts_quantiles_paths_and_totals_are_one_distribution(name):
    history = histories()[name]
    model = forecastle.fit(history, 12)
    paths = model.paths(12, 40_000)
    assert np.abs((paths.mean(0) - model.forecast(12)) / paths.std(0)).max() < 0.025
    totals = paths.sum(1)
    for probability in (0.2, 0.5, 0.8, 0.95):
        limits = model.quantiles(12, probability)
        assert np.all((paths <= limits).mean(0) > probability - 0.01)
        assert np.all((paths < limits).mean(0) < probability + 0.01)
        limit = model.total_quantile(12, probability)
        assert (totals < limit).mean() - 0.03 < probability < (totals <= limit).mean() + 0.03
    pack = np.gcd.reduce(history.astype(int)) if np.all(history % 1 == 0) else None
    assert np.all(paths % pack == 0) if pack else np.all(paths[paths != 0] % 1 != 0)
    assert np.array_equal(pickle.loads(pickle.dumps(model)).paths(12, 5), model.paths(12, 5))


@pytest.mark.parametrize(
    "history", [[5, 7], [10, 12, 9, 11, 14, 8], [3.5, 9, 4, 20, 11, 2, 8, 15, 6]]
)
def test_a_longer_lead_time_needs_more_stock(history):
    model = forecastle.fit(history)
    assert model.forecast(1)[0] <= max(history)
    for probability in (0.2, 0.5, 0.95):
        stocks = [model.total_quantile(h, probability) for h in (4, 52, 365, 3000)]
        assert np.all(np.diff(stocks) > 0)


@pytest.mark.parametrize("history", [[5, 5, 5], [1, 0, 0, 0, 0, 1, 2, 2, 0, 0, 0, 0, 1, 0]])
def test_a_few_counts_do_not_make_a_total_certain(history):
    model = forecastle.fit(history, 12)
    assert model.total_quantile(12, 0.95) - model.total_quantile(12, 0.05) >= 5


@pytest.mark.parametrize("seed", range(4))
def test_a_large_promotion_of_a_slow_mover(seed):
    random = np.random.default_rng(seed)
    promoted = np.r_[random.random(156) < 0.12, 1, 0].astype(float)
    model = forecastle.fit(random.poisson(0.2 + 20 * promoted[:156]), regressors=promoted)
    during, after = model.forecast(2)
    assert 12 < during < 30 and after < 0.6
    assert 20 < model.quantiles(2, 0.95)[0] < 70


def test_a_slow_mover_that_takes_off_in_an_update():
    random = np.random.default_rng(6)
    model = forecastle.fit(random.poisson(0.2, 100))
    model.update(random.poisson(30, 60))
    assert model.forecast(1)[0] < model.quantiles(1, 0.95)[0] < 150


def test_a_fraction_in_an_update_ends_the_whole_numbers():
    model = forecastle.fit(np.random.default_rng(3).poisson(9, 60))
    model.update([8])
    assert model.quantiles(1, 0.9)[0] % 1 == 0
    model.update([8.5])
    assert model.quantiles(1, 0.9)[0] % 1 != 0


def test_a_pool_brings_short_series_nearer_to_their_true_spread():
    random = np.random.default_rng(4)
    levels = 10 ** random.uniform(1, 3, 200)
    values = random.normal(levels[:, None], np.sqrt(levels[:, None]), (200, 8))
    rows = pd.DataFrame(
        {"unique_id": np.repeat(range(200), 8), "ds": np.tile(range(8), 200), "y": values.ravel()}
    )

    def scatter(**options):
        ahead = forecastle.forecast(rows, 1, level=80, **options).sort_values("unique_id")
        return np.log((ahead["hi-80"] - ahead["lo-80"]) / np.sqrt(levels)).std()

    assert scatter(pool=True) < 0.6 * scatter()


@pytest.mark.parametrize("seed", range(5))
def test_a_pool_of_constant_levels_adds_no_safety_stock(seed):
    values = np.random.default_rng(seed).normal(100, 15, (60, 156))
    rows = pd.DataFrame(
        {"unique_id": np.repeat(range(60), 156), "ds": np.tile(range(156), 60), "y": values.ravel()}
    )
    ahead = forecastle.forecast(rows, 28, lead_time_total=True, quantiles=[0.95], pool=True)
    stock = (ahead["q-95"] - ahead.forecast).median()
    assert stock == pytest.approx(1.6449 * 15 * math.sqrt(28), rel=0.25)


def test_the_mean_of_a_tables_joint_paths_is_its_forecast():
    random = np.random.default_rng(5)
    common = np.exp(random.normal(0, 0.3, 80))
    values = random.poisson(random.uniform(0.2, 6, (150, 1)) * common)
    rows = pd.DataFrame(
        {"unique_id": np.repeat(range(150), 80), "ds": np.tile(range(80), 150), "y": values.ravel()}
    )
    ahead = forecastle.forecast(rows, 6, paths=100, pool=True)
    assert ahead.filter(like="path-").mean(axis=1).sum() == pytest.approx(
        ahead.forecast.sum(), rel=0.02
    )
