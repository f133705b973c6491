"""Procedures and fitted models on NumPy arrays."""

import pickle
import tracemalloc

import forecastle
import numpy as np
import pytest
from support.command import BUILD

Y = np.array([82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137], dtype=float)


def test_arrays_are_read_and_written_in_place():
    values = np.random.default_rng(1).random((5000, 100))
    estimates = np.empty_like(values)
    tracemalloc.start()
    found = forecastle.call("MovingAverage", values, estimates, 99, noAveragingPeriods=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found["estimates"] is estimates
    assert peak < values.nbytes / 10
    np.testing.assert_allclose(estimates[:, 99], values[:, 97:99].mean(axis=1))


def test_outputs_are_made_on_request_and_a_failed_series_gets_nan():
    values = np.array([np.append(Y, [0, 0]), np.full(14, np.nan)])
    with pytest.warns(forecastle.ForecastleWarning, match="series 1"):
        found = forecastle.call(
            "Auto", values, noObservations=12, periodLength=4, modelName=True, fittedModel=True
        )
    model = forecastle.fit(Y, 4)
    np.testing.assert_array_equal(found["estimates"][0, 12:], model.forecast(2))
    assert np.isnan(found["estimates"][1]).all()
    assert found["modelName"] == [model.name, ""]
    again = forecastle.call(
        "Continue", [0, 0], noObservations=0, fittedModel=found["fittedModel"][0]
    )
    np.testing.assert_array_equal(again["estimates"], model.forecast(2))


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"estimates": np.empty(5)}, ValueError, "5 along t"),
        ({"estimates": [0.0] * 12}, TypeError, "writable"),
        ({"estimates": Y}, ValueError, "share memory"),
        ({"periodLength": 4, "fittedModel": np.empty((5, 22))}, ValueError, "needs 26"),
        ({"periodLength": -1}, ValueError, "at least 1"),
        ({"seed": 1.5}, ValueError, "whole number"),
        ({"paths": True}, ValueError, "length of scenario"),
        ({"confidence": 200, "lower": True}, ValueError, "confidence"),
        ({"cycle": 4}, TypeError, r"it takes \(dataValues"),
    ],
)
def test_arrays_of_a_wrong_shape_never_reach_a_procedure(arguments, error, words):
    with pytest.raises(error, match=words):
        forecastle.call("Auto", Y, noObservations=10, **arguments)


def test_a_library_of_your_own():
    found = forecastle.call(
        "CapSpikes", [10, 12, 90, 8], factor=2, library=BUILD / "lib" / "libcleaning.so"
    )
    assert found["capped"].tolist() == [10, 12, 60, 8]


@pytest.mark.parametrize("method", ["auto", "ets", "theta", "tsb", "snaive"])
def test_a_fitted_model_pickles(method):
    model = forecastle.fit(Y, 4, method=method)
    copy = pickle.loads(pickle.dumps(model))
    for one in (model, copy):
        one.update([99, np.nan])
    assert copy.name == model.name
    np.testing.assert_array_equal(copy.interval(5), model.interval(5))
    np.testing.assert_array_equal(copy.paths(5, 3), model.paths(5, 3))


def test_a_pickle_of_version_1_opens():
    """Written from docs/state.md: one part, naive, at the level 7."""
    row = [1, 6, 1, 0, 0, 0, 1, 0, 0, 1, 0, 7, 0, 0, 1, 0, 2, 9, 0, 10, 0, 5]
    numbers = "".join(f"F{x}\na" for x in row + [0] * 88)
    stored = (
        f"ccopyreg\n_reconstructor\n(cforecastle\nForecaster\ncbuiltins\nobject\nNtR(l{numbers}b."
    )
    assert pickle.loads(stored.encode()).forecast(2).tolist() == [7, 7]


def test_a_drivers_part_is_what_it_adds_to_the_estimates():
    deal = np.arange(64) % 7 % 5 == 1
    y = 100.0 + 50 * deal + np.arange(64) ** 2 % 3
    found = forecastle.call(
        "Auto", y, noObservations=56, periodLength=1, regressors=deal[None], driverParts=True
    )
    np.testing.assert_allclose(found["driverParts"][0, 56:], 50 * deal[56:], atol=2)
