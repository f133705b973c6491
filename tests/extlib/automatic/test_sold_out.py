"""Demand behind sales that stock has limited, judged against the demand that made the sales."""

import pickle

import forecastle
import numpy as np
import pandas as pd
import pytest

DRAWS = 100
WEEKS = pd.date_range("2021-01-04", periods=170, freq="7D")


def near(found, expected, share):
    return bool(np.all(np.abs(np.asarray(found) / expected - 1) <= share))


def fit_sales(demand, stock, season=None, **options):
    sales = np.minimum(demand, stock)
    return forecastle.fit(sales, season, sold_out=demand >= stock, **options)


def steady(random, level, count=156):
    return np.round(random.normal(level, 0.2 * level, count))


def same_stock_every_week(random):
    level = 10 ** random.uniform(2, 3)
    model = fit_sales(steady(random, level), round(level * random.uniform(1, 1.2)), 52.18)
    # The 95% quantile of this Normal demand is 1.33 times its mean.
    return near(model.forecast(4).mean(), level, 0.08) and (
        1.22 < model.quantiles(1, 0.95)[0] / level < 1.62
    )


def small_counts(random):
    mean = random.uniform(1.5, 6)
    return near(fit_sales(random.poisson(mean, 156), np.ceil(mean)).forecast(8).mean(), mean, 0.25)


def intermittent_orders(random):
    demand = np.round(random.gamma(8, 5, 156)) * (random.random(156) < 0.3)
    stock = np.where(random.random(156) < 0.5, random.integers(5, 50, 156), 1000)
    return near(fit_sales(demand, stock).forecast(1), forecastle.fit(demand).forecast(1), 0.2)


def empty_shelf_at_the_end(random):
    stock = np.full(156, 1000)
    stock[-random.integers(5, 30) :] = 0
    return near(fit_sales(steady(random, 100), stock).forecast(4).mean(), 100, 0.12)


def trickle_of_stock_at_the_end(random):
    stock = np.full(156, 1000)
    stock[-11:] = random.integers(0, 30, 11)
    return near(fit_sales(steady(random, 100), stock).forecast(4).mean(), 100, 0.12)


def peak_season_sells_out(random):
    expected = 200 * (1 + 0.4 * np.sin(2 * np.pi * (np.arange(72) + random.integers(12)) / 12))
    demand = np.round(expected * random.normal(1, 0.12, 72))
    stock = np.round(expected * random.uniform(0.7, 1.3, 72))
    ahead = fit_sales(demand[:60], stock[:60], 12).forecast(12)
    return near(ahead.sum(), expected[60:].sum(), 0.07) and near(ahead, expected[60:], 0.25)


def promotions_sell_out(random):
    promo = np.r_[random.random(156) < 0.25, 0, 1]
    demand = np.round(100 * 2**promo * random.normal(1, 0.2, 158))
    return near(fit_sales(demand[:156], 200, regressors=promo).forecast(2), [100, 200], 0.12)


def sold_out_after_the_fit(random):
    demand = steady(random, 100)
    model = pickle.loads(pickle.dumps(forecastle.fit(demand[:100])))
    stock = random.choice([0, 60, 90, 110], 56)
    model.update(np.minimum(demand[100:], stock), sold_out=demand[100:] >= stock)
    return near(model.forecast(1), 100, 0.12)


KINDS = [
    same_stock_every_week,
    small_counts,
    intermittent_orders,
    empty_shelf_at_the_end,
    trickle_of_stock_at_the_end,
    peak_season_sells_out,
    promotions_sell_out,
    sold_out_after_the_fit,
]


@pytest.mark.parametrize("kind", KINDS)
def test_four_draws_in_five_recover_the_demand(kind):
    wrong = [seed for seed in range(DRAWS) if not kind(np.random.default_rng(seed))]
    assert len(wrong) <= DRAWS // 5, wrong


def shops(count=12, stock=100, seed=1):
    """Shops with a Normal demand of 100 a week, with a standard deviation of 20."""
    random = np.random.default_rng(seed)
    demand = steady(random, 100, count * 156)
    frame = pd.DataFrame(
        {"unique_id": np.repeat(range(count), 156), "ds": np.tile(WEEKS[:156], count)}
    )
    return frame.assign(y=np.minimum(demand, stock), out=demand >= stock)


def test_the_estimates_have_the_mean_and_the_spread_of_demand():
    found = forecastle.explain(shops(), sold_out="out")
    marked = found[found.mark == "sold-out"]
    assert len(marked) == shops().out.sum()
    assert (marked.value == 100).all()
    assert (marked.cleaned >= 100).all()
    assert (marked.cleaned % 1 == 0).all()
    assert found.cleaned.mean() == pytest.approx(100, abs=2)
    assert found.cleaned.std() == pytest.approx(20, abs=3)


def test_a_sold_out_zero_is_like_a_missing_value():
    y = steady(np.random.default_rng(1), 100, 60)
    out = np.isin(np.arange(60), [7, 8, 30, 57, 58, 59])
    expected = forecastle.fit(np.where(out, np.nan, y), 12).forecast(3)
    assert forecastle.fit(y * ~out, 12, sold_out=out).forecast(3).tolist() == expected.tolist()


def test_marks_that_are_never_set_change_nothing():
    frame = shops(2, stock=1000)
    expected = forecastle.forecast(frame, 3)
    pd.testing.assert_frame_equal(forecastle.forecast(frame, 3, sold_out="out"), expected)


@pytest.mark.parametrize("method", ["ets", "theta", "croston"])
def test_a_named_method_is_fitted_to_the_demand(method):
    found = forecastle.forecast(shops(30), 1, method=method, season=1, sold_out="out")
    assert found.forecast.mean() == pytest.approx(100, abs=3.5)  # the sales have a mean of 92


@pytest.mark.parametrize("count", [1, 3, 30, 156])
@pytest.mark.parametrize("stock", [1, 100, 0.37, 1e200])
def test_a_series_that_always_sold_out_gets_a_modest_guess_and_a_warning(count, stock):
    with pytest.warns(forecastle.ForecastleWarning, match="only a guess"):
        model = forecastle.fit(np.full(count, stock), sold_out=np.ones(count))
    assert stock <= model.forecast(1)[0] <= (4 if stock == 1 else 1.7) * stock


def test_a_series_that_never_had_stock_is_left_out_unless_it_has_a_pool():
    frame = shops(3)
    frame.loc[frame.unique_id == 2, ["y", "out"]] = 0, True
    with pytest.warns(forecastle.ForecastleWarning, match="'2' is left out: it was sold out in"):
        assert forecastle.forecast(frame, 1, sold_out="out").unique_id.tolist() == [0, 1]
    pooled = forecastle.forecast(frame, 1, sold_out="out", pool=True)
    assert pooled.forecast.tolist() == pytest.approx([100] * 3, rel=0.12)


def test_a_total_is_the_demand_of_its_series():
    options = {"sold_out": "out", "hierarchy": "unique_id", "pool": True}
    found = forecastle.explain(shops(), 1, **options)
    total = found[found.unique_id == "(all)"]
    assert total.value[:156].tolist() == shops().groupby("ds").y.sum().tolist()
    assert total.cleaned.mean() == pytest.approx(1200, rel=0.02)
    assert total.fit.iloc[-1] == pytest.approx(1200, rel=0.04)


def test_a_successor_inherits_the_demand_and_an_empty_predecessor_hides_none():
    whole = shops(1)
    old = whole.assign(y=whole.y.where(whole.index < 120, 0), out=whole.out | (whole.index >= 120))
    new = whole[120:].assign(unique_id=1, after=0)
    found = forecastle.forecast(pd.concat([old, new]), 1, sold_out="out", replaces="after")
    expected = forecastle.forecast(whole, 1, sold_out="out")
    assert found.forecast.tolist() == [0, expected.forecast[0]]


@pytest.mark.parametrize("options", [{}, {"hierarchy": "unique_id"}])
def test_a_backtest_scores_against_demand(options):
    frame = shops(20)
    frame.loc[frame.ds == WEEKS[150], ["y", "out"]] = 0, True
    scores = forecastle.backtest(frame, 13, windows=4, sold_out="out", **options)
    own = scores[scores.method == "auto"].set_index("unique_id")
    # Against the sales the bias would be 10, and without the sold-out weeks it would be 16.
    assert own.bias[-20:].mean() == pytest.approx(0, abs=2.5)
    assert own.mad[-20:].mean() == pytest.approx(20 * np.sqrt(2 / np.pi), rel=0.15)
    if options:
        assert own.bias["(all)"] == pytest.approx(0, abs=50)


def test_a_backtest_does_not_estimate_past_demand_from_the_future():
    frame = shops(2)
    changed = frame.assign(y=frame.y.where(frame.ds < WEEKS[150], 3))
    first, second = (
        forecastle.cross_validation(one, 6, windows=1, sold_out="out") for one in (frame, changed)
    )
    assert first.forecast.tolist() == second.forecast.tolist()
    windows = frame[frame.ds >= WEEKS[150]]
    assert first.y.tolist() == windows.y.tolist()
    assert first.out.tolist() == windows.out.tolist()
