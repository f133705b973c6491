"""Drivers, on made-up demand whose true effects are known."""

import pickle

import forecastle
import numpy as np
import pandas as pd
import pytest

WEEKS, AHEAD = 130, 13


def shop(count=1, seed=1, uplift=0.6, elasticity=-1.8):
    """Rows with the outcomes, and the same with those ahead left empty."""
    random = np.random.default_rng(seed)
    shape = count, WEEKS + AHEAD
    promoted = random.random(shape) < 0.15
    price = 3 * np.exp(random.choice([-0.3, -0.2, -0.1, 0, 0, 0.1], shape))
    season = 0.25 * np.sin(2 * np.pi * np.arange(shape[1]) / 52.18 + random.random((count, 1)))
    level = random.normal(0, 0.02, shape).cumsum(1) + random.normal(0, 0.12, shape)
    y = 400 * np.exp(season + level) * (1 + uplift * promoted) * (price / 3) ** elasticity
    days = pd.date_range("2021-01-04", periods=shape[1], freq="7D")
    whole = pd.DataFrame(
        {"unique_id": np.repeat(range(count), shape[1]), "ds": np.tile(days, count)}
    ).assign(y=y.ravel().round(), promo=promoted.ravel().astype(float), price=price.ravel())
    return whole, whole.assign(y=whole.y.where(whole.ds < days[WEEKS]))


def error(whole, forecasts):
    both = forecasts.merge(whole, on=["unique_id", "ds"])
    return np.sqrt(((both.forecast - both.y) ** 2).groupby(both.unique_id).mean()).mean()


@pytest.mark.parametrize("pool", [False, True])
def test_the_true_effects_lie_within_their_standard_errors(pool):
    found = forecastle.effects(shop(300)[1], regressors=["promo", "price"], pool=pool)
    for name, measure, truth in (("promo", "uplift", 0.6), ("price", "elasticity", -1.8)):
        own = found[found.driver == name]
        assert set(own.measure) == {measure}
        assert (abs(own.effect - truth) < 1.96 * own.standard_error).mean() > 0.9
        assert own.standard_error.mean() < 0.1 * abs(truth)


def test_drivers_cut_the_error_and_the_intervals_hold():
    whole, known = shop(200)
    found = forecastle.forecast(known, AHEAD, regressors=["promo", "price"], level=80)
    assert error(whole, found) < 0.5 * error(whole, forecastle.forecast(known, AHEAD))
    both = found.merge(whole)
    assert both.y.between(both["lo-80"], both["hi-80"]).mean() == pytest.approx(0.8, abs=0.06)


@pytest.mark.parametrize("pool", [False, True])
def test_five_drivers_of_noise_cost_next_to_nothing(pool):
    whole, known = shop(200)
    random = np.random.default_rng(2)
    noise = {f"n{k}": random.normal(size=len(known)) for k in range(3)}
    noise["flag"] = random.random(len(known)) < 0.1
    noise["walk"] = random.normal(size=(200, WEEKS + AHEAD)).cumsum(1).ravel()
    errors = [
        error(whole, forecastle.forecast(known.assign(**noise), AHEAD, regressors=names, pool=pool))
        for names in (["promo", "price"], ["promo", "price", *noise])
    ]
    assert errors[1] < 1.02 * errors[0]


def test_a_constant_and_a_copy_change_nothing_and_are_named(caplog):
    known = shop()[1].assign(one=1.0, twice=lambda rows: 2 * rows.promo)
    expected = forecastle.forecast(known, AHEAD, regressors="promo").forecast
    with caplog.at_level("INFO", "forecastle"):
        found = forecastle.forecast(known, AHEAD, regressors=["promo", "one", "twice"])
    assert found.forecast.to_numpy() == pytest.approx(expected, rel=0.01)
    assert "'one', which has never changed" in caplog.text
    assert "'twice', which is a copy" in caplog.text
    assert "'price' may drive demand" in caplog.text


def test_a_driver_is_not_followed_far_beyond_its_history(caplog):
    known = shop()[1]
    known.loc[known.y.isna(), "price"] = 0.01
    with caplog.at_level("INFO", "forecastle"):
        found = forecastle.forecast(known, AHEAD, regressors="price")
    assert found.forecast.max() < 1.2 * known.y.max()
    assert "future values of 'price' that its history does not have" in caplog.text


def test_a_price_of_0_in_periods_without_sales_is_no_bargain():
    random = np.random.default_rng(3)
    y = random.poisson(0.5, 72).astype(float)
    price = np.r_[np.where(y > 0, random.uniform(9, 11, 72), 0), np.full(6, 10)]
    found = forecastle.fit(y, 12, regressors=price).forecast(6)
    assert found == pytest.approx(forecastle.fit(y, 12).forecast(6), rel=0.2)


@pytest.mark.parametrize("factor", [0, 1.5, 5, 10])
def test_a_promotion_that_was_seen_once(factor):
    y = np.random.default_rng(8).normal(100, 4, 80)
    y[50] *= factor
    flag = np.isin(np.arange(82), [50, 81])
    assert forecastle.fit(y, regressors=flag).forecast(2) == pytest.approx(
        [100, 100 * factor], rel=0.15
    )


def test_one_slip_in_a_price_or_one_return_does_not_spoil_the_rest():
    known = shop()[1]
    expected = forecastle.forecast(known, AHEAD, regressors=["promo", "price"]).forecast
    known.loc[40, "price"] *= 100
    known.loc[60, "y"] = -2
    found = forecastle.forecast(known, AHEAD, regressors=["promo", "price"]).forecast
    assert found.to_numpy() == pytest.approx(expected, rel=0.15)


def test_a_curve_that_differs_by_the_hour():
    random = np.random.default_rng(4)
    hours = np.arange(24 * 120 + 48)
    heat = 18 + np.convolve(random.normal(0, 1, len(hours)), 0.97 ** np.arange(150))[: len(hours)]
    afternoon = 1 + 0.8 * np.sin(2 * np.pi * hours / 24)
    expected = 1000 * np.exp(0.2 * afternoon + 0.03 * afternoon * abs(heat - 18))
    y = expected * np.exp(random.normal(0, 0.01, len(hours)))
    found = forecastle.fit(y[:-48], [24, 168], regressors=heat).forecast(48)
    assert found == pytest.approx(expected[-48:], rel=0.04)


def test_categories_and_days_on_which_the_shop_is_shut():
    random = np.random.default_rng(5)
    kind = random.choice(["", "leaflet", "tv", "shut"], 314, p=[0.7, 0.1, 0.1, 0.1])
    expected = 200 * pd.Series(kind).map({"": 1, "leaflet": 1.3, "tv": 2, "shut": 0}).to_numpy()
    y = np.round(expected * np.exp(random.normal(0, 0.05, 314)))
    y[300:] = np.nan
    rows = pd.DataFrame({"ds": pd.date_range("2024-01-01", periods=314), "y": y, "kind": kind})
    found = forecastle.forecast(rows, 14, regressors="kind").forecast
    assert found.to_numpy() == pytest.approx(expected[300:], rel=0.06)
    effects = forecastle.effects(rows, regressors="kind").set_index("category").effect
    assert effects.to_dict() == pytest.approx({"leaflet": 0.3, "tv": 1, "shut": -1}, abs=0.06)


def test_holidays_of_a_country_with_the_day_before():
    days = pd.date_range("2020-01-01", "2023-11-30")
    thanksgivings = pd.to_datetime(["2020-11-26", "2021-11-25", "2022-11-24", "2023-11-23"])
    expected = np.where(days.isin(thanksgivings), 30, 100.0)
    expected[days.isin(thanksgivings - pd.Timedelta(days=1))] = 220
    y = expected * np.exp(np.random.default_rng(6).normal(0, 0.04, len(days)))
    found = forecastle.forecast(pd.DataFrame({"ds": days, "y": y})[:-14], 14, holidays="US")
    assert found.forecast.to_numpy() == pytest.approx(expected[-14:], rel=0.1)


def test_a_model_with_drivers_pickles_and_goes_on():
    whole = shop()[0]
    y, drivers = whole.y.to_numpy(), whole[["promo", "price"]].to_numpy()
    model = forecastle.fit(y[:WEEKS], 52.18, regressors=drivers)
    restored = pickle.loads(pickle.dumps(model))
    np.testing.assert_array_equal(restored.interval(AHEAD), model.interval(AHEAD))
    assert restored.update(y[WEEKS:-5]) == pytest.approx(y[WEEKS:-5], rel=0.4)
    with pytest.raises(ValueError, match="give them for 6 periods"):
        restored.forecast(6)
    restored.set_regressors([[0, 3], [1, 3]])
    plain, promoted = restored.forecast(2)
    assert promoted / plain == pytest.approx(1.6, rel=0.15)


def test_effects_add_where_a_series_goes_below_0():
    random = np.random.default_rng(7)
    flag = (random.random(106) < 0.3).astype(float)
    y = 25 * flag + random.normal(-5, 2, 106)
    found = forecastle.fit(y[:100], regressors=flag).forecast(6)
    assert found == pytest.approx(25 * flag[100:] - 5, abs=2)
