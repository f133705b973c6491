"""--save-models, --from-models and compare."""

import math
import random
from datetime import date, timedelta

import forecastle as fc
import pytest
from support.command import forecastle, output_of
from support.sales import as_text, forecast_rows

HEADER = ["sku", "date", "units"]
MONTHS = [f"{2021 + k // 12}-{k % 12 + 1:02}-01" for k in range(40)]
_random = random.Random(3)
UNITS = [round(100 + 30 * math.sin(k * math.pi / 6) + _random.gauss(0, 4), 1) for k in range(40)]


def sales(sku, first, end):
    return [[sku, MONTHS[k], UNITS[k]] for k in range(first, end)]


@pytest.fixture
def models(tmp_path):
    path = tmp_path / "models.jsonl"
    rows = [HEADER, *sales("A", 0, 36), *sales("gone", 0, 36)]
    forecast_rows(tmp_path, rows, "--method", "auto", "--save-models", path)
    return path


@pytest.mark.parametrize("is_whole_history", [True, False])
def test_each_month_goes_on_as_an_update_does(tmp_path, models, is_whole_history):
    model = fc.fit(UNITS[:36], season=12)
    flags = ["--method", "auto", "--from-models", models, "--save-models", models]
    for end in (37, 38):
        rows = [
            HEADER,
            *sales("a", 0 if is_whole_history else end - 1, end),
            *sales("new", end - 1, end),
        ]
        found, notes = forecast_rows(tmp_path, rows, *flags)
        model.update(UNITS[end - 1 : end])
        assert found[0] == ["a", MONTHS[end], pytest.approx(model.forecast(1)[0])]
        assert [row[0] for row in found] == ["a", "new"]
        assert ("got a new fit: 'new'" in notes) == (end == 37)
        assert "got no forecast: 'gone'" in notes


def test_a_series_without_rows_sold_nothing_if_absent_says_so(tmp_path):
    flags = ["--absent", 0, "--save-models", tmp_path / "m"]
    forecast_rows(tmp_path, [HEADER, *sales("A", 0, 9), *sales("B", 0, 9)], *flags)
    found, _ = forecast_rows(
        tmp_path, [HEADER, *sales("A", 9, 10)], *flags, "--from-models", tmp_path / "m"
    )
    assert found == [["A", MONTHS[10], UNITS[9]], ["B", MONTHS[10], 0]]


def test_drivers_go_on_too(tmp_path):
    rows = [
        [month, 200 - 50 * (k % 5 == 0) + k % 2, 1 + (k % 5 == 0)] for k, month in enumerate(MONTHS)
    ]
    flags = [
        "--regressor",
        "price",
        "--value",
        "y",
        "--method",
        "auto",
        "--save-models",
        tmp_path / "m",
    ]
    for end, more in [(34, []), (35, ["--from-models", tmp_path / "m"])]:
        table = [["ds", "y", "price"], *rows[:end], [rows[end][0], "", rows[end][2]]]
        found, _ = forecast_rows(tmp_path, table, *flags, *more)
        assert found == [[MONTHS[end], pytest.approx(rows[end][1], rel=0.03)]]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["sku", "date", "euros"], *sales("A", 0, 37)], "have the values 'units'"),
        ([HEADER, ["A", "2024-01-01", 1], ["A", "2024-01-02", 1]], "the periods 'months'"),
        ([HEADER, *sales("A", 0, 30)], "has already seen 2023-12-01"),
    ],
)
def test_a_table_that_does_not_go_with_the_models(tmp_path, models, rows, cause):
    (tmp_path / "in.csv").write_text(as_text(rows))
    run = forecastle("forecast", tmp_path / "in.csv", "--horizon", 1, "--from-models", models)
    assert run.returncode == 1
    assert cause in run.stderr


def test_compare(tmp_path):
    (tmp_path / "then.csv").write_text(
        "sku,date,forecast,model,lo-80,hi-80\n"
        "A,2024-01-01,12,x,9,15\nA,2024-02-01,12,x,9,15\nB,2024-01-01,25,x,21,29\nC,2024-01-01,1,x,0,2\n"
    )
    (tmp_path / "now.csv").write_text("sku,date,units\nB,2024-01-01,30\na,2024-01-01,10\n")
    run = forecastle("compare", "then.csv", "now.csv", cwd=tmp_path)
    assert output_of(run).splitlines() == [
        "sku,date,forecast,actual,error,inside",
        "A,2024-01-01,12,10,2,1",
        "B,2024-01-01,25,30,-5,0",
    ]
    assert (
        "bias of -7.5%, and absolute errors of 17.5% (WAPE); the 80% intervals held 50%"
        in run.stderr
    )
    assert "2024-01-01 of 'C'" in run.stderr


def test_transactions_need_whole_periods_of_the_models_length(tmp_path):
    days = [["A", date(2024, 1, 1) + timedelta(k), 1] for k in range(135)]
    then, models = tmp_path / "then.csv", tmp_path / "m"
    (tmp_path / "in.csv").write_text(as_text([HEADER, *days[:121]]))
    first = ["--period", "month", "--horizon", 2, "--save-models", models, "--output", then]
    output_of(forecastle("forecast", tmp_path / "in.csv", *first))
    (tmp_path / "in.csv").write_text(as_text([HEADER, *days[121:]]))
    again = ["forecast", tmp_path / "in.csv", "--horizon", 1, "--from-models", models]
    assert "no whole month" in forecastle(*again, "--period", "month").stderr
    assert (
        "do not match" in forecastle(*again, "--period", "quarter", "--unfinished", "keep").stderr
    )
    assert "longer periods" in forecastle("compare", then, tmp_path / "in.csv").stderr


def test_one_more_column_of_a_wide_table(tmp_path):
    flags = ["--save-models", tmp_path / "m"]
    forecast_rows(tmp_path, [["sku", "2024-01", "2024-02"], ["A", 1, 2]], *flags)
    found, _ = forecast_rows(
        tmp_path, [["sku", "2024-03"], ["A", 3]], "--from-models", tmp_path / "m"
    )
    assert found == [["A", "2024-04", 3]]
