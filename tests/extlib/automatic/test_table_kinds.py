"""Prices, returns, successors and closed shops that mislead a table's forecast.

Each kind runs on a hundred seeded draws, and is judged against the expectation that made its data.
"""

import warnings

import forecastle
import numpy as np
import pandas as pd
import pytest

DRAWS = 100
MONTHS = pd.date_range("2020-01-01", periods=60, freq="MS")


def near(found, expected, share):
    return bool(np.all(np.abs(np.asarray(found) / expected - 1) <= share))


def noisy(random, expected, noise=0.05):
    return np.round(expected * np.exp(random.normal(0, noise, np.shape(expected))))


def rows(name, y, first=0, **columns):
    return pd.DataFrame(
        {"unique_id": name, "ds": MONTHS[first : first + len(y)], "y": y, **columns}
    )


def forecasts_of(frame, horizon, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # periods without a row get a warning
        return forecastle.forecast(frame, horizon, **options)


def price_rise(random):
    level, elasticity = 10 ** random.uniform(2, 3), random.uniform(-2.5, -1.2)
    price = random.choice([1, 0.9, 0.8], 130, p=[0.8, 0.1, 0.1])
    y = noisy(random, level * price**elasticity, 0.08)
    rise = random.uniform(1.1, 1.3)
    usual, dearer = (
        forecastle.fit(y, regressors=np.r_[price, np.full(13, ahead)]) for ahead in (1, rise)
    )

    def relative_width(model):
        lower, upper = model.interval(13)
        return (upper - lower).sum() / model.forecast(13).sum()

    return near(dearer.forecast(13).mean(), level * rise**elasticity, 0.12) and relative_width(
        dearer
    ) > 1.1 * relative_width(usual)


def pool_of_promoted_items(random, small):
    uplift = random.uniform(1.3, 1.8)
    frames = [rows("small", np.r_[small, np.nan, np.nan], promo=np.arange(26) == 25)]
    for name in "abc":
        promo = np.isin(np.arange(26), [*random.choice(24, 4, replace=False), 25])
        y = noisy(random, random.uniform(500, 2000) * uplift**promo)
        frames.append(rows(name, np.where(np.arange(26) < 24, y, np.nan), promo=promo))
    found = forecasts_of(pd.concat(frames), 2, regressors="promo", pool=True)
    return found.forecast[:2].to_numpy(), uplift


def pool_return(random):
    level = random.uniform(5, 30)
    small = noisy(random, np.full(24, level), 0.2)
    small[random.choice(20, random.integers(1, 3))] = -round(level * random.uniform(0.5, 2))
    found, uplift = pool_of_promoted_items(random, small)
    return near(found, level * np.array([1, uplift]), 0.3)


def net_flow_in_a_pool(random):
    found, _ = pool_of_promoted_items(random, random.normal(3, 5, 24))
    return np.all(np.abs(found - 3) < 6)


def successors_of(random, sales):
    """Forecasts the successors of a product that sold 100. `sales` has their monthly shares."""
    first = 30 - max(len(own) for own in sales)
    frames = [rows("old", noisy(random, np.full(first, 100)), after="")]
    for k, own in enumerate(sales):
        y = np.r_[noisy(random, 100 * np.array(own)), np.nan]
        frames.append(rows(f"new{k}", y, 30 - len(own), after="old"))
    found = forecasts_of(pd.concat(frames), 1, replaces="after")
    return found.forecast[1:].to_numpy()


def successors_without_sales(random):
    count = random.integers(2, 5)
    return near(successors_of(random, [[]] * count), 100 / count, 0.1)


def successors_with_sales(random):
    share, months = random.uniform(0.25, 0.75), random.integers(4, 10)
    found = successors_of(random, [[share] * months, [1 - share] * months])
    return near(found, 100 * np.array([share, 1 - share]), 0.2) and near(found.sum(), 100, 0.1)


def successor_that_comes_later(random):
    return near(successors_of(random, [[1] * random.integers(1, 10), []]).sum(), 100, 0.1)


def shops(random, gap):
    """Forecasts the total, and a shop whose last `gap` rows are absent. Also returns the levels."""
    levels = random.uniform(300, 700, 6)
    frames = [
        rows(
            f"s{k}", noisy(random, np.full(42 - (gap if k == 5 else 0), level)), region="NS"[k % 2]
        )
        for k, level in enumerate(levels)
    ]
    found = forecasts_of(pd.concat(frames), 3, hierarchy="region/unique_id")
    return found.forecast[:3], found.forecast[found.unique_id == "s5"], levels


def shop_closes_without_rows(random):
    total, own, levels = shops(random, random.integers(4, 20))
    return near(total, levels[:5].sum(), 0.06) and (own == 0).all()


def shop_reports_late(random):
    total, own, levels = shops(random, random.integers(1, 3))
    return near(total, levels.sum(), 0.06) and near(own, levels[5], 0.15)


KINDS = [
    price_rise,
    pool_return,
    net_flow_in_a_pool,
    successors_without_sales,
    successors_with_sales,
    successor_that_comes_later,
    shop_closes_without_rows,
    shop_reports_late,
]


@pytest.mark.parametrize("kind", KINDS)
def test_nine_draws_in_ten_are_forecast_as_a_planner_would(kind):
    wrong = [seed for seed in range(DRAWS) if not kind(np.random.default_rng(seed))]
    assert len(wrong) <= DRAWS // 10, wrong


def test_a_split_between_successors_gets_a_note(caplog):
    with caplog.at_level("INFO", "forecastle"):
        successors_of(np.random.default_rng(1), [[], []])
    assert "split the demand of a shared predecessor between 2 successors" in caplog.text


def test_a_closed_shop_is_named_even_if_only_totals_are_written():
    frame = pd.concat([rows("open", [9, 11] * 10), rows("shut", [9, 11] * 5)]).assign(region="N")
    with pytest.warns(Warning, match="no row|closed") as caught:
        found = forecastle.forecast(frame, 1, hierarchy="region")
    assert found.forecast.tolist() == pytest.approx([10, 10], abs=1)
    assert any("count as closed, with a forecast of 0: 'shut" in str(w.message) for w in caught)


@pytest.mark.filterwarnings("ignore:.*no row")
def test_a_shop_that_shuts_every_winter_has_not_closed():
    seasonal = rows("beach", [9, 11] * 18)
    seasonal = seasonal[seasonal.ds.dt.month <= 7]
    frame = pd.concat([rows("town", [9, 11] * 18), seasonal])
    found = forecastle.forecast(frame, 1, hierarchy="unique_id")
    assert found.forecast.tolist() == pytest.approx([20, 10, 10], abs=2)
