"""A Python function as a model's procedure."""

import forecastle
import numpy as np
import pytest

TEXT = """Set Items { Index: i; Definition: {1 .. 5000}; }
Calendar Months { Index: t; Unit: month; BeginDate: "2024-01"; EndDate: "2024-03"; }
Parameter sales { IndexDomain: (i,t); Definition: i * Ord(t); }
Parameter share { IndexDomain: (i,t); }  Parameter size { IndexDomain: i; }
python::Shares(sales(i,t), 100, "x", share(i,t), size(i));
"""
describe = forecastle.procedure(
    {"sales": "t", "scale": int, "tag": str}, {"share": "t", "size": ""}, "Shares"
)


def model_with(function):
    return forecastle.Model.from_text(TEXT, procedures=[describe(function)])


def test_it_gets_the_whole_table_at_once():
    seen = []

    def shares(sales, scale, tag, dates):
        seen.append((sales.shape, scale, tag, str(dates[1])))
        return scale * sales / sales.sum(axis=0), sales.sum(axis=1)

    model = model_with(shares)
    assert "sales" in model.report().html
    assert seen == [((5000, 3), 100, "x", "2024-02-01T00:00:00")]
    items = np.arange(1, 5001)
    np.testing.assert_allclose(model.array("share")[:, 2], 100 * items / (5000 * 5001 / 2))
    np.testing.assert_array_equal(model.array("size"), 6 * items)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda sales, scale, tag: 1 / 0, "ZeroDivisionError: division by zero"),
        (lambda sales, scale, tag: (sales[0], sales[:, 0]), r"shape \(3,\) for share"),
        (lambda sales, scale, tag: sales, "a tuple of share, size"),
        (lambda sales, scale, tag: {"share": sales}, "None for size"),
    ],
)
def test_an_exception_becomes_a_diagnostic_at_the_call(function, words):
    model = model_with(function)
    with pytest.raises(forecastle.Error, match=words) as caught:
        model.run()
    assert caught.value.diagnostics[-1].line == 5
    assert caught.value.__cause__ is not None
    assert not model.array("share").any()


def test_it_cannot_wait_for_its_own_model():
    model = model_with(lambda sales, scale, tag: model["sales"])
    with pytest.raises(forecastle.Error, match="cannot use the model that calls it"):
        model.run()


def test_a_function_that_lacks_an_input_is_refused_at_once():
    with pytest.raises(TypeError, match="does not take its inputs"):
        describe(lambda sales: sales)
